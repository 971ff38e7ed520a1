import hashlib
import hmac

import pytest

import isomac

SECRET = "fakedata"


@pytest.fixture
def key():
    return isomac.Key.passphrase(SECRET)


@pytest.fixture
def p(key):
    return isomac.Pseudonymizer(key)


@pytest.fixture
def expected():
    """The pseudonym of a text under the `key` fixture, by the standard library."""
    digest = hashlib.sha256(SECRET.encode()).digest()
    return lambda text: text and hmac.digest(digest, text.encode(), "sha256").hex()
