"""`--ini`, held to what Python's configparser and csv make of the same files."""

import configparser
import csv
import random
from pathlib import Path

import formulas
import pytest
from support import isomac, refusal

INI = "[secret]\npassphrase = fakedata\n[file_paths]\ninput_file_path = data/in.csv\n"


def by_python(has_header):
    key = formulas.key_bytes("fakedata", "passphrase")
    with open("data/in.csv", encoding="utf-8") as source, open("expected.csv", "w", encoding="utf-8") as target:
        writer = csv.writer(target)
        for number, row in enumerate(csv.reader(source)):
            if number or not has_header:
                row[1:5] = map(formulas.pseudonym, [key] * 4, row[1:5], ["ssn", "name", "name", "name"])
            writer.writerow(row)
    return Path("expected.csv").read_bytes()


@pytest.mark.parametrize(("setting", "has_header"), [("TRUE", True), ("yes", False), (None, False)])
def test_the_same_bytes(setting, has_header):
    generator = random.Random(5)
    fields = [
        "",
        " ",
        "123-45-6789",
        " john ",
        '"straße"',
        '"a,b"',
        '"a""b"',
        '"x\r\ny"',
        '"x\ry"',
        '5" d',
        '"jo" doe',
        "007",
    ]
    rows = [",".join(generator.choices(fields, k=generator.choice([5, 6, 7]))) for _ in range(300)]
    Path("data").mkdir()
    Path("data/in.csv").write_bytes("\n".join(['"ID",SSN,FNAME,MNAME,LNAME,"a,b",', *rows]).encode())
    Path("hashing_configuration.ini").write_text(
        INI + (f"[configuration]\nHas_Header_Row: {setting}\n" if setting else "")
    )
    isomac("table", "--ini")
    assert Path("HASHED-in.csv").read_bytes() == by_python(has_header)


def test_the_published_result_and_an_output_path():
    Path("data").mkdir()
    Path("data/in.csv").write_text("1,123-45-6789,,,\n")
    Path("a.ini").write_text(INI + "output_file_path = data/100%%.csv\n")
    assert b"under 16 bytes" in isomac("table", "--ini", "a.ini").stderr
    assert (
        Path("data/100%.csv").read_bytes()
        == b"1,a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0,,,\r\n"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "; note\r\n[secret]\r\n# note\r\nPassPhrase:  pä=ss:1 ; kept # too  \r\n",
        '[secret]\npassphrase="50%% off"\n',
        "[secret]\n  passphrase = one\n    two\n\n    three\n\n  other = x\n",
        "[DEFAULT]\nBase = b%%\n[secret] trailing\npassphrase = %(BASE)s-x\n",
        "[DEFAULT]\npassphrase = shared\n[secret]\n",
    ],
)
def test_ini_files_read_as_configparser_reads_them(text, encoding):
    parser = configparser.ConfigParser()
    parser.read_string(text)
    Path("a.ini").write_bytes(text.encode(encoding))
    expected = formulas.mac(formulas.key_bytes(parser["secret"]["passphrase"], "passphrase"), b"x").hex()
    done = isomac("mac", "--key", "ini:a.ini", "--text", "x")
    assert done.stdout.decode() == expected + "\n"
    assert (b"are part of an INI passphrase" in done.stderr) == ("kept" in text or "off" in text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"passphrase = planted\n", "line 1 comes before any [section]"),
        (b"[secret]\nplanted\n", "line 2 is not"),
        (b"[secret]\npassphrase = planted\npassphrase = planted\n", "line 3 repeats an option"),
        (b"[secret]\npassphrase = planted%\n", "lone %"),
        (b"[secret]\npassphrase = %(passphrase)s\n", "to itself"),
        (b"[secret]\npassphrase = planted\xe9\n", "line 2 is not UTF-8"),
        (b"[Secret]\npassphrase = planted\n", "has no [secret] passphrase"),
        (b"[secret]\npassphrase = planted\n", "input_file_path is not set"),
        (INI.replace("fakedata", "").encode(), "empty or blank"),
    ],
)
def test_bad_ini_files(text, cause):
    Path("a.ini").write_bytes(text)
    assert cause in refusal("table", "--ini", "a.ini")
