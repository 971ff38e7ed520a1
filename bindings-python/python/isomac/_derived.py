"""Small operations on single values."""

from __future__ import annotations

from ._bridge import call
from ._native import Key, as_key


def normalize(text: str, steps: str) -> str:
    """`text` as it would be hashed after `steps`: a preset such as "ssn", or steps joined with "+"."""
    result: str = call("normalize", text=text, steps=steps)
    return result


def date_shift(key: Key | bytes, person: str, *, range: int | None = None) -> int | None:
    """The days by which the dates of `person` move: never 0, and within `range` (365) either way.

    A blank person has no shift, and gives None.
    """
    days: int | None = call("date_shift", key=as_key(key), person=person, range=range)
    return days


def uid(key: Key | bytes, original: str) -> str:
    """The keyed DICOM UID that replaces `original`."""
    result: str = call("uid", key=as_key(key), original=original)
    return result


def new_secret(encoding: str | None = None, *, random: bytes | None = None) -> str:
    """32 random bytes as text to store: "base64" (if unset), "hex", or "hex-grouped" for reading aloud.

    `random` replaces the system's random bytes, for tests.
    """
    secret: str = call("key_new", encoding=encoding, random=random)
    return secret
