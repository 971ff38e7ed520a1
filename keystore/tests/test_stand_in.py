"""Holds the stand-in to Microsoft's own Python client, so that it isn't merely what isomac expects."""

import os
from unittest import mock

import pytest
from azure.core.exceptions import ClientAuthenticationError, HttpResponseError, ResourceNotFoundError
from azure.identity import ClientSecretCredential, ManagedIdentityCredential, WorkloadIdentityCredential
from azure.keyvault.secrets import SecretClient


@pytest.fixture(autouse=True)
def environment(signed_out):
    with mock.patch.dict(os.environ, {**signed_out, "REQUESTS_CA_BUNDLE": signed_out["SSL_CERT_FILE"]}, clear=True):
        yield


def client(vault, credential=None, secret=None):
    credential = credential or ClientSecretCredential(
        vault.tenant, vault.client, secret or vault.client_secret, authority=vault.url, disable_instance_discovery=True
    )
    return SecretClient(vault.url, credential, verify_challenge_resource=False)


def test_challenge_token_and_versions(vault):
    first = vault.set_secret("study", "one", exp=1000, nbf=10)
    second = vault.set_secret("study", "two")
    secrets = client(vault)
    latest = secrets.get_secret("study")
    assert (latest.value, latest.properties.version) == ("two", second)
    assert vault.ask("events") == ["challenge", "client-secret", "read by client-secret"]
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
    vault.ask("throttle_once")
    assert client(vault).get_secret("study").value == "one"
    assert vault.ask("events").count("read by client-secret") == 2


def test_workload_identity(vault, tmp_path):
    vault.set_secret("study", "one")
    (tmp_path / "token").write_text(vault.federated_token)
    credential = WorkloadIdentityCredential(
        tenant_id=vault.tenant,
        client_id=vault.client,
        token_file_path=str(tmp_path / "token"),
        disable_instance_discovery=True,
    )
    assert client(vault, credential).get_secret("study").value == "one"
    assert vault.ask("events")[-1] == "read by workload-identity"


def test_app_service_identity(vault):
    vault.set_secret("study", "one")
    vault.ask("grant_identity")
    os.environ.update(IDENTITY_ENDPOINT=f"{vault.identity_url}/msi/token", IDENTITY_HEADER=vault.identity_header)
    assert client(vault, ManagedIdentityCredential()).get_secret("study").value == "one"
    assert vault.ask("events")[-1] == "read by app-service"
