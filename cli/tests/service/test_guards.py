"""Start-up, the key's secrecy, who may ask, and what is logged."""

import pytest
from conftest import KEY, TOKEN

OWN = {"secret": "a caller's key"}
BODIES = {
    "/v1/pseudonymize": {"values": ["a"]},
    "/v1/verify": {"value": "a", "pseudonym": "00"},
    "/v1/mac": {"message": {"text": "a"}},
    "/v1/explain": {"message": {"text": "a"}, "tag": "00" * 32},
}
QUERIES = ["/pseudo?input=a", "/pseudonymize?key=k&value=a", "/pseudonymize/verify?key=k&value=a&pseudonym=0"]


@pytest.mark.parametrize(
    ("options", "settings", "words"),
    [
        (["--key", "env:UNSET"], {}, "UNSET is not set"),
        ([], {"ISOMAC_KEY": ""}, "empty or blank"),
        (["--key-format", "hex"], {}, "ISOMAC_KEY is not set"),
        (["--older-key", "env:UNSET"], {"ISOMAC_KEY": KEY}, "--older-key"),
        ([], {"listen": "0.0.0.0:0"}, "needs a bearer token"),
        ([], {"listen": "8080"}, "an address and a port"),
        ([], {"ISOMAC_TOKEN": "short"}, "16 or more"),
        (["--key-format", "passphrase"], {"ISOMAC_KEY": KEY, "ISOMAC_TOKEN": KEY}, "the token is the key"),
    ],
)
def test_it_does_not_start_on_bad_settings(serve, options, settings, words):
    service = serve(*options, **settings)
    assert service.port is None
    assert service.process.wait() == 2
    assert words in service.process.stderr.read()


def test_the_token_cannot_be_the_passphrase_of_an_ini_file(serve, tmp_path):
    (tmp_path / "a.ini").write_text(f"[secret]\npassphrase = {TOKEN}\n")
    service = serve("--key", f"ini:{tmp_path}/a.ini", ISOMAC_TOKEN=TOKEN)
    assert service.port is None
    assert "the token is the key" in service.process.stderr.read()


def test_a_port_in_use(serve, service):
    second = serve(listen=f"127.0.0.1:{service.port}")
    assert second.process.wait() == 2
    assert "cannot listen" in second.process.stderr.read()


def test_with_no_key_only_requests_that_bring_one_work(serve):
    service = serve()
    assert service.request("/health").json["has_key"] is False
    for reply in (service.request("/pseudo?input=Smith"), service.request("/v1/pseudonymize", {"values": ["Smith"]})):
        assert (reply.status, reply.json["error"]["code"]) == (503, "key_unavailable")
        assert "Smith" not in reply.text
    assert service.request("/pseudonymize?key=k&value=a").status == 200
    assert service.request("/v1/pseudonymize", {"values": ["a"], "key": OWN}).status == 200


@pytest.mark.parametrize("path", BODIES)
def test_a_request_cannot_name_a_key_source_or_a_handle(service, path):
    assert service.request(path, {**BODIES[path], "key": OWN}).status == 200
    for key in ({"source": "env:ISOMAC_KEY"}, {"handle": 0}, {**OWN, "source": "env:ISOMAC_KEY"}):
        reply = service.request(path, {**BODIES[path], "key": key})
        assert reply.status == 400
        assert "unknown field" in reply.text


@pytest.mark.parametrize("path", ["/v1/mac", "/v1/explain"])
def test_the_services_key_serves_pseudonyms_alone(service, path):
    assert "missing field `key`" in service.request(path, BODIES[path]).text


def test_no_route_reveals_the_key(service):
    replies = [service.request(path) for path in [*QUERIES, "/", "/health", "/openapi.json", "/generatestrongkey"]]
    replies += [service.request(path, body) for path, body in BODIES.items()]
    assert not any(KEY[:12] in reply.text for reply in replies)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:9"}, 200),
        ({"Host": "[::1]:9"}, 200),
        ({"Host": "localhost:9", "Origin": "http://localhost:9", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example"}, 403),
        ({"Host": ""}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_host_and_origin(service, headers, status):
    reply = service.request("/pseudo?input=a", headers=headers)
    assert reply.status == status
    assert reply.getheader("Access-Control-Allow-Origin") is None


def test_a_link_from_another_site_opens_the_page(service):
    assert service.request("/", headers={"Sec-Fetch-Site": "cross-site"}).status == 200


def test_an_allowed_host(serve):
    service = serve("--allow-host", "keys.example")
    assert service.request("/health", headers={"Host": "KEYS.example", "Origin": "https://keys.example"}).status == 200
    assert service.request("/health", headers={"Host": "other.example"}).status == 403


def test_a_post_must_be_json(service):
    assert service.request("/v1/pseudonymize", {"values": []}, {"Content-Type": "text/plain"}).status == 415


def test_the_token_guards_every_route_that_computes(serve):
    service = serve(listen="0.0.0.0:0", ISOMAC_KEY=KEY, ISOMAC_TOKEN=TOKEN)
    requests = [(path, None) for path in [*QUERIES, "/generatestrongkey", "/PSEUDO/?input=a"]]
    requests += [(path, {**body, "key": OWN}) for path, body in BODIES.items()]
    for path, body in requests:
        for wrong in ({}, {"Authorization": f"Bearer {TOKEN[:-1]}"}, {"Authorization": f"Basic {TOKEN}"}):
            reply = service.request(path, body, wrong)
            assert (reply.status, reply.getheader("WWW-Authenticate")) == (401, "Bearer")
        assert service.request(path, body, {"Authorization": f"bearer {TOKEN}", "Host": "any.example"}).status == 200
    assert [service.request(path).status for path in ("/", "/docs", "/health")] == [200] * 3


def test_logs_hold_no_query_value_or_key(serve):
    service = serve("--log-requests", ISOMAC_KEY=KEY, ISOMAC_TOKEN=TOKEN)
    headers = {"Authorization": f"Bearer {TOKEN}"}
    for path in ("/pseudo?input=Smith", "/pseudonymize?key=Smith&value=Smith", "/Smith"):
        service.request(path, headers=headers)
    service.request("/v1/pseudonymize", {"values": "Smith"}, headers)
    log = service.stop()
    assert all(line in log for line in ("/pseudo 200", "/pseudonymize 200", "(no route) 404", "/v1/pseudonymize 400"))
    assert not any(secret in log for secret in ("Smith", KEY, TOKEN))
