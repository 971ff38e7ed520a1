import csv
import json
import os
import subprocess

import pydicom
import pytest
from build import dicom
from formulas import SECRET


class Work:
    """A folder with in/ and out/, and the command under test, which $ISOMAC names."""

    def __init__(self, root):
        self.root, self.input, self.output = root, root / "in", root / "out"
        self.input.mkdir(parents=True)
        self.command = os.environ["ISOMAC"]
        self.environment = {**os.environ, "ISOMAC_KEY": SECRET}

    def add(self, name, content):
        path = self.input / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else dicom(content))
        return path

    def run(self, *arguments, status=0):
        done = subprocess.run(
            [self.command, *map(str, arguments)], cwd=self.root, env=self.environment, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def deidentify(self, *flags):
        return json.loads(self.run("dicom", "deidentify", "in", "out", "--json", *flags).stdout)

    def allowlist(self, links, allowed, *flags):
        for name, content in [("links.csv", links), ("allowed.csv", allowed)]:
            (self.root / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        arguments = ["in", "out", "links.csv", "allowed.csv", "--json", *flags]
        return json.loads(self.run("dicom", "allowlist", *arguments).stdout)

    def report(self):
        with open(self.root / "out-report.csv", newline="", encoding="utf-8") as file:
            return {row["input"]: row for row in csv.DictReader(file)}

    def files(self, folder="out"):
        folder = self.root / folder
        return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    def output_of(self, name):
        row = self.report()[name]
        assert row["status"] != "quarantined", row
        return self.output / row["output"]

    def read(self, name):
        return pydicom.dcmread(self.output_of(name))

    def one(self, content, *flags):
        self.add("one.dcm", content)
        self.deidentify(*flags)
        return self.read("one.dcm")


@pytest.fixture
def work(tmp_path):
    return Work(tmp_path)
