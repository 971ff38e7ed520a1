# For the suites that test an installed package in the folder $OUTSIDE. Source it after scripts/lib.sh.
# shellcheck shell=bash

# Moves to $OUTSIDE, and puts there the files that the tests read.
enter_outside() {
  cd "$OUTSIDE" && "$ROOT/conformance/runners/make_inputs.sh"
}

# expect_example_output COMMAND...: every first example prints HMACHasher's published pseudonym of 123456789.
expect_example_output() {
  local output
  output=$("$@")
  [ "$output" = a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0 ] || fail "$* printed: $output"
}

# page_program PAGE LANGUAGE: prints the blocks of a page of the docs as one program.
page_program() {
  python3 "$ROOT/conformance/runners/manual.py" program "$@"
}

# expect_page_output PAGE LANGUAGE COMMAND...: runs that program among fresh inputs, and holds it to the page.
expect_page_output() (
  cd "$(mktemp -d "$OUTSIDE/page-XXXXXX")" || exit
  "$ROOT/conformance/runners/make_inputs.sh"
  cd inputs || exit
  SECRET=fakedata "${@:3}" | python3 "$ROOT/conformance/runners/manual.py" check "$1" "$2"
)
