"""Recomputes the results in the given vector files with nothing of isomac's."""

from __future__ import annotations

import base64
import json
import sys
from pathlib import Path
from typing import Any

import formulas


def message_bytes(given: dict[str, str]) -> bytes:
    if "text" in given:
        return given["text"].encode()
    return bytes.fromhex(given["hex"]) if "hex" in given else base64.b64decode(given["base64"])


def plain_value(value: Any) -> str | bytes | None:
    if isinstance(value, bool):
        return json.dumps(value)
    if not isinstance(value, dict):
        return None if value is None else str(value)
    if "float" in value:
        return None if value["float"] == "nan" else str(int(float(value["float"])))
    return bytes.fromhex(value["hex"]) if "hex" in value else str(value.get("integer", value.get("date")))


def pseudonym(key: bytes, options: dict[str, Any], value: Any) -> str | None:
    plain = plain_value(value)
    renamed = {"steps" if name == "normalize" else name: setting for name, setting in options.items()}
    return None if plain is None else formulas.pseudonym(key, plain, **renamed)


def same(ours: str | None, theirs: str, encoding: str, prefix: str = "") -> bool:
    if not ours or not theirs.startswith(prefix):
        return False
    return ours.lower() == theirs.lower() if encoding.startswith("hex") else ours == theirs


def compute(operation: str, given: dict[str, Any]) -> Any:
    if operation == "normalize":
        return formulas.normalize(given["text"], given["steps"])
    key = formulas.key_bytes(given["key"]["secret"], given["key"].get("format", "text"))
    if operation in ("hmac", "verify"):
        encoding = given.get("encoding", "hex")
        digest = formulas.mac(key, message_bytes(given["message"]), given.get("algorithm", "sha256"))
        tag = formulas.ENCODINGS[encoding](digest)
        return tag if operation == "hmac" else same(tag, given["tag"], encoding)
    if operation == "fingerprint":
        return formulas.fingerprint(key)
    if operation == "pseudonym":
        return [pseudonym(key, given["options"], value) for value in given["values"]]
    if operation == "verify_pseudonym":
        options = given["options"]
        ours = pseudonym(key, options, given["value"])
        return same(ours, given["pseudonym"], options.get("encoding", "hex"), options.get("prefix", ""))
    if operation == "date_shift":
        return formulas.date_shift(key, given["person"], given.get("range", 365))
    if operation == "uid":
        return formulas.uid(key, given["original"])
    raise SystemExit(f"unknown operation {operation}")


def main(paths: list[str]) -> int:
    cases = [case for path in paths for case in json.loads(Path(path).read_bytes())["cases"] if "result" in case]
    failed = [case["name"] for case in cases if compute(case["operation"], case["input"]) != case["result"]]
    for name in failed:
        print("FAILED", name)
    print(f"python-oracle: {len(cases) - len(failed)} passed, {len(failed)} failed")
    return int(bool(failed) or not cases)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
