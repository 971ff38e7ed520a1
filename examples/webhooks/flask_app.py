"""Receives Stripe's webhooks: WEBHOOK_SECRET=whsec_... flask --app flask_app run"""

import isomac
from flask import Flask, request
from flask.typing import ResponseReturnValue

app = Flask(__name__)
secret = isomac.Key.load("env:WEBHOOK_SECRET")


@app.post("/webhook")
def webhook() -> ResponseReturnValue:
    try:
        # get_data() gives the raw bytes, as long as nothing has read request.form yet.
        isomac.verify_webhook("stripe", secret, request.headers, request.get_data())
    except isomac.VerificationError as error:
        return {"error": error.code}, 400
    return {"received": request.get_json()["type"]}
