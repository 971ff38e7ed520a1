"""Writes the vectors of explaining a join. The partner's pseudonyms come from hashlib and conformance/oracles."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import formulas
from base import write
from job_cases import KEY, SECRET, Case, Refused, job

NAMES = ["Ann", "Zoë", "Strauß", "Bo"]
HEADER = 'unlisted = "drop"\n\n[columns]\n'


def column(name: str, values: Iterable[object]) -> str:
    return "".join(f"{value}\n" for value in (name, *values))


def hashed(values: Iterable[str], **options: Any) -> list[str]:
    return [formulas.pseudonym(SECRET.encode(), value, **options) for value in values]


def explained(name: str, mine: str, theirs: str, outcome: Any, **more: Any) -> Case:
    given = {"mine": "mine.csv", "against": "theirs.csv", "column": "name", "key": KEY, **more}
    return job(name, "table_explain", given, {"mine.csv": mine, "theirs.csv": theirs}, outcome, {})


def codes(*names: str) -> list[dict[str, str]]:
    return [{"code": name} for name in names]


def recipes() -> Iterator[Case]:
    mine = column("name", NAMES)
    result: dict[str, Any] = {"matched": True, "differences": [], "rows": 4, "joined_before": 2, "joined": 2}
    result |= {"share": 0.5, "their_rows": 3, "their_joined": 2, "unexplained": 2, "rest": []}
    yield explained("a partial overlap", mine, column("name", hashed(["Bo", "Cy", "Ann"])), result, threads=1)

    options = {"domain": "study", "encoding": "base64url", "length": 20, "prefix": "P-"}
    rule = 'action = "pseudonymize", steps = "upper", domain = "study", encoding = "base64url", length = 20'
    result = {"differences": codes("upper", "base64url", "shortened", "prefix"), "joined_before": 0, "joined": 4}
    result["rule"] = f'{HEADER}"name" = {{ {rule}, prefix = "P-" }}\n'
    theirs = column("id", hashed([name.upper() for name in NAMES], **options))
    yield explained("steps, a domain and a writing", mine, theirs, result, domain="study", their_column="id")

    key = formulas.key_bytes(SECRET, "passphrase")
    theirs = column("name", [formulas.pseudonym(key, name, encoding="int53") for name in NAMES])
    result = {"differences": codes("key-hashed", "int53"), "key_format": "passphrase", "joined": 4}
    yield explained("a passphrase and integers", mine, theirs, result)

    theirs = column("name", [hashlib.sha256((SECRET + name).encode()).hexdigest() for name in NAMES])
    result = {"matched": True, "differences": codes("hash-of-key-and-message"), "rule": None, "joined": 4}
    yield explained("a salted hash", mine, theirs, result)

    rest = [{"differences": codes("other-steps", "simple-upper"), "rule": None, "joined": 1, "share": 0.25}]
    result = {"differences": [], "joined": 3, "rest": rest, "unexplained": 0}
    theirs = column("name", hashed(["ANN", "ZOË", "STRAUß", "BO"]))
    yield explained("the rest is upper-cased as in C#", mine, theirs, result, column="name:upper")

    result = {"matched": False, "differences": [], "rule": None, "joined": 0, "unexplained": 4}
    yield explained("serial numbers", mine, column("name", range(1, 5)), result)


def reading() -> Iterator[Case]:
    mine, theirs = "An export\n" + column("name", NAMES), "".join(f"{tag};1\n" for tag in hashed(NAMES))
    options = {"input": {"skip_rows": 1}, "their_input": {"header": False, "delimiter": ";"}, "their_column": "1"}
    yield explained("each file has its own options", mine, theirs, {"joined": 4}, **options)
    mine, theirs = column("name", NAMES), column("name", hashed(NAMES))
    yield explained("a misspelled column", mine, theirs, Refused("missing_column"), column="nmae")
    yield explained("no values", mine, column("name", []), Refused("invalid_argument"))


if __name__ == "__main__":
    write("table_explain", "Explaining why a partner's pseudonyms don't join.", recipes(), reading())
