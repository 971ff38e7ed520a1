"""Writes the vectors of new keys, CASK, scanning and rotation.

Results are the CASK project's published ones, or come from the standard library by way of the small
implementation here, which must reproduce those. Run it with conformance/oracles on PYTHONPATH.
"""

from __future__ import annotations

import base64
import hashlib
import hmac
import string
import textwrap
import zlib
from collections.abc import Iterator
from datetime import datetime, timezone
from typing import Any

import formulas
from base import Case, error, write

SYMBOLS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "-_"
CURRENT = "__________________________________________8AQJJQABBMTESTABCDAAAAAAAA"
DRAFT = "xFLPv3MNBm6q607WSVO0LdzW0frQ3K3fNf-z9jq25QMA----JQQJTESTBAQSAAB6sX_c"
DRAFT_OF_ONES = "AQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEAABCDJQQJTESTAAAAAADbTNAf"
HASH = "kIn1KAwUqd9JA3krJXuCDB1xvoXJBbC8IuAeaqhneasA----5Fwj_iLe-F84hlOsJQQJTESTBAQRHABzvypD"
C3IDS = {
    "Hello world": "C3IDnw4dY6uIibYownZw",
    "y_-KPF3BQb2-VHZeqrp28c6dgiL9y7H9TRJmQ5jJe9OvJQQJTESTBAU4AAB5mIhC": "C3IDKx9aukbRgOnPEyeu",
}
RANDOM = hashlib.sha512(b"isomac").digest()


def unix(time: str) -> int:
    return int(datetime.fromisoformat(time + "+00:00").timestamp())


NOW = unix("2026-03-14T15:09:26")


def encode(data: bytes) -> str:
    return base64.urlsafe_b64encode(data + bytes(-len(data) % 3)).decode()


def decode(text: str) -> bytes:
    return base64.urlsafe_b64decode(text)


def stamp(now: int, first_year: int) -> str:
    year, month, day, *clock = datetime.fromtimestamp(now, timezone.utc).timetuple()[:6]
    return "".join(SYMBOLS[field] for field in (year - first_year, month - 1, day - 1, *clock))


def current_key(secret: bytes, provider: str, data: str = "", kind: str = "A", now: int = NOW) -> str:
    sizes = SYMBOLS[len(secret) // 32] + SYMBOLS[len(data) // 4]
    return f"{encode(secret)}QJJQA{sizes}{kind}{provider}{data}AA{stamp(now, 2025)}"


def checksummed(body: bytes) -> str:
    return encode(body + zlib.crc32(body).to_bytes(4, "little"))


def draft(front: bytes, provider: str, kind: int, now: int) -> str:
    return checksummed(front + b"\x25\x04\x09" + decode(provider + stamp(now, 2024)[:4]) + bytes([kind, 0]))


def draft_key(secret: bytes, provider: str, data: str = "", now: int = NOW) -> str:
    return draft(secret + b"\0" + decode(data), provider, 0, now)


def c3id_bytes(text: str) -> bytes:
    return hashlib.sha256(b"C3ID" + hashlib.sha256(text.encode()).digest()).digest()[:12]


def c3id(text: str) -> str:
    return "C3ID" + base64.b64encode(c3id_bytes(text)).decode()


def draft_hash(key: str, message: bytes, algorithm: str = "sha256", now: int = NOW) -> str:
    tag = hmac.digest(decode(key), message, algorithm)
    padding, kind = (b"\0", 0x1C) if algorithm == "sha256" else (b"", 0x20)
    return draft(tag + padding + decode(key)[33:-15] + c3id_bytes(key), key[-16:-12], kind, now)


def check_against_published() -> None:
    assert current_key(b"\xff" * 32, "TEST", "ABCD", "M", unix("2025-01-01T00:00:00")) == CURRENT
    assert draft_key(b"\x01" * 32, "TEST", "ABCD", unix("2024-01-01T00:00:00")) == DRAFT_OF_ONES
    assert draft_key(decode(DRAFT)[:32], "TEST", "----", unix("2025-01-17T18:00:00")) == DRAFT
    assert draft(decode(HASH)[:-15], "TEST", 0x1C, unix("2025-01-17T17:00:00")) == HASH
    assert all(c3id(text) == published for text, published in C3IDS.items())


def case(name: str, operation: str, result: Any, **given: Any) -> Case:
    return {"name": name, "operation": operation, "input": given, "result": result}


def plain_cases() -> Iterator[Case]:
    secret, random = RANDOM[:32], {"hex": RANDOM[:32].hex()}
    yield case("a new key is base64", "key_new", base64.b64encode(secret).decode(), random=random)
    for encoding, text in {"hex": secret.hex(), "hex-grouped": "-".join(textwrap.wrap(secret.hex(), 5))}.items():
        yield case(f"a new key in {encoding}", "key_new", text, encoding=encoding, random=random)
    yield error("a new key in no known encoding", "unknown_encoding", "key_new", encoding="words")
    yield error("a new key from too few bytes", "invalid_argument", "key_new", random={"hex": "00"})


def generate_cases() -> Iterator[Case]:
    def new(name: str, secret: bytes, result: dict[str, Any], now: int = NOW, **given: Any) -> Case:
        return case(name, "cask_new", result, **{"provider": "TEST", **given}, random={"hex": secret.hex()}, now=now)

    short = RANDOM[:32]
    first_day = unix("2025-01-01T00:00:00")
    yield new("published current key", b"\xff" * 32, {"secret": CURRENT}, first_day, data="ABCD", kind="M")
    first_day = unix("2024-01-01T00:00:00")
    yield new("published draft key", b"\x01" * 32, {"secret": DRAFT_OF_ONES}, first_day, data="ABCD", layout="draft")
    defaults = {"secret": current_key(short, "TEST"), "layout": "current", "kind": "A", "bits": 256, "warnings": []}
    yield new("the defaults", short, defaults)
    for secret in (short, RANDOM):
        for data in ("", "da_-" * 10):
            result: dict[str, Any] = {"secret": current_key(secret, "acme", data), "bits": len(secret) * 8}
            name = f"{len(secret) * 8} bits with {len(data)} of data"
            yield new(name, secret, result, provider="acme", data=data, bits=len(secret) * 8)
    for data in ("", "JQQJ" * 5, "QJJQ" * 8):
        key = draft_key(short, "TEST", data)
        result = {"secret": key, "created": "2026-03-14T15:00:00Z", "c3id": c3id(key), "kind": None}
        if len(decode(key)) <= 64:
            result["warnings"] = []
        yield new(f"a draft with {len(data)} of data", short, result, layout="draft", data=data)
    for time in ("2028-02-29T23:59:59", "2088-12-31T23:59:59"):
        result = {"secret": current_key(short, "TEST", now=unix(time)), "created": time + "Z"}
        yield new(f"made at {time}", short, result, unix(time))
    refused: dict[str, dict[str, Any]] = {
        "a short provider": {"provider": "ABC"},
        "a provider outside base64url": {"provider": "AB+C"},
        "a provider of four bytes but two letters": {"provider": "éé"},
        "data that is not in fours": {"data": "ABC"},
        "too much data": {"data": "ABCD" * 11},
        "too much data for a draft": {"data": "ABCD" * 9, "layout": "draft"},
        "a kind outside base64url": {"kind": "="},
        "a kind in a draft": {"kind": "A", "layout": "draft"},
        "384 bits": {"bits": 384},
        "512 bits in a draft": {"bits": 512, "layout": "draft"},
        "an unknown layout": {"layout": "final"},
        "a year too early": {"now": unix("2024-12-31T23:59:59")},
        "a year too late": {"now": unix("2089-01-01T00:00:00")},
        "too few random bytes": {"random": {"hex": "00"}},
    }
    for name, given in refused.items():
        yield error(name, "invalid_argument", "cask_new", **{"provider": "TEST", **given})


def inspect_cases() -> Iterator[Case]:
    published = {
        CURRENT: {"layout": "current", "role": "key", "data": "ABCD", "kind": "M", "created": "2025-01-01T00:00:00Z"},
        DRAFT: {"layout": "draft", "role": "key", "data": "----", "created": "2025-01-17T18:00:00Z"},
        HASH: {"layout": "draft", "role": "hash", "c3id": "C3ID5Fwj/iLe+F84hlOs", "created": "2025-01-17T17:00:00Z"},
    }
    for text, fields in published.items():
        name, created = f"published {fields['layout']} {fields['role']}", unix(fields["created"][:-1])
        common = {"provider": "TEST", "bits": 256, "managed_by": "user", "created_unix": created}
        derived = {"age_seconds": NOW - created, "fingerprint": formulas.fingerprint(text.encode())}
        yield case(f"inspect the {name}", "cask_inspect", {**fields, **common, **derived}, text=text, now=NOW)
        yield case(f"the {name} is valid", "cask_valid", True, text=text)
    for provider, manager in {"AB-1": "user", "ab_1": "service", "Acme": None, "1234": None}.items():
        key = current_key(RANDOM[:32], provider)
        yield case(f"who manages {provider}", "cask_inspect", {"managed_by": manager}, text=key, now=NOW)
    for text, expected in C3IDS.items():
        yield case(f"published C3ID of {text[:11]}", "cask_c3id", expected, text=text)
    yield case("C3ID of text outside ASCII", "cask_c3id", c3id("straße"), text="straße")


def invalid_cases() -> Iterator[Case]:
    def put(text: str, index: int, part: str) -> str:
        return text[:index] + part + text[index + len(part) :]

    def redrafted(index: int, byte: int) -> str:
        body = bytearray(decode(DRAFT)[:-4])
        body[index] = byte
        return checksummed(bytes(body))

    invalid = {
        "empty text": "",
        "a final newline": CURRENT + "\n",
        "padding": CURRENT + "====",
        "standard base64": CURRENT.replace("_", "/"),
        "a letter outside ASCII": put(CURRENT, 43, "é"),
        "a plain key": encode(RANDOM[:48]),
        "a set bit after the secret": put(CURRENT, 42, "9"),
        "a set bit after a 512-bit secret": put(current_key(RANDOM, "TEST"), 86, "B"),
        "a set bit before the size": put(CURRENT, 48, "B"),
        "the wrong size": put(CURRENT, 49, "C"),
        "the wrong data length": put(CURRENT, 50, "C"),
        "44 of data": current_key(RANDOM, "TEST", "ABCD" * 11),
        "a set bit before the time": put(CURRENT, 61, "B"),
        "month 13": put(CURRENT, 63, "M"),
        "30 February": put(CURRENT, 63, "Bd"),
        "hour 24": put(CURRENT, 65, "Y"),
        "minute 60": put(CURRENT, 66, "8"),
        "second 60": put(CURRENT, 67, "8"),
        "a draft with a changed character": put(DRAFT, 3, "A"),
        "a draft with a set padding byte": redrafted(32, 1),
        "a draft of an unknown kind": redrafted(-2, 4),
        "a draft of an unknown version": redrafted(-1, 1),
        "a draft too short for a hash": redrafted(-2, 0x1C),
        "a draft with 36 of data": draft_key(RANDOM[:32], "TEST", "ABCD" * 9),
    }
    for name, text in invalid.items():
        yield error(name, "invalid_cask", "cask_inspect", text=text)
    yield case("a cut key is not valid", "cask_valid", False, text=CURRENT[:-4])


def hash_cases() -> Iterator[Case]:
    key, message = {"secret": DRAFT}, {"text": "tenant-42"}
    for text in (DRAFT, draft_key(RANDOM[:32], "acme", "ABCD" * 8)):
        for algorithm in ("sha256", "sha384"):
            name, hashed = f"{algorithm} under a key of {len(text)}", draft_hash(text, b"tenant-42", algorithm)
            given: dict[str, Any] = {"key": {"secret": text}, "message": message}
            yield case(f"hash with {name}", "cask_hash", hashed, **given, algorithm=algorithm, now=NOW)
            yield case(f"verify {name}", "cask_verify_hash", True, **given, hash=hashed)
            described = {"role": "hash", "bits": int(algorithm[3:]), "c3id": c3id(text), "data": text[44:-20]}
            yield case(f"inspect {name}", "cask_inspect", described, text=hashed, now=NOW)
    right = draft_hash(DRAFT, b"tenant-42")
    wrong = {
        "another message": draft_hash(DRAFT, b"tenant-43"),
        "another key": HASH,
        "another provider": draft(decode(right)[:-15], "ACME", 0x1C, NOW),
        "a key in place of a hash": DRAFT,
        "a cut hash": right[:-1],
    }
    for name, text in wrong.items():
        yield case(f"verify {name}", "cask_verify_hash", False, key=key, message=message, hash=text)
    for name, text in {"a current key": CURRENT, "a hash": HASH, "a plain key": "fakedata"}.items():
        yield error(f"hash under {name}", "invalid_cask", "cask_hash", key={"secret": text}, message=message)
    yield error("hash with sha512", "invalid_argument", "cask_hash", key=key, message=message, algorithm="sha512")


def scan_cases() -> Iterator[Case]:
    def scan(name: str, data: bytes, *findings: dict[str, Any]) -> Case:
        given = {"text": data.decode()} if data.isascii() else {"hex": data.hex()}
        return case(name, "key_scan", {"findings": list(findings), "bytes": len(data)}, data=given, now=NOW)

    def at(line: int, column: int, offset: int, text: str) -> dict[str, Any]:
        return {"line": line, "column": column, "offset": offset, "fingerprint": formulas.fingerprint(text.encode())}

    aged = {"provider": "TEST", "age_seconds": NOW - unix("2025-01-01T00:00:00")}
    both = f'# keys\r\nA={CURRENT}\r\n{{"b": "{DRAFT}"}}'
    yield scan("both layouts", both.encode(), at(2, 3, 10, CURRENT) | aged, at(3, 8, both.index(DRAFT), DRAFT))
    yield scan("keys that touch", f"sk-{DRAFT}{CURRENT}x".encode(), at(1, 4, 3, DRAFT), at(1, 72, 71, CURRENT))
    yield scan("a hash", HASH.encode(), at(1, 1, 0, HASH) | {"role": "hash"})
    yield scan("among binary bytes", b"\x00\xff\x80" + CURRENT.encode() + b"\xfe", at(1, 4, 3, CURRENT))
    yield scan("in UTF-16", f"\ufeff\nK={DRAFT}".encode("utf-16-le"), at(2, 3, 8, DRAFT))
    yield scan("near misses", f"QJJQ JQQJ {CURRENT[1:]} {CURRENT[:-1]} A{DRAFT[1:]}".encode())
    yield scan("nothing", b"")
    found = {"findings": [at(1, 3, 2, CURRENT) | {"path": "a.env"}], "files": 1}
    yield case("in a file", "key_scan", found, paths=["a.env"]) | {"files": {"a.env": {"text": f"K={CURRENT}"}}}


def rotation_cases() -> Iterator[Case]:
    secrets = ["the key of 2026", "the key of 2025", "the key of 2024"]
    keys = [{"secret": secret} for secret in secrets]

    def under(secret: str, text: bytes = b"123456789") -> str:
        return hmac.digest(secret.encode(), text, "sha256").hex()

    def verify(name: str, result: dict[str, Any], **given: Any) -> Case:
        return case(name, "verify_rotated", result, **{"keys": keys, "value": "123456789", **given})

    for index, secret in enumerate(secrets):
        which = {"key_index": index, "key_fingerprint": formulas.fingerprint(secret.encode())}
        found = {"matches": True, **which, "current_pseudonym": under(secrets[0])}
        yield verify(f"made under key {index}", found, pseudonym=under(secret))
    none = {"matches": False, "key_index": None, "key_fingerprint": None, "current_pseudonym": None}
    yield verify("made under no key", none, pseudonym=under("another key"))
    yield verify("null matches nothing", none, value=None, pseudonym="")
    yield verify("blank matches nothing", none, value=" ", pseudonym="")
    old = under(secrets[1])
    yield verify("the newest of equal keys", {"key_index": 1}, keys=[*keys, keys[1]], pseudonym=old)
    options = {"normalize": "ssn", "length": 16, "prefix": "P-"}
    yield verify("with options", {"key_index": 1}, options=options, value="123-45-6789", pseudonym="P-" + old[:16])
    typed = [({"integer": "-12"}, b"-12"), ({"date": "2024-02-29"}, b"2024-02-29"), ({"hex": "ff"}, b"\xff")]
    for value, text in [*typed, ({"float": "7.0"}, b"7"), (False, b"false")]:
        yield verify(f"the value {value}", {"key_index": 2}, value=value, pseudonym=under(secrets[2], text))
    blank = [keys[0], {"secret": " "}]
    yield error("a blank older key", "empty_key", "verify_rotated", keys=blank, value="a", pseudonym=old)
    yield error("a fraction", "invalid_value", "verify_rotated", keys=keys, value={"float": "1.5"}, pseudonym=old)


if __name__ == "__main__":
    check_against_published()
    cask_groups = generate_cases(), inspect_cases(), invalid_cases(), hash_cases(), scan_cases()
    write("cask", "CASK in both layouts: making, reading, refusing, keyed hashes and scanning.", *cask_groups)
    write("keys", "Plain new keys, and verifying against older keys.", plain_cases(), rotation_cases())
