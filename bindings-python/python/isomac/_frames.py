"""Rules on pandas, Polars and PyArrow tables. Kept columns never leave their library."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeVar, overload

from . import _native
from ._columns import is_instance, pandas_as_arrow, pandas_text_dtype, polars_as_arrow, to_polars, to_pyarrow
from ._errors import IsomacWarning, from_code
from ._native import ArrowArray, Key
from ._rules import ColumnOptions, Report, Rules, read_report, rules_request, warn_of

Table = TypeVar("Table")

# The search for leaks reads only a sample, so converting every object of a kept column would be wasted.
_AUDITED_OBJECTS = 2000

Output = tuple[str, int | list[ArrowArray]]
"""A column's name, and the input column that it copies or else its chunks."""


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
    return_report: bool = False,
) -> Any:
    """A new table of the same kind, with `rules` applied as `isomac table` applies them.

    It takes a pandas DataFrame (with PyArrow installed), a Polars DataFrame or LazyFrame, or a PyArrow
    Table or RecordBatch. The rules cover a pandas index's named levels too. What needs a look, such as
    a kept column of e-mail addresses, is issued as an `IsomacWarning`.

    The arguments are those of `pseudonymize_files`. With `return_report`, the result is the table and
    its `Report`.
    """
    if threads is not None and threads < 1:
        raise from_code("invalid_argument", "threads must be at least 1, or None for all cores")
    loaded = _native.Rules(rules_request(rules, columns, options, key, keys), threads)
    if is_instance(table, "pandas", "DataFrame"):
        result, report = _pandas(loaded, table)
    elif is_instance(table, "polars", "DataFrame"):
        result, report = _polars(loaded, table)
    elif is_instance(table, "polars", "LazyFrame"):
        if return_report:
            raise from_code("invalid_argument", "a LazyFrame has no report before it runs; collect it first")
        result, report = _lazy(loaded, table)
    elif is_instance(table, "pyarrow", "Table", "RecordBatch"):
        result, report = on_arrow(loaded, table)
    else:
        raise TypeError(
            f"expected a pandas, Polars or PyArrow table, not {type(table).__name__}; "
            "see isomac.pseudonymize_files for files and isomac.spark for Spark"
        )
    warn_of(report)
    return (result, report) if return_report else result


def _apply(
    rules: _native.Rules, names: list[str], rows: int, read: Callable[[int], object], audit: Callable[[int], object]
) -> tuple[list[Output], Report]:
    """`read` gives a column that the rules need as Arrow data, and `audit` a kept one, if it is text."""
    plan, reads = rules.plan(names)
    kept = {source for _, source in plan}
    columns = [read(at) if at in reads else audit(at) if at in kept else None for at in range(len(names))]
    computed, report = rules.apply(names, columns, rows)
    outputs = [(name, chunks if at is None else at) for (name, at), chunks in zip(plan, computed, strict=True)]
    return outputs, read_report(json.loads(report))


def on_arrow(rules: _native.Rules, table: Any) -> tuple[Any, Report]:
    import pyarrow

    def audit(at: int) -> object:
        kind = table.column(at).type
        kind = kind.value_type if pyarrow.types.is_dictionary(kind) else kind
        return table.column(at) if str(kind) in ("string", "large_string", "string_view") else None

    outputs, report = _apply(rules, table.schema.names, table.num_rows, table.column, audit)
    fields, columns = [], []
    for name, source in outputs:
        column = table.column(source) if isinstance(source, int) else to_pyarrow(source)
        if isinstance(table, pyarrow.RecordBatch) and isinstance(column, pyarrow.ChunkedArray):
            column = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
        fields.append(table.field(source) if isinstance(source, int) else pyarrow.field(name, column.type))
        columns.append(column)
    # The schema's metadata stays behind: pandas and others describe the original values there.
    return type(table).from_arrays(columns, schema=pyarrow.schema(fields)), report


def _polars(rules: _native.Rules, frame: Any) -> tuple[Any, Report]:
    import polars

    def read(at: int) -> object:
        series = frame.to_series(at)
        return _native.text_array(series, series.name) if polars_as_arrow(series) is None else series

    def audit(at: int) -> object:
        series = frame.to_series(at)
        return series if series.dtype in (polars.String, polars.Categorical, polars.Enum) else None

    outputs, report = _apply(rules, frame.columns, frame.height, read, audit)
    columns = [frame.to_series(made) if isinstance(made, int) else to_polars(name, made) for name, made in outputs]
    return polars.DataFrame(columns), report


def _lazy(rules: _native.Rules, query: Any) -> tuple[Any, Report]:
    empty, report = _polars(rules, sys.modules["polars"].DataFrame(schema=query.collect_schema()))
    warned = False

    def on_batch(batch: Any) -> Any:
        nonlocal warned
        result, found = _polars(rules, batch)
        if not warned:
            for message in set(found.tables[0].warnings) - set(report.tables[0].warnings):
                warned = True
                warnings.warn(message, IsomacWarning, stacklevel=1)
        return result

    # A filter or a selection that follows must see the pseudonyms, not the originals.
    barrier = {"predicate_pushdown": False, "projection_pushdown": False}
    return query.map_batches(on_batch, schema=empty.schema, streamable=True, **barrier), report


def _pandas(rules: _native.Rules, frame: Any) -> tuple[Any, Report]:
    import pandas

    try:
        import pyarrow
    except ImportError:
        raise ImportError("rules on a pandas DataFrame need PyArrow: pip install pyarrow") from None

    named = [level for level, name in enumerate(frame.index.names) if name is not None]
    labels = [*frame.columns, *(frame.index.names[level] for level in named)]
    names = [str(label) for label in labels]
    columns = [frame.iloc[:, at].reset_index(drop=True) for at in range(frame.shape[1])]
    columns += [frame.index.get_level_values(level).to_series().reset_index(drop=True) for level in named]

    def read(at: int) -> object:
        if (arrow := pandas_as_arrow(columns[at])) is not None:
            return arrow
        if pandas.api.types.infer_dtype(columns[at], skipna=True) in ("date", "datetime"):
            return _pandas_dates(pyarrow, columns[at], names[at])
        return _native.text_array(columns[at], names[at])

    def audit(at: int) -> object:
        dtype = columns[at].dtype
        if not pandas.api.types.is_string_dtype(dtype) and dtype != "category":
            return None
        if dtype != "category" and (arrow := pandas_as_arrow(columns[at])) is not None:
            return arrow
        head, text = columns[at].head(_AUDITED_OBJECTS), pyarrow.large_string()
        texts = [value.encode(errors="replace") if isinstance(value, str) else None for value in head]
        return pyarrow.chunked_array([pyarrow.array(texts, text), pyarrow.nulls(len(frame) - len(head), text)])

    def series(origin: int | None, source: int | list[ArrowArray]) -> Any:
        if isinstance(source, int):
            return columns[source]
        original, arrow = None if origin is None else columns[origin].dtype, to_pyarrow(source)
        if isinstance(original, pandas.ArrowDtype):
            return pandas.Series(pandas.arrays.ArrowExtensionArray(arrow))
        if arrow.type != pyarrow.string():
            return arrow.to_pandas()
        dtype = pandas_text_dtype(original)
        return pandas.Series(arrow.to_numpy() if dtype == "object" else dtype.__from_arrow__(arrow), dtype=dtype)

    outputs, report = _apply(rules, names, len(frame), read, audit)
    origins = _origins(names, outputs)
    made = [series(origin, source) for origin, (_, source) in zip(origins, outputs, strict=True)]
    # Labels may repeat, so the columns go by their positions until the index has taken its own.
    levels = {
        at: labels[origin] for at, origin in enumerate(origins) if origin is not None and origin >= frame.shape[1]
    }
    result = _with_index(pandas.concat(made, axis=1, ignore_index=True), frame.index, named, levels, report)
    titles = [name if origin is None else labels[origin] for origin, (name, _) in zip(origins, outputs, strict=True)]
    result.columns = pandas.Index([titles[at] for at in result.columns])
    if result.columns.nlevels == frame.columns.nlevels:
        result.columns.names = frame.columns.names
    return result, report


def _origins(names: list[str], outputs: list[Output]) -> list[int | None]:
    """The input column in whose place each output stands, or None for a new one."""
    kept = {source for _, source in outputs if isinstance(source, int)}
    changed: dict[str, list[int]] = {}
    for at, name in enumerate(names):
        if at not in kept:
            changed.setdefault(name, []).append(at)
    places = {name: iter(positions) for name, positions in changed.items()}
    return [source if isinstance(source, int) else next(places.get(name, iter(())), None) for name, source in outputs]


def _pandas_dates(pyarrow: Any, column: Any, name: str) -> object:
    """Date objects as Arrow dates if they are all alike, so that shifted ones stay dates."""
    kinds = {(type(value), str(getattr(value, "tzinfo", None))) for value in column.dropna()}
    return pyarrow.array(column, from_pandas=True) if len(kinds) == 1 else _native.text_array(column, name)


def _with_index(result: Any, index: Any, named: list[int], levels: dict[int, object], report: Report) -> Any:
    """Gives `result` the unnamed levels of `index`, and makes its columns `levels` into levels of those names."""
    unnamed = index.nlevels - len(named)
    if unnamed:
        result.index = index.droplevel(named)
        kinds = {result.index.get_level_values(level).dtype.kind for level in range(result.index.nlevels)}
        if len(result) and kinds - {"i", "u"}:
            report.warnings.append("the index is kept as it is; give it a name for the rules to cover it")
    if levels:
        result = result.set_index(list(levels), append=unnamed > 0)
        result.index.names = [None] * unnamed + list(levels.values())
    return result
