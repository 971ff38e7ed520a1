"""Times a scan for CASK keys beside grep, which looks only for the two marks and validates nothing."""

from __future__ import annotations

import base64
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KEY = b"__________________________________________8AQJJQABBMTESTABCDAAAAAAAA"
RUNS = 3


def source_like(size: int) -> bytes:
    """Lines of words, with a random token here and there as lock files and logs have."""
    chance = random.Random(7)
    words = [bytes(chance.choices(b"etaoinshrdlucmfw_.(),=ERTS", k=chance.randint(2, 12))) for _ in range(2000)]
    words += [base64.urlsafe_b64encode(chance.randbytes(33)) for _ in range(20)]
    return b"\n".join(b" ".join(chance.choices(words, k=8)) for _ in range(size // 50))[:size]


def plant(root: Path, files: int, content: bytes, repeats: int) -> int:
    """Writes the files, the last with a key at its end, and returns their size in all."""
    for number in range(files):
        path = root / str(number // 100) / str(number)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content * repeats + (b"\n" + KEY if number == files - 1 else b""))
    return files * len(content) * repeats


def best_seconds(command: list[str]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, env={**os.environ, "LC_ALL": "C"})
        times.append(time.perf_counter() - start)
        if done.stdout.count(b"\n") != 1:
            sys.exit(f"{command[0]} did not find the one key")
    return min(times)


def main(isomac: str) -> None:
    text = source_like(1 << 20)
    for name, files, content, repeats in (
        ("10,000 files of 16 KiB", 10_000, text[:16384], 1),
        ("one file", 1, text, 512),
    ):
        with tempfile.TemporaryDirectory() as root:
            megabytes = plant(Path(root), files, content, repeats) / 1e6
            ours = megabytes / best_seconds([isomac, "key", "scan", root])
            theirs = megabytes / best_seconds(["grep", "-rnF", "-e", "QJJQ", "-e", "JQQJ", root])
        job = f"`isomac key scan`, {name}"
        print(f"| {job} | {ours:,.0f} MB/s | `grep -rnF` | {theirs:,.0f} MB/s | {ours / theirs:.1f}× | none |")


if __name__ == "__main__":
    main(sys.argv[1])
