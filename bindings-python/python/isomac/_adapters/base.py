"""What every library's adapter does."""

from __future__ import annotations

import abc
from collections.abc import Iterable
from typing import Any

from .. import _native
from .._errors import Error
from .._native import ArrowArray

Made = tuple[str, int | list[ArrowArray]]
"""An output column's name, and the input column that it copies or else its chunks."""


class Adapter(abc.ABC):
    def __init__(self, names: list[str], rows: int) -> None:
        self.names, self.rows = names, rows
        self.warnings: list[str] = []
        self.column_warnings: list[str] = []

    @abc.abstractmethod
    def read(self, at: int, lenient: bool) -> object:
        """A column that the rules need, as Arrow data. With `lenient`, an object with no agreed text is null."""

    @abc.abstractmethod
    def audit(self, at: int) -> object:
        """Another column, if it can hold text: it is searched for leaks and for a second header."""

    @abc.abstractmethod
    def build(self, outputs: list[Made]) -> Any:
        """A table of the input's kind."""

    def view(self, at: int) -> object:
        """Any column as Arrow data, to be looked at."""
        return self.read(at, lenient=False)

    def objects(self, values: Iterable[object], at: int, lenient: bool) -> ArrowArray:
        """Python objects as their agreed texts."""
        array, invalid = _native.text_array(values, self.names[at], lenient)
        if invalid:
            self.column_warnings.append(
                f'column "{self.names[at]}": values that could not be read, and came out empty: {invalid}'
            )
        return array

    def any_objects(self, values: Iterable[object], at: int) -> ArrowArray:
        """As `objects`, but one that has no agreed text is taken as it prints."""

        def printable(value: object) -> object:
            try:
                _native.text_array([value], "")
            except Error:
                return str(value).encode(errors="replace")
            return value

        return self.objects(map(printable, values), at, lenient=False)
