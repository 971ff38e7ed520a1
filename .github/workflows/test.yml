# Runs every linter and test on each pull request. This workflow has never run on GitHub; its commands have, on Debian 12.
name: test

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  # The quick answer, from Rust alone.
  cargo:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked

  suites:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # The suites install Debian's packages by name, and Debian 12 has Python 3.11.
    container:
      image: rust:1.95-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Install what scripts/test expects
        run: |
          git config --global --add safe.directory "$PWD"
          rustup component add clippy rustfmt
          apt-get update
          apt-get install --yes --no-install-recommends python3-venv
      - run: .ci/run
