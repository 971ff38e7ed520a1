#!/usr/bin/env bash
# Prints the Node rows of the performance table.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

{
  npm ci --silent --ignore-scripts --no-audit --prefer-offline
  node bindings-node/scripts/build.mjs
  npm ci --silent --ignore-scripts --no-audit --prefer-offline --prefix bench/node
} >&2
for part in pseudonyms memory signatures; do
  node --expose-gc --single-threaded-gc "bench/node/$part.mjs"
done
