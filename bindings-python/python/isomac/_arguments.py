"""Secrets, bodies, headers, lists and times as Python programs have them, and as the operations take them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, Protocol

from . import _native
from ._errors import from_code
from ._native import Key


class _HasItems(Protocol):
    def items(self) -> Iterable[tuple[Any, Any]]: ...


Secret = str | bytes | Key
"""A secret as its vendor shows it, such as "whsec_…". Each scheme decodes its own."""
Secrets = Secret | Sequence[Secret]
Headers = _HasItems | Iterable[Sequence[Any]]
"""A framework's header object, a mapping, a WSGI environ, or pairs as ASGI has them."""
Body = bytes | bytearray | memoryview | str
Time = float | datetime
"""Unix seconds, or a datetime with a time zone."""
Span = float | timedelta
Path = str | os.PathLike[str]


class AsTyped(dict[str, object]):
    """A secret and its format, for an operation that reads the secret itself."""


def secret_key(secret: Secret | AsTyped) -> Key | AsTyped:
    if isinstance(secret, (Key, AsTyped)):
        return secret
    return Key(secret, "raw")


def secret_keys(secrets: Secrets) -> list[Key | AsTyped]:
    if isinstance(secrets, (list, tuple)):
        return [secret_key(secret) for secret in secrets]
    return [secret_key(secrets)]  # type: ignore[arg-type]


def raw_body(body: object) -> object:
    """`body` as the operations take it. What is neither bytes nor text is marked, for the core to refuse."""
    if isinstance(body, str):
        return {"text": body}
    return bytes(body) if isinstance(body, (bytes, bytearray, memoryview)) else {"parsed": True}


def message_bytes(message: Body) -> object:
    if not isinstance(message, (str, bytes, bytearray, memoryview)):
        raise TypeError(f"expected bytes or str, not {type(message).__name__}")
    return raw_body(message)


def listed(items: Any, name: str) -> list[Any]:
    """One text or path stands for a list of it."""
    if isinstance(items, (str, os.PathLike)):
        return [items]
    # A mapping would lose its values in silence, and an open file's lines would be quoted by an error.
    if isinstance(items, Mapping) or hasattr(items, "read"):
        raise TypeError(f"{name} must be a list, not {'a mapping' if isinstance(items, Mapping) else 'an open file'}")
    return list(items)


def url_text(url: object) -> str | None:
    """A URL's text. Starlette, aiohttp and HTTPX hand over objects."""
    return None if url is None else str(url)


def unix_time(time: Time | None) -> float | None:
    if not isinstance(time, datetime):
        return time
    if time.utcoffset() is None:
        raise from_code("invalid_argument", "a datetime needs a time zone; try datetime.now(timezone.utc)")
    return time.timestamp()


def seconds(span: Span | None) -> float | None:
    return span.total_seconds() if isinstance(span, timedelta) else span


def _whole(number: Any) -> Any:
    return int(number) if isinstance(number, float) else number


CONVERSIONS: dict[str, Callable[[Any], object]] = {
    "key": _native.as_key,
    "secret": secret_key,
    "secrets": secret_keys,
    "bytes": message_bytes,
    "body": raw_body,
    "headers": _native.header_pairs,
    "url": url_text,
    "time": unix_time,
    "whole_time": lambda time: _whole(unix_time(time)),
    "time_as_text": lambda time: time.isoformat() if isinstance(time, datetime) else time,
    "span": seconds,
    "whole_span": lambda span: _whole(span.total_seconds()) if isinstance(span, timedelta) else span,
}
"""By the names that the generated shapes use. A value of any other shape goes as it is."""
