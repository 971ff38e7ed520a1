"""Drives the stand-in for Azure, which is the crate in stand-in/, as a child process."""

import json
import subprocess


class StandIn:
    """Its attributes are the addresses and credentials that the process announces."""

    def __init__(self, program):
        self._process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        vars(self).update(json.loads(self._process.stdout.readline()))

    def close(self):
        self._process.communicate(timeout=30)

    def ask(self, *command):
        print(json.dumps(command), file=self._process.stdin, flush=True)
        return json.loads(self._process.stdout.readline())

    def set_secret(self, name, value, **attributes):
        """Adds a version, and returns it."""
        return self.ask("set_secret", name, value, attributes)
