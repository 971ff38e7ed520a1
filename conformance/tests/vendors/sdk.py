"""The vendors' own signing code, behind small functions with a fixed clock. Nothing here uses the network."""

from __future__ import annotations

import base64
import hashlib
import hmac
from datetime import datetime, timezone
from email.utils import formatdate
from typing import NamedTuple
from unittest import mock
from urllib.parse import quote

import botocore.auth
import duo_client.client
import google.auth.credentials
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from google.cloud.storage import _signing

Headers = dict[str, str]


class Result(NamedTuple):
    url: str
    headers: Headers
    canonical: str


def utc(now: int) -> datetime:
    return datetime.fromtimestamp(now, timezone.utc)


def aws_v4(
    credentials: Credentials, request: AWSRequest, service: str, region: str, now: int, expires_in: int | None = None
) -> Result:
    if expires_in is None:
        kind = botocore.auth.S3SigV4Auth if service == "s3" else botocore.auth.SigV4Auth
        signer = kind(credentials, service, region)
    else:
        kind = botocore.auth.S3SigV4QueryAuth if service == "s3" else botocore.auth.SigV4QueryAuth
        signer = kind(credentials, service, region, expires_in)
    with (
        mock.patch("botocore.auth.get_current_datetime", return_value=utc(now)),
        mock.patch.object(signer, "string_to_sign", wraps=signer.string_to_sign) as spy,
    ):
        signer.add_auth(request)
    return Result(request.url, dict(request.headers), spy.call_args.args[1])


def aws_v2(credentials: Credentials, request: AWSRequest, now: int, expires_in: int | None = None) -> Result:
    if expires_in is None:
        signer, date = botocore.auth.HmacV1Auth(credentials), formatdate(now, usegmt=True)
    else:
        signer, date = botocore.auth.HmacV1QueryAuth(credentials), str(now + expires_in)
    with (
        mock.patch.object(signer, "_get_date", return_value=date),
        mock.patch.object(signer, "sign_string", wraps=signer.sign_string) as spy,
    ):
        signer.add_auth(request)
    return Result(request.url, dict(request.headers), spy.call_args.args[0])


def duo(
    key_id: str,
    secret: str,
    method: str,
    host: str,
    path: str,
    fields: dict[str, list[str]],
    now: int,
    version: int = 5,
    algorithm: str = "sha512",
    body: str = "",
    headers: Headers | None = None,
) -> Result:
    date = formatdate(now)
    canonical = duo_client.client.canonicalize(method, host, path, fields, date, version, body, headers)
    digest = getattr(hashlib, algorithm)
    value = duo_client.client.sign(key_id, secret, method, host, path, date, version, fields, body, digest, headers)
    return Result(f"https://{host}{path}", {"Date": date, "Authorization": value}, canonical)


class _GoogleHmac(google.auth.credentials.Signing):
    """Google's library signs URLs with RSA only. This lends it an HMAC key, by the chain that curl confirms."""

    signer = None

    def __init__(self, key_id: str, secret: str) -> None:
        self.key_id, self.secret = key_id, secret

    @property
    def signer_email(self) -> str:
        return self.key_id

    def sign_bytes(self, message: bytes) -> bytes:
        message = message.replace(b"GOOG4-RSA-", b"GOOG4-HMAC-", 1)
        key = b"GOOG4" + self.secret.encode()
        for part in [*message.split(b"\n")[2].split(b"/"), message]:
            key = hmac.digest(key, part, "sha256")
        return key


def gcs_v4(
    key_id: str, secret: str, method: str, path: str, query: Headers, headers: Headers, now: int, expires_in: int
) -> Result:
    url_encode = _signing._url_encode

    def as_hmac(fields: Headers) -> str:
        return url_encode({**fields, "X-Goog-Algorithm": "GOOG4-HMAC-SHA256"})

    with (
        mock.patch.object(_signing, "_url_encode", as_hmac),
        mock.patch.object(_signing, "hashlib", wraps=hashlib) as spy,
    ):
        url = _signing.generate_signed_url_v4(
            _GoogleHmac(key_id, secret),
            quote(path, safe="/~"),
            expires_in,
            api_access_endpoint="https://storage.googleapis.com",
            method=method,
            headers=dict(headers),
            query_parameters=query,
            _request_timestamp=utc(now).strftime("%Y%m%dT%H%M%SZ"),
        )
    return Result(url, headers, spy.sha256.call_args.args[0].decode())


def base64_hmac(key: bytes, message: str | bytes, algorithm: str) -> str:
    """For the schemes whose vendors ship no signer."""
    data = message.encode() if isinstance(message, str) else message
    return base64.b64encode(hmac.digest(key, data, algorithm)).decode()
