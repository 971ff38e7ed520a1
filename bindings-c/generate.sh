#!/usr/bin/env bash
# Writes the C header and C#'s error codes from the Rust sources. With --check, fails if either is stale.
# cbindgen (0.28 or later) only parses the sources, so nothing is compiled.
set -euo pipefail
cd "$(dirname "$0")"

# Prints each of the core's error codes by a sed replacement: \1 doc, \2 variant, \3 number, \4 name.
error_codes() {
  sed -nE '/^error_codes! \{/,/^\}/{/\/\/\//{N; s|^ */// (.*)\n *(\w+) = ([0-9]+), "(\w+)";|'"$1"'|p}}' \
    ../core/src/error.rs
}

status_numbers() {
  printf 'enum {\n    // Success.\n    ISOMAC_OK = 0,\n'
  error_codes '    // \1\n    ISOMAC_ERROR_\U\4\E = \3,' | sed '$s/,$//'
  echo '};'
}

header() {
  cat header-preamble.h
  echo
  cbindgen --quiet --config cbindgen.toml src/lib.rs | while IFS= read -r line; do
    if [ "$line" = @STATUS_NUMBERS@ ]; then status_numbers; else printf '%s\n' "$line"; fi
  done
}

csharp_codes() {
  printf '// Written by bindings-c/generate.sh; change the Rust sources instead.\n\nnamespace Isomac\n{\n'
  printf '    /// <summary>What went wrong. The codes are the same in every language, and never change.</summary>\n'
  printf '    public enum ErrorCode\n    {\n'
  error_codes '        /// <summary>\1</summary>\n        \2 = \3,'
  printf '    }\n}\n'
}

# keep FILE COMMAND: makes FILE what COMMAND prints, or checks that it is.
keep() {
  local fresh
  fresh=$("$2")
  if [ "$mode" != --check ]; then
    printf '%s\n' "$fresh" >"$1"
  elif ! diff -u "$1" - <<<"$fresh"; then
    echo "error: bindings-c/$1 is stale; run bindings-c/generate.sh" >&2
    exit 1
  fi
}

mode=${1:-}
keep include/isomac.h header
keep csharp/Isomac/ErrorCode.cs csharp_codes
