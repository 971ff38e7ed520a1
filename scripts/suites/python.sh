#!/usr/bin/env bash
# Builds the wheel, and tests it as installed, from outside the checkout. It stays installed for later suites.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

ISOMAC_PROFILE=${ISOMAC_PROFILE:-dev} bash scripts/package/python.sh
need_pip -r bindings-python/tests/requirements.txt
need_pip --reinstall --no-index dist/isomac-*.whl

make_outside
cd "$OUTSIDE"

# Compiling the sdist would double the suite's time, so this checks only that Cargo finds all its parts.
tar -xzf "$ROOT"/dist/isomac-[0-9]*.tar.gz
cargo tree --quiet --manifest-path isomac-*/bindings-python/Cargo.toml >/dev/null

settings=$ROOT/bindings-python/mypy.ini
mypy --config-file "$settings" "$ROOT/bindings-python/python/isomac" "$ROOT/examples/python" \
  "$ROOT/conformance/runners/manual.py"
python -m mypy.stubtest --mypy-config-file "$settings" isomac._native
pytest -q -p no:cacheprovider "$ROOT/bindings-python/tests" --ignore "$ROOT/bindings-python/tests/engines"

# The wheel alone, by pip, in an environment with nothing else in it.
python -m venv --without-pip bare
python -m pip --quiet --disable-pip-version-check --python bare/bin/python install --no-index "$ROOT"/dist/isomac-*.whl
bare/bin/python -I "$ROOT/conformance/runners/python/run.py" "$ROOT/conformance/vectors"
