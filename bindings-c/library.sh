# Builds the libraries that the C, C# and Ruby packages share. Source it after scripts/lib.sh.
# shellcheck shell=bash disable=SC2034

VERSION=$(sed -n 's/^version = "\(.*\)"/\1/p' "$ROOT/Cargo.toml")
case $(uname -s) in
  Darwin) SHARED_NAME=libisomac_c.dylib ;;
  *) SHARED_NAME=libisomac_c.so ;;
esac

# Sets SHARED_LIBRARY and STATIC_LIBRARY. After the first time, cargo finds nothing to do.
build_libraries() {
  local profile=${ISOMAC_PROFILE:-release} flags
  read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
  # Without the command beside it, some dependencies would get other features and be compiled a second time.
  cargo build --quiet --lib --package isomac-c --package isomac-cli --profile "$profile" "${flags[@]}" >&2
  SHARED_LIBRARY=$CARGO_TARGET_DIR/${profile/#dev/debug}/$SHARED_NAME
  STATIC_LIBRARY=$CARGO_TARGET_DIR/${profile/#dev/debug}/libisomac_c.a
}

# copy_shared_library PATH: a development build's symbols would be most of a package.
copy_shared_library() {
  mkdir -p "$(dirname "$1")"
  strip -x -o "$1" "$SHARED_LIBRARY"
}

# Makes a folder outside the checkout, $OUTSIDE, and removes it when the script ends.
make_outside() {
  OUTSIDE=$(mktemp -d)
  trap 'rm -rf "$OUTSIDE"' EXIT
}

# Moves to $OUTSIDE, and puts there the files that the tests read.
enter_outside() {
  cd "$OUTSIDE" && "$ROOT/bindings-c/tests/make_inputs.sh"
}

# expect_example_output COMMAND...: every first example prints HMACHasher's published pseudonym of 123456789.
expect_example_output() {
  local output
  output=$("$@")
  [ "$output" = a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0 ] || fail "$* printed: $output"
}
