#!/usr/bin/env bash
# Prints the Node rows of the performance table.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

{
  npm ci --silent --ignore-scripts --no-audit --prefer-offline
  node bindings-node/scripts/build.mjs
  npm ci --silent --ignore-scripts --no-audit --prefer-offline --prefix bench/node
} >&2
node --expose-gc bench/node/memory.mjs
node --expose-gc bench/node/pseudonyms.mjs
node --expose-gc bench/node/signatures.mjs
