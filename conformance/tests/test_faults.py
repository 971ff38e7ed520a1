"""Kills jobs at random points, and tries the stated limits under a cap on memory and time."""

import json
import random
import resource
import struct
import subprocess
import time
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import COMMAND, environment, isomac, refusal

MEMORY_CAP = 600 << 20


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Path("tmp").mkdir()


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def element(group, number, value, length=None):
    """In implicit VR little endian."""
    return struct.pack("<HHI", group, number, len(value) if length is None else length) + value


def image(number, rest=b""):
    uids = element(8, 0x16, b"1.2.840.10008.5.1.4.1.1.2\0") + element(8, 0x18, b"1.2.3.%d" % (1000 + number))
    return uids + element(8, 0x60, b"CT") + element(0x10, 0x10, b"Planted^") + rest


def make_tables():
    for number in range(3):
        Path(f"in/{number}.csv").write_text("id,name\n" + f"{number},planted\n" * 8000)


def make_images():
    for number in range(60):
        Path(f"in/{number}.dcm").write_bytes(image(number, element(0x7FE0, 0x10, bytes(200_000))))


@pytest.mark.parametrize(
    ("make_inputs", "job"),
    [
        (make_tables, "table in -c name -o"),
        (make_tables, "table in -c name --output-format parquet -o"),
        (make_images, "dicom deidentify in"),
    ],
)
def test_killed_at_random_points(make_inputs, job):
    make_inputs()
    inputs, start = contents("in"), time.monotonic()
    isomac(*job.split(), "whole")
    duration, whole = time.monotonic() - start, contents("whole")
    assert len(whole) == len(inputs) and not any(b"planted" in data.lower() for data in whole.values())
    generator, killed = random.Random(8), 0
    for attempt in range(5):
        command = [COMMAND, *job.split(), f"out{attempt}"]
        with subprocess.Popen(command, env=environment(TMPDIR="tmp"), stderr=subprocess.DEVNULL) as run:
            time.sleep(generator.random() * duration * attempt / 4)
            run.kill()
        killed += run.returncode != 0
        assert contents(f"out{attempt}").items() <= whole.items()
        assert contents("tmp") == {}
    isomac(*job.split(), "out3")
    assert killed and contents("out3") == whole and contents("in") == inputs


def wide_sheet(path):
    book = openpyxl.Workbook()
    book.active.append([f"c{number}" for number in range(16_000)])
    for _ in range(400):
        book.active.append(["planted"])
    book.save(path)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(1 << 20))
        archive.filelist[0].file_size = 10


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.csv", lambda path: path.write_bytes(b"a\n" + b"planted" * (5 << 20)), "over the limit of 16 MiB"),
        ("a.csv", lambda path: path.write_bytes(b"a,b\n" + b"," * (4 << 20)), "over 20000 fields"),
        ("a.jsonl", lambda path: path.write_text('{"a":' * 50_000 + "1" + "}" * 50_000), "over 64 levels"),
        (
            "a.jsonl",
            lambda path: path.write_text("".join(f'{{"k{n}":1}}\n' for n in range(20_001))),
            "over 20000 paths",
        ),
        (
            "a.jsonl",
            lambda path: path.write_text(json.dumps({"k" * (4 << 20): dict.fromkeys(range(10_000), 1)})),
            "over 1024 bytes",
        ),
        ("a.xlsx", wide_sheet, "over 5,000,000 cells"),
        ("a.xlsx", zip_bomb, "damaged"),
    ],
)
def test_table_limits(name, make, cause):
    make(Path(name))
    assert cause in refusal("table", name, "--all", "-o", "out.csv", "--threads", 2, preexec_fn=capped)
    assert not Path("out.csv").exists()


UNDEFINED = 0xFFFF_FFFF


@pytest.mark.parametrize(
    "make",
    [
        lambda: (element(0x40, 0xA730, b"", UNDEFINED) + element(0xFFFE, 0xE000, b"", UNDEFINED)) * 5000,
        lambda: element(0x40, 0xA730, element(0xFFFE, 0xE000, b"") * ((1 << 20) + 1)),
        lambda: element(0x10, 0x20, b"7" * ((64 << 20) + 2)),
    ],
    ids=["depth", "items", "text"],
)
def test_dicom_limits(make):
    Path("in/large.dcm").write_bytes(image(0, make()))
    isomac("dicom", "deidentify", "in", "out", "--threads", 2, preexec_fn=capped)
    assert contents("out") == {} and ",limit," in Path("out-report.csv").read_text()
