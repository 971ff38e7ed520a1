#!/usr/bin/env bash
# Proves the DICOM commands with planted markers, pydicom's sample files, dcmdump and dciodvfy.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_apt dcmdump dcmtk
need_apt dciodvfy dicom3tools
need_apt /usr/bin/time time
need_pip -r datasets/dicom/proof/requirements.txt -r bench/dicom/requirements.txt

mypy --strict --cache-dir "$BUILD/mypy-dicom" examples/dicom bench/dicom
ISOMAC=$CARGO_TARGET_DIR/debug/isomac pytest --quiet -p no:cacheprovider datasets/dicom/proof
