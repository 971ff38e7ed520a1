#!/usr/bin/env bash
# The Rust linters and tests, and the vectors through the Rust API.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

build_workspace
cargo fmt --all --check
rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
cargo clippy --quiet --locked --workspace --all-targets -- -D warnings
cargo test --quiet --locked --workspace --exclude isomac-python
runner=$CARGO_TARGET_DIR/debug/isomac-conformance
"$runner" conformance/vectors

# The same binary on a CPU of 2008 must fall back, and give the same bytes.
if [ "$(uname -sm)" = "Linux x86_64" ]; then
  need_apt qemu-x86_64 qemu-user
  qemu-x86_64 -cpu Nehalem "$CARGO_TARGET_DIR/debug/isomac" --version | grep -F "(kernel portable)"
  qemu-x86_64 -cpu Nehalem "$runner" conformance/vectors | sed 's/^rust:/without-avx2:/'
fi
