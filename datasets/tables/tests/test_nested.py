"""Rules that point inside Parquet's structs, lists and maps."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import isomac, refusal

RUN = ("table", "in", "-o", "out/", "--rules", "rules.toml")


def given(columns, unlisted="drop", **files):
    Path("rules.toml").write_text(f'unlisted = "{unlisted}"\n[columns]\n{columns}\n')
    Path("in").mkdir()
    for name, record in files.items():
        if name.endswith("parquet"):
            pq.write_table(pa.Table.from_pylist([record]), f"in/{name}.parquet")
        else:
            Path(f"in/{name}.jsonl").write_text(json.dumps(record))


INSIDE_KEPT = 'id = "keep"\np = "keep"\n"p.name" = "pseudonymize"'


@pytest.mark.parametrize(
    ("columns", "unlisted"),
    [(INSIDE_KEPT, "drop"), ('"p.name" = { action = "drop", optional = true }', "keep")],
)
def test_a_rule_inside_a_kept_struct_is_refused(columns, unlisted):
    given(columns, unlisted, a={"p": {"name": "Ann", "n": 1}}, parquet={"id": 1, "p": {"name": "planted"}})
    assert 'cannot reach inside the kept column "p"' in refusal(*RUN)


def test_warns_of_identifiers_inside_nested_columns():
    visits = [[{"by": "Dr Who", "to": "Ann Lee"}], None, [None, {"by": "x", "to": None}]]
    contacts = pa.array([[], [("home", "bo@example.org")], None], pa.map_(pa.string(), pa.string()))
    pq.write_table(pa.table({"name": ["Ann Lee", "Bo Ek", "Cy Oh"], "visits": visits, "at": contacts}), "in.parquet")
    said = isomac("table", "in.parquet", "-o", "out.parquet", "-c", "name").stderr.decode()
    assert 'column "visits": kept cells with a value that was pseudonymized in the same row: 1 of 3' in said
    assert 'column "at": kept cells with what looks like an e-mail address: 1 of 3' in said
