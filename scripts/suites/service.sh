#!/usr/bin/env bash
# `isomac serve` over real sockets on loopback, and its page in headless Chromium.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt chromium chromium
need_python service
build_workspace

pytest cli/tests/service
