# Builds the packages for six platforms and keeps them as artifacts. It publishes nothing.
# This workflow has never run: only Linux on x86-64 has been built and tested, by scripts/test.
name: release

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95

      - name: Test the kernels and run the vectors on this CPU
        run: |
          cargo test --locked -p isomac
          cargo run --locked -p isomac-conformance -- conformance/vectors

      - name: Build every package
        if: runner.os == 'Linux'
        run: scripts/package/all.sh

      # The gem and the NuGet package are packed on Debian's tools. Elsewhere this builds their library.
      - name: Build the command, the C library, the wheel and the npm package
        if: runner.os != 'Linux'
        run: |
          for package in command python node; do bash "scripts/package/$package.sh"; done
          mkdir dist/c
          cp bindings-c/include/isomac.h dist/c/
          find target/release -maxdepth 1 -name '*isomac_c.*' ! -name '*.d' -exec cp {} dist/c/ \;

      - name: Run the vectors on the installed wheel
        run: |
          python -m pip install --no-index dist/isomac-*.whl
          python -I conformance/runners/python/run.py conformance/vectors

      - uses: actions/upload-artifact@v4
        with:
          name: isomac-${{ matrix.os }}
          path: dist/
