"""What each route answers. Expected tags come from Python's hmac."""

import base64
import hmac
import json
from urllib.parse import urlencode

import pytest
from conftest import KEY
from jsonschema import validate
from openapi_spec_validator import validate as validate_openapi

OWN = {"secret": "a caller's key"}


def tag(key, text, algorithm="sha256"):
    return hmac.digest(key.encode(), text.encode(), algorithm).hex()


@pytest.mark.parametrize("value", ["123456789", "Zoë O'Neil & co + 100%", " kept as it is "])
def test_the_aspnet_routes(service, value):
    reply = service.request("/pseudo?" + urlencode({"input": value}))
    assert list(reply.json) == ["message", "pseudonym"]
    assert reply.json["pseudonym"] == tag(KEY, value).upper()
    assert reply.getheader("Cache-Control") == "no-store"

    query = urlencode({"key": "a+b/c=", "value": value})
    pseudonym = tag("a+b/c=", value)
    assert service.request(f"/pseudonymize?{query}").json == pseudonym.upper()
    for candidate, matches in ((pseudonym.upper(), True), (pseudonym, True), (pseudonym[:-2], False), ("", False)):
        assert service.request(f"/pseudonymize/verify?{query}&pseudonym={candidate}").json is matches


def test_letter_case_does_not_count_as_in_aspnet(service):
    assert service.request("/Pseudo/?INPUT=a").json["pseudonym"] == tag(KEY, "a").upper()


def test_blank_input_is_not_hashed(service):
    assert service.request("/pseudo?input=+").json["pseudonym"] == ""
    assert service.request("/pseudonymize?key=k&value=").json == ""
    assert service.request("/pseudonymize/verify?key=k&value=&pseudonym=").json is False


def test_a_strong_key(service):
    first, second = service.request("/generatestrongkey"), service.request("/generatestrongkey")
    assert first.getheader("Content-Type").startswith("text/plain")
    assert len(base64.b64decode(first.text, validate=True)) == 32
    assert first.text != second.text


def test_a_batch(service):
    values = ["a", None, " ", 12, -3, 4.0, False, 'q"\\\n']
    texts = ["a", None, "", "12", "-3", "4", "false", 'q"\\\n']
    reply = service.request("/v1/pseudonymize", {"values": values})
    assert reply.json["pseudonyms"] == [text and tag(KEY, text) for text in texts]
    assert service.request("/v1/pseudonymize", {"values": []}).json["pseudonyms"] == []


def test_a_batch_with_options_and_a_key(service):
    options = {"normalize": "ssn", "algorithm": "sha512", "length": 20, "prefix": 'é"-'}
    reply = service.request("/v1/pseudonymize", {"values": ["123-45-6789"], "options": options, "key": OWN})
    assert reply.json["pseudonyms"] == ['é"-' + tag(OWN["secret"], "123456789", "sha512")[:20]]


def test_a_large_batch(service):
    values = [f"person {number}" for number in range(10_000)]
    reply = service.request("/v1/pseudonymize", {"values": values})
    assert reply.json["pseudonyms"] == [tag(KEY, value) for value in values]


def test_verify_says_which_key_matched(serve):
    service = serve("--older-key", "env:OLD", ISOMAC_KEY=KEY, OLD="the key of last year")
    found = service.request("/v1/verify", {"value": 7, "pseudonym": tag("the key of last year", "7")}).json
    assert (found["matches"], found["key_index"], found["current_pseudonym"]) == (True, 1, tag(KEY, "7"))
    missed = service.request("/v1/verify", {"value": 8, "pseudonym": tag(KEY, "7")}).json
    assert (missed["matches"], missed["current_pseudonym"]) == (False, None)
    with_own_key = {"value": 7, "pseudonym": tag("the key of last year", "7"), "key": OWN}
    assert service.request("/v1/verify", with_own_key).json["matches"] is False


def test_mac(service):
    expected = tag(OWN["secret"], "hello", "sha1")
    request = {"key": OWN, "message": {"base64": "aGVsbG8="}, "algorithm": "sha1"}
    assert service.request("/v1/mac", request).json == {"tag": expected, "matches": None}
    assert service.request("/v1/mac", {**request, "expect": expected.upper()}).json["matches"] is True
    assert service.request("/v1/mac", {**request, "expect": expected[:-2]}).json["matches"] is False


def test_explain(service):
    request = {"key": OWN, "message": {"text": "hello"}, "tag": tag(OWN["secret"], "hello\n", "sha1")}
    found = service.request("/v1/explain", request).json
    assert found["matched"] is True
    assert "sha1" in found["snippets"]["python"]
    assert service.request("/v1/explain", {**request, "tag": tag("another key", "hello")}).json["matched"] is False


@pytest.mark.parametrize(
    ("path", "body", "status", "code"),
    [
        ("/pseudo?value=Smith", None, 400, "invalid_argument"),
        ("/pseudo?input=Smith&input=Smith", None, 400, "invalid_argument"),
        ("/pseudo?input=Smith%E9", None, 400, "ill_formed_text"),
        ("/pseudonymize?value=Smith", None, 400, "invalid_argument"),
        ("/pseudonymize?key=&value=Smith", None, 400, "empty_key"),
        ("/pseudo/Smith", None, 404, "unknown_operation"),
        ("/v1/pseudonymize", None, 405, "unknown_operation"),
        ("/v1/pseudonymize", b'{"values": ["Smith"', 400, "invalid_argument"),
        ("/v1/pseudonymize", b'{"values": ["Smith\xe9"]}', 400, "ill_formed_text"),
        ("/v1/pseudonymize", {"values": ["Smith\ud800"]}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": "Smith"}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": [["Smith"]]}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": ["Smith", 1.5]}, 400, "invalid_value"),
        ("/v1/pseudonymize", {"values": ["Smith"], "key": None}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": ["a"], "key": "Smith"}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": ["Smith"], "option": {}}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"Smith": "123-45-6789"}, 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": [], "options": {"a`, expected Smith": 1}}, 400, "invalid_argument"),
        ("/v1/explain", {"key": OWN, "message": {"Smith": 1}}, 400, "invalid_argument"),
        ("/v1/explain", {"key": OWN, "scheme": {"Smith": 1}}, 400, "invalid_argument"),
        ("/v1/explain", b'{"headers": {"Smith": }}', 400, "invalid_argument"),
        ("/v1/pseudonymize", {"values": ["Smith"], "options": {"length": 8}}, 400, "invalid_length"),
        ("/v1/pseudonymize", {"values": ["Smith"], "options": {"prefix": "p" * 129}}, 400, "invalid_argument"),
        ("/v1/mac", {"key": OWN, "message": {"text": "Smith"}, "algorithm": "crc"}, 400, "unknown_algorithm"),
    ],
)
def test_a_bad_request_has_a_code_and_repeats_no_value(service, path, body, status, code):
    reply = service.request(path, body)
    assert (reply.status, reply.json["error"]["code"]) == (status, code)
    assert "Smith" not in reply.text


def test_a_bad_value_is_given_by_its_index(service):
    assert service.request("/v1/pseudonymize", {"values": ["a", "b", 0.5]}).json["error"]["index"] == 2


def test_an_unknown_field_is_placed_and_the_known_ones_are_listed(service):
    error = service.request("/v1/pseudonymize", {"values": [], "options": {"steps": "ssn"}}).json["error"]
    assert error["message"].startswith("options: unknown field, expected one of `algorithm`, `normalize`")


@pytest.mark.parametrize("path", ["/v1/mac", "/v1/explain"])
def test_only_the_forms_of_a_message_that_work_are_suggested(service, path):
    error = service.request(path, {"key": OWN, "message": "hello"}).json["error"]
    assert error["message"] == "message: expected one of `text`, `hex`, `base64`"


def test_a_long_id_joins_when_it_is_written_as_a_float(service):
    numbers = [2**53 - 1 - 1_234_567_890_123 * step for step in range(50)]
    reply = service.request("/v1/pseudonymize", {"values": [float(number) for number in numbers]})
    assert reply.json["pseudonyms"] == [tag(KEY, str(number)) for number in numbers]


@pytest.mark.parametrize("number", [2**64, -(2**63) - 1])
def test_an_integer_past_64_bits_is_refused_as_too_large(service, number):
    error = service.request("/v1/pseudonymize", {"values": [2**64 - 1, -(2**63), number]}).json["error"]
    assert (error["code"], error["index"]) == ("invalid_value", 2)
    assert "as a string" in error["message"] and "float" not in error["message"]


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
