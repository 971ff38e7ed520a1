#!/usr/bin/env bash
# Prints the Ruby rows of the performance table.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. bindings-c/library.sh
. bindings-c/ruby/tools.sh

need_package ruby
make_outside
install_gem >&2
ruby bench/ruby/pseudonyms.rb
