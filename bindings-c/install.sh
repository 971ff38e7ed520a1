#!/usr/bin/env bash
# Builds and installs the C library, its header and its pkg-config file:
#   bindings-c/install.sh [PREFIX]     PREFIX is /usr/local if left out; DESTDIR is put in front of it.
set -euo pipefail
prefix=${DESTDIR:-}${1:-/usr/local}
[[ $prefix = /* ]] || prefix=$PWD/$prefix
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. bindings-c/library.sh
[[ $# -le 1 && ${1:-} != -* ]] || fail "usage: bindings-c/install.sh [PREFIX]"

build_libraries
if [ "$(uname -s)" = Darwin ]; then
  versioned=libisomac.${VERSION%%.*}.dylib
  system_libraries="-framework CoreFoundation -framework Security -liconv"
else
  versioned=libisomac.so.${VERSION%%.*}
  system_libraries="-lpthread -ldl -lm"
fi

install -d "$prefix/include" "$prefix/lib/pkgconfig"
install -m 644 bindings-c/include/isomac.h "$prefix/include/"
copy_static_library "$prefix/lib/libisomac.a"
install -m 755 "$SHARED_LIBRARY" "$prefix/lib/$versioned"
ln -sf "$versioned" "$prefix/lib/libisomac.${SHARED_NAME##*.}"
sed "s/@VERSION@/$VERSION/; s/@SYSTEM_LIBRARIES@/$system_libraries/" bindings-c/isomac.pc.in \
  >"$prefix/lib/pkgconfig/isomac.pc"
