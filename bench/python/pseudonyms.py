"""Pseudonyms of distinct 9-character values on one thread, beside polars-hash and the standard library."""

import hmac
import time
from collections.abc import Callable
from typing import Any

import isomac
import polars as pl
import polars_hash  # noqa: F401  (it registers the `chash` namespace)
import pyarrow as pa

SECRET = "a secret of thirty-two characters"
COUNT = 1_000_000
ROUNDS = 9


def timed(work: Callable[[], Any]) -> float:
    """The CPU time that a value took, in nanoseconds. Freeing the result is not counted."""
    start = time.process_time_ns()
    _result = work()
    return (time.process_time_ns() - start) / COUNT


def compare(peer: str, theirs: Callable[[], Any], jobs: list[tuple[str, Callable[[], Any], int]]) -> None:
    expected = pl.Series(theirs())
    for job, ours, _ in jobs:
        if not pl.Series(ours()).equals(expected):
            raise SystemExit(f"{job}: the results differ from those of {peer}")
    # They take turns, so that a busy moment is no one's alone.
    rounds = [[timed(work) for work in [theirs, *(ours for _, ours, _ in jobs)]] for _ in range(ROUNDS)]
    their_time, *our_times = map(min, zip(*rounds))
    for (job, _, target), our_time in zip(jobs, our_times):
        print(
            f"| Python, {job} ({isomac.kernel()}) | {our_time:.0f} ns a value | {peer} | {their_time:.0f} ns a value "
            f"| {their_time / our_time:.1f}× | {target}× |"
        )


def main() -> None:
    values = [str(number) for number in range(100_000_000, 100_000_000 + COUNT)]
    series, array, key = pl.Series("id", values), pa.array(values), SECRET.encode()
    p = isomac.Pseudonymizer(key, threads=1)
    compare(
        "polars-hash `hmac_sha256`",
        lambda: series.to_frame().select(pl.col("id").chash.hmac_sha256(key=SECRET)).to_series(),
        [("a Polars column", lambda: p.many(series), 12), ("an Arrow column", lambda: p.many(array), 12)],
    )
    compare(
        "a loop over `hmac.digest(…).hex()`",
        lambda: [hmac.digest(key, value.encode(), "sha256").hex() for value in values],
        [("a list", lambda: p.many(values), 20), ("one call", lambda: [p(value) for value in values], 3)],
    )


if __name__ == "__main__":
    main()
