"""Signing and verifying API requests. Nothing here makes a network call."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ._arguments import (
    Body,
    Headers,
    Secret,
    Secrets,
    Span,
    Time,
    http_fields,
    optional_body,
    seconds,
    secret_key,
    secret_keys,
)
from ._bridge import build, call


@dataclass(frozen=True, slots=True)
class SignedRequest:
    """Send the request to `url` with `headers` added. They are credentials, so its repr leaves them out."""

    url: str | None = field(repr=False)
    headers: dict[str, str] = field(repr=False)
    signature: str = field(repr=False)
    canonical: str = field(repr=False)
    """The canonical request, to compare with the one in the server's error."""
    string_to_sign: str = field(repr=False)
    nonce: str | None
    """The nonce that was sent, for "yubico"."""


@dataclass(frozen=True, slots=True)
class VerifiedRequest:
    """A request, or a Yubico response, whose signature is right."""

    key_index: int
    """Which of the secrets matched, from 0."""
    canonical: str = field(repr=False)
    fields: dict[str, str] = field(repr=False)
    """The fields of a Yubico response."""


def sign_request(
    scheme: str,
    secret: Secret,
    *,
    key_id: str,
    method: str | None = None,
    url: str | None = None,
    headers: Headers | None = None,
    body: Body | None = None,
    now: Time | None = None,
    expires_in: int | timedelta | None = None,
    expires_at: str | datetime | None = None,
    region: str | None = None,
    service: str | None = None,
    session_token: str | None = None,
    bucket: str | None = None,
    version: int | None = None,
    algorithm: str | None = None,
    otp: str | None = None,
    nonce: str | None = None,
) -> SignedRequest:
    """Signs a request, or presigns a URL. An option that the scheme has no use for is an error.

    Args:
        scheme: "aws-v2", "aws-v4", "gcs-v4", "duo", "azure-apim" or "yubico".
        secret: The secret half of the credential.
        key_id: The public half: an access key ID, an integration key, an identifier or a client ID.
        method: GET if unset.
        url: The whole URL. "azure-apim" needs none, and "yubico" defaults to YubiCloud's.
        headers: The headers that will be sent.
        body: The bytes that will be sent.
        now: The time of signing; the system's if unset.
        expires_in: For how long it holds. With it, the AWS and GCS schemes give a presigned URL.
        expires_at: "azure-apim": the expiry, in place of `expires_in`. Text is RFC 3339.
        region: "aws-v4", "gcs-v4": the region.
        service: "aws-v4": the service.
        session_token: "aws-v2", "aws-v4": the token of temporary credentials.
        bucket: "aws-v2": the bucket, where a host outside amazonaws.com stands for it.
        version: "duo": 2, or 5 (if unset).
        algorithm: "duo" version 2: "sha1", or "sha512" (if unset).
        otp: "yubico": the one-time password.
        nonce: "yubico": the nonce; random if unset.
    """
    result = call(
        "sign_request",
        scheme=scheme,
        key=secret_key(secret),
        key_id=key_id,
        **http_fields(method, url, headers, now),
        body=optional_body(body),
        expires_in=int(expires_in.total_seconds()) if isinstance(expires_in, timedelta) else expires_in,
        expires_at=expires_at.isoformat() if isinstance(expires_at, datetime) else expires_at,
        region=region,
        service=service,
        session_token=session_token,
        bucket=bucket,
        version=version,
        algorithm=algorithm,
        otp=otp,
        nonce=nonce,
    )
    return build(SignedRequest, result)


def verify_request(
    scheme: str,
    secret: Secrets,
    *,
    key_id: str | None = None,
    method: str | None = None,
    url: object = None,
    headers: Headers | None = None,
    body: Body | None = None,
    now: Time | None = None,
    tolerance: Span | None = None,
    ignore_time: bool = False,
    region: str | None = None,
    service: str | None = None,
    bucket: str | None = None,
    version: int | None = None,
    algorithm: str | None = None,
    otp: str | None = None,
    nonce: str | None = None,
) -> VerifiedRequest:
    """Checks a signed request or URL, and raises a `VerificationError` that says why if it must be refused.

    The arguments are those of `sign_request`, as they were received or as they must be, and `now`,
    `tolerance` and `ignore_time` are as for `verify_webhook`. For "yubico", `body` is the server's
    response, and `otp` and `nonce` are those that were sent.
    """
    result = call(
        "verify_request",
        scheme=scheme,
        keys=secret_keys(secret),
        key_id=key_id,
        **http_fields(method, url, headers, now),
        body=optional_body(body),
        tolerance=seconds(tolerance),
        ignore_time=ignore_time,
        region=region,
        service=service,
        bucket=bucket,
        version=version,
        algorithm=algorithm,
        otp=otp,
        nonce=nonce,
    )
    return build(VerifiedRequest, result)
