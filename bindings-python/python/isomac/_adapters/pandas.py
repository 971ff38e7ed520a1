"""pandas' DataFrames. An index's named levels count as columns, after the others."""

from __future__ import annotations

import functools
from typing import Any

from .._columns import pandas_as_arrow, pandas_text_dtype, to_pyarrow
from .._errors import Error, from_code
from .._native import ArrowArray
from .arrow import may_hold_text
from .base import Adapter, Made

# The search for leaks reads only a sample, so converting every object of a kept column would be wasted.
_AUDITED_OBJECTS = 2000


class PandasAdapter(Adapter):
    def __init__(self, frame: Any) -> None:
        try:
            import pyarrow  # noqa: F401
        except ImportError:
            raise ImportError("rules on a pandas DataFrame need PyArrow: pip install pyarrow") from None

        self.frame = frame
        self.named = [level for level, name in enumerate(frame.index.names) if name is not None]
        self.labels = [*frame.columns, *(frame.index.names[level] for level in self.named)]
        self.columns = [frame.iloc[:, at].reset_index(drop=True) for at in range(frame.shape[1])]
        self.columns += [frame.index.get_level_values(level).to_series().reset_index(drop=True) for level in self.named]
        super().__init__([str(label) for label in self.labels], len(frame))

    def read(self, at: int, lenient: bool) -> object:
        import pandas
        import pyarrow

        column = self.columns[at]
        if (arrow := pandas_as_arrow(column)) is not None:
            return arrow
        if _holds_containers(column):
            try:
                return pyarrow.array(column, from_pandas=True)
            except (pyarrow.ArrowException, TypeError, ValueError, OverflowError):
                # PyArrow's own message may quote a value.
                cause = "its dicts or lists hold values of mixed types; give each field one type"
                raise from_code("invalid_value", f'column "{self.names[at]}": {cause}') from None
        # Date objects become Arrow dates if they are all alike, so that shifted ones stay dates.
        if pandas.api.types.infer_dtype(column, skipna=True) in ("date", "datetime"):
            kinds = {(type(value), str(getattr(value, "tzinfo", None))) for value in column.dropna()}
            if len(kinds) == 1:
                return pyarrow.array(column, from_pandas=True)
        return self.objects(column, at, lenient)

    def view(self, at: int) -> object:
        try:
            return self.read(at, lenient=False)
        except Error:
            return self.any_objects(self.columns[at], at)

    def audit(self, at: int) -> object:
        import numpy
        import pyarrow

        column = self.columns[at]
        if not _may_hold_text(column):
            return None
        if (arrow := pandas_as_arrow(column)) is not None and may_hold_text(arrow.type):
            return arrow
        rows = self._audited_rows
        texts = [_text(value) for value in column.iloc[rows]]
        places = numpy.full(self.rows, len(rows), numpy.int32)
        places[rows] = range(len(rows))
        return pyarrow.DictionaryArray.from_arrays(places, pyarrow.array([*texts, None], pyarrow.large_string()))

    @functools.cached_property
    def _audited_rows(self) -> list[int]:
        """The first rows, and any later one that may be a second header."""
        rows = set(range(min(self.rows, _AUDITED_OBJECTS)))
        bare = [name.strip() for name in self.names]
        spellings = {*self.names, *(change(name) for name in bare for change in (str, str.lower, str.upper, str.title))}
        texts = [column for column in self.columns if _may_hold_text(column) and not _holds_containers(column)]
        for column in texts[:2]:
            rows.update(column.index[column.isin(spellings).to_numpy(bool)])
        return sorted(rows)

    def build(self, outputs: list[Made]) -> Any:
        import pandas

        frame, labels, origins = self.frame, self.labels, _origins(self.names, outputs)
        made = [
            self.columns[source] if isinstance(source, int) else self._series(origin, source)
            for origin, (_, source) in zip(origins, outputs, strict=True)
        ]
        # Labels may repeat, so the columns go by their positions until the index has taken its own.
        levels = {
            at: labels[origin] for at, origin in enumerate(origins) if origin is not None and origin >= frame.shape[1]
        }
        result = self._with_index(pandas.concat(made, axis=1, ignore_index=True), levels)
        titles = [name if at is None else labels[at] for at, (name, _) in zip(origins, outputs, strict=True)]
        result.columns = pandas.Index([titles[at] for at in result.columns])
        if result.columns.nlevels == frame.columns.nlevels:
            result.columns.names = frame.columns.names
        return result

    def _series(self, origin: int | None, chunks: list[ArrowArray]) -> Any:
        import pandas
        import pyarrow

        original, arrow = None if origin is None else self.columns[origin].dtype, to_pyarrow(chunks)
        if isinstance(original, pandas.ArrowDtype):
            return pandas.Series(pandas.arrays.ArrowExtensionArray(arrow))
        if pyarrow.types.is_nested(arrow.type):
            return pandas.Series(arrow.to_pylist(), dtype=object)
        if arrow.type != pyarrow.string():
            # With a gap, NumPy's own integers would become floats and lose digits.
            return arrow.to_pandas(types_mapper={pyarrow.int64(): pandas.Int64Dtype()}.get)
        dtype = pandas_text_dtype(original)
        return pandas.Series(arrow.to_numpy() if dtype == "object" else dtype.__from_arrow__(arrow), dtype=dtype)

    def _with_index(self, result: Any, levels: dict[int, object]) -> Any:
        """Gives `result` the index's unnamed levels, and makes its columns `levels` into levels of those names."""
        unnamed = self.frame.index.nlevels - len(self.named)
        if unnamed:
            result.index = self.frame.index.droplevel(self.named)
            kinds = {result.index.get_level_values(level).dtype.kind for level in range(result.index.nlevels)}
            if len(result) and kinds - {"i", "u"}:
                self.warnings.append("the index is kept as it is; give it a name for the rules to cover it")
        if levels:
            result = result.set_index(list(levels), append=unnamed > 0)
            result.index.names = [None] * unnamed + list(levels.values())
        return result


def _may_hold_text(column: Any) -> bool:
    import pandas

    if isinstance(column.dtype, pandas.ArrowDtype):
        return may_hold_text(column.dtype.pyarrow_dtype)
    return bool(pandas.api.types.is_string_dtype(column.dtype) or column.dtype == "category")


def _is_container(value: object) -> bool:
    import numpy

    return isinstance(value, (dict, list, numpy.ndarray))


def _holds_containers(column: Any) -> bool:
    if column.dtype != "object":
        return False
    # A float here is a missing value.
    return _is_container(next((value for value in column if value is not None and not isinstance(value, float)), None))


def _text(value: object) -> bytes | None:
    return str(value).encode(errors="replace") if isinstance(value, str) or _is_container(value) else None


def _origins(names: list[str], outputs: list[Made]) -> list[int | None]:
    """The input column in whose place each output stands, or None for a new one."""
    kept = {source for _, source in outputs if isinstance(source, int)}
    changed: dict[str, list[int]] = {}
    for at, name in enumerate(names):
        if at not in kept:
            changed.setdefault(name, []).append(at)
    places = {name: iter(positions) for name, positions in changed.items()}
    return [source if isinstance(source, int) else next(places.get(name, iter(())), None) for name, source in outputs]
