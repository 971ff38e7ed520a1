#!/usr/bin/env bash
# Tests the installed wheel in Polars queries, DuckDB, Spark and the example notebook. The suite python builds it.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_apt java openjdk-17-jre-headless
need_pip -r bindings-python/tests/engines/requirements.txt
python -I -c 'import isomac' 2>/dev/null || fail "the wheel is not installed; run scripts/test python first"

make_outside
cd "$OUTSIDE"
pytest -q -p no:cacheprovider "$ROOT/bindings-python/tests/engines"
