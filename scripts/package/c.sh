#!/usr/bin/env bash
# Packs the C libraries, header and pkg-config file into dist/, as an archive that works wherever it is unpacked.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
. bindings-c/library.sh

name=isomac-c-$VERSION-$(rustc --print host-tuple)
make_outside
DESTDIR='' bindings-c/install.sh "$OUTSIDE/$name"
cp LICENSE-APACHE LICENSE-MIT "$OUTSIDE/$name/"
mkdir -p dist
tar -czf "dist/$name.tar.gz" -C "$OUTSIDE" "$name"
