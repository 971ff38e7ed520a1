"""What a workbook hides, and workbooks as other programs than Excel write them."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import hashed, isomac, refusal

ROWS = [["mrn", "name", "ward"], ["M1", "Zoë", "A"], ["M2", "Bo", "B"], ["M3", "Cy", "C"]]
SHEET = "xl/worksheets/sheet1.xml"


def book_of(rows=ROWS):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def said(book, *flags):
    book.save("in.xlsx")
    return isomac("table", "in.xlsx", "-o", "out.xlsx", "-c", "mrn", *flags).stderr.decode()


def rewrite(change, book=None):
    """Saves a workbook after `change` has edited its parts, a dict from names to bytes."""
    (book or book_of()).save("in.xlsx")
    with zipfile.ZipFile("in.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile("in.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def replace(parts, name, old, new):
    assert old in parts[name]
    parts[name] = parts[name].replace(old, new)


def assert_read_as_openpyxl_does():
    assert [list(row) for row in openpyxl.load_workbook("in.xlsx").worksheets[0].values] == ROWS
    rows = "".join(f"{hashed(mrn)},{name},{ward}\n" for mrn, name, ward in ROWS[1:])
    assert isomac("table", "in.xlsx", "-c", "mrn").stdout.decode() == "mrn,name,ward\n" + rows


def test_nothing_hidden_gives_no_warning():
    book = book_of()
    book.active.column_dimensions["B"].width = 2
    book.active.column_dimensions["F"].hidden = True
    book.active.row_dimensions[1].hidden = book.active.row_dimensions[9].hidden = True
    assert "warning" not in said(book)


def test_hidden_columns_that_are_kept_are_named():
    book = book_of()
    book.active.column_dimensions.group("A", "B", hidden=True)
    assert re.findall(r'warning: column "(\w+)" is hidden', said(book)) == ["name"]
    assert "hidden" not in said(book, "-c", "name")
    book = book_of([[None, *row] for row in ROWS])
    book.active.column_dimensions["D"].width = 0.01
    assert re.findall(r'warning: column "(\w+)" is hidden', said(book)) == ["ward"]


def test_hidden_rows_are_counted_for_their_own_sheet():
    book = book_of()
    book.copy_worksheet(book.active)
    book.active.row_dimensions[2].hidden = True
    book.active.row_dimensions[4].height = 0.5
    assert re.findall(r"warning: rows that are hidden or filtered out.*: (\d+)", said(book)) == ["2"]
    assert openpyxl.load_workbook("out.xlsx").active.max_row == 4


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_warned_of(state):
    book = book_of()
    book.copy_worksheet(book.active).sheet_state = state
    assert said(book).count("warning: the hidden sheet") == 1
    assert "hidden" not in said(book, "--sheet", "Sheet")


def test_time_stamps_that_disagree():
    book_of().save("in.xlsx")
    data = bytearray(Path("in.xlsx").read_bytes())
    with zipfile.ZipFile("in.xlsx") as archive:
        for part in archive.infolist():
            data[part.header_offset + 10] ^= 1
    Path("in.xlsx").write_bytes(data)
    assert_read_as_openpyxl_does()


def in_utf16(parts):
    for name, content in parts.items():
        parts[name] = ('<?xml version="1.0" encoding="UTF-16"?>' + content.decode().split("?>")[-1]).encode("utf-16")


def in_latin1(parts):
    for name in parts.keys() & {SHEET, "xl/sharedStrings.xml"}:
        text = parts[name].decode().split("?>")[-1].replace("&#235;", "ë")
        parts[name] = ('<?xml version="1.0" encoding="ISO-8859-1"?>' + text).encode("latin-1")


def with_a_macro_module(parts):
    module = b'<sheet xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/relationships" m:id=""'
    replace(parts, "xl/workbook.xml", b"</sheets>", module + b' name="Module1" sheetId="9"/></sheets>')


def with_a_roundabout_path(parts):
    replace(parts, "xl/_rels/workbook.xml.rels", b"/" + SHEET.encode(), b"../xl/./worksheets/sheet1.xml")


def with_no_root_links(parts):
    del parts["_rels/.rels"]


@pytest.mark.filterwarnings("ignore:File contains an invalid specification")
@pytest.mark.parametrize(
    "change", [in_utf16, in_latin1, with_a_macro_module, with_a_roundabout_path, with_no_root_links]
)
def test_what_openpyxl_reads(change):
    rewrite(change)
    assert_read_as_openpyxl_does()


def test_a_wrong_dimension_loses_no_row():
    rewrite(lambda parts: replace(parts, SHEET, b'ref="A1:C4"', b'ref="A1:A1"'))
    assert_read_as_openpyxl_does()


def test_a_table_under_many_rows_of_spaces_is_found():
    book_of([[" "]] * 150 + ROWS).save("in.xlsx")
    assert hashed("M3") in isomac("table", "in.xlsx", "-c", "mrn").stdout.decode()


def test_two_sheets_of_one_name_are_not_taken_for_one():
    book = book_of()
    book.create_sheet("Other").append(["id"])
    rewrite(lambda parts: replace(parts, "xl/workbook.xml", b'"Other"', b'"Sheet"'), book)
    assert 'no column "mrn"' in refusal("table", "in.xlsx", "-c", "mrn", "-o", "out.xlsx")


def test_rows_that_would_be_lost_are_refused_or_counted():
    rewrite(lambda parts: replace(parts, SHEET, b'r="A3"', b'r="A2"'))
    assert "row 2: two cells claim one place" in refusal("table", "in.xlsx", "-c", "mrn")
    rewrite(lambda parts: parts.pop(SHEET))
    assert "damaged" in refusal("table", "in.xlsx", "-c", "mrn")
    assert "formulas with no result: 2" in said(book_of([*ROWS, ["=A2"], ["#N/A"], ["M4", "=B2"]]))


@pytest.mark.parametrize("name", ["123-45-6789", "ann@example.org", "123456789"])
def test_no_error_names_a_sheet_that_is_an_identifier(name):
    book = book_of([*ROWS, ["M4", "Di", "D", "past the header"]])
    book.active.title = name
    book.save("in.xlsx")
    for flags in [], ["--sheet", name[:-1] + "0"]:
        assert name not in refusal("table", "in.xlsx", "-c", "mrn", *flags)
