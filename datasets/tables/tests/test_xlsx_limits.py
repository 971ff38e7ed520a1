"""Workbooks past the stated limits, under a cap on memory and time."""

import resource
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import refusal

MEMORY_CAP = 600 << 20


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def wide_sheet():
    book = openpyxl.Workbook()
    book.active.append([f"c{number}" for number in range(16_000)])
    for _ in range(400):
        book.active.append(["planted"])
    book.save("in.xlsx")


def misstated_size(part, content, stated):
    with zipfile.ZipFile("in.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(part, content)
        archive.filelist[0].file_size = stated


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (wide_sheet, "over 5,000,000 cells"),
        (lambda: misstated_size("xl/sharedStrings.xml", bytes(1 << 20), 10), "damaged"),
        (lambda: misstated_size("xl/workbook.xml", "small", 1 << 30), "unpacks to over 512 MiB"),
    ],
)
def test_a_workbook_past_a_limit_is_refused(make, cause):
    make()
    assert cause in refusal("table", "in.xlsx", "--all", "-o", "out.csv", "--threads", 2, preexec_fn=capped)
    assert not Path("out.csv").exists()
