#!/usr/bin/env bash
# The tables that the command reads and writes, held to pyarrow, openpyxl, csv and configparser.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_python tables
build_workspace

pytest datasets/tables/tests
