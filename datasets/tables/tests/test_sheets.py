"""Rules by sheet, and the checks of CSV in workbooks and Parquet files."""

from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
from support import hashed, isomac, refusal


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("in.xlsx")


def test_each_sheet_has_the_rules_of_its_pattern():
    workbook(Dates=[["id", "VALUE"], ["A", "2020-05-01"]], Doses=[["id", "VALUE"], ["A", 250]])
    rules = 'unlisted = "keep"\ncolumns.id = { action = "pseudonymize", encoding = "int53" }\n'
    Path("rules.toml").write_text(rules + 'tables."dat*".columns.VALUE = "year"')
    isomac("table", "in.xlsx", "-o", "out.xlsx", "--rules", "rules.toml")
    person = str(int(hashed("A")[:16], 16) >> 11)
    assert [list(sheet.values)[1] for sheet in openpyxl.load_workbook("out.xlsx")] == [(person, "2020"), (person, 250)]


def test_a_second_header_is_refused_in_any_row_of_any_format():
    rows = [["mrn", "ward"], *([f"M{number}", "A"] for number in range(120)), ["ward", "mrn"], ["B", "planted"]]
    workbook(Sheet=rows)
    table = pa.Table.from_pylist([dict(zip(rows[0], row, strict=True)) for row in rows[1:]])
    pq.write_table(table, "in.parquet")
    Path("in.jsonl").write_text("".join(f'{{"mrn": "{mrn}", "ward": "{ward}"}}\n' for mrn, ward in rows[1:]))
    Path("in.txt").write_text("".join(f"{mrn:8}{ward}\n" for mrn, ward in rows[1:]))
    for name, *flags in [("in.xlsx",), ("in.parquet",), ("in.jsonl",), ("in.txt", "--fixed-width", "mrn:8,ward:8")]:
        command = ("table", name, *flags, "-c", "mrn", "-o", "out.csv")
        assert "this is a second header" in refusal(*command)
        assert not Path("out.csv").exists()
        isomac(*command, "--allow-second-header")
        Path("out.csv").unlink()
