"""CASK keys, which a scanner can recognize, in the current and the draft layout."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ._arguments import Body, Path, Secret, Time, message_bytes, path_list, secret_key, unix_time
from ._bridge import build, call, run

__all__ = [
    "Finding",
    "Info",
    "NewKey",
    "ScanReport",
    "c3id",
    "generate",
    "inspect",
    "is_valid",
    "keyed_hash",
    "scan",
    "verify_hash",
]


@dataclass(frozen=True, slots=True)
class _Public:
    layout: str
    """Either "current" or "draft"."""
    role: str
    """Either "key" or "hash"."""
    provider: str
    data: str
    kind: str | None
    """The provider's kind of key; the draft layout has none."""
    bits: int
    created: str
    """When it was made, in RFC 3339. The draft layout keeps only the hour."""
    created_unix: int
    age_seconds: int
    managed_by: str | None
    """Who manages it, if the provider's signature is in one letter case."""
    c3id: str | None
    """In the draft layout, the C3ID of this key or of the key that made this hash."""
    fingerprint: str


@dataclass(frozen=True, slots=True)
class Info(_Public):
    """What a key or a hash says in public. None of it helps to guess the secret."""

    warnings: list[str]


@dataclass(frozen=True, slots=True)
class NewKey(Info):
    """A new key, and what it says in public. Its repr leaves the secret out."""

    secret: str = field(repr=False)


@dataclass(frozen=True, slots=True)
class Finding(_Public):
    """A key or a hash that a scan found. Lines and columns count from 1, and the offset from 0."""

    path: str | None
    line: int
    column: int
    offset: int


@dataclass(frozen=True, slots=True)
class ScanReport:
    """What a scan found, and how many files and bytes it read."""

    findings: list[Finding]
    files: int
    bytes: int


def _whole_seconds(now: Time | None) -> int | None:
    time = unix_time(now)
    return None if time is None else int(time)


def generate(
    provider: str,
    *,
    layout: str | None = None,
    data: str | None = None,
    kind: str | None = None,
    bits: int | None = None,
    now: Time | None = None,
    random: bytes | None = None,
) -> NewKey:
    """A new key.

    Args:
        provider: The provider's signature: four base64url characters.
        layout: "current" (if unset) or "draft".
        data: Public base64url characters, in fours.
        kind: One base64url character that the provider gives a meaning; "A" if unset.
        bits: The size of the secret: 256 (if unset) or 512.
        now: For tests: the time, in place of the clock's.
        random: For tests: the secret's bytes, in place of the system's random ones.
    """
    options = {"layout": layout, "data": data, "kind": kind, "bits": bits, "random": random}
    return build(NewKey, call("cask_new", provider=provider, now=_whole_seconds(now), **options))


def is_valid(text: str) -> bool:
    """Whether `text` is exactly one key or hash."""
    valid: bool = call("cask_valid", text=text)
    return valid


def inspect(text: str, *, now: Time | None = None) -> Info:
    """Describes a key or a hash. For other text, an `InvalidKeyError` says what is wrong with it."""
    return build(Info, call("cask_inspect", text=text, now=_whole_seconds(now)))


def c3id(text: str) -> str:
    """The draft layout's public identifier of a secret."""
    identifier: str = call("cask_c3id", text=text)
    return identifier


def keyed_hash(key: Secret, message: Body, *, algorithm: str | None = None, now: Time | None = None) -> str:
    """The hash of `message` under a draft key, with "sha256" (if unset) or "sha384"."""
    result: str = call(
        "cask_hash", key=secret_key(key), message=message_bytes(message), algorithm=algorithm, now=_whole_seconds(now)
    )
    return result


def verify_hash(key: Secret, message: Body, hash: str) -> bool:
    """Whether `hash` is that of `message` under a draft key, compared in constant time."""
    matches: bool = call("cask_verify_hash", key=secret_key(key), message=message_bytes(message), hash=hash)
    return matches


def scan(
    paths: Path | Iterable[Path] = (),
    *,
    data: Body | None = None,
    now: Time | None = None,
) -> ScanReport:
    """Finds keys in files and folders, or in `data`. A file that can't be read is an error."""
    result = run(
        "key_scan",
        paths=path_list(paths),
        data=None if data is None else message_bytes(data),
        now=_whole_seconds(now),
    )
    return build(ScanReport, result, findings=[build(Finding, finding) for finding in result["findings"]])
