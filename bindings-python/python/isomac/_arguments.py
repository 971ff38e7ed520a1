"""Secrets, bodies, headers and times as Python programs have them, and as the operations take them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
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


def secret_key(secret: Secret) -> Key:
    if isinstance(secret, Key):
        return secret
    return Key(secret, "raw")


def secret_keys(secrets: Secrets) -> list[Key]:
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


def optional_body(body: Body | None) -> object:
    return None if body is None else raw_body(body)


def http_fields(method: str | None, url: object, headers: Headers | None, now: Time | None) -> dict[str, Any]:
    """The fields that every operation on an HTTP message has."""
    pairs = None if headers is None else _native.header_pairs(headers)
    return {"method": method, "url": url_text(url), "headers": pairs, "now": unix_time(now)}


def path_list(paths: Path | Iterable[Path]) -> list[Path]:
    if isinstance(paths, (str, os.PathLike)):
        return [paths]
    # An open file's lines would be taken for paths, which an error quotes.
    if hasattr(paths, "read"):
        raise TypeError("expected a path or a list of paths, not an open file")
    return list(paths)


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
