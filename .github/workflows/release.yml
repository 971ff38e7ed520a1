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

      # The NuGet package is packed with Debian's Mono.
      - name: Build every package but the NuGet one
        if: runner.os == 'macOS'
        run: for package in command python node c ruby; do bash "scripts/package/$package.sh"; done

      - name: Build the command, the wheel, the npm package and the C library
        if: runner.os == 'Windows'
        run: |
          for package in command python node; do bash "scripts/package/$package.sh"; done
          mkdir dist/c
          cp bindings-c/include/isomac.h target/release/isomac_c.{dll,dll.lib,lib} LICENSE-* dist/c/

      - name: Run the vectors on the installed wheel
        run: |
          python -m pip install --no-index dist/isomac-*.whl
          python -I conformance/runners/python/run.py conformance/vectors

      - name: Run the vectors on the installed npm package
        run: |
          cp -r conformance/runners/node .build/runner
          cd .build/runner
          echo '{"private": true}' >package.json
          npm install --offline --ignore-scripts --no-audit ../../dist/isomac-*.tgz
          node run.mjs ../../conformance/vectors

      - uses: actions/upload-artifact@v4
        with:
          name: isomac-${{ matrix.os }}
          path: dist/
          if-no-files-found: error
