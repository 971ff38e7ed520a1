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


class ScanOptions(_typing.TypedDict, total=False):
    r"""Options:
        data: Bytes to scan.
        now: The Unix time from which ages are taken; the clock's if unset.
    """

    data: _arguments.Body | None
    """Bytes to scan."""
    now: _arguments.Time | None
    """The Unix time from which ages are taken; the clock's if unset."""


class GenerateOptions(_typing.TypedDict, total=False):
    r"""Options:
        layout: `current` if unset, or `draft`.
        data: Public base64url characters, in fours.
        kind: One base64url character that the provider gives a meaning; `A` if unset. The draft has none.
        bits: The size of the secret: 256 if unset, or 512.
        now: For tests: the Unix time, in place of the clock's.
        random: For tests: the secret's bytes, in place of the system's random ones.
    """

    layout: str | None
    """`current` if unset, or `draft`."""
    data: str | None
    """Public base64url characters, in fours."""
    kind: str | None
    """One base64url character that the provider gives a meaning; `A` if unset. The draft has none."""
    bits: int | None
    """The size of the secret: 256 if unset, or 512."""
    now: _arguments.Time | None
    """For tests: the Unix time, in place of the clock's."""
    random: _arguments.Body | None
    """For tests: the secret's bytes, in place of the system's random ones."""


class InspectOptions(_typing.TypedDict, total=False):
    r"""Options:
        now: The Unix time from which its age is taken; the clock's if unset.
    """

    now: _arguments.Time | None
    """The Unix time from which its age is taken; the clock's if unset."""


class HashOptions(_typing.TypedDict, total=False):
    r"""Options:
        algorithm: `sha256` if unset, or `sha384`.
        now: For tests: the Unix time, in place of the clock's.
    """

    algorithm: str | None
    """`sha256` if unset, or `sha384`."""
    now: _arguments.Time | None
    """For tests: the Unix time, in place of the clock's."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Finding:
    """A key that was found. It holds no part of the secret."""

    layout: str
    """The layout."""
    role: str
    """Whether it is a key or a hash."""
    provider: str
    """The provider's signature."""
    data: str
    """The provider's data, which may be empty."""
    kind: str | None
    """The provider's kind of key; the draft layout has none."""
    bits: int
    """The size of the secret part."""
    created: str
    """When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour."""
    created_unix: int
    """The same time in Unix seconds."""
    age_seconds: int
    """The seconds since it was made."""
    managed_by: str | None
    """Who manages it, if the provider's signature is in one letter case."""
    c3id: str | None
    """In the draft layout, the C3ID of this key or of the key that made this hash."""
    fingerprint: str
    """The `Key::fingerprint` of its text."""
    path: str | None
    """The file, if it was in one."""
    line: int
    """The line, from 1."""
    column: int
    """The column, from 1, in bytes or in UTF-16's units."""
    offset: int
    """The bytes before it in the stream."""


@_dataclasses.dataclass(frozen=True, slots=True)
class ScanReport:
    """What a scan found."""

    findings: list[Finding]
    """The keys and hashes, in the order of the input."""
    files: int
    """How many files were read."""
    bytes: int
    """How many bytes were read."""
    warnings: list[str] = _dataclasses.field(default_factory=list, kw_only=True, hash=False)
    """What its user should be told, such as which version of a vault's secret was read."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Info:
    """What a key or a hash says in public."""

    layout: str
    """The layout."""
    role: str
    """Whether it is a key or a hash."""
    provider: str
    """The provider's signature."""
    data: str
    """The provider's data, which may be empty."""
    kind: str | None
    """The provider's kind of key; the draft layout has none."""
    bits: int
    """The size of the secret part."""
    created: str
    """When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour."""
    created_unix: int
    """The same time in Unix seconds."""
    age_seconds: int
    """The seconds since it was made."""
    managed_by: str | None
    """Who manages it, if the provider's signature is in one letter case."""
    c3id: str | None
    """In the draft layout, the C3ID of this key or of the key that made this hash."""
    fingerprint: str
    """The `Key::fingerprint` of its text."""
    warnings: list[str]
    """What its user should be told."""


@_dataclasses.dataclass(frozen=True, slots=True)
class NewKey(Info):
    """A new key, with its description."""

    layout: str
    """The layout."""
    role: str
    """Whether it is a key or a hash."""
    provider: str
    """The provider's signature."""
    data: str
    """The provider's data, which may be empty."""
    kind: str | None
    """The provider's kind of key; the draft layout has none."""
    bits: int
    """The size of the secret part."""
    created: str
    """When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour."""
    created_unix: int
    """The same time in Unix seconds."""
    age_seconds: int
    """The seconds since it was made."""
    managed_by: str | None
    """Who manages it, if the provider's signature is in one letter case."""
    c3id: str | None
    """In the draft layout, the C3ID of this key or of the key that made this hash."""
    fingerprint: str
    """The `Key::fingerprint` of its text."""
    warnings: list[str]
    """What its user should be told."""
    secret: str = _dataclasses.field(repr=False)
    """The key."""
