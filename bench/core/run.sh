#!/usr/bin/env bash
# The batch kernels beside the hmac crate.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

build_workspace
"$CARGO_TARGET_DIR/release/isomac-bench"
