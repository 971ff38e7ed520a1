# Written by contract/generate.sh; change the Rust types instead.
# ruff: noqa
# fmt: off
