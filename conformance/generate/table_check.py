"""Writes the vectors of checks. Each delivery is made here, by the formulas in conformance/oracles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import formulas
from base import write
from job_cases import KEY, SECRET, Case, Refused, job

PEOPLE = [("MRN-48213", "Okonkwo", "F"), ("MRN-90577", "Lindqvist", "F"), ("MRN-13368", "Abernathy", "M")]
COLUMNS = {"mrn": "pseudonymize", "name": "drop"}


def hashed(value: str, **options: Any) -> str:
    return formulas.pseudonym(SECRET.encode(), value, **options)


def people(note: str) -> dict[str, str]:
    """An original and its delivery, whose second row has this note."""
    rows = [(*person, text) for person, text in zip(PEOPLE, ["well", note, "well"], strict=True)]
    return {
        "in/people.csv": "mrn,name,sex,note\n" + "".join(",".join(row) + "\n" for row in rows),
        "out/people.csv": "mrn,sex,note\n" + "".join(f"{hashed(mrn)},{sex},{text}\n" for mrn, _, sex, text in rows),
    }


def check(
    name: str, files: Mapping[str, str], outcome: Any, rules: Any = None, outputs: Any = None, **more: Any
) -> Case:
    rules = {"unlisted": "keep", **(rules or {"columns": COLUMNS})}
    given = {"inputs": ["in"], "output": "out", "rules": {"rules": rules, "key": KEY}, **more}
    return job(name, "table_check", given, files, outcome, outputs or {})


def leaks() -> Iterator[Case]:
    counted = {"name": "mrn", "action": "pseudonymize", "distinct_before": 3, "distinct_after": 3}
    columns = [counted, {"name": "sex"}, {"name": "note", "action": "keep"}, {"name": "name", "action": "drop"}]
    sound = {"passed": True, "findings": [], "tables": [{"rows_before": 3, "rows": 3, "columns": columns}]}
    sound["keys"] = {"default": formulas.fingerprint(SECRET.encode())}
    yield check("a sound delivery", people("well"), sound, threads=1)
    files = people("mother is mrn 48213")
    leak = {"kind": "leak", "place": {"file": "people.csv", "column": "note"}, "count": 1, "first_row": 2}
    leak["other"] = {"file": "people.csv", "column": "mrn"}
    page = {"check.html": {"holds": ["<!DOCTYPE html>", "1 finding"], "lacks": ["48213"]}}
    found = {"passed": False, "findings": [leak]}
    yield check("another row's ID inside a note", files, found, outputs=page, report="check.html")
    accepting = {"columns": {**COLUMNS, "note": {"action": "keep", "accept": ["mrn"]}}}
    yield check("an accepted leak", files, {"passed": True, "findings": [], "accepted": [leak]}, accepting)
    titled = {**files, "in/people.csv": "An export\n" + files["in/people.csv"]}
    yield check("input options are the originals'", titled, found, input={"skip_rows": 1})


def joins() -> Iterator[Case]:
    for domain, after in ((None, 2), ("visits", 0)):
        visitors = [PEOPLE[0][0], PEOPLE[1][0], PEOPLE[0][0]]
        files = people("well") | {"in/visits.csv": "mrn\n" + "".join(f"{mrn}\n" for mrn in visitors)}
        files["out/visits.csv"] = "mrn\n" + "".join(f"{hashed(mrn, domain=domain)}\n" for mrn in visitors)
        rule = {"action": "pseudonymize"} | ({"domain": domain} if domain else {})
        rules = {"tables": {"people": {"columns": COLUMNS}, "visits": {"columns": {"mrn": rule}}}}
        join = {"column": {"file": "visits.csv"}, "parent": {"file": "people.csv"}, "distinct": 2, "shared_before": 2}
        result = {
            "joins": [join | {"shared_after": after}],
            "findings": [{"kind": "join", "count": 2}] if domain else [],
        }
        yield check("a join that two domains break" if domain else "a join that holds", files, result, rules)


def groups() -> Iterator[Case]:
    sizes = sorted(Counter(sex for _, _, sex in PEOPLE).values())
    counted = {"person": "mrn", "people": 3, "groups": len(sizes), "k": sizes[0], "alone": sizes.count(1)}
    counted["sizes"] = [{"size": size, "groups": 1} for size in sizes]
    result = {"groups": [counted], "findings": [{"kind": "small-groups", "count": sizes.count(1)}]}
    yield check("small groups", people("well"), result, groups=["sex"], min_group=2, person="mrn")
    yield check("a column to group by that no table has", people("well"), Refused("missing_column"), groups=["age"])
    given = {
        "inputs": ["in"],
        "output": "made",
        "rules": {"rules": {"unlisted": "keep", "columns": COLUMNS}, "key": KEY},
    }
    page = {"job.html": {"holds": ["Group sizes", "pseudonymized"], "lacks": ["Okonkwo"]}}
    given |= {"report": "job.html", "groups": ["sex"]}
    yield job("a job's page", "table", given, people("well"), {"tables": [{"rows": 3}]}, page)


if __name__ == "__main__":
    write("table_check", "Checks of a delivery: leaks, joins and groups.", leaks(), joins(), groups())
