# Shared by the test suites and the benchmarks. Source it; it moves to the repository's root.
# shellcheck shell=bash
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$ROOT"
BUILD=$ROOT/.build
VENV=$BUILD/venv
VENV_BIN=$VENV/bin
[ "${OS:-}" != Windows_NT ] || VENV_BIN=$VENV/Scripts
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$ROOT/target}
export PATH=$VENV_BIN:$PATH
# Built together, the packages share one build of their dependencies. The wheel is maturin's to build.
WHOLE_WORKSPACE="--workspace --exclude isomac-python"
export ISOMAC_CARGO_FLAGS=${ISOMAC_CARGO_FLAGS-$WHOLE_WORKSPACE}
mkdir -p "$BUILD"

fail() {
  echo "error: $*" >&2
  exit 1
}

# need_apt COMMAND PACKAGE...: installs Debian packages unless COMMAND is there already.
need_apt() {
  local command=$1 as_root=()
  shift
  command -v "$command" >/dev/null && return
  command -v apt-get >/dev/null || fail "$command is missing; on Debian it comes with: $*"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=600 update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -o DPkg::Lock::Timeout=600 install --no-install-recommends "$@" >/dev/null
}

# need_pip ARGUMENT...: `pip install` into the project's own environment, by way of the faster uv.
need_pip() {
  if [ ! -x "$VENV_BIN/uv" ]; then
    python3 -m venv "$VENV"
    "$VENV_BIN/python" -m pip install --quiet uv
  fi
  UV_SYSTEM_CERTS=1 uv pip install --quiet --python "$VENV" "$@"
}

# Makes a folder outside the checkout, $OUTSIDE, and removes it when the script ends.
make_outside() {
  OUTSIDE=$(mktemp -d)
  trap 'rm -rf "$OUTSIDE"' EXIT
}

# Builds the command and the native libraries, for release unless ISOMAC_PROFILE is dev.
build_workspace() {
  local flags
  command -v cargo >/dev/null || fail "Rust is missing; install it with rustup"
  read -ra flags <<<"${ISOMAC_CARGO_FLAGS:-}"
  cargo build --locked --profile "${ISOMAC_PROFILE:-release}" "${flags[@]}" >&2
}
