"""Delimited text, held to Python's csv and hmac."""

import csv
import gzip
import io
import json
import random
import re
from pathlib import Path

import pytest
from support import hashed, isomac, refusal

NAME = ("--column", "name:name")


def table(data, *flags, **options):
    return isomac("table", *flags, stdin=data.encode() if isinstance(data, str) else data, **options)


def test_other_cells_keep_their_exact_text():
    data = 'zip,"name",note\n00501, ann ,NA\n"007","o""neil","two\r\nlines, ""quoted"""\n1.50,,5" disk\n'
    oneil = hashed('O"NEIL')
    expected = f'zip,"name",note\n00501,{hashed("ANN")},NA\n"007",{oneil},"two\r\nlines, ""quoted"""\n1.50,,5" disk\n'
    done = table(data, *NAME)
    assert done.stdout.decode() == expected
    assert b"3 rows" in done.stderr and b"2 hashed, 1 empty" in done.stderr and b"key fingerprint" in done.stderr


@pytest.mark.parametrize(
    ("seed", "delimiter", "ending"), [(1, ",", "\n"), (2, ";", "\r\n"), (3, "\t", "\r"), (4, "|", "\n")]
)
def test_random_tables_across_many_chunks_and_threads(seed, delimiter, ending):
    generator = random.Random(seed)
    pieces = ["a", "Zoë", " ", '"', '""', delimiter, "\n", "\r\n", "x" * 70, "😀", "0", ""]
    rows = [[str(n), *("".join(generator.choices(pieces, k=3)) for _ in range(3))] for n in range(8000)]
    quoted = [
        ['"' + c.replace('"', '""') + '"' if set(c) & set(delimiter + '"\r\n') else c for c in row] for row in rows
    ]
    data = "".join(delimiter.join(row) + ending for row in [["id", "name", "note", "ssn"], *quoted])
    assert len(data) > 256 << 10
    out = table(data, *NAME, "-c", "4:ssn", "--threads", 3).stdout.decode()
    expected = [[number, hashed(name, "name"), note, hashed(ssn, "ssn")] for number, name, note, ssn in rows]
    assert list(csv.reader(io.StringIO(out, newline=""), delimiter=delimiter))[1:] == expected


def test_positions_all_and_no_header():
    a, b = hashed("a"), hashed("b")
    assert table("a,b\n", "--no-header", "-c", "2").stdout.decode() == f"a,{b}\n"
    assert table("x,y\na, b\n", "--all", "-c", "y:trim").stdout.decode() == f"x,y\n{a},{b}\n"
    assert table("2,y\na,b\n", "-c", "2").stdout.decode() == f"2,y\n{a},b\n"
    assert table("2,y\na,b\n", "-c", "#2").stdout.decode() == f"2,y\na,{b}\n"
    assert table('x\na\n\n""\nb', "--all").stdout.decode() == f'x\n{a}\n\n""\n{b}\n'


def test_pseudonym_settings():
    flags = "--domain d --encoding base64url --length 12 --prefix P, --algorithm sha512 --normalize upper"
    expected = hashed("A", domain="d", encoding="base64url", length=12, prefix="P,", algorithm="sha512")
    assert table("x,y\na,b\n", "-c", "x", *flags.split()).stdout.decode() == f'x,y\n"{expected}",b\n'


CLEAN = "id,name,city\n1,José Muñoz,Köln\n2,Françoise Müller,Besançon\n"
RESULT = f"id,name,city\n1,{hashed('JOSÉ MUÑOZ')},Köln\n2,{hashed('FRANÇOISE MÜLLER')},Besançon\n"


@pytest.mark.parametrize(
    ("data", "flags", "expected", "said"),
    [
        (CLEAN.encode("utf-8-sig"), [], "\ufeff" + RESULT, ""),
        (CLEAN.encode("utf-16"), [], "\ufeff" + RESULT, ""),
        (("\ufeff" + CLEAN).encode("utf-16-be"), [], "\ufeff" + RESULT, ""),
        (CLEAN.encode("utf-16-le"), [], RESULT, "assumed UTF-16LE"),
        (CLEAN.encode("cp1252"), [], RESULT, "assumed windows-1252"),
        (CLEAN.encode("cp850"), ["--input-encoding", "cp850"], RESULT, ""),
        (CLEAN.encode("mac-roman"), ["--input-encoding", "mac_roman"], RESULT, ""),
        (gzip.compress(CLEAN.encode()), [], RESULT, ""),
        (CLEAN.replace(",", ";"), [], RESULT.replace(",", ";"), ""),
        ("sep=|\n" + CLEAN.replace(",", "|"), [], "sep=|\n" + RESULT.replace(",", "|"), ""),
        (CLEAN.replace("\n", "\r"), [], RESULT.replace("\n", "\r"), ""),
        ("\n" + CLEAN.replace("\n", "\n\n  \n") + "\x1a", [], RESULT, ""),
        (CLEAN + ',,\n"", ,\n', [], RESULT, "every field is empty: 2"),
        (CLEAN.replace("\n", ",,\n"), [], RESULT, ""),
        (CLEAN.replace("ln\n", "ln,\n").replace("on\n", "on,\n"), [], RESULT, ""),
        (CLEAN.replace("ln\n", "ln,,\n"), ["--trailing-separators"], RESULT, ""),
        (CLEAN.replace(",Köln", ""), [], RESULT.replace("Köln", ""), "rows with fewer fields"),
        (CLEAN.replace("name", " NAME "), [], RESULT.replace("name", " NAME "), ""),
        ("Export for Planted, J.\n,,\nMarch\n" + CLEAN, [], RESULT, "dropped 2 title rows"),
        ('"Planted\n' + CLEAN, ["--skip-rows", "1"], RESULT, ""),
    ],
)
def test_files_as_people_save_them(data, flags, expected, said):
    done = table(data, *NAME, *flags)
    assert done.stdout.decode() == expected
    assert said in done.stderr.decode()


def test_a_code_page_that_shows_late_in_the_file():
    done = table(("id,name,city\n" + "0,,x\n" * 40_000 + CLEAN.split("\n", 1)[1]).encode("cp1252"), *NAME)
    assert done.stdout.decode().endswith(RESULT.split("\n", 1)[1])


@pytest.mark.parametrize(
    ("data", "flags", "cause"),
    [
        ("id,nmae\n1,planted\n", NAME, 'no column "name"; did you mean "nmae"?'),
        ("1,planted\n2,planted\n", NAME, "none of the 2 names is like it"),
        ("name,NAME\nplanted,planted\n", NAME, "stands twice, at positions 1 and 2"),
        ("id,name\n1,planted\n", ["-c", "3"], "positions run from 1 to 2"),
        ("id,name\n1,planted\n", ["-c", "name:shout"], 'unknown step "shout"'),
        ("id,name\n1,planted\n", ["-c", "name", "-c", "2"], "are the same column"),
        ("id,name\n1,planted\n", [], "say what to pseudonymize"),
        ('id,name,x\n1,"a\nb",c\n2,planted, j,x\n', NAME, "line 4: the row has 4 fields but the header has 3"),
        ("id,name,x\n1,a,c\n2,planted, j,\n", NAME, "line 3: the row has 4 fields"),
        ("id,name,x,\n1,a,c,\n2,planted, j,x\n", NAME, "line 3: the row has 4 fields"),
        ("name\nplanted, j\n", NAME, "line 2: the row has 2 fields"),
        ('id,x,name\n1,"open,planted\n2,b,planted\n', NAME, "line 2: a quote is never closed"),
        ('id,x,name\n1,"open,planted\n2,"b",planted\n', NAME, "line 2: a quote is not closed at the end"),
        ('"id,name\n1,planted\n', NAME, "line 1: a quote is never closed"),
        ("id,name\n1," + "planted" * 200 + "\n", [*NAME, "--max-record-bytes", "1KiB"], "line 2: the record is over"),
        ("id,name\n1,é\n".encode() + "2,planted é\n".encode("cp1252"), NAME, "line 3: the file mixes encodings"),
        (CLEAN.encode("cp1252") + "3,planted é,x\n".encode(), NAME, "line 4: the file mixes encodings"),
        (b"id,name\n1,planted\xe9\n", [*NAME, "--input-encoding", "utf-8"], "line 2: the text is not valid"),
        (gzip.compress(CLEAN.encode())[:-9], NAME, "gzip data is damaged"),
        ("a,b;c\nplanted,1;2\n", ["--all"], "--delimiter"),
        ("Planted\nid,name\n1,x\n", ["-c", "2"], "--skip-rows"),
        ("planted,123-45-6789\nb,123-45-6780\n", ["--all"], "--no-header"),
        ("Name,Planted\nid,name\n1,planted\n", NAME, "two rows could be the header"),
        ("name,id\n" + "a,1\n" * 200 + "id,name\n2,planted\n", NAME, "line 202: this is a second header"),
        ('\ufeff"name",id\n' + "a,1\n" * 200 + '\ufeff"ID", name\n2,planted\n', NAME, "line 202: this is a second"),
        ("id,name,city\n" + "1,a,b\n" * 200 + "town,id,name\nb,2,planted\n", NAME, "line 202: this is a second"),
        (b"id,name\n1,Be\xeb " + "Füfé-Nuçfünö\n".encode(), NAME, "the file mixes encodings"),
        ('name,"5"" disk"\n' + "a,1\n" * 200 + '"5"" disk",name\n2,planted\n', NAME, "line 202: this is a second"),
        ("planted,1980-02-03\nb,1981-02-03\n", ["--all"], "--no-header"),
        ("", NAME, "the file is empty"),
        (b"PK\x03\x04planted", NAME, "name it .xlsx"),
    ],
    ids=lambda value: value[-40:] if isinstance(value, str) else "",
)
def test_fails_closed(data, flags, cause):
    Path("in.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    Path("out.csv").write_text("older")
    assert cause in refusal("table", "in.csv", "-o", "out.csv", *flags)
    assert Path("out.csv").read_text() == "older"
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out.csv"]


def test_the_record_limit_is_16_mib_unless_raised():
    data = b'id,name\n1,"' + b"x" * (17 << 20)
    assert "line 2: a quote is never closed, or the record is over the limit of 16 MiB" in refusal(
        "table", "-c", "id", stdin=data
    )
    assert table(data + b'"\n', "-c", "id", "--max-record-bytes", "18MiB").stdout.endswith(b'xx"\n')


def test_warns_of_damaged_ids_and_missed_identifiers():
    data = (
        "id,name,note,mail,old\n1.23E+11,Planted,call planted.,x,123-45-6789\n123.0,Ann,annual,planted@example.org,y\n"
    )
    warnings = table(data, "-c", "id", *NAME).stderr.decode()
    assert re.search('column "id": values that a spreadsheet seems to have damaged .*: 2', warnings)
    assert 'column "note": kept cells with a value that was pseudonymized in the same row: 1 of 2' in warnings
    assert 'column "mail": kept cells with what looks like an e-mail address: 1 of 2' in warnings
    assert 'column "old": kept cells with what looks like an SSN: 1 of 2' in warnings


def test_warns_of_spellings_that_will_not_join():
    data = "name\nZoe\u0308\nAnn\u00a0Lee\nZoë\n"
    assert b"after the step nfkc: 2 of 3" in table(data, *NAME).stderr
    assert b"warning" not in table(data, "-c", "name:nfkc+name").stderr


def test_warns_of_paired_stray_quotes_and_hashed_missing_marks():
    said = table('id,note,name\n1,"big,Ann\n2,5 ft 6",Bob\n3,x,NULL\n', *NAME).stderr
    assert b"because of a stray quote: 1" in said and b"share a pseudonym: 1" in said


def test_spreadsheet_safe():
    cells = ["=1+1", "@x", "+x", "-x", "007", "1234567890123456", "12e4", "-1.5", "12", "plain"]
    out = table("=h,name\n" + "".join(f"{cell},\n" for cell in cells), *NAME, "--spreadsheet-safe").stdout.decode()
    assert [row[0] for row in csv.reader(io.StringIO(out))] == ["'=h", *("'" + cell for cell in cells[:7]), *cells[7:]]


def test_json_summary():
    Path("in.csv").write_text(CLEAN)
    report = json.loads(isomac("table", "in.csv", "-o", "out.tsv", *NAME, "--json").stdout)
    assert [(column["name"], column["changed"]) for column in report["tables"][0]["columns"]] == [
        ("id", 0),
        ("name", 2),
        ("city", 0),
    ]
    assert Path("out.tsv").read_text() == RESULT.replace(",", "\t")
    assert json.loads(refusal("table", "in.csv", "-c", "x", "--json"))["error"]["code"] == "missing_column"


def test_answers_that_are_spelled_like_columns_are_no_header():
    assert table("name,A,B,1,2\nx,B,A,2,1\nname,A,B,1,2\n", *NAME).stdout.count(b",B,A,2,1\n") == 1


def test_warns_of_a_space_before_a_quote():
    assert b"space before their quote, whose quotes count as text and hide no delimiter: 2" in (
        table('id, name, city\n1, "Ann", "Oslo"\n2, Bo, 5" high\n', *NAME).stderr
    )


def test_says_when_no_name_confirms_the_header():
    assert b"taken for the header" in table("Ann,Doe\nBo,Ek\n", "--all").stderr
    assert b"taken for the header" not in table("name,city\nBo,Ek\n", *NAME).stderr
