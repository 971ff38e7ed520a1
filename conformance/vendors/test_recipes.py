"""The Flask recipe, as the docs show it, against deliveries that Stripe's library signs."""

import runpy
import time
from pathlib import Path

import pytest
from stripe import WebhookSignature

ROOT = Path(__file__).parent.parent.parent
RECIPE = ROOT / "examples" / "webhooks" / "flask_app.py"
SECRET, BODY = "whsec_test", '{ "type": "invoice.paid",  "name": "Zoë" }\r\n'


@pytest.fixture
def deliver(monkeypatch):
    monkeypatch.setenv("WEBHOOK_SECRET", SECRET)
    client = runpy.run_path(str(RECIPE))["app"].test_client()

    def post(body, signed_at=None):
        header = WebhookSignature.generate_signature_header(BODY, SECRET, signed_at)
        response = client.post(
            "/webhook", data=body, content_type="application/json", headers={"Stripe-Signature": header}
        )
        return response.status_code, response.get_json()

    return post


def test_a_true_delivery_passes(deliver):
    assert deliver(BODY) == (200, {"received": "invoice.paid"})


def test_a_changed_or_old_one_is_refused(deliver):
    assert deliver(BODY.strip()) == (400, {"error": "mismatch"})
    assert deliver(BODY, int(time.time()) - 3600) == (400, {"error": "expired"})


def test_the_docs_show_this_recipe():
    assert RECIPE.read_text().partition("@app.post")[2] in (ROOT / "docs" / "webhooks.md").read_text(encoding="utf-8")
