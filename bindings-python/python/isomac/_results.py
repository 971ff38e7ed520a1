"""What some of the generated results do besides holding fields."""

from __future__ import annotations

from typing import Any

from ._table_display import ShowsCheck as ShowsCheck
from ._table_display import ShowsJob as ShowsJob


class PrintsSummary:
    __slots__ = ()

    def __str__(self: Any) -> str:
        points = [difference.description for difference in self.differences] + self.hints
        return "\n".join([self.summary, *(f"- {point}" for point in points)])


class TrueIfClean:
    __slots__ = ()

    def __bool__(self: Any) -> bool:
        return not self.findings
