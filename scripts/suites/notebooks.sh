#!/usr/bin/env bash
# Tests the installed wheel in Polars queries, DuckDB, Spark and the example notebook.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt java openjdk-17-jre-headless
need_python notebooks
need_wheel

make_outside
cd "$OUTSIDE"
pytest "$ROOT/bindings-python/tests/engines"
