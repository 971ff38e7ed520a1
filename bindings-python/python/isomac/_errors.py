"""The exceptions, and which of the core's codes each one carries."""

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


class InvalidArgumentError(Error, ValueError):
    """An option is wrong, or names an algorithm, encoding, step or scheme that doesn't exist."""


class InvalidKeyError(Error, ValueError):
    """A key is blank, or not valid in its format."""


class KeyUnavailableError(Error):
    """A key source is misspelled or gave no key."""


class InvalidValueError(Error, ValueError):
    """A value has no agreed text, such as a fraction or a lone surrogate."""


class RulesError(Error, ValueError):
    """Rules are not valid, or don't fit the table's columns."""


class InputError(Error, ValueError):
    """An input breaks its format, can be read in two ways, or is past a limit."""


class FileError(Error, OSError):
    """A file cannot be read or written, or writing it would damage an input."""


class ParsedBodyError(Error, TypeError):
    """A parsed object was passed where the raw body belongs. It is the caller's mistake, not the sender's."""


class VerificationError(Error):
    """A webhook, token or request must be refused. The subclass says why."""


class MissingHeaderError(VerificationError):
    """A header that the scheme needs is absent."""


class MalformedSignatureError(VerificationError):
    """A signature, token or timestamp is not in the scheme's form."""


class ExpiredError(VerificationError):
    """The signature is right, but its time has passed."""


class NotYetValidError(VerificationError):
    """The signature is right, but its time has not come."""


class MismatchError(VerificationError):
    """The signature is not the one that the key gives."""


class InvalidClaimError(VerificationError):
    """The signature is right, but a signed field is not what was required."""


class IsomacWarning(UserWarning):
    """The work was done, but something about it needs a look."""


_CODES: dict[type[Error], str] = {
    InvalidArgumentError: "invalid_argument unknown_algorithm unknown_encoding unknown_step invalid_length "
    "unknown_operation unknown_scheme",
    InvalidKeyError: "invalid_key empty_key invalid_cask",
    KeyUnavailableError: "key_unavailable",
    InvalidValueError: "invalid_value ill_formed_text",
    RulesError: "invalid_rules missing_column duplicate_column",
    InputError: "malformed_input limit_exceeded ambiguous_input",
    FileError: "io unsafe_output",
    ParsedBodyError: "parsed_body",
    MissingHeaderError: "missing_header",
    MalformedSignatureError: "malformed_signature",
    ExpiredError: "expired",
    NotYetValidError: "not_yet_valid",
    MismatchError: "mismatch",
    InvalidClaimError: "invalid_claim",
}
_CLASSES = {code: kind for kind, codes in _CODES.items() for code in codes.split()}

# Tracebacks and pickles then show the public names.
for _kind in (Error, VerificationError, IsomacWarning, *_CODES):
    _kind.__module__ = "isomac"


def from_code(code: str, message: str, index: int | None = None, options: Sequence[str] = ()) -> Error:
    """The exception for one of the core's errors."""
    error = _CLASSES.get(code, Error)(message)
    error.code, error.index, error.options = code, index, tuple(options)
    return error
