# What every suite sources first. A suite asks for all that it needs, so it runs alone and in any order.
# shellcheck shell=bash
# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# Suites test the development build, which is far quicker to make.
export ISOMAC_PROFILE=dev
export PYTEST_ADDOPTS="--quiet -p no:cacheprovider ${PYTEST_ADDOPTS:-}"
