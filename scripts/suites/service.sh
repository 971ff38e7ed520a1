#!/usr/bin/env bash
# `isomac serve` over real sockets on loopback, and its page in headless Chromium.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_apt chromium chromium
need_pip -r cli/tests/service/requirements.txt

mypy --strict --cache-dir "$BUILD/mypy-service" bench/serve
pytest --quiet -p no:cacheprovider cli/tests/service
