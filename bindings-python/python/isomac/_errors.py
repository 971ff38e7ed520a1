"""The base of the exceptions. Those that carry the core's codes are generated, and register here."""

from __future__ import annotations

from collections.abc import Sequence


class Error(Exception):
    """The base of isomac's exceptions. No message holds a key or a value."""

    code: str
    """What went wrong, such as "empty_key". It is the same in every language and never changes."""
    index: int | None = None
    """The position in a batch of the value that failed."""
    options: tuple[str, ...] = ()
    """The options that the message names, such as "input.skip_rows"."""


class VerificationError(Error):
    """A webhook, token or request must be refused. The subclass says why."""


class IsomacWarning(UserWarning):
    """The work was done, but something about it needs a look."""


_CLASSES: dict[str, type[Error]] = {}
# Tracebacks and pickles then show the public names.
Error.__module__ = VerificationError.__module__ = IsomacWarning.__module__ = "isomac"


def register(kind: type[Error], *codes: str) -> None:
    """Makes `kind` the exception for these codes."""
    kind.__module__ = "isomac"
    _CLASSES.update(dict.fromkeys(codes, kind))


def from_code(code: str, message: str, index: int | None = None, options: Sequence[str] = ()) -> Error:
    """The exception for one of the core's errors."""
    error = _CLASSES.get(code, Error)(message)
    error.code, error.index, error.options = code, index, tuple(options)
    return error
