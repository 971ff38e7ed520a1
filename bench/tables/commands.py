"""Times whole commands on generated files in memory-backed storage."""

from __future__ import annotations

import filecmp
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Callable

import polars as pl
import polars_hash  # noqa: F401  (registers the chash namespace)

SECRET = "a key for the benchmark"
MILLION = 1_000_000
NAMES = ["FNAME", "MNAME", "LNAME"]
COLUMNS = ["-c", "SSN:ssn", *(flag for name in NAMES for flag in ("-c", f"{name}:name"))]
FIXED_WIDTH = 14

Writer = Callable[[pl.LazyFrame, Path], object]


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


def race(*sides: Callable[[], object], outputs: Sequence[Path] = (), rounds: int = 7) -> list[float]:
    """Each side's best time in seconds. They take turns, so that a busy moment is no one's alone."""

    def once(work: Callable[[], object], output: Path | None) -> float:
        if output:
            output.unlink(missing_ok=True)
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    times = [[once(work, output) for work, output in zip_longest(sides, outputs)] for _ in range(rounds)]
    return [min(side) for side in zip(*times)]


def run(*command: object) -> tuple[str, float]:
    """The command's output, and its peak memory in MB."""
    timed = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    done = subprocess.run(timed, env={**os.environ, "ISOMAC_KEY": SECRET}, capture_output=True, text=True, check=True)
    return done.stdout, int(done.stderr.split()[-1]) * 1024 / MILLION


def row(job: str, ours: float, peer: str, theirs: float, target: str) -> None:
    print(f"| {job} | {ours:.2f} s | {peer} | {theirs:.2f} s | {theirs / ours:.2f}× | {target} |", flush=True)


def beside_polars(isomac: str, folder: Path, name: str, extension: str, target: str) -> None:
    scan, sink = getattr(pl, f"scan_{extension}"), getattr(pl.LazyFrame, f"sink_{extension}")
    source, ours, theirs, third = (folder / f"{stem}.{extension}" for stem in ("in", "ours", "theirs", "third"))
    sink(people(MILLION), source)
    peers = {"Polars with polars-hash": lambda: sink(by_polars(scan(source)), theirs)}
    if extension == "parquet":
        peers["the same, writing uncompressed"] = lambda: sink(
            by_polars(scan(source)), third, compression="uncompressed"
        )
    else:
        peers["`cp` of the output"] = lambda: run("cp", ours, third)
    seconds, *others = race(
        lambda: run(isomac, "table", source, "-o", ours, *COLUMNS), *peers.values(), outputs=[ours, theirs, third]
    )
    assert scan(ours).collect().equals(scan(theirs).collect()), "the outputs differ"
    assert extension == "parquet" or filecmp.cmp(ours, theirs, shallow=False), "the outputs' bytes differ"
    for peer, their_seconds, its_target in zip(peers, others, [target, "none"]):
        row(f"{name}: 1M rows, 4 columns hashed", seconds, peer, their_seconds, its_target)


def write_gzip(table: pl.LazyFrame, path: Path) -> None:
    table.sink_csv(path.with_suffix(""))
    run("gzip", "-1", path.with_suffix(""))


def write_fixed_width(table: pl.LazyFrame, path: Path) -> None:
    line = pl.concat_str(pl.all().cast(pl.String).str.pad_end(FIXED_WIDTH))
    table.select(line).sink_csv(path, include_header=False)


def scaling(isomac: str, folder: Path, name: str, extension: str, write: Writer, *flags: str) -> None:
    """Time and peak memory for ten times the rows."""
    (short, long), output = (folder / f"{rows}.{extension}" for rows in ("short", "long")), folder / f"out.{extension}"
    write(people(MILLION), short)
    write(people(10 * MILLION), long)
    peaks = {short: 0.0, long: 0.0}

    def job(source: Path) -> None:
        peaks[source] = max(peaks[source], run(isomac, "table", source, "-o", output, *COLUMNS, *flags)[1])

    short_seconds, long_seconds = race(lambda: job(short), lambda: job(long), outputs=[output, output], rounds=2)
    row(f"{name}: 10M rows", long_seconds, "10 × our time at 1M", 10 * short_seconds, "about 1×")
    figures = f"{peaks[long]:.0f} MB | ours at 1M | {peaks[short]:.0f} MB | {peaks[short] / peaks[long]:.2f}×"
    print(f"| {name}: peak memory, 10M rows | {figures} | flat, under 100 MB |", flush=True)


def large_file(isomac: str, folder: Path) -> None:
    path = folder / "large"
    path.write_bytes(os.urandom(MILLION) * 1000)
    tags: set[str] = set()
    ours, theirs = race(
        lambda: tags.add(run(isomac, "mac", path)[0].strip()),
        lambda: tags.add(run("openssl", "dgst", "-sha256", "-hmac", SECRET, path)[0].split()[-1]),
    )
    assert len(tags) == 1, "the tags differ"
    row("HMAC of a 1 GB file", ours, "`openssl dgst`", theirs, "0.9×")


def main(isomac: str) -> None:
    def measure(benchmark: Callable[..., None], *settings: object) -> None:
        with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as scratch:
            benchmark(isomac, Path(scratch), *settings)

    measure(beside_polars, "CSV", "csv", "10×")
    measure(beside_polars, "Parquet", "parquet", "5×")
    measure(beside_polars, "JSON Lines", "ndjson", "none")
    measure(scaling, "CSV", "csv", pl.LazyFrame.sink_csv)
    measure(scaling, "Parquet", "parquet", pl.LazyFrame.sink_parquet)
    measure(scaling, "JSON Lines", "ndjson", pl.LazyFrame.sink_ndjson)
    measure(scaling, "CSV in gzip", "csv.gz", write_gzip)
    widths = ",".join(f"{name}:{FIXED_WIDTH}" for name in people(1).collect_schema())
    measure(scaling, "Fixed-width", "txt", write_fixed_width, "--fixed-width", widths)
    measure(large_file)


if __name__ == "__main__":
    main(sys.argv[1])
