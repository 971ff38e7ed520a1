#!/usr/bin/env bash
# Whole commands: CSV and Parquet beside Polars with polars-hash, and a large file beside openssl.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

need_apt openssl openssl
need_apt /usr/bin/time time
need_python bench-tables
build_workspace
python bench/tables/commands.py "$CARGO_TARGET_DIR/release/isomac"
