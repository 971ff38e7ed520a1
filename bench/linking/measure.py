"""Times `isomac table explain` on a million distinct values a side. Python's hashlib plays the partner."""

from __future__ import annotations

import base64
import hashlib
import hmac
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

SECRET = b"a key for the benchmark"
PASSPHRASE = hashlib.sha256(SECRET).digest()
ROWS = 1_000_000
SURNAMES = ["Müller", "O'Neill", "Smith-Jones", "Nguyen", "Kowalski", " Okafor", "Brown ", "de la Cruz", "Ito"]


def ssn(person: int) -> str:
    digits = f"{person * 7919 % 10**9:09}"
    return f"{digits[:3]}-{digits[3:5]}-{digits[5:]}"


def name(person: int) -> str:
    given = "".join(chr(ord("a") + int(digit)) for digit in str(person))
    return f"{given.title()} {'Strauß' if person % 997 == 0 else SURNAMES[person % len(SURNAMES)]}"


def mac(text: str, key: bytes = SECRET, algorithm: str = "sha256") -> bytes:
    return hmac.digest(key, text.encode(), algorithm)


def as_in_csharp(text: str) -> str:
    return base64.b64encode(mac("ß".join(part.upper() for part in text.strip().split("ß")))).decode()


def as_integer(text: str) -> int:
    return int.from_bytes(mac(text.replace("-", ""), PASSPHRASE)[:8], "big") >> 1


def salted(text: str) -> str:
    return hashlib.md5(SECRET + text.replace("-", "").encode()).hexdigest()


# What is timed, my values, the partner's recipe, and how many people both have.
CASES: list[tuple[str, Callable[[int], str], Callable[[str], object], int]] = [
    ("all shared, SHA-512 of trimmed names", name, lambda text: mac(text.strip(), SECRET, "sha512").hex(), ROWS),
    ("half shared, names upper-cased in C#", name, as_in_csharp, ROWS // 2),
    ("0.1% shared, a passphrase, no hyphens and `int63`", ssn, as_integer, ROWS // 1000),
    ("0.1% shared, salted MD5 with no hyphens", ssn, salted, ROWS // 1000),
    ("10 people shared, no hyphens", ssn, lambda text: mac(text.replace("-", "")).hex(), 10),
    ("another key, SSNs", ssn, lambda text: mac(text, b"another").hex(), 0),
    ("another key, names and UUID-sized hex", name, lambda text: mac(text, b"another").hex()[:32], 0),
]


def write(path: Path, values: Iterable[object]) -> None:
    path.write_text("id\n" + "".join(f"{value}\n" for value in values), encoding="utf-8")


def measure(command: str, folder: Path, job: str, shared: int) -> None:
    arguments = [command, "table", "explain", "mine.csv", "-c", "id", "--against", "theirs.csv", "--json"]
    before, start = os.times(), time.perf_counter()
    done = subprocess.run(arguments, cwd=folder, env={"ISOMAC_KEY": SECRET.decode()}, stdout=subprocess.PIPE)
    seconds, after = time.perf_counter() - start, os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    result = json.loads(done.stdout)
    found = result["rows"] - result["unexplained"]
    outcome = f"{seconds:.1f} s ({cpu:.1f} s of CPU), {result['tried'] / 1e6:.0f}M tries"
    outcome += "" if found == shared else f", but {found} of {shared} found"
    print(f"| table explain, 1M rows a side: {job} | {outcome} | | | | under 10 s |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for job, value, partner, shared in CASES:
            write(folder / "mine.csv", map(value, range(ROWS)))
            write(folder / "theirs.csv", (partner(value(person + ROWS - shared)) for person in range(ROWS)))
            measure(sys.argv[1], folder, job, shared)
