# Written by contract/generate.sh; change the Rust types instead.
# ruff: noqa
# fmt: off
from __future__ import annotations

import dataclasses as _dataclasses
import datetime as _datetime
import typing as _typing
from collections import abc as _abc

from .. import _arguments, _native, _results
from . import common as _common


class DeidentifyOptions(_typing.TypedDict, total=False):
    r"""Options:
        retain: The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`, `patient-characteristics`, `device`, `institution` and `uids`.
        keep: Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their dates are still shifted, and their text is still searched.
        remove: Single tags to remove.
        modalities: The modalities to let through, or `all`; MR and CT if unset.
        quarantine: Where files that are held back are copied; `OUTPUT-quarantine` if unset.
        report: The CSV file that accounts for every input; `OUTPUT-report.csv` if unset.
        threads: The most threads to use; all cores if unset.
        release: The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their files are written although they are likely to show text.
        crosswalk: A CSV file to write each Patient ID into, beside its pseudonym. It is not for the recipient.
    """

    retain: str | _abc.Iterable[str] | None
    """The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`,
    `patient-characteristics`, `device`, `institution` and `uids`."""
    keep: str | _abc.Iterable[str] | None
    """Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their
    dates are still shifted, and their text is still searched."""
    remove: str | _abc.Iterable[str] | None
    """Single tags to remove."""
    modalities: str | _abc.Iterable[str] | None
    """The modalities to let through, or `all`; MR and CT if unset."""
    quarantine: _arguments.Path | None
    """Where files that are held back are copied; `OUTPUT-quarantine` if unset."""
    report: _arguments.Path | None
    """The CSV file that accounts for every input; `OUTPUT-report.csv` if unset."""
    threads: int | None
    """The most threads to use; all cores if unset."""
    release: str | _abc.Iterable[str] | None
    """The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in.
    Their files are written although they are likely to show text."""
    crosswalk: _arguments.Path | None
    """A CSV file to write each Patient ID into, beside its pseudonym. It is not for the recipient."""


class ProfileOptions(_typing.TypedDict, total=False):
    r"""Options:
        retain: The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`, `patient-characteristics`, `device`, `institution` and `uids`.
        keep: Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their dates are still shifted, and their text is still searched.
        remove: Single tags to remove.
        modalities: The modalities to let through, or `all`; MR and CT if unset.
        release: The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their files are written although they are likely to show text.
    """

    retain: str | _abc.Iterable[str] | None
    """The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`,
    `patient-characteristics`, `device`, `institution` and `uids`."""
    keep: str | _abc.Iterable[str] | None
    """Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their
    dates are still shifted, and their text is still searched."""
    remove: str | _abc.Iterable[str] | None
    """Single tags to remove."""
    modalities: str | _abc.Iterable[str] | None
    """The modalities to let through, or `all`; MR and CT if unset."""
    release: str | _abc.Iterable[str] | None
    """The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in.
    Their files are written although they are likely to show text."""


class AllowlistOptions(_typing.TypedDict, total=False):
    r"""Options:
        key: With a key, UIDs are keyed instead of emptied or dropped.
        links_delimiter: The links' delimiter, one character; detected if unset.
        links_skip_first_line: Whether the links have a header.
        allowed_skip_first_line: Whether the allow-list has a header.
        modalities: The modalities to let through, or `all`; MR and CT if unset.
        quarantine: Where files that are held back are copied; `quarantine` in the working directory if unset.
        report: The CSV file that accounts for every input; `OUTPUT-report.csv` if unset.
        threads: The most threads to use; all cores if unset.
        release: The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their files are written although they are likely to show text.
    """

    key: _native.Key | bytes | None
    """With a key, UIDs are keyed instead of emptied or dropped."""
    links_delimiter: str | None
    """The links' delimiter, one character; detected if unset."""
    links_skip_first_line: bool
    """Whether the links have a header."""
    allowed_skip_first_line: bool
    """Whether the allow-list has a header."""
    modalities: str | _abc.Iterable[str] | None
    """The modalities to let through, or `all`; MR and CT if unset."""
    quarantine: _arguments.Path | None
    """Where files that are held back are copied; `quarantine` in the working directory if unset."""
    report: _arguments.Path | None
    """The CSV file that accounts for every input; `OUTPUT-report.csv` if unset."""
    threads: int | None
    """The most threads to use; all cores if unset."""
    release: str | _abc.Iterable[str] | None
    """The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in.
    Their files are written although they are likely to show text."""


class ValidateOptions(_typing.TypedDict, total=False):
    r"""Options:
        allowed_skip_first_line: Whether the allow-list has a header.
        retain: The profile's options; if unset, those that each file records.
        keep: Single tags that the profile was told to keep.
        threads: All cores if unset.
    """

    allowed_skip_first_line: bool
    """Whether the allow-list has a header."""
    retain: str | _abc.Iterable[str] | None
    """The profile's options; if unset, those that each file records."""
    keep: str | _abc.Iterable[str] | None
    """Single tags that the profile was told to keep."""
    threads: int | None
    """All cores if unset."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Summary:
    """The totals of a folder job. Each input is in one of the five counts."""

    files: int
    """All the inputs."""
    written: int
    """Written by this run."""
    already_done: int
    """In the output folder already, byte for byte."""
    duplicates: int
    """Gave the same file as another input."""
    quarantined: int
    """Held back."""
    skipped: int
    """Hidden files, DICOMDIRs and what is not a file."""
    reasons: dict[str, int]
    """How many files were quarantined or skipped for each reason."""
    output: str
    """The output folder."""
    quarantine: str
    """The quarantine folder, which exists only once something is in it."""
    report: str
    """The report."""
    warnings: list[str]
    """What the user should know before handing the output over."""
    released: int = _dataclasses.field(default=0, kw_only=True, hash=False)
    """Of the files in the output, those that are there because their series was released."""
    lost: dict[str, int] = _dataclasses.field(default_factory=dict, kw_only=True, hash=False)
    """For each thing that research may need, such as `diffusion` or `suv`, how many series lost it. The warnings say
    which option keeps it."""


@_dataclasses.dataclass(frozen=True, slots=True)
class DeidentifiedFile:
    """A file that was de-identified."""

    output: str
    """The file that was written."""
    study_uid: str | None
    """Study Instance UID, if the file has one."""
    series_uid: str | None
    """Series Instance UID, if the file has one."""
    instance_uid: str
    """SOP Instance UID."""
    warnings: list[str] = _dataclasses.field(default_factory=list, kw_only=True, hash=False)
    """What the file lost that research may need, and what the key's source had to say. The JSON has it only if there is
    any."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Finding:
    """Something that should not be in the folder. It never holds a value."""

    file: str
    """The file's path within the folder."""
    tag: str | None
    """As `(0010,0010)`, unless the finding is about the whole file."""
    name: str | None
    """The tag's keyword, if the dictionary has one."""
    problem: str
    """What is wrong."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Validation(_results.TrueIfClean):
    """The result of a check."""

    files: int
    """How many files the folder holds."""
    findings: list[Finding]
    """In the order of files and tags. A tag is listed once a file."""
    warnings: list[str] = _dataclasses.field(default_factory=list, kw_only=True, hash=False)
    """What its user should be told, such as which version of a vault's secret was read."""
