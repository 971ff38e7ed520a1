"""The guard in conftest.py. These raise the audit events alone, so nothing is sent even if it is broken."""

import socket
import sys
from types import SimpleNamespace

import pytest

MOCK_SOCKET = SimpleNamespace(family=socket.AF_INET)


def test_the_guard_refuses_all_but_loopback():
    sys.audit("socket.connect", MOCK_SOCKET, ("127.0.0.1", 1))
    with pytest.raises(RuntimeError, match="leave this machine"):
        sys.audit("socket.connect", MOCK_SOCKET, ("not-loopback.invalid", 1))
    with pytest.raises(RuntimeError, match="leave this machine"):
        sys.audit("socket.getaddrinfo", "not-loopback.invalid", 1, 0, 0, 0)
