"""Signing and verifying JSON Web Tokens."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ._arguments import (
    Body,
    Secret,
    Secrets,
    Span,
    Time,
    message_bytes,
    seconds,
    secret_key,
    secret_keys,
    unix_time,
)
from ._bridge import call


@dataclass(frozen=True, slots=True)
class VerifiedJwt:
    """A token whose signature and claims are right."""

    claims: dict[str, Any]
    header: dict[str, Any]
    key_index: int
    """Which of the secrets matched, from 0."""


def sign_jwt(
    secret: Secret,
    claims: Mapping[str, Any] | Body,
    *,
    algorithm: str | None = None,
    key_id: str | None = None,
) -> str:
    """A JSON Web Token.

    Args:
        secret: The key.
        claims: A mapping, in which a datetime becomes Unix seconds; or JSON, whose bytes are signed as given.
        algorithm: "HS256" (if unset), "HS384" or "HS512".
        key_id: The header's `kid`.
    """
    if isinstance(claims, Mapping):
        claims = json.dumps(dict(claims), separators=(",", ":"), allow_nan=False, default=_numeric_date)
    payload = message_bytes(claims)
    token: str = call("sign_jwt", key=secret_key(secret), payload=payload, algorithm=algorithm, key_id=key_id)
    return token


def _numeric_date(value: object) -> int:
    if not isinstance(value, datetime):
        raise TypeError(f"a claim cannot be a {type(value).__name__}")
    return int(unix_time(value) or 0)


def verify_jwt(
    secret: Secrets,
    token: str | bytes,
    *,
    algorithm: str | None = None,
    audience: str | None = None,
    issuer: str | None = None,
    require: Sequence[str] | None = None,
    leeway: Span | None = None,
    now: Time | None = None,
) -> VerifiedJwt:
    """Checks a JSON Web Token, and raises a `VerificationError` that says why if it must be refused.

    Args:
        secret: The key, or a list of them during a rotation.
        token: The token.
        algorithm: The one algorithm to accept: "HS256" (if unset), "HS384" or "HS512".
        audience: What `aud` must hold. If unset, a token with `aud` is refused.
        issuer: What `iss` must be.
        require: Claims that must be present, such as ["exp"].
        leeway: Grace on `exp` and `nbf`.
        now: The time to judge by; the system's if unset.
    """
    if not isinstance(token, (str, bytes)):
        raise TypeError(f"a token is str or bytes, not {type(token).__name__}")
    result = call(
        "verify_jwt",
        keys=secret_keys(secret),
        # Whatever a sender puts there must end in a VerificationError, ill-formed text included.
        token=(token if isinstance(token, bytes) else token.encode(errors="replace")).decode(errors="replace"),
        algorithm=algorithm,
        audience=audience,
        issuer=issuer,
        require=[require] if isinstance(require, str) else require,
        leeway=seconds(leeway),
        now=unix_time(now),
    )
    return VerifiedJwt(result["claims"], result["header"], result["key_index"])
