import re
import string

import pytest

import isomac
from isomac.compat import HMACHasher

# HMACHasher's published results for the passphrase "fakedata".
SSN = "a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0"
JOHN = "a0c82465bc168bfc72b7e4aab39bfa74debfa4b785f16976eb0248455be03d14"
INI = """[secret]
passphrase = fakedata
[file_paths]
input_file_path: in/people.csv
[configuration]
Has_Header_Row=TRUE
"""


@pytest.fixture
def hasher():
    hasher = HMACHasher()
    hasher.set_passphrase("fakedata")
    return hasher


def test_published_results(hasher):
    assert hasher.hmac_key.hex() == "8f50a1b24abc24aebb1b4b67745f4d8776ffeb5183ad1ebc6296def10e8f3150"
    assert hasher.hash_ssn_value(" 123-45-6789") == hasher.hash_value(message_IN="123456789") == SSN
    assert hasher.hash_name_value("John ") == JOHN


def test_empty_values(hasher, expected):
    assert {hasher.hash_value(""), hasher.hash_value(None, True), hasher.hash_ssn_value("--")} == {""}
    assert hasher.hash_value(" ") == expected(" ")
    assert hasher.hash_value("", allow_empty_string_IN=True) == isomac.hmac(hasher.hmac_key, b"").hex()
    assert hasher.standardize_name(None) is None


@pytest.mark.parametrize("text", [" Straße  d'Or\x1c", "a - b\t\tΣ", "ΟΔΟΣ."])
def test_standardizing_is_as_python_does_it(hasher, text):
    bare = text.translate(dict.fromkeys(map(ord, string.punctuation)))
    assert hasher.standardize_name(text) == hasher.standardize_string(text) == text.upper().strip()
    assert hasher.standardize_ssn(text) == re.sub(" +", " ", bare).strip()
    assert hasher.standardize_string(text, True, convert_to_case_IN="lower") == bare.lower().strip()
    assert HMACHasher.strip_punctuation(text) == bare


def test_no_key_no_result(hasher):
    hasher.set_passphrase("")
    with pytest.raises(isomac.InvalidKeyError):
        hasher.hash_value("a")
    with pytest.raises(AttributeError):
        hasher.hmac_hash_function = "sha512"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_by_its_ini(tmp_path, monkeypatch, expected, encoding):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hashing_configuration.ini").write_text(INI, encoding)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/people.csv").write_text("id,ssn,f,m,l,x\n1,123-45-6789,John,,doe,kept\n")
    hasher = HMACHasher()
    assert hasher.load_configuration_from_ini_file(require_input_file_path_IN=True) == []
    assert hasher.process_file() == []
    written = (tmp_path / "HASHED-people.csv").read_bytes().decode()
    assert written == f"id,ssn,f,m,l,x\r\n1,{SSN},{JOHN},,{expected('DOE')},kept\r\n"


def test_problems_come_back_as_messages(hasher, tmp_path):
    hasher.input_file_path, hasher.output_file_path = tmp_path / "absent.csv", tmp_path / "out.csv"
    assert "absent.csv" in hasher.process_file()[0]
    assert "absent.ini" in hasher.load_configuration_from_ini_file(tmp_path / "absent.ini")[0]
    (tmp_path / "empty.ini").write_text("[secret]\n")
    assert len(hasher.load_configuration_from_ini_file(tmp_path / "empty.ini", True)) == 2
    assert not (tmp_path / "out.csv").exists()
