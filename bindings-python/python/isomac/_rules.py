"""Rules as Python callers give them, and the report of a run."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from ._bridge import received, request_for
from ._errors import IsomacWarning
from ._generated.common import ColumnOptions as ColumnOptions
from ._generated.tables import ColumnReport as ColumnReport
from ._generated.tables import Report as Report
from ._generated.tables import TableReport as TableReport
from ._native import Key

Rules = str | os.PathLike[str] | Mapping[str, Any]
"""The path of a rules file, its text (a str with a line break), or a mapping of the same shape."""


def read_report(fields: Mapping[str, Any]) -> Report:
    return received("Report", fields)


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
    fields = {**rules_source(rules), "columns": columns, "options": options, "key": key, "keys": keys}
    return request_for("table", fields)["rules"]


def rules_source(rules: Rules | None) -> dict[str, Any]:
    """`rules`, under the name that the operations have for its form."""
    if not isinstance(rules, (str, os.PathLike, Mapping, type(None))):
        raise TypeError(f"rules are a path, TOML text or a mapping, not {type(rules).__name__}; see columns= and key=")
    is_text = isinstance(rules, str) and "\n" in rules
    return {"rules" if isinstance(rules, Mapping) else "rules_toml" if is_text else "rules_file": rules}
