#!/usr/bin/env bash
# The tables that the command reads and writes, held to pyarrow, openpyxl, csv and configparser.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_python tables
build_workspace

pytest datasets/tables/tests cli/tests/test_*.py conformance/tests/test_{faults,frozen}.py
