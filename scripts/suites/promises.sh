#!/usr/bin/env bash
# The frozen formats, the public surface, faults, limits and the manual. It needs the languages' suites first.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_pip -r bindings-python/tests/engines/requirements.txt -r datasets/tables/tests/requirements.txt
export PYTHONPATH=conformance:conformance/oracles
python conformance/surface/snapshot.py
pytest -q conformance/tests
