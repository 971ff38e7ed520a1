import datetime
import hashlib
import hmac

import pytest
from runners.manual import DOCS, program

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


@pytest.fixture
def shifted():
    """A person's shifted date under the `key` fixture, by the published formula on the standard library."""
    extracted = hmac.digest(b"isomac/v1", hashlib.sha256(SECRET.encode()).digest(), "sha256")
    subkey = hmac.digest(extracted, b"date-shift\x01", "sha256")

    def shift(person, date):
        step = int.from_bytes(hmac.digest(subkey, person.encode(), "sha256")[:8], "big") % 730
        return date + datetime.timedelta(step - 365 if step < 365 else step - 364)

    return shift


@pytest.fixture(scope="session")
def django_settings():
    # The tests of query engines run without Django.
    from django.conf import settings

    settings.configure()


@pytest.fixture
def run_page(tmp_path, monkeypatch):
    """Runs the Python blocks of a page of the docs, with their own assertions, and gives their variables."""
    monkeypatch.chdir(tmp_path)

    def run(name):
        variables = {}
        exec(program(DOCS / name, "python"), variables)
        return variables

    return run
