"""Rules files, reports and suggestions."""

import csv
import io
import json
from datetime import datetime, timedelta
from pathlib import Path

import formulas
import pytest
from support import KEY, SECRET, hashed, isomac, refusal


def write_rules(columns, top='unlisted = "keep"'):
    Path("rules.toml").write_text(f"{top}\n[columns]\n{columns}\n")


def apply(data, columns, top='unlisted = "keep"', **options):
    write_rules(columns, top)
    done = isomac("table", "--rules", "rules.toml", stdin=data.encode(), **options)
    return list(csv.reader(io.StringIO(done.stdout.decode()))), done.stderr.decode()


def test_each_action_with_named_keys():
    top = 'unlisted = "drop"\n[keys]\na = { source = "env:ISOMAC_KEY" }\nb = { source = "env:B", format = "hex" }'
    columns = """
        ssn = { action = "pseudonymize", key = "a", steps = "ssn", domain = "d", length = 20, old_key = "b" }
        born = "year"
        seen = "month"
        score = "keep"
        note = "drop"
    """
    data = "ssn,born,seen,score,note,other\n1-2,01/02/1980,2024-03-09 10:00,5,x,y\n,NA,,6,x,y\n"
    rows, _ = apply(data, columns, top, env={"B": "ab" * 16})
    new, old = (formulas.pseudonym(key, "12", domain="d", length=20) for key in (KEY, b"\xab" * 16))
    assert rows == [
        ["ssn", "ssn_old", "born", "seen", "score"],
        [new, old, "1980", "2024-03", "5"],
        ["", "", "NA", "", "6"],
    ]


def test_several_columns_as_one():
    rule = 'who = { action = "pseudonymize", from = ["a", "b"], steps = ["trim", "upper"] }'
    rows, _ = apply("n,a,b\n1,1,23\n2,12,3\n3,, \n4, é ,\n5,,é\n", rule)
    expected = [hashed(formulas.joined(parts).decode()) for parts in (["1", "23"], ["12", "3"], ["é", ""], ["", "É"])]
    assert rows == [["n", "who"], *([str(n + 1), value] for n, value in enumerate([*expected[:2], "", *expected[2:]]))]
    assert len(set(expected)) == 4


@pytest.mark.parametrize(
    ("spelling", "order"),
    [
        ("%Y-%m-%d", None),
        ("%Y/%m/%d %H:%M", None),
        ("%Y-%m-%dT%H:%M:%S.123+02:00", None),
        ("%Y%m%d", None),
        ("%Y%m%d%H%M%S", None),
        ("%d.%m.%Y", "day-first"),
        ("%m/%d/%Y %I:%M %p", "month-first"),
        ("%-m/%-d/%Y", "month-first"),
        ("%d/%m/%y", "day-first"),
        ("%d-%b-%Y", None),
        ("%d%^b%Y:%H:%M:%S", None),
        ("%B %-d, %Y", None),
    ],
)
def test_shifts_keep_the_spelling_and_the_time(spelling, order):
    visits = {f" P{n} ": datetime(2023, 1 + n % 4, 1 + n, 14, 5, 9) for n in range(20)}
    data = "id;seen\n" + "".join(f"{person};{when:{spelling}}\n" for person, when in visits.items())
    write_rules(
        'id = "drop"\nseen = { action = "shift-date", person = "id", range = 500'
        + (f', order = "{order}" }}' if order else "}")
    )
    shifted = isomac("table", "--rules", "rules.toml", stdin=data.encode()).stdout.decode().splitlines()[1:]
    assert shifted == [
        f"{when + timedelta(formulas.date_shift(KEY, person, 500)):{spelling}}" for person, when in visits.items()
    ]


def test_a_date_with_no_person_is_removed_and_steps_settle_the_person():
    rules = 'id = { action = "pseudonymize", steps = "ssn" }\nseen = { action = "shift-date", person = "id"%s }'
    data = "id,seen\n,2024-01-01\n1-2,2024-01-01\n"
    rows, said = apply(data, rules % ', steps = "ssn"')
    assert [row[1] for row in rows[1:]] == [
        "",
        f"{datetime(2024, 1, 1) + timedelta(formulas.date_shift(KEY, '12')):%F}",
    ]
    assert "names no person: 1" in said and "as it is spelled" not in said
    assert "as it is spelled" in apply(data, rules % "")[1]


@pytest.mark.parametrize(
    ("date", "action", "cause"),
    [
        ("01/02/2024", '{ action = "shift-date", person = "id" }', 'order = "day-first"'),
        ("05/05/2024", '{ action = "shift-date", person = "id" }', 'order = "day-first"'),
        ("01/02/2024", '"month"', 'order = "day-first"'),
        ("13/02/2024", '{ action = "month", order = "month-first" }', "not a date"),
        ("2023-02-29", '"year"', "not a date"),
        ("01-Feb-80", '"year"', "century"),
        ("2024-01-01 planted", '{ action = "shift-date", person = "id" }', "not a date"),
        ("2024-01-01 - 2024-01-05", '{ action = "shift-date", person = "id" }', "not a date"),
    ],
)
def test_dates_that_are_refused(date, action, cause):
    write_rules(f"seen = {action}")
    message = refusal("table", "--rules", "rules.toml", stdin=f"id,seen\n1,{date}\n".encode())
    assert 'line 2, column "seen"' in message and cause in message and date not in message


@pytest.mark.parametrize(
    ("top", "columns", "cause"),
    [
        ("", 'a = "keep"', "say what happens to other columns"),
        ('unlisted = "error"', 'a = "keep"', 'no rule says what happens to the columns "b"'),
        ('unlisted = "keep"\nsecret = "planted"', "", "line 2: unknown field `secret`"),
        ('unlisted = "keep"', 'a = { action = "pseudonymize", step = "trim" }', "line 3: unknown field `step`"),
        ('unlisted = "keep"', 'a = "planted"', "expected one of"),
        ('unlisted = "keep"', 'a = { action = "keep", steps = "trim" }', "steps does not apply"),
        ('unlisted = "keep"', 'a = "shift-date"', "needs person"),
        ('unlisted = "keep"', 'a = { action = "pseudonymize", key = "planted" }', "not among the [keys]"),
        ('unlisted = "keep"\nkeys.k.source = "literal:planted"', 'a = "keep"', "never keys"),
        ('unlisted = "keep"\nkeys.k.source = "planted"', 'a = "pseudonymize"', "a key source is"),
        ('unlisted = "keep"\nkeys.k.source = "env:A"\nkeys.l.source = "env:B"', 'a = "pseudonymize"', "must name one"),
        ('unlisted = "keep"', 'c = "drop"', 'no column "c"'),
        ('unlisted = "keep"', 'x = { action = "pseudonymize", from = ["a", "c"], optional = true }', 'no column "c"'),
        ('unlisted = "keep"', 'a = { action = "pseudonymize", old_key = "default", old_column = "B" }', "stand twice"),
        ("unlisted = “keep”", "", "straight quotes"),
    ],
)
def test_bad_rules(top, columns, cause):
    write_rules(columns, top)
    assert cause in refusal("table", "--rules", "rules.toml", stdin=b"a,b\n1,2\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_rules_as_windows_saves_them(encoding):
    Path("rules.toml").write_bytes('unlisted = "drop"\r\n[columns]\r\n"größe" = "keep"\r\n'.encode(encoding))
    assert isomac("table", "--rules", "rules.toml", stdin="GRÖßE,b\n1,2\n".encode()).stdout.decode() == "GRÖßE\n1\n"


def test_a_folder_of_exports_still_joins():
    Path("in").mkdir()
    Path("in/a.csv").write_text("SSN,score\n123-45-6789,1\n")
    Path("in/b.jsonl").write_text('{"social": 123456789, "name": "planted"}\n')
    Path("in/readme.md").write_text("planted")
    write_rules(
        'ssn = { action = "pseudonymize", steps = "ssn", aliases = ["social"] }\nscore = "keep"\ntypo = "keep"',
        'unlisted = "drop"',
    )
    said = isomac("table", "in", "-o", "out", "--rules", "rules.toml", "--output-format", "csv").stderr.decode()
    written = {path.name: path.read_text() for path in Path("out").iterdir()}
    assert written == {"a.csv": f"SSN,score\n{hashed('123456789')},1\n", "b.csv": f"social\n{hashed('123456789')}\n"}
    assert "readme.md is not a table" in said and 'no table has the column "typo"' in said
    Path("in/a.tsv").write_text("ssn\n1\n")
    assert "two outputs" in refusal("table", "in", "-o", "out", "--rules", "rules.toml", "--output-format", "csv")


def test_reports_compare_keys_and_rules_and_hold_no_value():
    def report(rule, secret=SECRET):
        write_rules(f"name = {rule}")
        isomac(
            "table", "--rules", "rules.toml", "--report", "r.json", stdin=b"name\nplanted\n", env={"ISOMAC_KEY": secret}
        )
        assert "planted" not in Path("r.json").read_text().lower()
        return json.loads(Path("r.json").read_text())

    ours = report('{ action = "pseudonymize", steps = "name" }')
    assert ours["keys"] == {"default": formulas.fingerprint(KEY)} and ours["tables"][0]["columns"][0]["changed"] == 1
    assert (
        ours["rules_digest"] == report('{ steps = "upper+trim", length = 64, action = "pseudonymize" }')["rules_digest"]
    )
    assert ours["rules_digest"] != report('"pseudonymize"')["rules_digest"]
    assert ours["rules_digest"] != report('{ action = "pseudonymize", steps = "name" }', "other" * 4)["rules_digest"]


def test_suggested_rules_run_and_leave_no_identifier():
    Path("in.csv").write_text(
        "Report for Planted\n"
        "Last Name,a,b,c,DOB,Notes,score\n"
        "Planted,123-45-6789,planted@example.org,(555) 010-9999,25/12/1980,planted,7\n"
    )
    said = isomac("table", "suggest", "in.csv", "-o", "rules.toml").stderr
    assert b"starting point" in said and "planted" not in Path("rules.toml").read_text().lower()
    rows = isomac("table", "in.csv", "--rules", "rules.toml").stdout.decode().splitlines()
    assert rows[1].split(",") == [
        *map(hashed, ["PLANTED", "123456789", "planted@example.org", "5550109999"]),
        "1980",
        "7",
    ]
    assert "exists already" in refusal("table", "suggest", "in.csv", "-o", "rules.toml")
