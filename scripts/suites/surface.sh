#!/usr/bin/env bash
# Holds the public names in each language to the released ones.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_python surface
need_wheel
for package in node csharp; do need_package "$package"; done
build_workspace

PYTHONPATH=conformance:conformance/oracles python conformance/surface/snapshot.py
