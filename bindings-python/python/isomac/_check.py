"""A check of data frames."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping
from typing import Any, Protocol

from . import _native
from ._adapters import adapt, named_tables
from ._bridge import received, request_for
from ._columns import is_instance
from ._errors import IsomacWarning


class Frame(Protocol):
    """A pandas, Polars or PyArrow table."""

    @property
    def columns(self) -> Any: ...


Frames = Frame | Mapping[str, Frame]


def are_frames(side: object) -> bool:
    return isinstance(side, Mapping) or hasattr(type(side), "columns")


def check_frames(inputs: object, output: object, options: Mapping[str, object]) -> Any:
    if not (are_frames(inputs) and are_frames(output)):
        raise TypeError("both sides of a check are paths, or both are tables")
    request = request_for("table_check", {"inputs": [], "output": "", **options})
    originals = [(name, _whole(table)) for name, table in named_tables(inputs).items()]
    delivered = [(name, _whole(_with_named_index(table))) for name, table in named_tables(output).items()]
    report = received("CheckReport", json.loads(_native.check_frames(request, originals, delivered)))
    for message in report.warnings:
        warnings.warn(message, IsomacWarning, stacklevel=3)
    return report


def _whole(table: Any) -> _native.Frame:
    """A column that cannot be read is an error, since it could not be searched."""
    adapter = adapt(table.collect() if is_instance(table, "polars", "LazyFrame") else table)
    every = range(len(adapter.names))
    return _native.Frame(adapter.names, [adapter.view(at) for at in every], adapter.rows, list(every))


def _with_named_index(table: Any) -> Any:
    """No rule covers a pandas index that has no name, but the recipient sees it."""
    if not is_instance(table, "pandas", "DataFrame") or is_instance(table.index, "pandas", "RangeIndex"):
        return table
    return table.rename_axis(index=["(index)" if name is None else name for name in table.index.names])
