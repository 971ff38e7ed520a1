"""Rules on pandas, Polars and PyArrow tables. Kept columns never leave their library."""

from __future__ import annotations

import dataclasses
import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar, overload

from . import _native
from ._adapters import adapt, apply, named_tables, whole_frame
from ._columns import is_instance
from ._errors import Error, IsomacWarning, from_code
from ._native import Key
from ._rules import ColumnOptions, Report, Rules, rules_request, warn_of

Table = TypeVar("Table")


@overload
def pseudonymize(
    table: Table,
    rules: Rules | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    options: ColumnOptions | None = None,
    key: Key | bytes | None = None,
    keys: Mapping[str, Key | bytes] | None = None,
    threads: int | None = None,
    name: str = "",
    return_report: Literal[False] = False,
) -> Table: ...
@overload
def pseudonymize(
    table: Table,
    rules: Rules | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    options: ColumnOptions | None = None,
    key: Key | bytes | None = None,
    keys: Mapping[str, Key | bytes] | None = None,
    threads: int | None = None,
    name: str = "",
    return_report: Literal[True],
) -> tuple[Table, Report]: ...
def pseudonymize(
    table: Any,
    rules: Rules | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    options: ColumnOptions | None = None,
    key: Key | bytes | None = None,
    keys: Mapping[str, Key | bytes] | None = None,
    threads: int | None = None,
    name: str = "",
    return_report: bool = False,
) -> Any:
    """A new table of the same kind, with `rules` applied as `isomac table` applies them.

    It takes a pandas DataFrame (with PyArrow installed), a Polars DataFrame or LazyFrame, or a PyArrow
    Table or RecordBatch. The rules cover a pandas index's named levels too. What needs a look, such as
    a kept column of e-mail addresses, is issued as an `IsomacWarning`.

    A mapping of names to tables gives a dict, and each name chooses among the rules' [tables], as a file's
    does. `name` does that for a single table.

    The other arguments are those of `isomac.tables.pseudonymize`. With `return_report`, the result is the table and
    its `Report`.
    """
    if threads is not None and threads < 1:
        raise from_code("invalid_argument", "threads must be at least 1, or None for all cores")
    loaded = _native.Rules(rules_request(rules, columns, options, key, keys), threads)
    if isinstance(table, Mapping):
        result, report = _several(loaded, table, return_report)
    else:
        result, report = _one(loaded.for_frame(name, [name]), table, return_report)
    warn_of(report)
    return (result, report) if return_report else result


def _one(rules: _native.RulesOfFrame, table: Any, wants_report: bool) -> tuple[Any, Report]:
    if not is_instance(table, "polars", "LazyFrame"):
        return apply(rules, adapt(table))
    if wants_report:
        raise from_code("invalid_argument", "a LazyFrame has no report before it runs; collect it first")
    return _lazy(rules, table)


def _several(rules: _native.Rules, tables: Mapping[str, Any], wants_report: bool) -> tuple[dict[str, Any], Report]:
    results, reports = {}, []
    for name, table in named_tables(tables).items():
        try:
            results[name], report = _one(rules.for_frame(name, list(tables)), table, wants_report)
        except Error as error:
            error.args = (f"{name}: {error.args[0]}", *error.args[1:])
            raise
        reports.append(dataclasses.replace(report, tables=[dataclasses.replace(report.tables[0], input=name)]))
    warned = list(dict.fromkeys(warning for report in reports for warning in report.warnings))
    return results, dataclasses.replace(reports[0], tables=[report.tables[0] for report in reports], warnings=warned)


def _lazy(rules: _native.RulesOfFrame, query: Any) -> tuple[Any, Report]:
    empty, report = apply(rules, adapt(sys.modules["polars"].DataFrame(schema=query.collect_schema())))
    warned = False

    def on_batch(batch: Any) -> Any:
        nonlocal warned
        result, found = apply(rules, adapt(batch))
        if not warned:
            for message in set(found.tables[0].warnings) - set(report.tables[0].warnings):
                warned = True
                warnings.warn(message, IsomacWarning, stacklevel=1)
        return result

    # A filter or a selection that follows must see the pseudonyms, not the originals.
    barrier = {"predicate_pushdown": False, "projection_pushdown": False}
    return query.map_batches(on_batch, schema=empty.schema, streamable=True, **barrier), report


def suggest(tables: object) -> str:
    """The text of a starter rules file for a table, or for a mapping of names to tables."""
    return _native.suggest_for_frames([(name, whole_frame(table)) for name, table in named_tables(tables).items()])
