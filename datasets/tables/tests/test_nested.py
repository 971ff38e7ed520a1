"""Rules that point inside Parquet's structs, lists and maps."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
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


def test_a_rule_inside_a_kept_struct_applies_as_in_json_lines():
    record = {"id": 1, "p": {"name": "planted", "n": 1, "kin": [{"name": "a", "age": 99}, {"name": None, "age": 3}]}}
    columns = 'id = "keep"\np = "keep"\n"p.name" = "pseudonymize"\n"p.kin.name" = "pseudonymize"\n"p.kin.age" = "age"'
    given(columns, a=record, parquet=record)
    isomac(*RUN)
    kin = [{"name": hashed("a"), "age": 90}, {"name": None, "age": 3}]
    wanted = {"id": 1, "p": {"name": hashed("planted"), "n": 1, "kin": kin}}
    assert pq.read_table("out/parquet.parquet").to_pylist() == [json.loads(Path("out/a.jsonl").read_text())] == [wanted]
    assert b"planted" not in Path("out/parquet.parquet").read_bytes()


def test_a_struct_is_flattened_for_csv_and_a_list_of_several_is_refused():
    given('"p.name" = "pseudonymize"\n"p.n" = "keep"', parquet={"p": {"name": "a", "n": 1, "tags": ["x", "y"]}})
    csv = ("table", "in/parquet.parquet", "--rules", "rules.toml")
    assert isomac(*csv).stdout.decode() == f"p.name,p.n\n{hashed('a')},1\n"
    Path("rules.toml").write_text('unlisted = "drop"\ncolumns."p.tags" = "pseudonymize"')
    assert "holds several values in one record" in refusal(*csv)


def test_a_rule_inside_a_kept_map_is_refused():
    given('"m.home" = { action = "drop", optional = true }', "keep")
    pq.write_table(
        pa.table({"m": pa.array([[("home", "planted")]], pa.map_(pa.string(), pa.string()))}), "in/a.parquet"
    )
    assert 'cannot reach inside the kept column "m"' in refusal(*RUN)


def test_suggested_rules_reach_inside():
    given(
        "", parquet={"p": {"patient_id": "a", "last_name": "planted"}, "tests": [{"code": "1", "date": "2020-05-01"}]}
    )
    Path("rules.toml").write_bytes(isomac("table", "suggest", "in").stdout)
    isomac(*RUN)
    (record,) = pq.read_table("out/parquet.parquet").to_pylist()
    assert record["p"] == {"patient_id": hashed("a"), "last_name": hashed("PLANTED")}
    assert record["tests"][0]["code"] == "1" and record["tests"][0]["date"] != "2020-05-01"


def test_warns_of_identifiers_inside_nested_columns():
    visits = [[{"by": "Dr Who", "to": "Ann Lee"}], None, [None, {"by": "x", "to": None}]]
    contacts = pa.array([[], [("home", "bo@example.org")], None], pa.map_(pa.string(), pa.string()))
    pq.write_table(pa.table({"name": ["Ann Lee", "Bo Ek", "Cy Oh"], "visits": visits, "at": contacts}), "in.parquet")
    said = isomac("table", "in.parquet", "-o", "out.parquet", "-c", "name").stderr.decode()
    assert 'column "visits": kept cells with a value that was pseudonymized in the same row: 1 of 3' in said
    assert 'column "at": kept cells with what looks like an e-mail address: 1 of 3' in said
