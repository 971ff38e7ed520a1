"""Signing and verifying webhooks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypedDict

from . import _native
from ._arguments import (
    Body,
    Headers,
    Secrets,
    Span,
    Time,
    http_fields,
    raw_body,
    seconds,
    secret_keys,
    unix_time,
    url_text,
)
from ._bridge import build, call


class WebhookScheme(TypedDict, total=False):
    """A webhook scheme of your own. The webhooks page of the docs describes each field."""

    extends: str
    key_format: str
    key_prefix: str
    signed: str
    algorithm: str
    encoding: str
    headers: Mapping[str, str]
    separator: str
    timestamp_format: str
    tolerance: float


@dataclass(frozen=True, slots=True)
class SignedWebhook:
    """What to send with the body."""

    headers: dict[str, str]
    url: str | None
    """The URL to call, for a scheme that signs it."""


@dataclass(slots=True)
class VerifiedWebhook:
    """A delivery whose signature is right."""

    key_index: int
    """Which of the secrets matched, from 0."""
    id: str | None
    """The delivery's identifier, where the scheme has one."""
    timestamp: float | None
    """When it was signed, in Unix seconds, where the scheme says."""


def sign_webhook(
    scheme: str | WebhookScheme,
    secret: Secrets,
    body: Body,
    *,
    headers: Headers | None = None,
    url: str | None = None,
    method: str | None = None,
    id: str | None = None,
    timestamp: str | int | None = None,
    now: Time | None = None,
) -> SignedWebhook:
    """The headers that sign `body`, as `scheme` sends them.

    Args:
        scheme: As for `verify_webhook`.
        secret: One secret, or several where the scheme's header is a list.
        body: The bytes to send.
        headers: Other headers of the delivery, for a scheme that reads or signs them.
        url: The whole URL, for a scheme that signs it.
        method: The method, for a scheme that signs it; POST if unset.
        id: The delivery's identifier, for a scheme that has one; random if unset.
        timestamp: The timestamp exactly as it is to be sent; made from `now` if unset.
        now: The time of signing; the system's if unset.
    """
    result = call(
        "sign_webhook",
        scheme=scheme,
        keys=secret_keys(secret),
        body=raw_body(body),
        **http_fields(method, url, headers, now),
        id=id,
        timestamp=str(timestamp) if isinstance(timestamp, int) else timestamp,
    )
    return build(SignedWebhook, result)


def verify_webhook(
    scheme: str | WebhookScheme,
    secret: Secrets,
    headers: Headers,
    body: Body,
    *,
    url: object = None,
    method: str | None = None,
    now: Time | None = None,
    tolerance: Span | None = None,
    ignore_time: bool = False,
) -> VerifiedWebhook:
    """Checks a delivery, and raises a `VerificationError` that says why if it must be refused.

    Args:
        scheme: "github", "stripe", "slack", "standard-webhooks", "svix", "shopify", "twilio", "gocardless",
            or a `WebhookScheme`.
        secret: The secret as its vendor shows it, or a list of them during a rotation.
        headers: `request.headers` of Flask, Django or FastAPI, a WSGI environ, a mapping, or pairs.
        body: The raw bytes as they arrived. A parsed body raises `ParsedBodyError`.
        url: The whole URL that the sender called, for a scheme that signs it.
        method: The method, for a scheme that signs it; POST if unset.
        now: The time to judge by; the system's if unset.
        tolerance: How far from `now` the timestamp may be; the scheme's own window if unset.
        ignore_time: Accept any timestamp, as for a stored delivery.
    """
    # Most calls set none of these, and the vendors' own verifiers take only microseconds.
    if url is not None or now is not None or tolerance is not None:
        url, now, tolerance = url_text(url), unix_time(now), seconds(tolerance)
    result = _native.verify_webhook(scheme, secret, headers, body, url, method, now, tolerance, ignore_time)
    return VerifiedWebhook(*result)
