#!/usr/bin/env bash
# Prints the rows for verifying from Python, and for explain.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

{
  bash scripts/package/python.sh
  need_pip -r conformance/vendors/requirements.txt
  need_pip --reinstall --no-index dist/isomac-*.whl
} >&2
python bench/signatures/verify.py
python bench/signatures/explain.py
