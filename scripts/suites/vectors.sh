#!/usr/bin/env bash
# Holds the vectors to their generators, and recomputes the base ones on each language's own library.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt ruby ruby
need_apt mcs mono-mcs
[ -e /usr/lib/mono/4.5/System.Web.Extensions.dll ] || need_apt System.Web.Extensions libmono-system-web-extensions4.0-cil
[ -e /usr/lib/mono/4.5/System.Numerics.dll ] || need_apt System.Numerics libmono-system-numerics4.0-cil

scripts/generate-vectors --check

vectors=(conformance/vectors/{hmac,key-formats,pseudonyms,normalize,derived}.json)
python3 conformance/oracles/oracle.py "${vectors[@]}"
ruby conformance/oracles/oracle.rb "${vectors[@]}"
mcs -warn:4 -warnaserror -r:System.Web.Extensions -r:System.Numerics -out:"$BUILD/Oracle.exe" conformance/oracles/Oracle.cs
mono "$BUILD/Oracle.exe" "${vectors[@]}"
