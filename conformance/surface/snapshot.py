"""Holds the public surface in each language to the released one. Run it by way of scripts/surface.

A surface is a list of facts on which a program may rely, one a line. They are so worded that a compatible change only
adds lines. released/ has the facts of the last release, and nothing here writes to it. added/ has those that came
later, which `--write` records.
"""

from __future__ import annotations

import argparse
import hashlib
import sys
from collections.abc import Iterator
from pathlib import Path

from listers import LISTERS

HERE = Path(__file__).parent
HEADER = "# Written by scripts/surface --write. Do not edit.\n"
#: Of the files in released/, which list commit 78018b3. It changes only when a release adds to them.
RELEASED_SHA256 = "5106b0d8b5e79b3caf426b5e7e455c1f53e7076aca4ed604765c51a80cead8df"


def read(path: Path) -> set[str]:
    return {line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("# ")}


def released_digest(folder: Path) -> str:
    paths = sorted((folder / "released").iterdir())
    return hashlib.sha256(b"".join(path.name.encode() + path.read_bytes() for path in paths)).hexdigest()


def may_grow(folder: Path, fact: str) -> bool:
    """Whether a fact says only that a type in growing.txt has no further members."""
    path, is_closed, _ = fact.partition(" has only the ")
    return bool(is_closed) and not path.startswith("isomac::") and path in read(folder / "growing.txt")


def faults(folder: Path, language: str, now: set[str], write: bool) -> Iterator[str]:
    released, record = read(folder / "released" / f"{language}.txt"), folder / "added" / f"{language}.txt"
    for fact in sorted(released - now):
        if not may_grow(folder, fact):
            yield f"released, and no longer true: {fact}"
    if write:
        record.write_text(HEADER + "".join(f"{fact}\n" for fact in sorted(now - released)), encoding="utf-8")
    for fact in sorted(read(record) ^ (now - released)):
        yield f"{'new' if fact in now else 'withdrawn before a release'}, so run scripts/surface --write: {fact}"


def main(arguments: list[str], folder: Path = HERE) -> int:
    parser = argparse.ArgumentParser(prog="scripts/surface")
    parser.add_argument("--write", action="store_true", help="record what is new; what is gone still fails")
    parser.add_argument("languages", nargs="+", choices=LISTERS)
    options = parser.parse_args(arguments)
    if released_digest(folder) != RELEASED_SHA256:
        print("error: the lists in conformance/surface/released/ were changed; restore them")
        return 1
    failed = False
    for language in options.languages:
        now = set(LISTERS[language]())
        found = list(faults(folder, language, now, options.write))
        for line in found or [f"all {len(now)} facts hold"]:
            print(f"{language} surface: {line}")
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
