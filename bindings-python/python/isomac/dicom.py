"""De-identifies DICOM files with keyed UIDs and pseudonyms. Pixels are copied, not cleaned."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._arguments import Path
from ._bridge import Progress, build, run
from ._errors import IsomacWarning
from ._native import Key, as_key

__all__ = [
    "DeidentifiedFile",
    "Finding",
    "Summary",
    "Validation",
    "allowlist",
    "deidentify",
    "deidentify_bytes",
    "deidentify_file",
    "validate",
]

Names = str | Iterable[str]


@dataclass(frozen=True, slots=True)
class Summary:
    """What became of a folder. The CSV file at `report` accounts for each input file."""

    files: int
    written: int
    already_done: int
    duplicates: int
    quarantined: int
    skipped: int
    reasons: dict[str, int]
    """How many files were held back for each reason."""
    output: str
    quarantine: str
    report: str
    warnings: list[str]


@dataclass(frozen=True, slots=True)
class DeidentifiedFile:
    """A file that was written, and its new UIDs."""

    output: str
    study_uid: str | None
    series_uid: str | None
    instance_uid: str


@dataclass(frozen=True, slots=True)
class Finding:
    """Something that should not be in a file. It never holds the value."""

    file: str
    tag: str | None
    name: str | None
    problem: str


@dataclass(frozen=True, slots=True)
class Validation:
    """How many files were checked, and what was found. It is true only if nothing was."""

    files: int
    findings: list[Finding]

    def __bool__(self) -> bool:
        return not self.findings


def _lists(**given: Names | None) -> dict[str, list[str]]:
    return {name: [v] if isinstance(v, str) else list(v) for name, v in given.items() if v is not None}


def _summary(fields: Mapping[str, Any]) -> Summary:
    summary = build(Summary, fields)
    for message in summary.warnings:
        warnings.warn(message, IsomacWarning, stacklevel=3)
    return summary


def deidentify(
    key: Key | bytes,
    input: Path,
    output: Path,
    *,
    retain: Names | None = None,
    keep: Names | None = None,
    remove: Names | None = None,
    modalities: Names | None = None,
    quarantine: Path | None = None,
    report: Path | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Applies the Basic Profile to a folder. A file that can't be made safe is quarantined, and the run goes on.

    Args:
        key: The key for UIDs, Patient IDs and date shifts.
        input: The folder to read.
        output: The folder to write.
        retain: The profile's options: "modified-dates", "full-dates", "uids", "device", "institution"
            and "patient-characteristics".
        keep: Single tags to keep.
        remove: Single tags to remove.
        modalities: The modalities to let through, or "all"; MR and CT if unset.
        quarantine: The folder for files that are held back; OUTPUT-quarantine if unset.
        report: The CSV report; OUTPUT-report.csv if unset.
        threads: How many threads to use; all cores if unset.
        progress: Called with the files done and their total. An exception in it stops the job.
    """
    options = _lists(retain=retain, keep=keep, remove=remove, modalities=modalities)
    places = {"input": input, "output": output, "quarantine": quarantine, "report": report}
    return _summary(run("dicom_deidentify", progress, key=as_key(key), threads=threads, **places, **options))


def deidentify_file(
    key: Key | bytes,
    input: Path,
    output: Path,
    *,
    retain: Names | None = None,
    keep: Names | None = None,
    remove: Names | None = None,
    modalities: Names | None = None,
) -> DeidentifiedFile:
    """As `deidentify`, for one file. What a folder job would quarantine raises an `isomac.Error`."""
    options = _lists(retain=retain, keep=keep, remove=remove, modalities=modalities)
    return build(DeidentifiedFile, run("dicom_deidentify_file", key=as_key(key), input=input, output=output, **options))


def deidentify_bytes(
    key: Key | bytes,
    data: bytes | bytearray | memoryview,
    *,
    retain: Names | None = None,
    keep: Names | None = None,
    remove: Names | None = None,
    modalities: Names | None = None,
) -> bytes:
    """As `deidentify_file`, in memory."""
    options = _lists(retain=retain, keep=keep, remove=remove, modalities=modalities)
    return _native.deidentify_dicom(as_key(key), data, options)


def allowlist(
    input: Path,
    output: Path,
    links: Path,
    allowed: Path,
    *,
    key: Key | bytes | None = None,
    links_delimiter: str | None = None,
    links_skip_first_line: bool = False,
    allowed_skip_first_line: bool = False,
    modalities: Names | None = None,
    quarantine: Path | None = None,
    report: Path | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Pseudonymizes a folder as dicom-pseudon does.

    Args:
        links: The CSV file of invitation numbers and serial numbers.
        allowed: The CSV file of tags that may stay.
        key: With a key, UIDs are keyed instead of emptied or dropped.
        links_delimiter: One character; detected if unset.
        links_skip_first_line: Whether the links have a header.
        allowed_skip_first_line: Whether the allow-list has a header.
        quarantine: "quarantine" in the working directory if unset.

    The other arguments are those of `deidentify`.
    """
    result = run(
        "dicom_allowlist",
        progress,
        input=input,
        output=output,
        links=links,
        allowed=allowed,
        key=None if key is None else as_key(key),
        links_delimiter=links_delimiter,
        links_skip_first_line=links_skip_first_line,
        allowed_skip_first_line=allowed_skip_first_line,
        quarantine=quarantine,
        report=report,
        threads=threads,
        **_lists(modalities=modalities),
    )
    return _summary(result)


def validate(
    input: Path,
    allowed: Path | None = None,
    *,
    allowed_skip_first_line: bool = False,
    retain: Names | None = None,
    keep: Names | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Lists what should not be in a folder or a file, by the allow-list `allowed` or else by the profile.

    `retain` and `keep` are those that `deidentify` was given. If `retain` is unset, each file's own
    record of it is taken.
    """
    result = run(
        "dicom_validate",
        progress,
        input=input,
        allowed=allowed,
        allowed_skip_first_line=allowed_skip_first_line,
        threads=threads,
        **_lists(retain=retain, keep=keep),
    )
    return build(Validation, result, findings=[build(Finding, finding) for finding in result["findings"]])
