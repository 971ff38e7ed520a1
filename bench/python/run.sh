#!/usr/bin/env bash
# Prints the Python rows of the performance table.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

{
  need_python bench-tables
  need_wheel
} >&2
export POLARS_MAX_THREADS=1
python bench/python/pseudonyms.py
python bench/python/memory.py
