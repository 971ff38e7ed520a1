"""Polars' DataFrames."""

from __future__ import annotations

from typing import Any

from .._columns import polars_as_arrow, to_polars
from .base import Adapter, Made


class PolarsAdapter(Adapter):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame.columns, frame.height)
        self.frame = frame

    def read(self, at: int, lenient: bool) -> object:
        series = self.frame.to_series(at)
        return self.objects(series, at, lenient) if polars_as_arrow(series) is None else series

    def view(self, at: int) -> object:
        series = self.frame.to_series(at)
        return self.any_objects(series, at) if polars_as_arrow(series) is None else series

    def audit(self, at: int) -> object:
        import polars

        series = self.frame.to_series(at)
        is_text = series.dtype in (polars.String, polars.Categorical, polars.Enum)
        return series if is_text or series.dtype.is_nested() else None

    def build(self, outputs: list[Made]) -> Any:
        import polars

        frame = self.frame
        return polars.DataFrame(
            [frame.to_series(made) if isinstance(made, int) else to_polars(name, made) for name, made in outputs]
        )
