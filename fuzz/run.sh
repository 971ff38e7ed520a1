#!/usr/bin/env bash
# Fuzzes every target, or those named, for $SECONDS_EACH (300) under 1 GB. The regular tests don't run this.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

command -v cargo-fuzz >/dev/null || cargo install --locked --debug cargo-fuzz
need_python fuzz
python fuzz/seeds.py
cp Cargo.lock fuzz/

# Stable Rust has no sanitizers. The code under test is safe Rust, and the kernels use no pointers.
flags=(--sanitizer none --codegen-units 16)
cargo fuzz build "${flags[@]}"
targets=("$@")
[ $# -gt 0 ] || mapfile -t targets < <(cargo fuzz list)
for target in "${targets[@]}"; do
  echo "== $target"
  cargo fuzz run "${flags[@]}" "$target" -- \
    -max_total_time="${SECONDS_EACH:-300}" -rss_limit_mb=1024 -timeout=10 -max_len=4096 -verbosity=0 -print_final_stats=1
done
