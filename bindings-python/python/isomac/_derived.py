"""Small operations on single values."""

from __future__ import annotations

from ._bridge import Unpack, call, takes
from ._generated.common import NewSecretOptions
from ._native import Key


def normalize(text: str, steps: str) -> str:
    """`text` as it would be hashed after `steps`: a preset such as "ssn", or steps joined with "+"."""
    return call("normalize", text=text, steps=steps)


def date_shift(key: Key | bytes, person: str, *, range: int | None = None) -> int | None:
    """The days by which the dates of `person` move: never 0, and within `range` (365) either way.

    A blank person has no shift, and gives None.
    """
    return call("date_shift", key=key, person=person, range=range)


def uid(key: Key | bytes, original: str) -> str:
    """The keyed DICOM UID that replaces `original`."""
    return call("uid", key=key, original=original)


@takes(NewSecretOptions)
def new_secret(encoding: str | None = None, **options: Unpack[NewSecretOptions]) -> str:
    """32 random bytes as text to store: "base64" (if unset), "hex", or "hex-grouped" for reading aloud."""
    return call("key_new", encoding=encoding, **options)
