"""Keeps the vendors' libraries off the network, and makes the property tests repeatable."""

import ipaddress
import os
import socket
import sys

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def is_loopback(host):
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def refuse_other_hosts(event, arguments):
    """An audit hook runs before the call that it hears of, and unlike a patch it cannot be imported around."""
    if event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    elif event in ("socket.connect", "socket.sendto", "socket.sendmsg"):
        host = arguments[1][0] if arguments[0].family in (socket.AF_INET, socket.AF_INET6) else None
    else:
        return
    if not is_loopback(host):
        raise RuntimeError(f"a test tried to leave this machine, by {event}")


sys.addaudithook(refuse_other_hosts)

# A proxy on this machine would carry a request past the guard.
for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
    del os.environ[name]
