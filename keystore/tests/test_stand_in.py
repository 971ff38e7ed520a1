"""Holds the stand-in to Microsoft's own Python client, so that it isn't merely what isomac expects."""

import os
from unittest import mock

import pytest
from azure.core.exceptions import ClientAuthenticationError, HttpResponseError, ResourceNotFoundError
from azure.identity import ClientSecretCredential, ManagedIdentityCredential, WorkloadIdentityCredential
from azure.keyvault.secrets import SecretClient
from stand_in import CLIENT, CLIENT_SECRET, FEDERATED_TOKEN, IDENTITY_HEADER, TENANT, vault_error


@pytest.fixture(autouse=True)
def environment(signed_out):
    with mock.patch.dict(os.environ, {**signed_out, "REQUESTS_CA_BUNDLE": signed_out["SSL_CERT_FILE"]}, clear=True):
        yield


def client(vault, credential=None, secret=CLIENT_SECRET):
    credential = credential or ClientSecretCredential(
        TENANT, CLIENT, secret, authority=vault.url, disable_instance_discovery=True
    )
    return SecretClient(vault.url, credential, verify_challenge_resource=False)


def test_challenge_token_and_versions(vault):
    first = vault.set_secret("study", "one", exp=1000, nbf=10)
    second = vault.set_secret("study", "two")
    secrets = client(vault)
    latest = secrets.get_secret("study")
    assert (latest.value, latest.properties.version) == ("two", second)
    assert vault.events == ["challenge", "client-secret", "read by client-secret"]
    expired = secrets.get_secret("study", first)
    assert expired.value == "one"
    assert (expired.properties.not_before.timestamp(), expired.properties.expires_on.timestamp()) == (10, 1000)


def test_errors(vault):
    vault.set_secret("disabled", "one", enabled=False)
    with pytest.raises(ResourceNotFoundError, match="SecretNotFound"):
        client(vault).get_secret("absent")
    with pytest.raises(HttpResponseError, match="SecretDisabled") as refusal:
        client(vault).get_secret("disabled")
    assert refusal.value.status_code == 403
    with pytest.raises(ClientAuthenticationError, match="AADSTS7000215"):
        client(vault, secret="wrong").get_secret("disabled")


def test_throttling_is_retried(vault):
    vault.set_secret("study", "one")
    vault.next_replies = [vault_error(429, "Throttled", headers={"Retry-After": 0})]
    assert client(vault).get_secret("study").value == "one"
    assert vault.events.count("read by client-secret") == 2


def test_workload_identity(vault, tmp_path):
    vault.set_secret("study", "one")
    (tmp_path / "token").write_text(FEDERATED_TOKEN)
    credential = WorkloadIdentityCredential(
        tenant_id=TENANT, client_id=CLIENT, token_file_path=str(tmp_path / "token"), disable_instance_discovery=True
    )
    assert client(vault, credential).get_secret("study").value == "one"
    assert vault.events[-1] == "read by workload-identity"


def test_app_service_identity(vault):
    vault.set_secret("study", "one")
    vault.has_identity = True
    os.environ.update(IDENTITY_ENDPOINT=f"{vault.identity_url}/msi/token", IDENTITY_HEADER=IDENTITY_HEADER)
    assert client(vault, ManagedIdentityCredential()).get_secret("study").value == "one"
    assert vault.events[-1] == "read by app-service"
