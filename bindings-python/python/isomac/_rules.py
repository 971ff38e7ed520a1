"""Rules as Python callers give them, and the report of a run."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from ._bridge import build
from ._errors import IsomacWarning
from ._native import Key, as_key

Rules = str | os.PathLike[str] | Mapping[str, Any]
"""The path of a rules file, its text (a str with a line break), or a mapping of the same shape."""


class ColumnOptions(TypedDict, total=False):
    """The settings of a `Pseudonymizer`, for columns that are named without rules."""

    normalize: str
    domain: str
    algorithm: str
    encoding: str
    length: int
    prefix: str


@dataclass(frozen=True, slots=True)
class ColumnReport:
    """What became of one column."""

    name: str
    action: str
    changed: int
    """Values that were hashed, or dates that were changed."""
    empty: int
    """Values that were null or blank, in a column that is changed."""
    key_fingerprint: str | None


@dataclass(frozen=True, slots=True)
class TableReport:
    """What became of one file, sheet or data frame."""

    input: str | None
    output: str | None
    sheet: str | None
    rows: int
    columns: list[ColumnReport]
    notes: list[str]
    """What was assumed or left out, such as a code page or title rows."""
    warnings: list[str]
    """What someone should look at before the output is shared."""


@dataclass(frozen=True, slots=True)
class Report:
    """What a run did, with no value and no key. `dataclasses.asdict` gives the JSON of the command's --report."""

    version: str
    rules: dict[str, Any]
    """The rules with every default spelled out, and fingerprints for keys."""
    rules_digest: str
    """Two sites with the same digest used the same keys and rules."""
    keys: dict[str, str]
    """Fingerprints by key name."""
    tables: list[TableReport]
    warnings: list[str]


def read_report(fields: Mapping[str, Any]) -> Report:
    tables = [
        build(TableReport, table, columns=[build(ColumnReport, column) for column in table["columns"]])
        for table in fields["tables"]
    ]
    return build(Report, fields, tables=tables)


def warn_of(report: Report) -> None:
    """Issues the report's warnings at the line that called this function's caller."""
    places = [(table, "".join(f"{part}: " for part in (table.input, table.sheet) if part)) for table in report.tables]
    for message in report.warnings + [place + warning for table, place in places for warning in table.warnings]:
        warnings.warn(message, IsomacWarning, stacklevel=3)


def rules_request(
    rules: Rules | None,
    columns: str | Sequence[str] | None = None,
    options: ColumnOptions | None = None,
    key: Key | bytes | None = None,
    keys: Mapping[str, Key | bytes] | None = None,
) -> dict[str, Any]:
    """The rules as the operations take them."""
    if not isinstance(rules, (str, os.PathLike, Mapping, type(None))):
        raise TypeError(f"rules are a path, TOML text or a mapping, not {type(rules).__name__}; see columns= and key=")
    # As a list, a mapping would lose its steps in silence.
    if isinstance(columns, Mapping):
        raise TypeError('columns are a list of "NAME" or "NAME:STEPS", not a mapping')
    is_text = isinstance(rules, str) and "\n" in rules
    request = {
        "rules" if isinstance(rules, Mapping) else "rules_toml" if is_text else "rules_file": rules,
        "columns": [columns] if isinstance(columns, str) else None if columns is None else list(columns),
        "options": options,
        "key": None if key is None else as_key(key),
        "keys": None if keys is None else {name: as_key(named) for name, named in keys.items()},
    }
    return {name: value for name, value in request.items() if value is not None}
