import array
import hmac
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import isomac


def test_every_kind_of_message_agrees_with_the_standard_library():
    data = "größe".encode()
    for message in (data, "größe", bytearray(data), memoryview(b"x" + data)[1:], array.array("B", data)):
        assert isomac.hmac(b"key", message) == hmac.digest(b"key", data, "sha256")


def test_long_messages_and_files_cross_their_pieces(tmp_path):
    data = random.Random(1).randbytes(1 << 20) * 16
    for message in (data, data + b"!"):
        (tmp_path / "big").write_bytes(message)
        tag = hmac.digest(b"key", message, "sha256")
        assert isomac.hmac(b"key", message) == isomac.hmac_file(b"key", tmp_path / "big") == tag


def test_a_stream_is_copied_and_read_without_ending():
    first = isomac.Hmac(b"key", "sha512").update("a")
    second = first.copy().update("b")
    assert first.digest() == hmac.digest(b"key", b"a", "sha512")
    assert second.hexdigest() == hmac.digest(b"key", b"ab", "sha512").hex()
    assert first.update("b").verify(second.digest("base64"), encoding="base64")
    assert (first.algorithm, first.digest_size) == ("sha512", 64)


def test_threads_share_a_stream():
    mac, piece = isomac.Hmac(b"key"), b"x" * 100_000
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(mac.update, [piece] * 20))
    assert mac.digest() == hmac.digest(b"key", piece * 20, "sha256")


def test_verify_takes_a_tag_as_bytes_or_text():
    tag = hmac.digest(b"key", b"m", "sha256")
    assert isomac.verify(b"key", b"m", tag)
    assert isomac.verify(b"key", b"m", tag.hex())
    assert isomac.verify(b"key", b"m", tag.hex().encode(), encoding="hex")
    for wrong in (tag[:-1], b"", "", tag.hex().encode(), "\ud800"):
        assert not isomac.verify(b"key", b"m", wrong)


@pytest.mark.parametrize(
    "use", [isomac.Pseudonymizer, isomac.Hmac, isomac.Key.from_bytes, lambda key: isomac.uid(key, "1.2")]
)
def test_a_string_is_never_guessed_to_be_a_key(use):
    with pytest.raises(TypeError) as caught:
        use("env:HIDDEN")
    assert "HIDDEN" not in str(caught.value)


def test_keys_load_from_their_sources(key, tmp_path, monkeypatch):
    (tmp_path / "key").write_text(key.expose().hex() + "\n")
    monkeypatch.setenv("ISOMAC_KEY", "fakedata")
    assert isomac.Key.load(f"file:{tmp_path / 'key'}", "hex").fingerprint == key.fingerprint
    assert isomac.Key.load(format="passphrase").fingerprint == key.fingerprint
    monkeypatch.delenv("ISOMAC_KEY")
    with pytest.raises(isomac.KeyUnavailableError, match="ISOMAC_KEY"):
        isomac.Key.load()


def test_nothing_prints_a_key():
    key = isomac.Key.text("hidden secret")
    assert repr(key) == f"Key({key.fingerprint})"
    for holder in (isomac.Hmac(key), isomac.Pseudonymizer(key.expose(), older_keys=[key.expose()])):
        assert "hidden" not in repr(holder) + repr(getattr(holder, "__dict__", ""))


def test_a_blank_passphrase_cannot_be_laundered_by_a_pickle(key):
    assert pickle.loads(pickle.dumps(key)).fingerprint == key.fingerprint
    with pytest.raises(isomac.InvalidKeyError):
        pickle.dumps(isomac.Key.passphrase(""))


def test_errors_are_typed_and_cross_processes(tmp_path):
    with pytest.raises(OSError, match="absent") as caught:
        isomac.hmac_file(b"key", tmp_path / "absent")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.code, str(copy)) == (isomac.FileError, "io", str(caught.value))


def test_an_array_of_objects_is_neither_a_key_nor_a_message(key):
    addresses = np.array(["a secret"], dtype=object)
    for arguments in ((addresses, b"message"), (key, addresses)):
        with pytest.raises(TypeError):
            isomac.hmac(*arguments)
