#!/usr/bin/env bash
# Holds the installed wheel to the vendors' own libraries, offline, and runs explain's snippets in each language.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

need_apt ruby ruby
need_apt node nodejs
need_apt mcs mono-mcs
need_apt openssl openssl
need_apt curl curl
need_pip -r conformance/vendors/requirements.txt
# The python suite leaves a fresh wheel installed. Run that first after changing the core.
if ! python -c "import isomac" 2>/dev/null; then
  ISOMAC_PROFILE=${ISOMAC_PROFILE:-dev} bash scripts/package/python.sh
  need_pip --no-index dist/isomac-*.whl
fi

vectors=(conformance/vectors/{webhooks,tokens,requests,explain}.json)
before=$(sha256sum "${vectors[@]}")
PYTHONPATH=conformance/generate:conformance/oracles:conformance/vendors python -c '
import runpy
for name in ("webhooks", "tokens", "signed_requests", "explanations"):
    runpy.run_module(name, run_name="__main__")'
sha256sum --check --quiet <<<"$before" || fail "these vectors were stale, and have been written anew"

HYPOTHESIS_STORAGE_DIRECTORY=$BUILD/hypothesis pytest -q -p no:cacheprovider conformance/vendors
