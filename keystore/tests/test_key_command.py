"""isomac key new, inspect, scan and hash."""

import base64
import hmac
import json
import re
import time
import zlib

import pytest

CURRENT = "__________________________________________8AQJJQABBMTESTABCDAAAAAAAA"
DRAFT = "xFLPv3MNBm6q607WSVO0LdzW0frQ3K3fNf-z9jq25QMA----JQQJTESTBAQSAAB6sX_c"


@pytest.mark.parametrize(
    ("options", "pattern"),
    [
        ([], r"[A-Za-z0-9+/]{43}="),
        (["--encoding", "hex"], r"[0-9a-f]{64}"),
        (["--encoding", "hex-grouped"], r"([0-9a-f]{5}-){12}[0-9a-f]{4}"),
        (["--cask", "ACME"], r"[\w-]{43}AQJJQABAAACMEAA[\w-]{6}"),
        (["--cask", "acme", "--kind", "x", "--data", "-eu1"], r"[\w-]{43}AQJJQABBxacme-eu1AA[\w-]{6}"),
        (["--cask", "ACME", "--layout", "draft"], r"[\w-]{43}AJQQJACME[\w-]{12}"),
    ],
)
def test_new_keys_have_their_form_and_differ(isomac, options, pattern):
    first, second = isomac("key", "new", *options), isomac("key", "new", *options)
    assert re.fullmatch(pattern + "\n", first.stdout)
    assert first.stdout[:20] != second.stdout[:20]
    assert first.stderr == ""


def test_a_key_file_is_private_and_usable(isomac, tmp_path):
    done = isomac("key", "new", "-o", "study.key", "--json")
    assert json.loads(done.stdout) == {"file": "study.key"}
    assert (tmp_path / "study.key").stat().st_mode & 0o777 == 0o600
    secret = (tmp_path / "study.key").read_bytes().removesuffix(b"\n")
    assert len(base64.b64decode(secret)) == 32
    tag = isomac("mac", "--key", "file:study.key", "--text", "a").stdout.strip()
    assert tag == hmac.digest(secret, b"a", "sha256").hex()


def test_a_key_file_overwrites_nothing_and_follows_no_link(isomac, tmp_path):
    (tmp_path / "old").write_text("the old key")
    (tmp_path / "link").symlink_to("elsewhere")
    for name in ("old", "link"):
        done = isomac("key", "new", "-o", name)
        assert (done.returncode, done.stdout) == (2, "")
        assert "exists" in done.stderr
    assert (tmp_path / "old").read_text() == "the old key"
    assert not (tmp_path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("options", "warns"),
    [
        (["--layout", "draft", "--data", "ABCD" * 5], False),
        (["--layout", "draft", "--data", "ABCD" * 6], True),
        (["--bits", "512"], True),
    ],
)
def test_a_key_longer_than_the_block_is_warned_of(isomac, options, warns):
    done = isomac("key", "new", "--cask", "ACME", *options)
    assert (len(base64.urlsafe_b64decode(done.stdout)) > 64) == warns
    assert ("block" in done.stderr) == warns


def test_a_new_key_is_dated_now(isomac):
    key = isomac("key", "new", "--cask", "acme").stdout
    found = json.loads(isomac("key", "inspect", "--json", stdin=key.encode()).stdout)
    assert (found["valid"], found["provider"], found["managed_by"]) == (True, "acme", "service")
    assert 0 <= time.time() - found["created_unix"] < 60


def test_inspect_takes_a_key_from_anywhere_and_does_not_show_it(isomac):
    key = "-" + CURRENT[1:]
    for done in (
        isomac("key", "inspect", key),
        isomac("key", "inspect", "-", stdin=f"{key}\r\n".encode("utf-16")),
        isomac("key", "inspect", "--key", "env:K", K=key),
        isomac("key", "inspect", ISOMAC_KEY=key),
    ):
        assert done.returncode == 0
        assert all(part in done.stdout for part in ("TEST", "ABCD", "256 bits", "2025-01-01T00:00:00Z", "user"))
        assert "____" not in done.stdout + done.stderr


def test_inspect_refuses_a_path_and_scan_hides_a_name_that_is_a_key(isomac):
    isomac("key", "new", "--cask", "TEST", "-o", DRAFT)
    isomac("key", "new", "-o", "study.key")
    for place in ("study.key", "file:study.key"):
        assert "use --key SOURCE" in isomac("key", "inspect", place).stderr
    done = isomac("key", "scan", ".")
    assert done.returncode == 1 and DRAFT[:12] not in done.stdout + done.stderr


def test_inspect_says_why_a_key_is_not_cask(isomac):
    done = isomac("key", "inspect", "y" + DRAFT[1:])
    assert done.returncode == 1
    assert "checksum" in done.stdout
    assert DRAFT[1:12] not in done.stdout + done.stderr
    assert isomac("key", "inspect").returncode == 2


def test_scan_reports_places_without_the_secret(isomac, tmp_path):
    (tmp_path / "tree/.hidden").mkdir(parents=True)
    (tmp_path / "tree/.hidden/env").write_text(f"A=1\nKEY={CURRENT}\n")
    (tmp_path / "tree/b.ps1").write_text(f"$k = '{DRAFT}'", encoding="utf-16")
    (tmp_path / "tree/clean").write_text("QJJQ JQQJ")
    (tmp_path / "tree/loop").symlink_to(".")
    done = isomac("key", "scan", "tree")
    assert done.returncode == 1
    lines = done.stdout.splitlines()
    assert [line.split(" ")[0] for line in lines] == ["tree/.hidden/env:2:5:", "tree/b.ps1:1:7:"]
    assert all("provider TEST" in line and "days old" in line for line in lines)
    report = isomac("key", "scan", "tree", "--json").stdout
    assert (json.loads(report)["files"], len(json.loads(report)["findings"])) == (3, 2)
    for key in (CURRENT, DRAFT):
        assert key[:6] not in done.stdout + done.stderr + report


def test_scan_streams_standard_input(isomac):
    done = isomac("key", "scan", stdin=b"filler\n" * 100_000 + DRAFT.encode())
    assert (done.returncode, done.stdout.split(" ")[0]) == (1, "-:100001:1:")
    assert isomac("key", "scan", "-", stdin=b"nothing").returncode == 0


def test_a_scan_that_could_not_read_everything_is_not_clean(isomac):
    done = isomac("key", "scan", "absent", DRAFT, f"keys/{DRAFT}.txt", "a\x1b[2J")
    assert done.returncode == 2
    assert "\x1b" not in done.stderr
    assert "cannot read absent" in done.stderr
    assert DRAFT not in done.stderr


def test_hash_and_its_check(isomac):
    text = isomac("key", "hash", stdin=b"tenant-42", ISOMAC_KEY=DRAFT).stdout.strip()
    hashed = base64.urlsafe_b64decode(text)
    assert hashed[:32] == hmac.digest(base64.urlsafe_b64decode(DRAFT), b"tenant-42", "sha256")
    assert int.from_bytes(hashed[-4:], "little") == zlib.crc32(hashed[:-4])
    for message, status in (("tenant-42", 0), ("tenant-43", 1)):
        assert isomac("key", "hash", "--text", message, "--expect", text, ISOMAC_KEY=DRAFT).returncode == status
    assert isomac("key", "hash", "--text", "a", ISOMAC_KEY=CURRENT).returncode == 2
