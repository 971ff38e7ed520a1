#!/usr/bin/env bash
# Holds the stand-in for Azure Key Vault to Microsoft's client, and reads a key from it in each language.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_python key-vault
need_wheel
for package in node csharp ruby; do need_package "$package"; done
need_apt mcs mono-devel
. bindings-c/ruby/tools.sh
need_gem ffi
build_workspace

pytest keystore/tests
