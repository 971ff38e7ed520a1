"""Other quotes, escapes and rows of labels, held to Python's csv module over many chunks."""

import csv
import io
import random
from pathlib import Path

import pytest
from support import hashed, isomac, refusal

HEADER = ["n", "id", "note", "last"]
BACKSLASH = ["--escape", "backslash"]
DIALECTS = [
    (["--quote", "'"], {"quotechar": "'"}),
    (["--quote", "'"], {"quotechar": "'", "quoting": csv.QUOTE_ALL, "delimiter": ";", "lineterminator": "\r"}),
    (BACKSLASH, {"escapechar": "\\", "doublequote": False, "quoting": csv.QUOTE_ALL}),
    (BACKSLASH, {"escapechar": "\\", "doublequote": False, "lineterminator": "\n"}),
    (BACKSLASH, {"escapechar": "\\", "delimiter": "|"}),
    ([*BACKSLASH, "--quote", "none"], {"escapechar": "\\", "quoting": csv.QUOTE_NONE, "quotechar": None}),
    (["--quote", "~", "--escape", "^"], {"quotechar": "~", "escapechar": "^", "doublequote": False}),
    (["--quote", "none"], {"quoting": csv.QUOTE_NONE, "quotechar": None, "delimiter": "\t"}),
    (["--skip-spaces"], {"skipinitialspace": True, "quoting": csv.QUOTE_ALL}),
    (["--skip-spaces", "-d", " "], {"skipinitialspace": True, "quoting": csv.QUOTE_ALL, "delimiter": " "}),
]


def written(rows, dialect):
    """Under skipinitialspace, with spaces after each delimiter."""
    delimiter, ending = dialect.get("delimiter", ","), dialect.get("lineterminator", "\r\n")
    if dialect.get("skipinitialspace"):
        quoted = [['"' + cell.replace('"', '""') + '"' for cell in row] for row in rows]
        return "".join(f"{delimiter}  ".join(row) + ending for row in quoted)
    lines = []
    for row in rows:
        # With CRLF as its ending, every version of the writer protects both kinds of line break.
        csv.writer(line := io.StringIO(), **{**dialect, "lineterminator": "\r\n"}).writerow(row)
        lines.append(line.getvalue()[:-2] + ending)
    return "".join(lines)


def read(path, **dialect):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.reader(file, **dialect))


@pytest.mark.parametrize(("flags", "dialect"), DIALECTS, ids=str)
def test_random_tables(flags, dialect):
    chance = random.Random(1)
    pieces = ["a", "Zoë", " ", '"', "'", "\\", "~", "^", ",", ";", "|", "", "x" * 50]
    if dialect.get("quoting") != csv.QUOTE_NONE or "escapechar" in dialect:
        pieces += ["\n", "\r", "\r\n", "\t"]
    rows = [[str(n), *("".join(chance.choices(pieces, k=3)) for _ in range(3))] for n in range(14_000)]
    Path("in.txt").write_bytes(written([HEADER, *rows], dialect).encode())
    assert Path("in.txt").stat().st_size > 4 * 2**17 and read("in.txt", **dialect)[1:] == rows
    expected = [HEADER, *([n, hashed(value), *rest] for n, value, *rest in rows)]
    isomac("table", "in.txt", "-o", "out.txt", "-c", "id", "--threads", 3, *flags)
    assert read("out.txt", **dialect) == expected
    isomac("table", "in.txt", "-o", "out.tsv", "-c", "id", *flags)
    assert read("out.tsv", delimiter="\t") == expected


@pytest.mark.parametrize(
    ("name", "content", "flags", "value"),
    [
        ("in.tsv", 'n\tid\n1\t"Bud" Lee\n', "--quote none", '"Bud" Lee'),
        ("in.tsv", 'n\tid\n1\t"Bud\n', "--quote none", '"Bud'),
        ("in.csv", 'n,id\n1,"W. \\"Bud\\" Lee"\n', "--escape backslash", 'W. "Bud" Lee'),
        ("in.csv", "n,id\n1,Lee\\, Ann\n", "--escape backslash", "Lee, Ann"),
        ("in.csv", "n,id\n1,'Lee, Ann'\n", "--quote '", "Lee, Ann"),
        ("in.csv", 'n, id\n1, "Lee, Ann"\n', "--skip-spaces", "Lee, Ann"),
        ("in.csv", "n,id\n1,a\nid,n\n", "--allow-second-header --skip-rows 0", "a"),
        ("in.csv", "n,id\n1,a,\n2,b\n", "--trailing-separators", "a"),
        ("in.json", '{"id": "a"}\n', "--input-format jsonl", "a"),
        ("in.xml", "n,id\n1,a\n", "--input-format csv", "a"),
    ],
)
def test_a_refusal_names_an_option_that_reads_the_file(name, content, flags, value):
    Path(name).write_text(content)
    said = refusal("table", name, "-c", "id")
    assert any(flag in said for flag in flags.split() if flag.startswith("--")), said
    assert hashed(value) in isomac("table", name, "-c", "id", *flags.split()).stdout.decode()


def test_a_first_column_with_no_name():
    table = b"id,x\n1,a,b\n2,c,d\n"
    assert "--no-header and --skip-rows 1" in refusal("table", "-c", "id", stdin=table)
    found = isomac("table", "-c", 2, "--no-header", "--skip-rows", 1, stdin=table).stdout.decode()
    assert found == f"1,{hashed('a')},b\n2,{hashed('c')},d\n"


@pytest.mark.parametrize("length", [1, 200_000])
def test_rows_of_labels_may_span_lines_and_chunks(length):
    labels = [["Your\nID", "planted," * length], ['{"ImportId":"id"}', "x" * length]]
    table = written([["id", "x"], *labels, ["a", "1"]], {}).encode()
    done = isomac("table", "-c", "id", "--label-rows", 2, stdin=table)
    assert done.stdout.decode() == f"id,x\r\n{hashed('a')},1\r\n" and b"left out: 2" in done.stderr
    assert isomac("table", "-c", "id", "--label-rows", 9, stdin=table).stdout == b"id,x\r\n"
