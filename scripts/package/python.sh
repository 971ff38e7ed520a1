#!/usr/bin/env bash
# Builds the abi3 wheel for this platform, and the sdist, into dist/.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_pip "maturin==1.16.0"
read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
rm -f dist/isomac-*.whl dist/isomac-*.tar.gz
maturin build --profile "${ISOMAC_PROFILE:-release}" --interpreter "$VENV/bin/python" --out dist "${flags[@]}"
maturin sdist --out dist
