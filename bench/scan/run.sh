#!/usr/bin/env bash
# Prints how fast isomac key scan is beside grep -r.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

profile=${ISOMAC_PROFILE:-release}
read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
cargo build --quiet --package isomac-cli --profile "$profile" "${flags[@]}" >&2
python3 bench/scan/measure.py "$CARGO_TARGET_DIR/${profile/#dev/debug}/isomac"
