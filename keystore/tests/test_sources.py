"""Keys from the environment and from files."""

import hmac

import pytest


def tag(key):
    return hmac.digest(key, b"message", "sha256").hex() + "\n"


@pytest.mark.parametrize(
    ("content", "key_format", "key"),
    [
        (b"secret", "text", b"secret"),
        (b"secret\n", "text", b"secret"),
        (b"\xef\xbb\xbfsecret\r\n", "text", b"secret"),
        ("s\u00e9cret\r\n".encode("utf-16"), "text", "s\u00e9cret".encode()),
        (b" secret \n\n", "text", b" secret \n"),
        (b"\xef\xbb\xbf\xff\n", "raw", b"\xef\xbb\xbf\xff\n"),
        (b"00ff1-0\n", "hex", b"\x00\xff\x10"),
    ],
)
def test_a_file_loses_only_its_mark_and_one_line_ending(isomac, tmp_path, content, key_format, key):
    (tmp_path / "key").write_bytes(content)
    assert isomac("mac", "--text", "message", "--key", "file:key", "--key-format", key_format).stdout == tag(key)


@pytest.mark.parametrize(
    ("content", "key_format", "is_noted"),
    [
        (b"ab\n\n", "text", True),
        (b"ab \r\n", "passphrase", True),
        (b"a b\r\n", "text", False),
        (b" ab\n\n", "hex", False),
    ],
)
def test_white_space_that_counts_is_pointed_out(isomac, tmp_path, content, key_format, is_noted):
    (tmp_path / "key").write_bytes(content)
    done = isomac("mac", "--key", "file:key", "--key-format", key_format)
    assert (done.returncode, "part of the key" in done.stderr) == (0, is_noted)


def test_the_environment_is_taken_as_it_is(isomac):
    assert isomac("mac", "--text", "message", ISOMAC_KEY=" a\n").stdout == tag(b" a\n")
    assert isomac("mac", "--text", "message", "--key", "env:OTHER", ISOMAC_KEY="a", OTHER="b").stdout == tag(b"b")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("hunter2", "a key source is"),
        ("env:hunter2", "without a $"),
        ("env:UNSET", "UNSET is not set"),
        ("file:absent", "file:absent: cannot be read"),
        ("file:latin-1", "use the format raw"),
        ("file:large", "over 1 MiB"),
    ],
)
def test_a_bad_source_names_the_cause_and_not_the_secret(isomac, tmp_path, source, words):
    (tmp_path / "latin-1").write_bytes(b"hunter2\xe9")
    (tmp_path / "large").write_bytes(b"hunter2" * 200_000)
    done = isomac("mac", "--text", "message", "--key", source)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "hunter2" not in done.stderr
