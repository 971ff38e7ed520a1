#!/usr/bin/env bash
# Proves the DICOM commands with planted markers, pydicom's sample files, dcmdump and dciodvfy.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt dcmdump dcmtk
need_apt dciodvfy dicom3tools
need_apt /usr/bin/time time
need_python dicom
build_workspace

mypy --strict --cache-dir "$BUILD/mypy-dicom" examples/dicom bench/dicom
ISOMAC=$CARGO_TARGET_DIR/debug/isomac pytest datasets/dicom/proof
