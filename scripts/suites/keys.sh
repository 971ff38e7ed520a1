#!/usr/bin/env bash
# Key sources, `isomac key`, and Azure Key Vault against a stand-in on loopback. The tests of the vault from
# other languages use what the suites python, node and c leave behind.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_pip -r keystore/tests/requirements.txt
read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
cargo build --quiet -p isomac-cli "${flags[@]}"

mypy --strict --cache-dir "$BUILD/mypy-keys" bench/scan
pytest --quiet -p no:cacheprovider keystore/tests
