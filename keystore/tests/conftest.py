"""Starts the stand-in, and keeps every Azure test on loopback.

Three things stand between a test and a real service. A child process gets only the environment made here, in
which every Azure address is the stand-in's and PATH holds no real `az`. isomac sends nothing off the machine on
behalf of a loopback vault. And this process, where Microsoft's Python client runs, can reach only 127.0.0.1.
"""

import os
import sys
from pathlib import Path

import pytest
from stand_in import StandIn

ROOT = Path(__file__).parents[2]
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug"


def only_loopback(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host != "127.0.0.1":
            raise RuntimeError(f"a test tried to reach {host}")


sys.addaudithook(only_loopback)


@pytest.fixture
def vault():
    stand_in = StandIn(BUILT / "isomac-stand-in-vault")
    yield stand_in
    stand_in.close()


@pytest.fixture
def signed_out(vault, tmp_path):
    """An environment with no credential in it."""
    (tmp_path / "ca.pem").write_text(vault.authority)
    (tmp_path / "bin").mkdir()
    return {
        "PATH": str(tmp_path / "bin"),
        "SSL_CERT_FILE": str(tmp_path / "ca.pem"),
        "AZURE_AUTHORITY_HOST": vault.url,
        "AZURE_POD_IDENTITY_AUTHORITY_HOST": vault.identity_url,
    }


@pytest.fixture
def signed_in(vault, signed_out):
    return {
        **signed_out,
        "AZURE_TENANT_ID": vault.tenant,
        "AZURE_CLIENT_ID": vault.client,
        "AZURE_CLIENT_SECRET": vault.client_secret,
    }
