# Installs the gem for the tests and the benchmark. Source it after bindings-c/library.sh.
# shellcheck shell=bash

need_apt ruby ruby

# need_gem NAME: Debian's package of that gem.
need_gem() {
  ruby -e "gem '$1'" 2>/dev/null || need_apt "ruby-$1" "ruby-$1"
}

# Installs dist's gem into $OUTSIDE, where Ruby then finds it.
install_gem() {
  need_gem ffi
  GEM_PATH=$(gem env gempath)
  export GEM_HOME=$OUTSIDE/gems GEM_PATH
  gem install --local --no-document --silent "$ROOT"/dist/isomac-*.gem
}
