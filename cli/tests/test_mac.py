"""`isomac mac`, key sources and `--version`."""

import hmac
import json
import os
import pty
import subprocess
from pathlib import Path

import pytest
from support import COMMAND, KEY, environment, isomac, refusal


def tag(message, key=KEY, algorithm="sha256"):
    return hmac.new(key, message, algorithm).hexdigest()


def test_text_files_and_standard_input(tmp_path):
    large = bytes(range(256)) * 2000
    (tmp_path / "a").write_bytes(large)
    (tmp_path / "b").write_bytes(b"")
    assert isomac("mac", "--text", "-é").stdout.decode() == tag("-é".encode()) + "\n"
    assert isomac("mac", "-a", "HMACSHA512", stdin=large).stdout.decode() == tag(large, algorithm="sha512") + "\n"
    assert isomac("mac", "a", cwd=tmp_path).stdout.decode() == tag(large) + "\n"
    assert isomac("mac", "a", "b", cwd=tmp_path).stdout.decode() == f"{tag(large)}  a\n{tag(b'')}  b\n"
    assert json.loads(isomac("mac", "--json", "--encoding", "hex-upper").stdout)["tag"] == tag(b"").upper()
    assert "cannot read missing" in refusal("mac", "missing", cwd=tmp_path)


def test_a_name_cannot_start_a_line_of_its_own(tmp_path):
    (tmp_path / "a\nb").touch()
    assert isomac("mac", "a\nb", "a\nb", cwd=tmp_path).stdout.decode() == f"{tag(b'')}  a\ufffdb\n" * 2


def test_waiting_for_a_terminal_is_announced():
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"typed\n\x04")
    done = subprocess.run([COMMAND, "mac"], stdin=terminal, env=environment(), capture_output=True, timeout=120)
    os.close(keyboard)
    os.close(terminal)
    assert done.stdout.decode() == tag(b"typed\n") + "\n"
    assert b"Ctrl-D" in done.stderr
    assert isomac("mac").stderr == b""


def test_expect():
    isomac("mac", "--expect", tag(b"").upper())
    for wrong in ("", tag(b"")[:32], tag(b"x")):
        assert tag(b"").encode() not in isomac("mac", "--expect", wrong, "--json", status=1).stdout


@pytest.mark.parametrize(
    ("content", "key_format", "key"),
    [
        (b"\xef\xbb\xbfabc\r\n", "text", b"abc"),
        (b"abc\n\n", "text", b"abc\n"),
        ("abc\r\n".encode("utf-16"), "text", b"abc"),
        (b"\xef\xbb\xbf\xff\n", "raw", b"\xef\xbb\xbf\xff\n"),
        (b"00ff\n", "hex", b"\x00\xff"),
    ],
)
def test_key_files(tmp_path, content, key_format, key):
    Path(tmp_path, "key").write_bytes(content)
    assert (
        isomac("mac", "--key", f"file:{tmp_path}/key", "--key-format", key_format).stdout.decode()
        == tag(b"", key) + "\n"
    )


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--key", "planted"], "a key source is"),
        (["--key", "env:UNSET"], "UNSET is not set"),
        (["--key", "env:planted"], "without a $"),
        (["--key", "file:planted-secret-0123456789"], "does not exist"),
        (["--key", "file:planted+base64+secret/A1b2="], "does not exist"),
        (["--key", "ini:planted-secret-0123456789"], "does not exist"),
        (["--key-format", "hex"], "not hex"),
        (["--key-format", "planted"], "unknown key format"),
        (["--key", "file:/dev/zero"], "too large"),
    ],
)
def test_bad_keys_are_explained_and_not_repeated(flags, cause):
    assert cause in refusal("mac", *flags)


def test_the_kernel_is_named_and_can_be_forced():
    for kernel in json.loads(isomac("--version", "--json").stdout)["available_kernels"]:
        assert f"(kernel {kernel})" in isomac("--version", env={"ISOMAC_KERNEL": kernel}).stdout.decode()
    assert "this CPU has only" in refusal("table", "--all", stdin=b"a\nb\n", env={"ISOMAC_KERNEL": "neon9"})
