#!/usr/bin/env bash
# Prints how fast isomac serve is beside a minimal Node server, under wrk on loopback.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

need_apt wrk wrk >&2
need_apt node nodejs >&2
profile=${ISOMAC_PROFILE:-release}
read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
cargo build --quiet --package isomac-cli --profile "$profile" "${flags[@]}" >&2
python3 bench/serve/measure.py "$CARGO_TARGET_DIR/${profile/#dev/debug}/isomac"
