"""Runs the built command, and keeps every Azure test on loopback.

Three things stand between a test and a real service. A child process gets only the environment made here, in
which every Azure address is the stand-in's and PATH holds no real `az`. isomac sends nothing off the machine on
behalf of a loopback vault. And this process, where Microsoft's Python client runs, can reach only 127.0.0.1.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import trustme
from stand_in import CLIENT, CLIENT_SECRET, TENANT, StandIn

ROOT = Path(__file__).parents[2]
ISOMAC = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/isomac"


def only_loopback(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host != "127.0.0.1":
            raise RuntimeError(f"a test tried to reach {host}")


sys.addaudithook(only_loopback)


@pytest.fixture
def isomac(tmp_path):
    def run(*arguments, stdin=b"", **environment):
        done = subprocess.run(
            [ISOMAC, *map(str, arguments)], input=stdin, env=environment, cwd=tmp_path, capture_output=True, timeout=60
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        return done

    return run


@pytest.fixture(scope="session")
def authority():
    return trustme.CA()


@pytest.fixture
def vault(authority):
    stand_in = StandIn(authority)
    yield stand_in
    stand_in.close()


@pytest.fixture
def signed_out(vault, authority, tmp_path):
    """An environment with no credential in it."""
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    (tmp_path / "bin").mkdir()
    return {
        "PATH": str(tmp_path / "bin"),
        "SSL_CERT_FILE": str(tmp_path / "ca.pem"),
        "AZURE_AUTHORITY_HOST": vault.url,
        "AZURE_POD_IDENTITY_AUTHORITY_HOST": vault.identity_url,
    }


@pytest.fixture
def signed_in(signed_out):
    return {**signed_out, "AZURE_TENANT_ID": TENANT, "AZURE_CLIENT_ID": CLIENT, "AZURE_CLIENT_SECRET": CLIENT_SECRET}
