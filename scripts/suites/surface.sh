#!/usr/bin/env bash
# Holds the public names in each language to the released ones, and shows that this check can fail.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

scripts/surface
need_python surface
pytest conformance/tests/test_surface.py
