#!/usr/bin/env bash
# The tables that the command reads and writes, held to pyarrow, openpyxl, pandas, csv and configparser,
# and the report's page in headless Chromium.
# shellcheck source=scripts/suite.sh
. "$(dirname "$0")/../suite.sh"

need_apt chromium chromium
need_python tables
build_workspace

pytest datasets/tables/tests
