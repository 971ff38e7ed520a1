"""`--ini`, held to what Python's configparser and csv make of the same files."""

import configparser
import csv
import random
from pathlib import Path

import formulas
import pytest
from support import isomac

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
