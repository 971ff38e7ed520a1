"""Writes the vectors of signed requests, from published values, the vendors' libraries and Python's hmac."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from typing import Any
from urllib.parse import parse_qs, urlsplit

import sdk
from base import write
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from signature_cases import NOW, Case, body, case, key
from yubico_client import Yubico

SIGN, VERIFY = "sign_request", "verify_request"
PASSED = {"key_index": 0}
KEY_ID, SECRET = "AKIDEXAMPLE", "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY"
SIGNER = {"key": key(SECRET), "key_id": KEY_ID, "now": NOW}


def both_ways(name: str, given: dict[str, Any], theirs: sdk.Result, lasts: int) -> Iterator[Case]:
    """Our signature is theirs; and theirs passes, unless its method, key or time is wrong."""
    result: dict[str, Any] = {"canonical": theirs.canonical}
    if "expires_in" in given:
        query = parse_qs(urlsplit(theirs.url).query)
        result["signature"] = next(values[0] for field, values in query.items() if field.endswith("Signature"))
    else:
        result["headers"] = {n: v for n, v in theirs.headers.items() if n not in given.get("headers", {})}
    yield case(f"{name}: sign", SIGN, {**SIGNER, **given}, result)
    sent = {field: value for field, value in given.items() if field not in ("expires_in", "session_token")}
    sent |= {"keys": [key(SECRET)], "url": theirs.url, "headers": theirs.headers, "now": NOW + lasts}
    yield case(f"{name}: verify", VERIFY, sent, {"key_index": 0, "canonical": theirs.canonical}, key_id=KEY_ID)
    yield case(f"{name}: another method", VERIFY, sent, "mismatch", method="DELETE")
    yield case(f"{name}: too late", VERIFY, sent, "expired", now=NOW + lasts + 1)


def aws() -> Iterator[Case]:
    meta = {"Content-Type": "text/plain", "X-Amz-Meta-My_Note": "two  spaces", "User-Agent": "any"}
    for service, method, url, headers, text, token, expires_in in [
        ("iam", "GET", "https://iam.amazonaws.com/?Action=List&a-b=1&a=2&a=1&bare", {}, "", None, None),
        ("execute-api", "POST", "https://example.com:8443/a%20b//c/../d/", meta, "Zoë", "t/k+n=", None),
        ("s3", "PUT", "https://s3.amazonaws.com/bucket/a%20b//../%C3%AB", meta, "Zoë", None, None),
        ("s3", "GET", "https://s3.amazonaws.com/bucket/a%2Bb?versionId=x%20y", {}, "", "t/k+n=", 3600),
        ("sts", "GET", "https://sts.amazonaws.com?Action=GetCallerIdentity", {}, "", None, 60),
    ]:
        options = {"method": method, "url": url, "headers": headers, "body": body(text)}
        options |= {"session_token": token} if token else {}
        options |= {"expires_in": expires_in} if expires_in else {}
        name, credentials = f"{service} {method}", Credentials(KEY_ID, SECRET, token)
        request = AWSRequest(method, url, headers, text.encode())
        theirs = sdk.aws_v4(credentials, request, service, "eu-west-1", NOW, expires_in)
        given = {"scheme": "aws-v4", "region": "eu-west-1", "service": service, **options}
        yield from both_ways(f"aws-v4 {name}", given, theirs, expires_in or 900)
        if service == "s3":
            older = sdk.aws_v2(credentials, AWSRequest(method, url, headers), NOW, expires_in)
            yield from both_ways(f"aws-v2 {name}", {"scheme": "aws-v2", **options}, older, expires_in or 900)
        if name == "s3 PUT":
            sent = {**given, "keys": [key(SECRET)], "headers": theirs.headers, "now": NOW}
            slipped = {**theirs.headers, "x-amz-acl": "public-read"}
            yield case("aws-v4: changed body", VERIFY, sent, "mismatch", body=body("Zoe"))
            yield case("aws-v4: an unsigned x-amz header", VERIFY, sent, "malformed_signature", headers=slipped)
            yield case("aws-v4: another region", VERIFY, sent, "invalid_claim", region="us-east-1")
            yield case("aws-v4: another key's name", VERIFY, sent, "invalid_claim", key_id="OTHER")
            repeated = {**theirs.headers, "Authorization": theirs.headers["Authorization"].replace("host", "host;host")}
            yield case("aws-v4: a name signed twice", VERIFY, sent, "malformed_signature", headers=repeated)
            yield case("aws-v4: not signed", VERIFY, sent, "missing_header", headers={})

    given = {**SIGNER, "scheme": "aws-v2", "headers": {"Date": "Tue, 27 Mar 2007 19:36:42 +0000"}}
    given["url"] = "https://awsexamplebucket1.s3.us-west-1.amazonaws.com/photos/puppy.jpg"
    result = {"signature": "qgk2+6Sv9/oM7G3qLEjTH1a1l1g="}
    yield case("aws-v2: Amazon's example", SIGN, given, result)
    own_host = "https://example.com/photos/puppy.jpg"
    yield case("aws-v2: a bucket's own host", SIGN, given, result, url=own_host, bucket="awsexamplebucket1")
    dated = {**given["headers"], "Authorization": f"AWS {KEY_ID}:{result['signature']}"}
    sent = {"scheme": "aws-v2", "keys": [key(SECRET)], "url": own_host, "bucket": "awsexamplebucket1", "headers": dated}
    yield case("aws-v2: an old request, whatever its time", VERIFY, sent, PASSED, ignore_time=True)
    yield case("aws-v2: an old request in a wide window", VERIFY, sent, PASSED, now=NOW, tolerance=NOW)
    yield case("an option of another scheme", SIGN, given, "invalid_argument", region="eu-west-1")
    yield case("half a URL", SIGN, given, "invalid_argument", url="/photos/puppy.jpg")
    yield case("a line break in a header", SIGN, given, "invalid_argument", headers={"x-amz-a": "1\nx-amz-b:2"})
    yield case("a blank key", SIGN, given, "empty_key", key=key(" "))
    yield case("a webhook's scheme", SIGN, given, "unknown_scheme", scheme="github")
    given |= {"scheme": "aws-v4", "service": "s3"}
    yield case("aws-v4: no region", SIGN, given, "invalid_argument")
    yield case("aws-v4: over 7 days", SIGN, given, "invalid_argument", region="auto", expires_in=604801)


def gcs() -> Iterator[Case]:
    headers = {"Content-Type": "image/png", "x-goog-meta-note": "a b"}
    theirs = sdk.gcs_v4(KEY_ID, SECRET, "PUT", "/bucket/Zoë (1).png", {"generation": "5"}, headers, NOW, 600)
    given = {"scheme": "gcs-v4", "method": "PUT", "headers": headers, "expires_in": 600}
    given["url"] = "https://storage.googleapis.com/bucket/Zoë (1).png?generation=5"
    yield from both_ways("gcs-v4", given, theirs, 600)


def duo() -> Iterator[Case]:
    host, path = "api-xxxxxxxx.duosecurity.com", "/accounts/v1/account/list"
    given = {"scheme": "duo", "method": "POST", "url": f"https://{host}{path}"}
    form = {"version": 2, "body": body("username=root&realname=First+Last")}
    example = {**SIGNER, **given, **form, "key": key("Zh5eGmUq9zpfQnyUIu5OL9iWoMMv5ZNmk3zLJ4Ep"), "now": 1345570158}
    result = {"signature": "2d97d6166319781b5a3a07af39d366f491234edc"}
    yield case("duo: the published example", SIGN, example, result, algorithm="sha1")
    yield case("duo: version 5 with SHA-1", SIGN, example, "invalid_argument", algorithm="sha1", version=5)
    fields = {"username": ["root"], "realname": ["First Last"]}
    yield from both_ways("duo 2", given | form, sdk.duo(KEY_ID, SECRET, "POST", host, path, fields, NOW, 2), 300)
    older = sdk.duo(KEY_ID, SECRET, "GET", host, path, {}, NOW, 2, "sha1")
    sent = {"scheme": "duo", "keys": [key(SECRET)], "url": older.url, "headers": older.headers, "now": NOW}
    yield case("duo 2 with SHA-1: verify", VERIFY, sent, PASSED, version=2, algorithm="sha1")
    text, headers = '{"name":"Zoë"}', {"X-Duo-B": "2", "x-duo-a": "1"}
    theirs = sdk.duo(KEY_ID, SECRET, "POST", host, path, {}, NOW, body=text, headers=headers)
    theirs.headers.update(headers)
    yield from both_ways("duo 5", given | {"body": body(text), "headers": headers}, theirs, 300)


def azure_apim() -> Iterator[Case]:
    def token(expiry: str) -> dict[str, str]:
        signature = sdk.base64_hmac(b"a2V5", f"integration\n{expiry}", "sha512")
        return {"Authorization": f"SharedAccessSignature uid=integration&ex={expiry}&sn={signature}"}

    given, end = {"scheme": "azure-apim", "key": key("a2V5"), "key_id": "integration"}, 1893553440
    headers, exact = token("2030-01-02T03:04:00.0000000Z"), token("2030-01-02T03:04:05.1234567Z")
    yield case("azure-apim: up to the minute", SIGN, given, {"headers": headers}, now=end - 90, expires_in=60)
    yield case(
        "azure-apim: seven digits", SIGN, given, {"headers": exact}, expires_at="2030-01-02T04:04:05.1234567+01:00"
    )
    yield case("azure-apim: no expiry", SIGN, given, "invalid_argument")
    sent = {"scheme": "azure-apim", "keys": [key("b2xk"), key("a2V5")], "headers": headers, "now": end}
    short = {"Authorization": "SharedAccessSignature integration&203001020304&" + headers["Authorization"][-88:]}
    yield case("azure-apim: the secondary key", VERIFY, sent, {"key_index": 1})
    yield case("azure-apim: the short form", VERIFY, sent, {"key_index": 1}, headers=short)
    yield case("azure-apim: too late", VERIFY, sent, "expired", now=end + 1)


def yubico() -> Iterator[Case]:
    secret, nonce = "mG5be6ZJU1qBGz24yPh/ESM3UdU=", "jrFwbaYFhn0HoxZIsd9LQ6w2ceU"
    otp = "vvungrrdhvtklknvrtvuvbbkeidikkvgglrvdgrfcdft"
    query = f"id=1&nonce={nonce}&otp={otp}"
    url = f"https://api.yubico.com/wsapi/2.0/verify?{query}&h=%2Bja8S3IjbX593%2FLAgTBixwPNGX4%3D"
    given = {"scheme": "yubico", "key": key(secret), "key_id": "1", "otp": otp, "nonce": nonce}
    yield case("yubico: the published example", SIGN, given, {"url": url, "canonical": query, "nonce": nonce})
    result = {"signature": Yubico("1", secret).generate_message_signature(query + "&sl=50")}
    yield case("yubico: another server", SIGN, given, result, url="https://otp.example.com/verify?sl=50")
    yield case("yubico: a short OTP", SIGN, given, "invalid_argument", otp="vvungrrd")

    def response(**changes: str) -> dict[str, str]:
        fields = {"t": "2019-06-06T05:14:15Z0369", "otp": otp, "nonce": nonce, "status": "OK", **changes}
        lines = [f"{name}={value}" for name, value in fields.items() if value]
        signature = sdk.base64_hmac(base64.b64decode(secret), "&".join(sorted(lines)), "sha1")
        return body("\r\n".join([f"h={signature}", *lines, "", ""]))

    sent = {"scheme": "yubico", "keys": [key(secret)], "otp": otp, "nonce": nonce, "body": response()}
    replayed = response(status="REPLAYED_OTP")
    yield case("yubico: OK", VERIFY, sent, {"fields": {"status": "OK", "t": "2019-06-06T05:14:15Z0369"}})
    yield case("yubico: replayed", VERIFY, sent, "invalid_claim", body=replayed)
    yield case("yubico: another nonce", VERIFY, sent, "invalid_claim", body=response(nonce="x" * 16))
    yield case("yubico: no OTP echoed", VERIFY, sent, "invalid_claim", body=response(otp=""))
    yield case("yubico: no nonce to compare", VERIFY, sent, "invalid_argument", nonce=None)
    yield case(
        "yubico: changed status", VERIFY, sent, "mismatch", body=body(replayed["text"].replace("REPLAYED_OTP", "OK"))
    )
    yield case("yubico: two statuses", VERIFY, sent, "malformed_signature", body=body(replayed["text"] + "status=OK"))
    yield case("yubico: unsigned", VERIFY, sent, "malformed_signature", body=body("status=OK\r\n"))


if __name__ == "__main__":
    write("requests", "Signing and verifying API requests.", aws(), gcs(), duo(), azure_apim(), yubico())
