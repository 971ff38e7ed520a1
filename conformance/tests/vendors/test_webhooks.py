"""Each vendor's library accepts what we sign, and we accept what it signs."""

import base64
import json
import time
from types import SimpleNamespace
from urllib.parse import urlencode

import gocardless_pro.webhooks
import inputs
import isomac
import pytest
import sdk
import standardwebhooks
import stripe
import svix.webhooks
from hypothesis import given
from hypothesis import strategies as st
from shopify_app import ShopifyApp
from slack_sdk.signature import SignatureVerifier
from twilio.request_validator import RequestValidator
from werkzeug.datastructures import MultiDict


def accepts_only(scheme, secret, headers, body, **options):
    body = body.encode() if isinstance(body, str) else body
    assert isomac.verify_webhook(scheme, secret, headers, body, **options).key_index == 0
    with pytest.raises(isomac.VerificationError) as refusal:
        isomac.verify_webhook(scheme, secret, headers, body + b"x", **options)
    assert refusal.value.code == "mismatch"


@given(inputs.secrets, inputs.text, inputs.times)
def test_stripe(secret, body, now):
    theirs = stripe.WebhookSignature.generate_signature_header(body, secret, now)
    accepts_only("stripe", secret, {"stripe-signature": theirs}, body, now=now)
    ours = isomac.sign_webhook("stripe", ["an older secret", secret], body).headers
    assert stripe.WebhookSignature.verify_header(body, ours["Stripe-Signature"], secret, tolerance=300)


@given(inputs.secrets, inputs.text, inputs.times, st.sampled_from([-301, -300, 0, 300, 301]))
def test_slack_and_its_window(secret, body, now, drift):
    verifier = SignatureVerifier(secret, clock=SimpleNamespace(now=lambda: now + drift))
    theirs = {"X-Slack-Request-Timestamp": str(now)}
    theirs["X-Slack-Signature"] = verifier.generate_signature(timestamp=str(now), body=body)
    if verifier.is_valid_request(body, isomac.sign_webhook("slack", secret, body, now=now).headers):
        accepts_only("slack", secret, theirs, body, now=now + drift)
    else:
        with pytest.raises(isomac.VerificationError) as refusal:
            isomac.verify_webhook("slack", secret, theirs, body, now=now + drift)
        assert refusal.value.code == ("expired" if drift > 0 else "not_yet_valid")


standard_secrets = st.binary(min_size=24, max_size=64).map(lambda key: "whsec_" + base64.b64encode(key).decode())


@given(standard_secrets, st.binary(max_size=40), inputs.words, st.booleans())
def test_standard_webhooks(secret, body, identifier, padded):
    secret, now = secret if padded else secret.rstrip("="), int(time.time())
    library = standardwebhooks.Webhook(secret)
    theirs = {"webhook-id": identifier, "webhook-timestamp": str(now)}
    theirs["webhook-signature"] = library.sign(identifier, sdk.utc(now), body)
    accepts_only("standard-webhooks", secret, theirs, body)
    library.verify(body, isomac.sign_webhook("standard-webhooks", secret, body).headers, json_parse=False)


@given(standard_secrets, inputs.text, inputs.words)
def test_svix(secret, text, identifier):
    library, body, now = svix.webhooks.Webhook(secret), json.dumps([text], ensure_ascii=False), int(time.time())
    theirs = {"svix-id": identifier, "svix-timestamp": str(now)}
    theirs["svix-signature"] = library.sign(identifier, sdk.utc(now), body)
    accepts_only("standard-webhooks", secret, theirs, body)
    library.verify(body, isomac.sign_webhook("svix", secret, body).headers)


@given(inputs.secrets, inputs.text)
def test_shopify(secret, body):
    # Its library only verifies, so what we accept is what it has just accepted.
    headers = isomac.sign_webhook("shopify", secret, body).headers
    request = {"method": "POST", "headers": headers, "body": body, "url": "https://example.com/"}
    assert ShopifyApp("client", secret).verify_webhook_req(request).ok
    accepts_only("shopify", secret, headers, body)


@given(inputs.secrets, inputs.text)
def test_gocardless(secret, text):
    # This one only verifies too.
    body = json.dumps({"events": [{"id": text}]}, ensure_ascii=False)
    headers = isomac.sign_webhook("gocardless", secret, body).headers
    assert gocardless_pro.webhooks.parse(body, secret, headers["Webhook-Signature"])[0].id == text
    accepts_only("gocardless", secret, headers, body)


@st.composite
def twilio_urls(draw):
    origin = draw(st.sampled_from(["https://example.com", "http://example.com:8080", "https://example.com:443"]))
    query = urlencode(draw(inputs.fields))
    return origin + draw(st.sampled_from(["", "/", "/a%20b/c"])) + ("?" + query if query else "")


@given(inputs.secrets, twilio_urls(), inputs.repeated_fields, st.sampled_from(["HMAC_SHA1", "HMAC_SHA256"]))
def test_twilio_forms(secret, url, fields, algorithm):
    validator, body = RequestValidator(secret), urlencode(fields, doseq=True)
    settings = {"X-Twilio-Webhooks-Signature-Settings": f"key=k,algorithm={algorithm}"}
    theirs = {"X-Twilio-Signature": validator.compute_signature(url, MultiDict(fields), algorithm), **settings}
    accepts_only("twilio", secret, theirs, body, url=url)
    ours = isomac.sign_webhook("twilio", secret, body, url=url, headers=settings)
    assert validator.validate(ours.url, MultiDict(fields), ours.headers["X-Twilio-Signature"], algorithm)


@given(inputs.secrets, twilio_urls(), inputs.text)
def test_twilio_json(secret, url, text):
    validator, body = RequestValidator(secret), json.dumps({"text": text}, ensure_ascii=False)
    ours = isomac.sign_webhook("twilio", secret, body, url=url)
    assert validator.validate(ours.url, body, ours.headers["X-Twilio-Signature"])
    hashed = f"{url}{'&' if '?' in url else '?'}bodySHA256={validator.compute_hash(body)}"
    accepts_only("twilio", secret, {"X-Twilio-Signature": validator.compute_signature(hashed, {})}, body, url=hashed)
