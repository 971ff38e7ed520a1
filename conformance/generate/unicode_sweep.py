"""Writes unicode.json: a digest of each step's result over all code points.

The formula is frozen at Unicode 14.0, so this needs Python 3.11. Run it with conformance/oracles on PYTHONPATH.
"""

import hashlib
import json
import unicodedata
from pathlib import Path

import formulas

# Neighbours that bring out what depends on context: the final sigma, reordering, composing, runs.
CONTEXTS = {
    "lower": ["{}", "{}Σ", "A{}Σ"],
    "nfc": ["{}", "a{}\u0323"],
    "squeeze": ["{0}{0}"],
    "unwrap": ["{}7", '="{}"'],
    "number": ["{}07", "7.{}0"],
    "reference-id": ["Patient/{}", "{}p1"],
    "date": ["2024{0}03{0}09"],
    "date-day-first": ["{}09.03.2024"],
    "date-month-first": ["3/9/2024{}10:30"],
    "first-1": ["{}a"],
    "phone-44": ["{0}020{0}7946"],
}


def digest(step: str, context: str) -> str:
    run = formulas.step(step)

    def apply(text: str) -> str:
        try:
            return run(text)
        except ValueError:
            return ""

    points = (point for point in range(0x110000) if not 0xD800 <= point <= 0xDFFF)
    return hashlib.sha256(
        b"".join(apply(context.format(chr(point))).encode() + b"\xff" for point in points)
    ).hexdigest()


if __name__ == "__main__":
    if unicodedata.unidata_version != "14.0.0":
        raise SystemExit(f"this Python has Unicode {unicodedata.unidata_version}, and the formula has 14.0.0")
    sweeps = [
        {"step": step, "context": context.replace("{0}", "{}"), "sha256": digest(step, context)}
        for step in [*formulas.STEPS, "first-1", "phone-44"]
        for context in CONTEXTS.get(step, ["{}"])
    ]
    about = "SHA-256 over each code point in order, put for {} in the context and normalized: its UTF-8, then FF."
    about += " A value that is refused counts as empty."
    text = json.dumps({"about": about, "sweeps": sweeps}, indent=1)
    (Path(__file__).parent.parent / "unicode.json").write_text(text + "\n")
