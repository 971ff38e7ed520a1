"""Times whole commands on generated files in memory-backed storage."""

from __future__ import annotations

import filecmp
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

import polars as pl
import polars_hash  # noqa: F401  (registers the chash namespace)

SECRET = "a key for the benchmark"
MILLION = 1_000_000
NAMES = ["FNAME", "MNAME", "LNAME"]
COLUMNS = ["-c", "SSN:ssn", *(flag for name in NAMES for flag in ("-c", f"{name}:name"))]


def people(rows: int) -> pl.LazyFrame:
    """Every hashed value is distinct."""
    number = pl.col("ID")
    digits = (number * 7919 % 10**9).cast(pl.String).str.zfill(9)
    letters = digits.str.replace_many(list("0123456789"), list("aeionrstlm"))
    return pl.LazyFrame({"ID": pl.int_range(rows, eager=True)}).with_columns(
        SSN=pl.format("{}-{}-{}", digits.str.slice(0, 3), digits.str.slice(3, 2), digits.str.slice(5)),
        FNAME="J" + letters.str.slice(2),
        MNAME="M" + letters.str.slice(1),
        LNAME="D" + letters + letters.str.slice(0, number % 4),
        ZIP=(number % 90_000 + 10_000),
    )


def by_polars(table: pl.LazyFrame) -> pl.LazyFrame:
    normalized = [pl.col("SSN").str.replace_all("-", "", literal=True).str.strip_chars()]
    normalized += [pl.col(name).str.to_uppercase().str.strip_chars() for name in NAMES]
    return table.with_columns(column.chash.hmac_sha256(key=SECRET) for column in normalized)


def best_seconds(work: Callable[[], object], output: Path | None = None, rounds: int = 3) -> float:
    def once() -> float:
        if output:
            output.unlink(missing_ok=True)
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(rounds))


def run(*command: object) -> tuple[str, float]:
    """The command's output, and its peak memory in MB."""
    timed = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    done = subprocess.run(timed, env={**os.environ, "ISOMAC_KEY": SECRET}, capture_output=True, text=True, check=True)
    return done.stdout, int(done.stderr.split()[-1]) * 1024 / MILLION


def table(isomac: str, source: Path, output: Path, rounds: int = 3) -> tuple[float, float]:
    peaks: list[float] = []
    seconds = best_seconds(
        lambda: peaks.append(run(isomac, "table", source, "-o", output, *COLUMNS)[1]), output, rounds
    )
    return seconds, max(peaks)


def row(job: str, ours: float, peer: str, theirs: float, target: str) -> None:
    print(f"| {job} | {ours:.2f} s | {peer} | {theirs:.2f} s | {theirs / ours:.2f}× | {target} |", flush=True)


def table_format(isomac: str, folder: Path, name: str, target: str) -> None:
    extension = name.lower()
    scan, sink = getattr(pl, f"scan_{extension}"), getattr(pl.LazyFrame, f"sink_{extension}")
    source, ours, theirs = (folder / f"{stem}.{extension}" for stem in ("in", "ours", "theirs"))
    sink(people(MILLION), source)
    seconds, peak = table(isomac, source, ours)
    job = f"{name}: 1M rows, 4 columns hashed"
    row(
        job,
        seconds,
        "Polars with polars-hash",
        best_seconds(lambda: sink(by_polars(scan(source)), theirs), theirs),
        target,
    )
    if extension == "csv":
        assert filecmp.cmp(ours, theirs, shallow=False), "the outputs differ"
        row(job, seconds, "`cp` of the output", best_seconds(lambda: run("cp", ours, theirs), theirs), "none")
    else:
        assert scan(ours).collect().equals(scan(theirs).collect()), "the outputs differ"
        uncompressed = best_seconds(lambda: sink(by_polars(scan(source)), theirs, compression="uncompressed"), theirs)
        row(job, seconds, "the same, writing uncompressed", uncompressed, "none")
    sink(people(10 * MILLION), source)
    long_seconds, long_peak = table(isomac, source, ours, rounds=2)
    row(f"{name}: 10M rows", long_seconds, "10 × our time at 1M", 10 * seconds, "about 1×")
    peaks = f"{long_peak:.0f} MB | ours at 1M | {peak:.0f} MB | {peak / long_peak:.2f}×"
    print(f"| {name}: peak memory, 10M rows | {peaks} | flat, under 100 MB |")
    for path in (source, ours, theirs):
        path.unlink()


def large_file(isomac: str, folder: Path) -> None:
    path = folder / "large"
    path.write_bytes(os.urandom(MILLION) * 1000)
    tags: set[str] = set()
    ours = best_seconds(lambda: tags.add(run(isomac, "mac", path)[0].strip()))
    theirs = best_seconds(lambda: tags.add(run("openssl", "dgst", "-sha256", "-hmac", SECRET, path)[0].split()[-1]))
    assert len(tags) == 1, "the tags differ"
    row("HMAC of a 1 GB file", ours, "`openssl dgst`", theirs, "0.9×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as scratch:
        table_format(sys.argv[1], Path(scratch), "CSV", "10×")
        table_format(sys.argv[1], Path(scratch), "Parquet", "5×")
        large_file(sys.argv[1], Path(scratch))
