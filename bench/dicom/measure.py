"""Times `isomac dicom deidentify`, with the options for research, beside cp and dcmanon, and takes its peak memory.

Usage: measure.py ISOMAC FOLDER, where FOLDER is empty and in memory-backed storage.
"""

import os
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import dcmanon  # type: ignore[import-untyped]
import pydicom
from pydicom import Dataset
from pydicom.data import get_testdata_file
from pydicom.uid import generate_uid

SLICES = 500
SIDE = 512
FRAME_BYTES = SIDE * SIDE * 2
FRAMES = 4000
ROUNDS = 7
OPTIONS = "--retain=modified-dates,safe-private,descriptors,patient-characteristics"


def ct_header() -> Dataset:
    scan = pydicom.dcmread(str(get_testdata_file("CT_small.dcm", download=False)), stop_before_pixels=True)
    scan.Rows = scan.Columns = SIDE
    return scan


def make_slices(folder: Path) -> None:
    folder.mkdir()
    scan = ct_header()
    scan.add_new("PixelData", "OW", random.Random(0).randbytes(FRAME_BYTES))
    for number in range(SLICES):
        scan.SOPInstanceUID = scan.file_meta.MediaStorageSOPInstanceUID = generate_uid()
        scan.save_as(folder / f"{number}.dcm")


def make_multi_frame(path: Path) -> None:
    scan, content, frame = ct_header(), Dataset(), Dataset()
    content.FrameAcquisitionDateTime = "20240101120000"
    frame.FrameContentSequence = [content]
    scan.NumberOfFrames, scan.PerFrameFunctionalGroupsSequence = FRAMES, [frame] * FRAMES
    scan.save_as(path)
    with open(path, "ab") as file:
        file.write(struct.pack("<HH2sxxI", 0x7FE0, 0x0010, b"OW", FRAMES * FRAME_BYTES))
        file.truncate(file.tell() + FRAMES * FRAME_BYTES)


def run(*command: object) -> str:
    environment = {**os.environ, "ISOMAC_KEY": "a key that is only for this benchmark"}
    return subprocess.run(list(map(str, command)), env=environment, check=True, capture_output=True, text=True).stderr


def with_dcmanon(source: Path, target: Path) -> None:
    target.mkdir()
    anonymizer = dcmanon.Anonymizer()
    for path in source.iterdir():
        (target / path.name).write_bytes(anonymizer.anonymize(str(path)))


def best_times(jobs: list[Callable[[], object]], target: Path) -> list[float]:
    """The jobs take turns, so that a busy spell hits them all."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(ROUNDS):
        for job, taken in zip(jobs, times):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
            if len(list(target.rglob("*.dcm"))) != SLICES:
                sys.exit("a job did not write every slice")
            shutil.rmtree(target)
    return [min(taken) for taken in times]


def peak_megabytes(isomac: str, folder: Path) -> float:
    make_multi_frame(folder / "large.dcm")
    said = run("time", "--format=%M", isomac, "dicom", "deidentify", folder / "large.dcm", folder / "out", OPTIONS)
    if sum(path.stat().st_size for path in (folder / "out").rglob("*.dcm")) < FRAMES * FRAME_BYTES:
        sys.exit("the large file was not written")
    return int(said.splitlines()[-1]) * 1024 / 1e6


def main(isomac: str, folder: Path) -> None:
    source, target = folder / "in", folder / "out"
    make_slices(source)
    ours, copy, peer = best_times(
        [
            lambda: run(isomac, "dicom", "deidentify", source, target, OPTIONS),
            lambda: run("cp", "-r", source, target),
            lambda: with_dcmanon(source, target),
        ],
        target,
    )
    job = f"| De-identify {SLICES} CT slices of {SIDE}×{SIDE} | {ours:.3f} s"
    print(f"{job} | `cp -r` | {copy:.3f} s | {ours / copy:.2f}× the time | at most 1.2× |")
    print(f"{job} | dcmanon, one thread | {peer:.3f} s | {peer / ours:.1f}× as fast | at least 5× |")
    # On disk, since memory-backed storage may not hold 2 GB.
    with tempfile.TemporaryDirectory() as large:
        peak = peak_megabytes(isomac, Path(large))
    print(f"| Peak memory for a 2 GB multi-frame DICOM file | {peak:.0f} MB | | | | under 100 MB |")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
