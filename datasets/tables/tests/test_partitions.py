"""Folders of parts that are one table. The helper fails any run that prints a planted value."""

import json
from datetime import datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest
from support import hashed, isomac, refusal

NAMES = ["planted a/b=c%", "planted-é", None, "planted-é"]
VISITS = pa.table({"n": range(4), "mrn": NAMES, "year": [2020, 2021, 2021, None]})
EXPECTED = [{**row, "mrn": row["mrn"] and hashed(row["mrn"])} for row in VISITS.to_pylist()]


def write(folder, kind="parquet"):
    ds.write_dataset(VISITS, folder, format=kind, partitioning=["mrn", "year"], partitioning_flavor="hive")
    Path(folder, "_SUCCESS").touch()


def part(path, **columns):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(columns), path)


def text(path, content):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(content)


def rows(path):
    return pq.read_table(path).sort_by("n").to_pylist()


def files(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*"))


def test_a_dataset_is_one_table_with_its_partitions_as_columns():
    write("visits")
    pq.write_metadata(VISITS.schema, "visits/_common_metadata")
    done = isomac("table", "visits", "-o", "out.parquet", "-c", "mrn", "--report", "report.json")
    assert rows("out.parquet") == EXPECTED and b"warning" not in done.stderr
    assert b"planted" not in Path("out.parquet").read_bytes() + Path("report.json").read_bytes()
    assert f"1,{hashed('planted-é')},2021\n" in isomac("table", "visits/", "-c", "mrn").stdout.decode()
    isomac("table", ".", "-o", "../out/", "-c", "mrn", cwd="visits")
    assert files("out") == ["visits.parquet"]


def test_datasets_in_a_folder_go_by_their_names():
    write("in/visits.parquet")
    part("in/labs/part-00000-ab.snappy.parquet", n=[1], who=["a"])
    part("in/labs/part-00001-ab.snappy.parquet", n=[2], who=["b"])
    part("in/old/people.parquet", n=[1])
    text("in/people.csv", "n,name\n1,a\n")
    scopes = {"visits": "mrn", "labs": "who", "people": "name"}
    sections = "".join(f'[tables.{name}.columns]\n{column} = "pseudonymize"\n' for name, column in scopes.items())
    text("rules.toml", f'unlisted = "keep"\n{sections}')
    for _ in range(2):
        done = isomac("table", "in", "-o", "in/out", "--rules", "rules.toml")
    assert files("in/out") == ["labs.parquet", "people.csv", "visits.parquet"]
    assert rows("in/out/visits.parquet") == EXPECTED
    assert rows("in/out/labs.parquet") == [{"n": 1, "who": hashed("a")}, {"n": 2, "who": hashed("b")}]
    assert b"in/old is not a table" in done.stderr


def test_a_plain_folder_of_parts_is_joined_only_for_one_output_file():
    part("in/part-0.parquet", n=[1], id=["a"])
    part("in/part-1.parquet", n=[2], id=["b"])
    isomac("table", "in", "-o", "out", "-c", "id")
    assert files("out") == ["part-0.parquet", "part-1.parquet"]
    isomac("table", "in", "-o", "one.parquet", "-c", "id")
    assert [row["id"] for row in rows("one.parquet")] == [hashed("a"), hashed("b")]


@pytest.mark.parametrize(
    ("values", "expected"), [(["7", "-12"], [7, -12]), (["007", "12"], ["007", "12"]), (["1", "+1"], ["1", "+1"])]
)
def test_values_are_integers_only_if_all_are_spelled_as_such(values, expected):
    for number, value in enumerate(values):
        part(f"in/id={value}/000000_0", n=[number], x=["a"])
    isomac("table", "in", "-o", "out.parquet", "-c", "x")
    assert [row["id"] for row in rows("out.parquet")] == expected
    isomac("table", "in", "-o", "out.parquet", "-c", "id")
    assert [row["id"] for row in rows("out.parquet")] == list(map(hashed, values))


def test_parts_whose_schemas_differ():
    when = datetime(2024, 1, 2, 3, 4, 5)
    first = {
        "n": pa.array([1], pa.int32()),
        "id": [7],
        "note": [None],
        "at": pa.array([when], pa.timestamp("ms")),
        "kind": pa.array(["x"], pa.dictionary(pa.int8(), pa.string())),
        "parts": [[{"a": 1}]],
        "site": [1],
    }
    second = {
        "parts": [[{"b": "z", "a": 2.5}]],
        "ID": [8.0],
        "n": [2],
        "note": ["hi"],
        "at": pa.array([when], pa.timestamp("us")),
        "kind": pa.array(["y"], pa.large_string()),
        "name": ["planted"],
    }
    part("in/site=1/a.parquet", **first)
    part("in/site=2/a.parquet", **second)
    isomac("table", "in", "-o", "out.parquet", "-c", "id", "-c", "name")
    assert [list(row.values()) for row in rows("out.parquet")] == [
        [1, hashed("7"), None, when, "x", [{"a": 1, "b": None}], 1, None],
        [2, hashed("8"), "hi", when, "y", [{"a": 2.5, "b": "z"}], 2, hashed("planted")],
    ]
    part("in/site=planted/a.parquet", n=[True])
    assert 'part 3 in order of path (in/site=*/a.parquet): the column "n"' in refusal("table", "in", "-c", "id")


def test_csv_parts():
    write("visits", "csv")
    text("visits/mrn=planted/year=1/empty.csv", "")
    isomac("table", "visits", "-o", "out/", "-c", "mrn")
    lines = [",".join("" if value is None else str(value) for value in row.values()) for row in EXPECTED]
    header, *found = Path("out/visits.csv").read_text().split()
    assert (header, sorted(found)) == ("n,mrn,year", lines)


def test_csv_parts_are_matched_by_name_and_never_by_luck():
    text("in/k=1/a.csv", "id,x\na,1\n")
    text("in/k=2/a.csv", "x,ID\n2,b\n")
    assert isomac("table", "in", "-c", "id").stdout.decode() == f"id,x,k\n{hashed('a')},1,1\n{hashed('b')},2,2\n"
    text("in/k=planted/a.csv", "planted,3\n")
    assert "--no-header" in refusal("table", "in", "-c", "id", "-o", "out.csv")
    assert isomac("table", "in", "--no-header", "-c", "3").stdout.decode().startswith(f"id,x,{hashed('1')}\n")


def test_no_value_shows_when_a_part_or_a_partition_is_named():
    path = "in/mrn=planted/year=1/part-0.parquet"
    part(path, n=[1], id=["a"])
    report = isomac("table", path, "-o", "out.parquet", "-c", "id", "--json").stdout
    assert json.loads(report)["tables"][0]["input"] == "in/mrn=*/year=*/part-0.parquet"
    isomac("table", "in/mrn=planted", "-o", "one/", "-c", "id")
    isomac("table", "in/mrn=planted/year=1", "-o", "two/", "-c", "id")
    assert (files("one"), files("two")) == (["in.parquet"], ["part-0.parquet"])
    assert b"repeats a partition's value" in isomac("table", path, "-o", "three/mrn=planted/", "-c", "id").stderr
    for source in path, "in":
        assert "is the input" in refusal("table", source, "-o", path, "-c", "id")
    for source in path, "in/mrn=planted/gone.csv", "in/mrn=planted/a.dta", "in/mrn=planted2":
        refusal("table", source, "-c", "other")


def test_what_is_no_part_is_counted_or_refused():
    write("in")
    text("in/mrn=planted/notes.json", "{}")
    assert b"were left out: 1" in isomac("table", "in", "-o", "out.parquet", "-c", "mrn").stderr
    text("in/mrn=planted/cut.parquet", "PAR1")
    assert "damaged" in refusal("table", "in", "-o", "out.parquet", "-c", "mrn")
    text("json/mrn=planted/part-0.json", "{}")
    assert "json/mrn=* is not a table" in refusal("table", "json", "-o", "out/", "-c", "mrn")


def test_a_delta_table_is_not_read_as_its_files():
    write("in")
    text("in/_delta_log/0.json", "{}")
    assert "deleted rows" in refusal("table", "in", "-o", "out.parquet", "-c", "mrn")


def test_suggest_sees_a_partition_as_a_column():
    write("in/visits")
    draft = isomac("table", "suggest", "in/visits").stdout.decode()
    assert "mrn" in draft and "year" in draft and "planted" not in draft
