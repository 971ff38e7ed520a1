#!/usr/bin/env bash
# Runs the manual's examples, and follows its links.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_python manual
build_workspace

pytest conformance/tests/test_manual.py
