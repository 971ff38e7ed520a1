"""The OpenAPI document, held to a validator and to the service's replies."""

import json
from urllib.parse import urlencode

from jsonschema import validate
from openapi_spec_validator import validate as validate_openapi


def test_the_openapi_document_is_valid_and_its_examples_get_the_replies_it_describes(service):
    api = service.request("/openapi.json").json
    validate_openapi(api)
    assert service.request("/swagger/v1/swagger.json").json == api
    assert len(api["paths"]) == 9

    def check(value, schema):
        validate(value, {**schema, "components": api["components"]})

    for path, methods in api["paths"].items():
        (operation,) = methods.values()
        shared = api["components"]["parameters"]
        parameters = [
            shared.get(one.get("$ref", "").rpartition("/")[2], one) for one in operation.get("parameters", [])
        ]
        body = operation.get("requestBody", {}).get("content", {}).get("application/json")
        if body:
            check(body["example"], body["schema"])
        query = urlencode({parameter["name"]: parameter["example"] for parameter in parameters})
        reply = service.request(f"{path}?{query}", body and body["example"])
        assert reply.status == 200, reply.text
        ((media_type, content),) = operation["responses"]["200"]["content"].items()
        assert reply.getheader("Content-Type").startswith(media_type)
        check(json.loads(reply.text) if "json" in media_type else reply.text, content["schema"])
        assert set(content["schema"].get("properties", ())) == set(reply.json if isinstance(reply.json, dict) else ())
    error = api["components"]["responses"]["Error"]["content"]["application/json"]
    check(service.request("/pseudo").json, error["schema"])
