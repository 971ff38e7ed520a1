#!/usr/bin/env bash
# `isomac mac` and `isomac table`, from outside, against Python's own libraries.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_pip -r datasets/tables/tests/requirements.txt
PYTHONPATH=conformance:conformance/oracles pytest -q datasets/tables/tests cli/tests/test_*.py
