"""Times a check beside its job, on generated people and their visits in memory-backed storage."""

from __future__ import annotations

import datetime
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import polars as pl

VISITS_EACH = 10
RULES = """
unlisted = "keep"

[tables.people.columns]
person_id = "pseudonymize"
ssn = { action = "pseudonymize", steps = "ssn" }
first_name = "drop"
last_name = "drop"
address = "drop"
born = "year"
zip = "zip3"

[tables.visits.columns]
visit_id = "pseudonymize"
person_id = "pseudonymize"
day = { action = "shift-date", person = "person_id" }
"""
NOTES = [
    "Routine visit, no complaints",
    "Follow up in 3 weeks",
    "Blood pressure 128/82; will repeat",
    "Sprain of ankle",
]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def scattered(number: pl.Expr, modulus: int) -> pl.Expr:
    return number * 7_654_321 % modulus


def word(number: pl.Expr) -> pl.Expr:
    return number.cast(pl.String).str.replace_many(
        list("0123456789"), ["ka", "zo", "ri", "vu", "me", "xa", "pe", "lu", "do", "qi"]
    )


def write(folder: Path, people: int) -> None:
    """Every ID and address is distinct, and the visits come in no order of people."""
    number = pl.col("number")

    def person(number: pl.Expr) -> pl.Expr:
        return pl.format("P{}", scattered(number, 10**8) + 10**8)

    def day(first_year: int, days: int) -> pl.Expr:
        return pl.lit(datetime.date(first_year, 1, 2)) + pl.duration(days=scattered(number, days))

    ssn = (scattered(number, 8 * 10**8) + 10**8).cast(pl.String)
    pl.LazyFrame({"number": pl.int_range(people, eager=True)}).select(
        person_id=person(number),
        ssn=pl.format("{}-{}-{}", ssn.str.slice(0, 3), ssn.str.slice(3, 2), ssn.str.slice(5)),
        first_name=word(number % 4999 + 1000),
        last_name=word(number % 99_991 + 100_000),
        address=pl.format("{} {} Street", number % 997, word(number // 997 + 100)),
        born=day(1935, 30_011),
        zip=scattered(number, 80_000) + 10_000,
        sex=number % 2,
    ).sink_csv(folder / "people.csv")
    pl.LazyFrame({"number": pl.int_range(people * VISITS_EACH, eager=True)}).select(
        visit_id=pl.format("V{}", scattered(number, 10**9) + 10**9),
        person_id=person(scattered(number, people)),
        day=day(2015, 3001),
        code=scattered(number, 503) * 104_729 + 10**7,
        cost=scattered(number, 99_991) / 100,
        note=(number % len(NOTES)).replace_strict(dict(enumerate(NOTES))),
    ).sink_csv(folder / "visits.csv")


def cost(command: list[str], folder: Path) -> Cost:
    """A child's own peak memory starts at its parent's, so GNU time stands between."""
    timed = ["/usr/bin/time", "--format", "%U %S %M", "--output", "cost.txt", *command]
    environment = {"ISOMAC_KEY": "a key for the benchmark"}
    start = time.perf_counter()
    subprocess.run(timed, cwd=folder, env=environment, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    user, system, kilobytes = map(float, (folder / "cost.txt").read_text().split())
    return Cost(seconds, user + system, kilobytes / 1000)


def measure(isomac: str, people: int, rounds: int) -> tuple[Cost, Cost]:
    """The best of the job and of the check. They take turns, so that a busy moment is no one's alone."""
    with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as scratch:
        folder = Path(scratch)
        (folder / "in").mkdir()
        (folder / "rules.toml").write_text(RULES)
        write(folder / "in", people)
        job = [isomac, "table", "in", "-o", "out", "--rules", "rules.toml"]
        check = [isomac, "table", "check", "in", "out", "--rules", "rules.toml"]
        jobs, checks = zip(*[(cost(job, folder), cost(check, folder)) for _ in range(rounds)], strict=True)
        return Cost(*map(min, zip(*jobs, strict=True))), Cost(*map(min, zip(*checks, strict=True)))


def row(what: str, ours: float, peer: str, theirs: float, unit: str, target: str) -> None:
    print(f"| Check: {what} | {ours:.1f} {unit} | {peer} | {theirs:.1f} {unit} | {theirs / ours:.2f}× | {target} |")


def main(isomac: str, rounds: int = 3) -> None:
    (job, check), (_, tenth) = measure(isomac, 1_000_000, rounds), measure(isomac, 100_000, rounds)
    row("1M people and 10M visits", check.seconds, "the job", job.seconds, "s", "0.2×")
    row("the same, in CPU time", check.cpu_seconds, "the job", job.cpu_seconds, "s", "0.2×")
    row("the same, in CPU time", check.cpu_seconds, "10 × ours on a tenth", tenth.cpu_seconds * 10, "s", "about 1×")
    row("peak memory", check.megabytes, "the limit", 1000, "MB", "1×")


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]), *map(int, sys.argv[2:]))
