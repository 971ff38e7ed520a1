"""Writes the vectors of HMAC, keys, pseudonyms, normalizing and derived values.

Results are published ones or come from the Python oracle. Run it with conformance/oracles on PYTHONPATH.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import base_published as published
import formulas
import oracle

Case = dict[str, Any]
KEY = {"secret": "fakedata", "format": "passphrase"}
HELLO = {"text": "Hello, World!"}
TAG_ENCODINGS = ["hex", "hex-upper", "base64", "base64url"]
BLOCK_BYTES = {"md5": 64, "sha1": 64, "sha224": 64, "sha256": 64, "sha384": 128, "sha512": 128}
BLOCK_BYTES |= {"sha3-256": 136, "sha3-384": 104, "sha3-512": 72, "blake2b": 128, "blake2s": 64}


def case(name: str, operation: str, differs: dict[str, str] | None = None, **given: Any) -> Case:
    algorithm = given.get("options", given).get("algorithm", "")
    if algorithm.lower().startswith(("sha224", "sha3-", "sha3_", "blake2")):
        differs = {"csharp": "Mono's class library lacks this hash"}
    vector = {"name": name, "operation": operation, "input": given, "result": oracle.compute(operation, given)}
    return {**vector, "differs": differs} if differs else vector


def error(name: str, code: str, operation: str, **given: Any) -> Case:
    return {"name": name, "operation": operation, "input": given, "error": code}


def hex_key(key: bytes) -> dict[str, str]:
    return {"secret": key.hex(), "format": "hex"}


def letters(length: int) -> str:
    return "".join(chr(97 + (length + index) % 26) for index in range(length))


def hmac_cases() -> Iterator[Case]:
    for (rfc, algorithm), tags in published.RFC_TAGS.items():
        inputs = published.rfc_2202_inputs(16 if algorithm == "md5" else 20)
        for number, (key, message) in enumerate(inputs if rfc == "2202" else published.RFC_4231_INPUTS):
            given = {"text": message.decode()} if message.isascii() else {"hex": message.hex()}
            name = f"RFC {rfc} case {number + 1}, {algorithm}"
            vector = case(name, "hmac", algorithm=algorithm, key=hex_key(key), message=given)
            assert vector["result"][:32] == tags.split()[number], name
            yield vector
    for algorithm, block in BLOCK_BYTES.items():
        for length in (0, block - 1, block, block + 1):
            name = f"{algorithm}, key of {length} bytes"
            yield case(name, "hmac", algorithm=algorithm, key={"secret": letters(length)}, message=HELLO)
        last_in_one_block = block - 1 - block // 8
        for length in (0, last_in_one_block, last_in_one_block + 1, block - 1, block, block + 1):
            name = f"{algorithm}, message of {length} bytes"
            yield case(name, "hmac", algorithm=algorithm, key=KEY, message={"text": letters(length)})
    for spelling in ("SHA-256", "HMACSHA256", "hmac-sha256", "HmacSHA1", "sha_512", "SHA3_256", "BLAKE2b", "MD5"):
        yield case(f"spelled {spelling}", "hmac", algorithm=spelling, key=KEY, message=HELLO)
    for encoding in TAG_ENCODINGS:
        for algorithm in ("sha1", "sha384", "sha512"):
            yield case(
                f"{algorithm} as {encoding}", "hmac", algorithm=algorithm, encoding=encoding, key=KEY, message=HELLO
            )
    yield case("text is UTF-8", "hmac", key={"secret": "clé 🔑"}, message={"text": "straße 😀\0end"})
    yield case("any bytes", "hmac", key=hex_key(b"\0\xff\0"), message={"hex": bytes(range(256)).hex()})
    yield error("unknown algorithm", "unknown_algorithm", "hmac", algorithm="sha257", key=KEY, message=HELLO)
    yield error("unknown encoding", "unknown_encoding", "hmac", encoding="base32", key=KEY, message=HELLO)


def verify_cases() -> Iterator[Case]:
    for encoding in TAG_ENCODINGS:
        tag = oracle.compute("hmac", {"key": KEY, "message": HELLO, "encoding": encoding})
        candidates = {
            "right": tag,
            "other letter case": tag.swapcase(),
            "empty": "",
            "shortened": tag[:32],
            "one character short": tag[:-1],
            "too long": tag + "00",
            "first character wrong": "0" + tag[1:] if tag[0] != "0" else "1" + tag[1:],
            "with 0x": "0x" + tag,
        }
        for name, candidate in candidates.items():
            yield case(f"verify {encoding}: {name}", "verify", key=KEY, message=HELLO, encoding=encoding, tag=candidate)


def key_cases() -> Iterator[Case]:
    keys = {
        "text": {"secret": "correct horse", "format": "text"},
        "text that looks like hex": {"secret": "00ff", "format": "text"},
        "text keeps its white space": {"secret": " key\n"},
        "raw": {"secret": "correct horse", "format": "raw"},
        "hex": {"secret": published.HMACHASHER_KEY, "format": "hex"},
        "hex in upper case, grouped": {"secret": "00FF-10AB CDEF", "format": "hex"},
        "base64": {"secret": "+/+/AAEC/w==", "format": "base64"},
        "base64, URL-safe and unpadded": {"secret": "-_-_AAEC_w", "format": "base64"},
        "passphrase": KEY,
        "passphrase with hyphens": {"secret": "01234-56789-abcde", "format": "passphrase"},
        "passphrase beyond ASCII": {"secret": "Paßwort 🔑", "format": "passphrase"},
    }
    assert formulas.key_bytes("fakedata", "passphrase").hex() == published.HMACHASHER_KEY
    for name, key in keys.items():
        yield case(f"key: {name}", "hmac", key=key, message=HELLO)
        yield case(f"fingerprint: {name}", "fingerprint", key=key)
    for secret, key_format in [("abc", "hex"), ("zz", "hex"), ("0x00", "hex"), ("a", "base64"), ("a*bc", "base64")]:
        key = {"secret": secret, "format": key_format}
        yield error(f"{secret} is not {key_format}", "invalid_key", "hmac", key=key, message=HELLO)


def pseudonym_cases() -> Iterator[Case]:
    def pseudonyms(name: str, values: list[Any], differs: dict[str, str] | None = None, **options: Any) -> Case:
        return case(name, "pseudonym", differs, key=KEY, options=options, values=values)

    vector = pseudonyms("HMACHasher's published results", list(published.HMACHASHER))
    assert vector["result"] == list(published.HMACHASHER.values())
    yield vector
    yield pseudonyms("preset ssn", ["123-45-6789", " 123.45.6789\t", "123  45 6789", "---", "０１２"], normalize="ssn")
    yield pseudonyms("preset name", ["John", " doe ", "o'neil-smith", "Zoë"], normalize="name")
    yield pseudonyms("preset email", [" Ann@Example.ORG\n"], normalize="email")
    yield pseudonyms("sharp s", ["straße", "STRASSE"], {"csharp": "ToUpper leaves ß"}, normalize="name")
    yield pseudonyms("nothing is trimmed by default", ["a", " a", "a ", "A", "a\0b", "😀"])
    yield pseudonyms("null and blank", [None, "", " ", "\t\r\n", "\u00a0\u3000", "x", None], prefix="P-")
    yield pseudonyms("separators are blank", ["\x1c\x1f"], {"csharp": "U+001C to U+001F are not white space"})
    yield pseudonyms("no values", [])
    yield pseudonyms(
        "lengths around each block", [letters(n) for n in (1, 54, 55, 56, 63, 64, 65, 119, 120, 128, 300, 2)]
    )
    yield pseudonyms("more values than lanes", [str(number) for number in range(35)], length=16)
    integers = [0, 123, -7, 2**53 + 1, 2**63 - 1, -(2**63), 2**64 - 1]
    yield pseudonyms("integers", ["123", *({"integer": str(number)} for number in integers)])
    floats = ["123.0", "0.0", "-0.0", "-7.0", "9007199254740991.0", "nan"]
    yield pseudonyms("whole floats", [{"float": text} for text in floats])
    yield pseudonyms("booleans", [True, False, "true"])
    yield pseudonyms("dates", [{"date": day} for day in ("2024-02-29", "1969-12-31", "1900-01-01", "9999-12-31")])
    yield pseudonyms("bytes", [{"hex": "313233"}, {"hex": "ff00fe"}, {"hex": ""}, {"hex": "20"}])
    yield pseudonyms(
        "steps run on typed values", [{"integer": "-12"}, {"date": "2024-02-29"}, {"hex": "312d32"}], normalize="ssn"
    )
    for domain in ("patient-id", "Patient-ID", "größe"):
        yield pseudonyms(f"domain {domain}", ["123"], domain=domain)
    for encoding in TAG_ENCODINGS:
        yield pseudonyms(encoding, ["123", "abc"], encoding=encoding)
        shortest = 16 if "hex" in encoding else 11
        yield pseudonyms(f"{encoding} at its shortest", ["123", "", "abc"], encoding=encoding, length=shortest)
        options = {"encoding": encoding, "length": shortest - 1}
        yield error(f"{encoding} under 64 bits", "invalid_length", "pseudonym", key=KEY, options=options, values=["1"])
    for encoding, result in published.FIXED_TYPE.items():
        # Among so many, some integers have fewer digits than the rest.
        vector = pseudonyms(encoding, ["123456789", None, *map(str, range(40))], encoding=encoding)
        assert vector["result"][0] == result
        yield vector
        yield pseudonyms(f"{encoding} on md5", ["123"], encoding=encoding, algorithm="md5")
        options = {"encoding": encoding, "length": 16}
        yield error(
            f"{encoding} takes no length", "invalid_length", "pseudonym", key=KEY, options=options, values=["1"]
        )
    yield pseudonyms("odd length and a prefix beyond ASCII", ["123", "", None, "abc"], length=17, prefix="№-")
    for algorithm in ("md5", "sha1", "sha512", "sha3-256", "blake2s"):
        yield pseudonyms(f"on {algorithm}", ["123", "", "abc"], algorithm=algorithm, domain="d")
    yield case("a key longer than a block", "pseudonym", key={"secret": letters(65)}, options={}, values=["123"])


def pseudonym_error_cases() -> Iterator[Case]:
    for secret, key_format in [("", "text"), (" \n", "text"), ("", "passphrase"), (" ", "passphrase"), ("", "hex")]:
        key = {"secret": secret, "format": key_format}
        yield error(f"{key_format} key {secret!r}", "empty_key", "pseudonym", key=key, options={}, values=["1"])
    for code, options in [
        ("invalid_length", {"length": 65}),
        ("invalid_argument", {"domain": ""}),
        ("invalid_argument", {"encoding": "int63", "prefix": "P"}),
        ("unknown_step", {"normalize": "trim+shout"}),
        ("unknown_encoding", {"encoding": "base32"}),
        ("unknown_algorithm", {"algorithm": "crc32"}),
    ]:
        yield error(f"options {json.dumps(options)}", code, "pseudonym", key=KEY, options=options, values=["1"])
    for text in ("1.5", "inf", "9007199254740992.0"):
        yield error(f"float {text}", "invalid_value", "pseudonym", key=KEY, options={}, values=[{"float": text}])
    for units in ([0xD800], [0x61, 0xDC00, 0x62]):
        yield error(
            f"surrogate in {units}", "ill_formed_text", "pseudonym", key=KEY, options={}, values=[{"utf16": units}]
        )
    options = {"normalize": "trim"}
    yield error(
        "a step on bytes that are not text",
        "ill_formed_text",
        "pseudonym",
        key=KEY,
        options=options,
        values=[{"hex": "ff"}],
    )


def verify_pseudonym_cases() -> Iterator[Case]:
    options = {"normalize": "ssn", "prefix": "P-", "length": 20}
    right = "P-" + published.HMACHASHER["123456789"][:20]
    for name, value, candidate in [
        ("right", "123-45-6789", right),
        ("typed value", {"integer": "123456789"}, right),
        ("upper-case hex", "123456789", right.upper()),
        ("other value", "123456780", right),
        ("prefix in another case", "123456789", right.lower()),
        ("no prefix", "123456789", right[2:]),
        ("shortened", "123456789", right[:-2]),
        ("prefix alone", "123456789", "P-"),
        ("blank matches nothing", " ", ""),
        ("null matches nothing", None, ""),
    ]:
        yield case(f"verify: {name}", "verify_pseudonym", key=KEY, options=options, value=value, pseudonym=candidate)


def normalize_cases() -> Iterator[Case]:
    simple_case = {"csharp": "invariant casing maps one character to one"}
    texts: list[tuple[str, str, dict[str, str] | None]] = [
        ("trim", " \t\r\n\v\fa b\n", None),
        ("trim", "\x85\u00a0\u2003a\u2028\u3000", None),
        ("trim", "\x1ca\x1f", {"csharp": "Trim leaves U+001C to U+001F"}),
        ("trim", "\ufeff\u200b\0a\0\ufeff", None),
        ("upper", "abc é ж", None),
        ("upper", "straße", simple_case),
        ("upper", "ﬁn ŉ ǰ", simple_case),
        ("upper", "ɤ", None),
        ("lower", "ABC É Ж", None),
        ("lower", "İstanbul", simple_case),
        ("lower", "ΟΔΟΣ ΣΑΣ. Σ", {"csharp": "ToLower has no final sigma", "ruby": "downcase has no final sigma"}),
        ("nfc", "e\u0301 \u212b \u1112\u1161\u11ab ﬁ", None),
        ("nfkc", "ﬁ ２ e\u0301", {"csharp": "Mono's own normalizer gives another result"}),
        ("nfkc", "①\u00a0", None),
        ("digits", "+1 (555) 010-9999 ext. ٣４²", None),
        ("strip-punctuation", "a" + "".join(map(chr, range(33, 127))) + "’—", None),
        ("strip-accents", "Zoë Ångström Nguyễn e\u0301 øłß 한", None),
        ("squeeze", "  a   b\t\t\u00a0\u00a0c  ", None),
        ("squeeze+strip-punctuation", "a - b", None),
        ("strip-punctuation+squeeze", "a - b", None),
        ("nfkc+digits", "１２-３", None),
        ("name+strip-accents", " Zoë ", None),
        ("", " As is ", None),
    ]
    for steps, text, differs in texts:
        yield case(f"{steps or 'no step'} of {text!a}"[:70], "normalize", differs, text=text, steps=steps)
    yield error("a step left out", "unknown_step", "normalize", text="a", steps="trim+")


def derived_cases() -> Iterator[Case]:
    for person in ("123456789", " 123456789\t", "P-0001", "Zoë", " "):
        yield case(f"shift of {person!r}", "date_shift", key=KEY, person=person)
    for person in "abcdef":
        yield case(f"shift of {person} within a day", "date_shift", key=KEY, person=person, range=1)
    yield case("shift within 30 days", "date_shift", key=KEY, person="123456789", range=30)
    for original in ("1.2.3", "1.2.3.4", "1.3.6.1.4.1.5962.1.1.1.1.1.20040119072730.12322"):
        yield case(f"uid of {original}", "uid", key=KEY, original=original)
    yield error("shift within 0 days", "invalid_argument", "date_shift", key=KEY, person="a", range=0)
    yield error("shift under an empty key", "empty_key", "date_shift", key={"secret": ""}, person="a")
    yield error("uid under an empty key", "empty_key", "uid", key={"secret": ""}, original="1.2")


def write(name: str, about: str, *groups: Iterator[Case]) -> None:
    lines = ",\n".join("  " + json.dumps(vector) for group in groups for vector in group)
    path = Path(__file__).parent.parent / "vectors" / f"{name}.json"
    path.write_text(f'{{"about": {json.dumps(about)},\n "cases": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    write(
        "hmac", "Plain HMAC: the RFCs, block boundaries, spellings, encodings, verifying.", hmac_cases(), verify_cases()
    )
    write("key-formats", "The five key formats, and fingerprints.", key_cases())
    pseudonym_groups = pseudonym_cases(), pseudonym_error_cases(), verify_pseudonym_cases()
    write("pseudonyms", "The pseudonym formula, typed values, and what is refused.", *pseudonym_groups)
    write("normalize", "Each step, with the Unicode that languages disagree on.", normalize_cases())
    write("derived", "Date shifts and DICOM UIDs.", derived_cases())
