#!/usr/bin/env bash
# The Rust linters, documentation and tests, and the vectors through the Rust API.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

members() {
  cargo tree --quiet --locked --depth 0 "$@" | sort
}
[ "$(members)" = "$(members --workspace --exclude isomac-python)" ] ||
  fail "cargo test would leave out a crate; add it to default-members in Cargo.toml"

cargo fmt --all --check
rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
cargo clippy --quiet --locked --workspace --all-targets -- -D warnings
RUSTDOCFLAGS="-D warnings" cargo doc --quiet --locked --workspace --no-deps
cargo test --quiet --locked --no-fail-fast

build_workspace
runner=$CARGO_TARGET_DIR/debug/isomac-conformance
"$runner" conformance/vectors

# The same binary on a CPU of 2008 must fall back, and give the same bytes.
if [ "$(uname -sm)" = "Linux x86_64" ]; then
  need_apt qemu-x86_64 qemu-user
  qemu-x86_64 -cpu Nehalem "$CARGO_TARGET_DIR/debug/isomac" --version | grep -F "(kernel portable)"
  qemu-x86_64 -cpu Nehalem "$runner" conformance/vectors | sed 's/^rust:/without-avx2:/'
fi
