"""What the wrappers add to the core: frameworks' headers, Python's times, and typed errors."""

import asyncio
import hmac
import io
import json
from datetime import datetime, timedelta, timezone
from email.message import Message

import pytest
from django.test import RequestFactory
from starlette.requests import Request as AsgiRequest
from werkzeug.test import EnvironBuilder

import isomac

BODY = '{"name": "Zoë"}'.encode()
NOW = datetime(2025, 1, 1, tzinfo=timezone.utc)
SIGNATURE = "t=1735689600,v1=" + hmac.digest(b"whsec_a", b"1735689600." + BODY, "sha256").hex()
HEADERS = {"Stripe-Signature": SIGNATURE, "Content-Type": "application/json"}


def deliveries():
    builder = EnvironBuilder(method="POST", headers=HEADERS, data=BODY)
    flask = builder.get_request()
    yield flask.headers, flask.get_data()
    yield {**builder.get_environ(), "wsgi.errors": io.StringIO(), "ODD": "\udc80"}, BODY

    django = RequestFactory().post("/", BODY, "application/json", headers={"Stripe-Signature": SIGNATURE})
    yield django.headers, django.body
    yield django.META, django.body

    async def receive():
        return {"type": "http.request", "body": BODY}

    raw = [(b"stripe-signature", SIGNATURE.encode()), (b"x-other", b"\xff")]
    fastapi = AsgiRequest({"type": "http", "headers": raw}, receive)
    yield fastapi.headers, asyncio.run(fastapi.body())
    yield raw, bytearray(BODY)

    message = Message()
    message["STRIPE-SIGNATURE"] = SIGNATURE
    yield message, memoryview(BODY)
    yield {"stripe-signature": [SIGNATURE]}, BODY.decode()


@pytest.mark.usefixtures("django_settings")
def test_headers_as_each_framework_hands_them_over():
    for headers, body in deliveries():
        verified = isomac.verify_webhook("stripe", ["whsec_b", "whsec_a"], headers, body, now=NOW)
        assert (verified.key_index, verified.timestamp) == (1, NOW.timestamp())


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"headers": {}}, isomac.MissingHeaderError),
        ({"headers": {"Stripe-Signature": "\ud800"}}, isomac.MalformedSignatureError),
        ({"headers": [*HEADERS.items(), ("stripe-signature", "t=1")]}, isomac.MalformedSignatureError),
        ({"body": BODY + b"\n"}, isomac.MismatchError),
        ({"now": None}, isomac.ExpiredError),
        ({"now": NOW - timedelta(seconds=2), "tolerance": timedelta(seconds=1)}, isomac.NotYetValidError),
        ({"body": json.loads(BODY)}, isomac.ParsedBodyError),
        ({"body": None}, isomac.ParsedBodyError),
        ({"secret": ""}, isomac.InvalidKeyError),
        ({"secret": None}, TypeError),
        ({"headers": SIGNATURE}, TypeError),
        ({"now": NOW.replace(tzinfo=None)}, isomac.InvalidArgumentError),
        ({"tolerance": float("nan")}, isomac.InvalidArgumentError),
    ],
)
def test_each_failure_has_its_type(change, error):
    arguments = {"scheme": "stripe", "secret": "whsec_a", "headers": HEADERS, "body": BODY, "now": NOW}
    with pytest.raises(error) as caught:
        isomac.verify_webhook(**arguments | change)
    assert SIGNATURE[-20:] not in str(caught.value)


def test_signing_and_a_scheme_of_ones_own():
    assert isomac.sign_webhook("stripe", b"whsec_a", BODY, now=NOW).headers == {"Stripe-Signature": SIGNATURE}
    scheme = isomac.WebhookScheme(signed="{body}", algorithm="sha1", headers={"X-Mac": "{signature}"})
    headers = {"X-Mac": hmac.digest(b"k", BODY, "sha1").hex()}
    assert isomac.sign_webhook(scheme, "k", BODY).headers == headers
    assert isomac.verify_webhook(scheme, isomac.Key.text("k"), headers, BODY).key_index == 0


def test_claims_take_datetimes_and_come_back_whole():
    token = isomac.sign_jwt("k" * 32, {"exp": NOW, "n": 2**63 + 1, "name": "Zoë"})
    claims = isomac.verify_jwt("k" * 32, token.encode(), now=NOW, leeway=timedelta(minutes=1), require=["exp"]).claims
    assert claims == {"exp": 1735689600, "n": 2**63 + 1, "name": "Zoë"}
    with pytest.raises(isomac.InvalidClaimError):
        isomac.verify_jwt("k" * 32, token, now=0, require="sub")
    for bad in (token, "\ud800", b"\xff"):
        with pytest.raises(isomac.VerificationError):
            isomac.verify_jwt("k" * 32, bad)


def test_a_presigned_url_stays_out_of_its_repr():
    url, place = "https://bucket.s3.example.com/a", {"region": "eu-west-1", "service": "s3"}
    signed = isomac.sign_request("aws-v4", "k", key_id="ID", url=url, now=NOW, expires_in=timedelta(hours=1), **place)
    assert "X-Amz-Expires=3600" in signed.url
    assert signed.signature not in repr(signed)
    assert isomac.verify_request("aws-v4", "k", url=signed.url, now=NOW, **place).canonical == signed.canonical


def test_explain_takes_the_arguments_of_the_failed_call():
    found = isomac.explain("whsec_a", BODY + b"\n", scheme="stripe", headers=HEADERS, now=NOW)
    assert found.matched
    assert [difference.kind for difference in found.differences] == ["message"]
    assert found.summary in str(found)
