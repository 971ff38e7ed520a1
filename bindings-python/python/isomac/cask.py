"""CASK keys, which a scanner can recognize, in the current and the draft layout."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._arguments import Body, Path, Secret
from ._bridge import Unpack, call, public_names, run, takes
from ._generated.cask import *


@takes(GenerateOptions)
def generate(provider: str, **options: Unpack[GenerateOptions]) -> NewKey:
    """A new key. `provider` is the provider's signature: four base64url characters."""
    return call("cask_new", provider=provider, **options)


def is_valid(text: str) -> bool:
    """Whether `text` is exactly one key or hash."""
    return call("cask_valid", text=text)


@takes(InspectOptions)
def inspect(text: str, **options: Unpack[InspectOptions]) -> Info:
    """Describes a key or a hash. For other text, an `InvalidKeyError` says what is wrong with it."""
    return call("cask_inspect", text=text, **options)


def c3id(text: str) -> str:
    """The draft layout's public identifier of a secret."""
    return call("cask_c3id", text=text)


@takes(HashOptions)
def keyed_hash(key: Secret, message: Body, **options: Unpack[HashOptions]) -> str:
    """The hash of `message` under a draft key."""
    return call("cask_hash", key=key, message=message, **options)


def verify_hash(key: Secret, message: Body, hash: str) -> bool:
    """Whether `hash` is that of `message` under a draft key, compared in constant time."""
    return call("cask_verify_hash", key=key, message=message, hash=hash)


@takes(ScanOptions)
def scan(paths: Path | Iterable[Path] = (), **options: Unpack[ScanOptions]) -> ScanReport:
    """Finds keys in files and folders, or in `data`. A file that can't be read is an error."""
    return run("key_scan", paths=paths, **options)


if not TYPE_CHECKING:
    __all__ = public_names(globals(), "cask")
