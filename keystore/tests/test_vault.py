"""Azure Key Vault as a key source, over HTTPS against the stand-in."""

import hmac
import json
import shutil
import time

import pytest
import trustme
from stand_in import (
    CLIENT,
    CLIENT_SECRET,
    FEDERATED_TOKEN,
    HANG,
    IDENTITY_HEADER,
    RESOURCE,
    TOKEN_PREFIX,
    vault_error,
)

SECRET = "c2VjcmV0IG9mIHRoZSBzdHVkeSwgMzIgYnl0ZXMgbG9uZw=="
READ = "read by client-secret"


def tag(key=SECRET):
    return hmac.digest(key.encode(), b"message", "sha256").hex() + "\n"


@pytest.fixture
def mac(isomac, vault):
    """Computes a tag under the secret at `path` of the stand-in, and checks that nothing leaks."""

    def run(environment, path="secrets/study", *options):
        done = isomac("mac", "--text", "message", "--key", f"{vault.url}/{path}", *options, **environment)
        for secret in (SECRET, CLIENT_SECRET, FEDERATED_TOKEN, TOKEN_PREFIX):
            assert secret not in done.stdout + done.stderr
        return done

    return run


@pytest.fixture(autouse=True)
def version(vault):
    return vault.set_secret("study", SECRET)


def assert_refused(done, *words):
    assert (done.returncode, done.stdout) == (2, "")
    for word in words:
        assert word in done.stderr


def install_az(directory, body):
    (directory / "bin/az").write_text(f"#!/bin/sh\n{body}\n")
    (directory / "bin/az").chmod(0o755)


def install_signed_in_az(directory):
    token = json.dumps({"accessToken": TOKEN_PREFIX + "cli", "expires_on": 4102444800, "tokenType": "Bearer"})
    # It reads standard input, which must not be the user's.
    install_az(directory, f"read -r _; echo \"$@\" >'{directory}/az-arguments'; echo '{token}'")


def test_the_latest_version_is_fetched_once_and_named(mac, vault, signed_in):
    latest = vault.set_secret("study", "the second version")
    done = mac(signed_in)
    assert done.stdout == tag("the second version")
    assert f"{vault.url}/secrets/study/{latest}" in done.stderr
    assert vault.events == ["challenge", "client-secret", READ]


def test_explain_names_the_version_too(isomac, vault, version, signed_in):
    arguments = ["--text", "message", "--expect", tag().strip(), "--key", f"{vault.url}/secrets/study", "--json"]
    (hint,) = json.loads(isomac("explain", *arguments, **signed_in).stdout)["hints"]
    assert f"{vault.url}/secrets/study/{version}" in hint


def test_a_pinned_version_outlasts_a_rotation(mac, vault, version, signed_in):
    vault.set_secret("study", "the second version")
    done = mac(signed_in, f"secrets/study/{version}")
    assert (done.stdout, done.stderr) == (tag(), "")


def test_the_key_format_applies(mac, signed_in):
    assert mac(signed_in, "secrets/study/", "--key-format", "base64").stdout == tag(
        "secret of the study, 32 bytes long"
    )


def test_a_final_line_break_is_kept_and_pointed_out(mac, vault, signed_in):
    vault.set_secret("study", SECRET + "\n")
    done = mac(signed_in)
    assert done.stdout == tag(SECRET + "\n")
    assert "ends with a line break" in done.stderr


def test_credentials_in_order(mac, vault, signed_in, tmp_path):
    (tmp_path / "token").write_text(FEDERATED_TOKEN)
    install_signed_in_az(tmp_path)
    vault.has_identity = True
    environment = {
        **signed_in,
        "AZURE_FEDERATED_TOKEN_FILE": str(tmp_path / "token"),
        "IDENTITY_ENDPOINT": f"{vault.identity_url}/msi/token",
        "IDENTITY_HEADER": IDENTITY_HEADER,
    }

    def reader(**more):
        assert mac({**environment, **more}).stdout == tag()
        return vault.events[-1].removeprefix("read by ")

    assert reader(ISOMAC_AZURE_CREDENTIAL="workload-identity") == "workload-identity"
    assert reader(ISOMAC_AZURE_CREDENTIAL="managed-identity") == "app-service"
    assert reader(ISOMAC_AZURE_CREDENTIAL="cli") == "cli"
    assert f"--scope {RESOURCE}/.default" in (tmp_path / "az-arguments").read_text()
    assert reader() == "client-secret"
    environment["AZURE_CLIENT_SECRET"] = ""
    assert reader() == "workload-identity"
    del environment["AZURE_FEDERATED_TOKEN_FILE"]
    assert reader() == "app-service"
    del environment["IDENTITY_ENDPOINT"]
    assert reader() == "virtual-machine"
    assert vault.identity_queries[-1]["client_id"] == CLIENT
    vault.has_identity = False
    assert reader() == "cli"


def test_the_azure_cli_leaves_standard_input_alone(isomac, vault, signed_out, tmp_path):
    install_signed_in_az(tmp_path)
    assert isomac("mac", "--key", f"{vault.url}/secrets/study", stdin=b"message", **signed_out).stdout == tag()


def test_with_no_credential_each_one_says_what_to_do(mac, signed_out):
    assert_refused(mac(signed_out), "Identity not found", "az not found", "az login", "AZURE_CLIENT_SECRET")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"AZURE_CLIENT_SECRET": "wrong"}, "AADSTS7000215"),
        ({"AZURE_TENANT_ID": ""}, "AZURE_TENANT_ID is not set"),
        ({"AZURE_CLIENT_SECRET": "", "AZURE_FEDERATED_TOKEN_FILE": "absent"}, "federated token"),
        ({"ISOMAC_AZURE_CREDENTIAL": "browser"}, "client-secret, workload-identity, managed-identity, cli"),
        ({"ISOMAC_AZURE_TIMEOUT": "soon"}, "ISOMAC_AZURE_TIMEOUT must be"),
    ],
)
def test_a_broken_setting_is_not_passed_over(mac, vault, signed_in, change, words):
    vault.has_identity = True
    assert_refused(mac({**signed_in, **change}), words)
    assert "virtual-machine" not in vault.events


@pytest.mark.parametrize(
    ("attributes", "words"),
    [
        ({"enabled": False}, "enable this version"),
        ({"exp": 1700000000}, "expired at 2023-11-14T22:13:20Z"),
        ({"nbf": 4102444800}, "not valid before 2100-01-01T00:00:00Z"),
    ],
)
def test_a_secret_out_of_force_is_refused(mac, vault, signed_in, attributes, words):
    vault.set_secret("study", SECRET, **attributes)
    assert_refused(mac(signed_in), words)


def test_a_secret_within_its_dates_is_used(mac, vault, signed_in):
    vault.set_secret("study", SECRET, nbf=1700000000, exp=4102444800)
    assert mac(signed_in).stdout == tag()


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (vault_error(403, "Forbidden", "ForbiddenByRbac"), "Key Vault Secrets User"),
        (vault_error(403, "Forbidden", "ForbiddenByFirewall"), "network rules"),
        (vault_error(404, "SecretNotFound"), "check the secret's name"),
        (vault_error(429, "Throttled", headers={"Retry-After": 3600}), "throttling"),
        ((302, {}, {"Location": "/secrets/study?api-version=7.6"}), "HTTP 302"),
        ((200, {"attributes": {}}, {}), "no value"),
        ((200, {"value": SECRET}, {}), "which version"),
        ((200, {"value": SECRET, "attributes": {"enabled": False}}, {}), "disabled"),
        ((200, {"attributes": SECRET}, {}), "documented form"),
    ],
)
def test_a_lasting_failure_says_what_to_do_and_is_not_retried(mac, vault, signed_in, reply, words):
    vault.next_replies = [reply]
    assert_refused(mac(signed_in), words)
    assert vault.events.count(READ) == 1


def test_another_version_than_the_pinned_one_is_refused(mac, vault, version, signed_in):
    other = vault.set_secret("study", "the second version")
    vault.next_replies = [(200, vault.secrets["study"][other], {})]
    assert_refused(mac(signed_in, f"secrets/study/{version}"), f"version {other} instead")


def test_a_refused_token(mac, vault, signed_in):
    vault.accepts_tokens = False
    assert_refused(mac(signed_in), "HTTP 401", "tenant")


def test_throttling_is_waited_out(mac, vault, signed_in):
    vault.next_replies = [vault_error(429, "Throttled"), vault_error(503, "Unavailable", headers={"Retry-After": 0})]
    start = time.monotonic()
    assert mac(signed_in).stdout == tag()
    assert time.monotonic() - start >= 1
    assert vault.events.count(READ) == 3


def test_retries_end(mac, vault, signed_in):
    vault.next_replies = [vault_error(429, "Throttled", headers={"x-ms-retry-after-ms": 1})] * 10
    assert_refused(mac(signed_in), "throttling")
    assert vault.events.count(READ) == 6


def test_one_hang_is_retried(mac, vault, signed_in):
    vault.next_replies = [HANG]
    assert mac({**signed_in, "ISOMAC_AZURE_TIMEOUT": "8"}).stdout == tag()
    assert vault.events.count(READ) == 2


def test_a_vault_that_hangs_times_out(mac, vault, signed_in):
    vault.next_replies = [HANG] * 3
    assert_refused(mac({**signed_in, "ISOMAC_AZURE_TIMEOUT": "3"}), "did not answer", "ISOMAC_AZURE_TIMEOUT")


def test_an_azure_cli_that_hangs_times_out(mac, signed_out, tmp_path):
    install_az(tmp_path, f"exec {shutil.which('sleep')} 6")
    settings = {"ISOMAC_AZURE_CREDENTIAL": "cli", "ISOMAC_AZURE_TIMEOUT": "3"}
    assert_refused(mac({**signed_out, **settings}), "did not finish in time")


def test_an_untrusted_certificate_gets_no_request(mac, vault, signed_in):
    trustme.CA().cert_pem.write_to_path(signed_in["SSL_CERT_FILE"])
    assert_refused(mac(signed_in), "no trusted connection", "SSL_CERT_FILE")
    assert vault.events == []


@pytest.mark.parametrize(
    "path",
    ["", "secrets", "keys/study", "secrets/a_b", "secrets/study/1", f"secrets/study?sig={SECRET}", "secrets/../x"],
)
def test_a_malformed_address_sends_nothing(mac, vault, signed_in, path):
    assert_refused(mac(signed_in, path), "vault's secret")
    assert vault.events == []


def test_plain_http_is_refused(isomac, vault, signed_in):
    assert_refused(isomac("mac", "--key", f"{vault.identity_url}/secrets/study", **signed_in), "https://")
    assert vault.events == []


def test_the_service_does_not_start_without_its_key(isomac, vault, signed_in):
    done = isomac("serve", "--listen", "127.0.0.1:0", "--key", f"{vault.url}/secrets/absent", **signed_in)
    assert_refused(done, "SecretNotFound")
    assert "listening" not in done.stderr
