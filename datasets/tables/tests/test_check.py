"""`table check` on typed and nested formats, with its groups held to pandas."""

import json
import random
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import isomac

RULES = 'unlisted = "keep"\ncolumns = { mrn = "pseudonymize", name = "drop" }'


def check(source, output, *flags, status=1, rules=RULES):
    Path("rules.toml").write_text(rules)
    isomac("table", source, "-o", output, "--rules", "rules.toml")
    done = isomac("--json", "table", "check", source, output, "--rules", "rules.toml", *flags, status=status)
    return json.loads(done.stdout)


def places(result):
    return [(found["place"]["sheet"], found["place"]["column"], found["first_row"]) for found in result["findings"]]


@pytest.mark.parametrize(
    ("values", "kind", "path"),
    [
        ([7, 4821377], None, "kept"),
        ([None, 4821377.0], None, "kept"),
        ([b"\xff", b"\xff Ingrid Lindqvist"], None, "kept"),
        (["x", "Ingrid Lindqvist"], pa.dictionary(pa.int8(), pa.string()), "kept"),
        ([[], ["x"] * 500 + ["Ingrid Lindqvist"]], None, "kept"),
        ([None, {"kin": [{"id": 4821377}]}], None, "kept.kin.id"),
        ([[], [("Ingrid Lindqvist", 1)]], pa.map_(pa.string(), pa.int8()), "kept.key"),
    ],
)
def test_every_type_of_parquet_is_searched(values, kind, path):
    columns = {"mrn": [4821377, 9057702], "name": [{"full": "x", "names": ["Ingrid Lindqvist"]}, None]}
    pq.write_table(pa.table({**columns, "kept": pa.array(values, kind)}), "in.parquet")
    assert places(check("in.parquet", "out.parquet")) == [(None, path, 2)]


def test_a_workbook_is_checked_sheet_by_sheet():
    book = openpyxl.Workbook()
    book.active.title = "people"
    for row in (["An export"], ["mrn", "name"], [4821377, "Ingrid Lindqvist"], [9057702, "Tomas Havel"]):
        book.active.append(row)
    visits = book.create_sheet("Tomas Havel")
    for row in (["mrn", "name", "note"], [9057702, "", "well"], [9057702, "", "brother of 4821377"]):
        visits.append(row)
    book.save("in.xlsx")
    result = check("in.xlsx", "out.xlsx")
    assert [place[1:] for place in places(result)] == [(None, None), ("note", 2)]
    assert [(join["shared_before"], join["shared_after"]) for join in result["joins"]] == [(1, 1)]
    assert "Havel" not in json.dumps(result)


def test_a_partitioned_original_is_one_table():
    table = pa.table({"mrn": ["A-48213", "A-90577"], "name": ["x", "y"], "year": [2023, 2024]})
    pq.write_to_dataset(table, "in/visits", partition_cols=["year"])
    (checked,) = check("in", "out", status=0)["tables"]
    assert (checked["rows_before"], checked["rows"], checked["columns"][0]["distinct_after"]) == (2, 2, 2)


@pytest.mark.parametrize("extension", ["csv", "parquet", "jsonl"])
@pytest.mark.parametrize("seed", range(3))
def test_groups_are_those_of_pandas(seed, extension):
    pick = random.Random(seed)
    rows = [
        (f"A-{pick.randrange(900)}", "", pick.choice(["F", "M", ""]), f"z{int(pick.expovariate(0.3))}")
        for _ in range(3000)
    ]
    frame = pd.DataFrame(rows, columns=["mrn", "name", "sex", "area"])
    frame.to_csv("in.csv", index=False)
    (groups,) = check("in.csv", f"out.{extension}", "--groups", "sex,area")["groups"]
    by_group = frame.groupby(["sex", "area"])["mrn"]
    sizes, smallest = by_group.nunique(), by_group.transform("nunique").groupby(frame["mrn"]).min()
    assert (groups["k"], groups["groups"], groups["people"]) == (sizes.min(), len(sizes), len(smallest))
    assert [groups[name] for name in ("alone", "under_5", "under_11")] == [(smallest < n).sum() for n in (2, 5, 11)]
    assert {size["size"]: size["groups"] for size in groups["sizes"]} == sizes.value_counts().to_dict()
