"""Writes the JWT vectors, from RFC 7515, PyJWT and Python's hmac."""

from __future__ import annotations

import base64
import hmac
import json
from collections.abc import Iterator
from typing import Any

import jwt
from base import write
from signature_cases import NOW, Case, body, case, key

SECRET = "a secret of sixty-four bytes, which is as long as HS512 asks for"
SIGN, VERIFY = "sign_jwt", "verify_jwt"
PASSED = {"key_index": 0}
GIVEN = {"keys": [key(SECRET)], "now": NOW}


def segment(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def by_hand(header: str, payload: str) -> str:
    """A well-signed token that PyJWT would not make."""
    signed = f"{segment(header.encode())}.{segment(payload.encode())}"
    return f"{signed}.{segment(hmac.digest(SECRET.encode(), signed.encode(), 'sha256'))}"


def signing() -> Iterator[Case]:
    payload = '{ "sub": "Zoë",\n  "roles": ["a"], "userId": 7 }'
    given = {"key": key(SECRET), "payload": body(payload)}
    for algorithm in ("HS256", "HS384", "HS512"):
        token = jwt.api_jws.encode(payload.encode(), SECRET, algorithm)
        result = {"header": {"alg": algorithm}, "claims": json.loads(payload)}
        yield case(f"{algorithm}: sign", SIGN, given, token, algorithm=algorithm)
        yield case(f"{algorithm}: verify", VERIFY, GIVEN, result, token=token, algorithm=algorithm)
    token = jwt.api_jws.encode(payload.encode(), SECRET, "HS256", {"kid": 'new "1"'})
    yield case("a key's identifier", SIGN, given, token, key_id='new "1"')
    yield case("sign with none", SIGN, given, "unknown_algorithm", algorithm="none")
    yield case("sign with SHA-1", SIGN, given, "unknown_algorithm", algorithm="sha1")
    yield case("sign a list", SIGN, given, "invalid_argument", payload=body("[]"))
    yield case("sign with an empty key", SIGN, given, "empty_key", key=key(""))


def rfc_7515() -> Iterator[Case]:
    secret = "AyM1SysPpbyDfgZld3umj1qzKObwVMkoqQ-EstJQLr_T-1qS0gZH75aKtMN3Yj0iPS4hcgUuTwjAzZr1Z9CAow"
    header = segment(b'{"typ":"JWT",\r\n "alg":"HS256"}')
    payload = segment(b'{"iss":"joe",\r\n "exp":1300819380,\r\n "http://example.com/is_root":true}')
    token = f"{header}.{payload}.dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"
    given = {"keys": [{"secret": secret, "format": "base64"}], "token": token, "issuer": "joe"}
    yield case("RFC 7515 A.1", VERIFY, given, {"claims": {"http://example.com/is_root": True}}, now=1300819379)
    yield case("RFC 7515 A.1, by the system's clock", VERIFY, given, "expired")


def claims() -> Iterator[Case]:
    table: list[tuple[str, dict[str, Any], dict[str, Any], Any]] = [
        ("a second left", {"exp": NOW + 1}, {}, PASSED),
        ("expires now", {"exp": NOW}, {}, "expired"),
        ("expired within the leeway", {"exp": NOW - 9.5}, {"leeway": 10}, PASSED),
        ("expired by the leeway", {"exp": NOW - 10}, {"leeway": 10}, "expired"),
        ("starts now", {"nbf": NOW}, {}, PASSED),
        ("starts in a second", {"nbf": NOW + 1}, {}, "not_yet_valid"),
        ("starts within the leeway", {"nbf": NOW + 10}, {"leeway": 10}, PASSED),
        ("exp as text", {"exp": "never"}, {}, "invalid_claim"),
        ("exp as null", {"exp": None}, {}, "invalid_claim"),
        ("exp required", {}, {"require": ["exp"]}, "invalid_claim"),
        ("the audience", {"aud": "api"}, {"audience": "api"}, PASSED),
        ("among the audiences", {"aud": ["web", "api"]}, {"audience": "api"}, PASSED),
        ("part of the audience", {"aud": "api2"}, {"audience": "api"}, "invalid_claim"),
        ("no audience in the token", {}, {"audience": "api"}, "invalid_claim"),
        ("no audience in the call", {"aud": "api"}, {}, "invalid_claim"),
        ("the issuer", {"iss": "us"}, {"issuer": "us"}, PASSED),
        ("another issuer", {"iss": "them"}, {"issuer": "us"}, "invalid_claim"),
        ("no issuer in the token", {}, {"issuer": "us"}, "invalid_claim"),
        ("second key", {}, {"keys": [key("old"), key(SECRET)]}, {"key_index": 1}),
        ("wrong key, and expired", {"exp": 1}, {"keys": [key("old")]}, "mismatch"),
        ("blank key", {}, {"keys": [key("\n")]}, "empty_key"),
        ("a public key as the secret", {}, {"keys": [key("-----BEGIN PUBLIC KEY-----")]}, "invalid_key"),
        ("the caller asks for none", {}, {"algorithm": "none"}, "unknown_algorithm"),
    ]
    for name, payload, options, outcome in table:
        yield case(name, VERIFY, GIVEN, outcome, token=jwt.encode(payload, SECRET), **options)


def malformed() -> Iterator[Case]:
    good = jwt.encode({}, SECRET)
    tokens = {
        "alg none": jwt.encode({}, None, "none"),
        "alg none with a signature": by_hand('{"alg":"none"}', "{}"),
        "another alg than the caller's": jwt.encode({}, SECRET, "HS512"),
        "alg twice": by_hand('{"alg":"none","alg":"HS256"}', "{}"),
        "a critical extension": by_hand('{"alg":"HS256","crit":["x"],"x":1}', "{}"),
        "exp twice": by_hand('{"alg":"HS256"}', '{"exp":1,"\\u0065xp":9999999999}'),
        "a list as the payload": by_hand('{"alg":"HS256"}', "[]"),
        "padding": good + "=",
        "stray bits in the last character": good[:-1] + chr(ord(good[-1]) + 1),
        "no signature": good.rsplit(".", 1)[0] + ".",
        "four parts": good + ".x",
        "empty": "",
    }
    for name, token in tokens.items():
        yield case(name, VERIFY, GIVEN, "malformed_signature", token=token)


if __name__ == "__main__":
    write("tokens", "JSON Web Tokens with HS256, HS384 and HS512.", signing(), rfc_7515(), claims(), malformed())
