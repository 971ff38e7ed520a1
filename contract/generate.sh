#!/usr/bin/env bash
# Rewrites everything that is generated from the Rust request and result types.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo run --quiet --bin isomac-contract
