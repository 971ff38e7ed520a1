#!/usr/bin/env bash
# Writes the C header from the Rust sources. With --check, fails if it is stale.
# cbindgen (0.28 or later) only parses the sources, so nothing is compiled.
set -euo pipefail
cd "$(dirname "$0")"

# contract/generate.sh keeps the status numbers, so they carry over from the header as it is.
header() {
  cat header-preamble.h
  echo
  cbindgen --quiet --config cbindgen.toml src/lib.rs | while IFS= read -r line; do
    if [ "$line" = @STATUS_NUMBERS@ ]; then sed -n '/^enum {$/,/^};$/p' include/isomac.h; else printf '%s\n' "$line"; fi
  done
}

fresh=$(header)
if [ "${1:-}" != --check ]; then
  printf '%s\n' "$fresh" >include/isomac.h
elif ! diff -u include/isomac.h - <<<"$fresh"; then
  echo "error: bindings-c/include/isomac.h is stale; run bindings-c/generate.sh" >&2
  exit 1
fi
