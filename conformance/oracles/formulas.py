"""isomac's formulas on Python's standard library alone."""

from __future__ import annotations

import base64
import hashlib
import hmac
import re
import string
import unicodedata
import uuid
from typing import Callable

import forms

PRESETS = {"ssn": "strip-punctuation+squeeze+trim", "name": "upper+trim", "email": "trim+lower"}


def strip_accents(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", "".join(c for c in decomposed if unicodedata.category(c) != "Mn"))


STEPS: dict[str, Callable[[str], str]] = {
    "trim": str.strip,
    "upper": str.upper,
    "lower": str.lower,
    "nfc": lambda text: unicodedata.normalize("NFC", text),
    "nfkc": lambda text: unicodedata.normalize("NFKC", text),
    "digits": lambda text: re.sub("[^0-9]", "", text),
    "strip-punctuation": lambda text: "".join(c for c in text if c not in string.punctuation),
    "strip-accents": strip_accents,
    "squeeze": lambda text: re.sub(" +", " ", text),
    "strip-spaces": lambda text: "".join(text.split()),
    "letters": lambda text: "".join(filter(str.isalpha, text)),
    "unwrap": forms.unwrap,
    "number": forms.number,
    "reference-id": lambda text: forms.reference(text)[1],
    "date": forms.iso_date,
    "date-day-first": lambda text: forms.iso_date(text, "day-first"),
    "date-month-first": lambda text: forms.iso_date(text, "month-first"),
}


def step(name: str) -> Callable[[str], str]:
    if name.startswith("first-"):
        return lambda text: text[: int(name[6:])]
    return (lambda text: forms.phone(text, name[6:])) if name.startswith("phone-") else STEPS[name]


def version_8_uuid(tag: bytes) -> uuid.UUID:
    marked = bytearray(tag[:16])
    marked[6] = marked[6] & 0x0F | 0x80
    marked[8] = marked[8] & 0x3F | 0x80
    return uuid.UUID(bytes=bytes(marked))


ENCODINGS: dict[str, Callable[[bytes], str]] = {
    "hex": bytes.hex,
    "hex-upper": lambda tag: tag.hex().upper(),
    "base64": lambda tag: base64.b64encode(tag).decode(),
    "base64url": lambda tag: base64.urlsafe_b64encode(tag).decode().rstrip("="),
    "int63": lambda tag: str(int.from_bytes(tag[:8], "big") >> 1),
    "int53": lambda tag: str(int.from_bytes(tag[:8], "big") >> 11),
    "uuid": lambda tag: str(version_8_uuid(tag)),
}


def normalize(text: str, steps: str) -> str:
    for name in filter(None, steps.split("+")):
        text = normalize(text, PRESETS[name]) if name in PRESETS else step(name)(text)
    return text


def key_bytes(secret: str, key_format: str = "text") -> bytes:
    if key_format == "hex":
        return bytes.fromhex(secret.replace("-", ""))
    if key_format == "base64":
        return base64.urlsafe_b64decode(secret + "==")
    return hashlib.sha256(secret.encode()).digest() if key_format == "passphrase" else secret.encode()


def mac(key: bytes, message: bytes, algorithm: str = "sha256") -> bytes:
    name = re.sub("^hmac|[-_]", "", algorithm.lower())
    return hmac.digest(key, message, re.sub(r"^sha3(\d{3})$", r"sha3_\1", name))


def subkey(key: bytes, info: str) -> bytes:
    """HKDF-SHA256, which for 32 bytes is two HMACs."""
    return mac(mac(b"isomac/v1", key), info.encode() + b"\x01")


def fingerprint(key: bytes) -> str:
    return subkey(key, "fingerprint")[:8].hex()


def pseudonym(
    key: bytes,
    value: str | bytes,
    steps: str = "",
    domain: str | None = None,
    encoding: str = "hex",
    length: int | None = None,
    prefix: str = "",
    algorithm: str = "sha256",
) -> str:
    text = normalize(value.decode(errors="surrogateescape") if isinstance(value, bytes) else value, steps)
    if not text.strip():
        return ""
    if domain is not None:
        key = subkey(key, "domain:" + domain)
    return prefix + ENCODINGS[encoding](mac(key, text.encode(errors="surrogateescape"), algorithm))[:length]


def joined(parts: list[str]) -> bytes:
    """The one value that several normalized columns are hashed as."""
    return b"".join(b"%d:%s," % (len(part.encode()), part.encode()) for part in parts)


def date_shift(key: bytes, person: str, days: int = 365) -> int | None:
    if not person.strip():
        return None
    n = int.from_bytes(mac(subkey(key, "date-shift"), person.strip().encode())[:8], "big") % (2 * days)
    return n - days if n < days else n - days + 1


def uid(key: bytes, original: str) -> str:
    return f"2.25.{version_8_uuid(mac(subkey(key, 'dicom-uid'), original.encode())).int}"
