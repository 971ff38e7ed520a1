"""Starts the built command's service on loopback."""

import http.client
import json
import os
import subprocess
from pathlib import Path

import pytest

ISOMAC = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[3] / "target")) / "debug/isomac"
KEY = "c2VydmljZSBrZXksIHRoaXJ0eS10d28gYnl0ZXMhISE="
TOKEN = "the-token-of-the-service"


class Service:
    def __init__(self, *options, listen="127.0.0.1:0", **environment):
        command = [ISOMAC, "serve", "--json", "--listen", listen, *map(str, options)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self.process = subprocess.Popen(command, env=environment, text=True, **pipes)
        announcement = self.process.stdout.readline()
        self.port = int(json.loads(announcement)["url"].rpartition(":")[2]) if announcement else None
        self.url = f"http://127.0.0.1:{self.port}"

    def request(self, path, body=None, headers=None):
        """Sends a GET, or a POST of `body` as JSON. The reply gains `text`, and `json` if it is that."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        if body is None:
            connection.request("GET", path, headers=headers or {})
        else:
            content = json.dumps(body) if isinstance(body, dict) else body
            connection.request("POST", path, content, {"Content-Type": "application/json", **(headers or {})})
        reply = connection.getresponse()
        reply.text = reply.read().decode()
        reply.json = json.loads(reply.text) if "json" in reply.getheader("Content-Type") else None
        connection.close()
        return reply

    def stop(self):
        """Returns all that it logged."""
        self.process.terminate()
        return "".join(self.process.communicate(timeout=30))


@pytest.fixture
def serve():
    started = []

    def start(*options, **settings):
        started.append(Service(*options, **settings))
        return started[-1]

    yield start
    for service in started:
        service.process.kill()
        service.process.wait()


@pytest.fixture(scope="session")
def service():
    """A service with the key KEY and the default limits."""
    shared = Service(ISOMAC_KEY=KEY)
    yield shared
    shared.stop()
