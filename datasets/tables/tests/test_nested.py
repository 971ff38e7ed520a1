"""Rules that point inside objects, arrays and structs."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import hashed, isomac, refusal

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


def test_a_renamed_field_of_a_kept_object_is_refused():
    given(INSIDE_KEPT, a={"p": {"name": "Ann"}}, b={"id": 1}, c={"p": {"surname": "planted"}})
    assert 'c.jsonl: there is no column "p.name"' in refusal(*RUN)
    assert json.loads(Path("out/a.jsonl").read_text()) == {"p": {"name": hashed("Ann")}}
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.jsonl", "b.jsonl"]


@pytest.mark.parametrize(
    ("columns", "unlisted"),
    [(INSIDE_KEPT, "drop"), ('"p.name" = { action = "drop", optional = true }', "keep")],
)
def test_a_rule_inside_a_kept_struct_is_refused(columns, unlisted):
    given(columns, unlisted, a={"p": {"name": "Ann", "n": 1}}, parquet={"id": 1, "p": {"name": "planted"}})
    assert 'cannot reach inside the kept column "p"' in refusal(*RUN)


@pytest.mark.parametrize(
    ("columns", "elements"),
    [
        ('x = { action = "pseudonymize", from = ["v.f", "v.l"] }', [{"f": "planted"}, {"l": "Bo"}]),
        ('"v.d" = { action = "shift-date", person = "v.f" }', [{"f": "a", "d": "2020-01-01"}, {"d": "2020-01-01"}]),
    ],
)
def test_the_elements_of_an_array_are_not_taken_for_one_person(columns, elements):
    given(columns, a={"v": [{**elements[0], **elements[1]}], "w": [1, 2]}, b={"v": elements})
    assert "b.jsonl: line 1" in (said := refusal(*RUN)) and "an array of several" in said
    assert Path("out/a.jsonl").exists()


def test_warns_of_identifiers_inside_nested_columns():
    visits = [[{"by": "Dr Who", "to": "Ann Lee"}], None, [None, {"by": "x", "to": None}]]
    contacts = pa.array([[], [("home", "bo@example.org")], None], pa.map_(pa.string(), pa.string()))
    pq.write_table(pa.table({"name": ["Ann Lee", "Bo Ek", "Cy Oh"], "visits": visits, "at": contacts}), "in.parquet")
    said = isomac("table", "in.parquet", "-o", "out.parquet", "-c", "name").stderr.decode()
    assert 'column "visits": kept cells with a value that was pseudonymized in the same row: 1 of 3' in said
    assert 'column "at": kept cells with what looks like an e-mail address: 1 of 3' in said
