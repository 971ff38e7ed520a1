"""Explains a join where a side is a table or a column in memory. Its values never touch the disk."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _native
from ._bridge import Progress, received, request_for
from ._columns import is_instance, pandas_as_arrow, polars_as_arrow
from ._errors import IsomacWarning, from_code

Side = Any
"""The path of a table, a pandas, Polars or PyArrow table, or one column."""


def is_path(side: Side) -> bool:
    return isinstance(side, (str, os.PathLike))


def explain_in_memory(
    mine: Side, against: Side, column: str | None, progress: Progress | None, options: Mapping[str, Any]
) -> Any:
    if column is None:
        column = _own_name(mine)
    name = column.rpartition(":")[0] if ":" in column else column
    their_name = options.get("their_column")
    my_values = None if is_path(mine) else _values(mine, name, or_the_only=False)
    their_values = None if is_path(against) else _values(against, their_name or name, or_the_only=not their_name)
    paths = {"mine": mine if is_path(mine) else "", "against": against if is_path(against) else ""}
    request = request_for("table_explain", {**paths, "column": column, **options})
    result = json.loads(_native.explain_table(request, my_values, their_values, progress))
    for message in result["warnings"]:
        warnings.warn(message, IsomacWarning, stacklevel=3)
    return received("TableExplanation", result)


def _own_name(side: Side) -> str:
    """The name of a side that is one column, with no steps."""
    names = None if is_path(side) else _names(side)
    if is_path(side) or (names is not None and len(names) != 1):
        raise from_code("invalid_argument", "say which of your columns to explain, with column=NAME")
    return f"{names[0] if names else getattr(side, 'name', None) or 'value'}:"


def _names(side: Side) -> list[str] | None:
    """A table's column names, or None for what is no table."""
    if is_instance(side, "pandas", "DataFrame"):
        return [str(name) for name in (*side.columns, *side.index.names) if name is not None]
    if is_instance(side, "polars", "DataFrame", "LazyFrame"):
        return list(side.collect_schema().names())
    if is_instance(side, "pyarrow", "Table", "RecordBatch"):
        return list(side.schema.names)
    if isinstance(side, (Mapping, bytes)) or hasattr(type(side), "columns"):
        raise TypeError(f"expected a path, a pandas, Polars or PyArrow table, or a column, not {type(side).__name__}")
    return None


def _values(side: Side, name: str, or_the_only: bool) -> object:
    """The column as Arrow data, or else as something that yields Python objects."""
    if (names := _names(side)) is not None:
        side = _column_at(side, 0 if or_the_only and len(names) == 1 else _position(names, name))
    if is_instance(side, "pandas", "Series", "Index"):
        arrow = pandas_as_arrow(side)
        return iter(side) if arrow is None else arrow
    if is_instance(side, "polars", "Series") and polars_as_arrow(side) is None:
        return iter(side)
    return side


def _position(names: list[str], name: str) -> int:
    found = [at for at, other in enumerate(names) if other.strip().casefold() == name.strip().casefold()]
    if len(found) > 1:
        raise from_code("duplicate_column", f"the column {name!r} stands twice; pass the one that you mean by itself")
    if not found:
        raise from_code(
            "missing_column", f"there is no column {name!r}; name yours with column and theirs with their_column"
        )
    return found[0]


def _column_at(table: Any, at: int) -> Any:
    if is_instance(table, "pandas", "DataFrame"):
        if at < table.shape[1]:
            return table.iloc[:, at]
        named_levels = [level for level, name in enumerate(table.index.names) if name is not None]
        return table.index.get_level_values(named_levels[at - table.shape[1]])
    if is_instance(table, "polars", "LazyFrame"):
        return table.select(table.collect_schema().names()[at]).collect().to_series()
    return table.to_series(at) if is_instance(table, "polars", "DataFrame") else table.column(at)
