#!/usr/bin/env bash
# Prints the Python rows of the performance table.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

{
  bash scripts/package/python.sh
  need_pip -r bench/python/requirements.txt
  need_pip --reinstall dist/isomac-*.whl
} >&2
export POLARS_MAX_THREADS=1
python bench/python/pseudonyms.py
python bench/python/memory.py
