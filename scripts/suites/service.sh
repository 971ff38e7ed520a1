#!/usr/bin/env bash
# The page of `isomac serve` in headless Chromium, and its OpenAPI document.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt chromium chromium
need_python service
build_workspace

pytest cli/tests/service
