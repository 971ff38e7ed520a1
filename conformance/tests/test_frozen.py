"""What users have stored must mean the same in every release. Never change these files: add a v2 beside them."""

import hashlib

from support import ROOT, isomac

FROZEN = ROOT / "conformance" / "frozen"


def test_the_frozen_files_are_untouched():
    paths = [
        ROOT / "conformance/vectors/frozen-v1.json",
        ROOT / "conformance/unicode.json",
        *sorted(FROZEN.glob("v1*")),
    ]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    assert digest == "7928f63891fbd8d77af70fd6be861ea6cfbe7b95555edf3fe71dbac5850c24c9"


def test_a_rules_file_gives_what_it_gave():
    done = isomac("table", FROZEN / "v1.csv", "--rules", FROZEN / "v1.toml", env={"SECRET": "fakedata"})
    assert done.stdout == (FROZEN / "v1-expected.csv").read_bytes()
