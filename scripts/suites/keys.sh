#!/usr/bin/env bash
# Key sources, `isomac key`, and Azure Key Vault against a stand-in on loopback. The tests of the vault from
# other languages use what their suites leave behind.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_pip -r keystore/tests/requirements.txt

MYPYPATH=conformance/oracles mypy --strict --follow-imports=silent --cache-dir "$BUILD/mypy-keys" \
  bench/scan conformance/generate/keys.py
pytest --quiet -p no:cacheprovider keystore/tests
