"""Calls the core's named operations, and turns their JSON into objects."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _native

Result = TypeVar("Result")

Progress = Callable[[int, int], object]
"""Called about ten times a second with the work done and the total, which is 0 if unknown."""

_decode = json.JSONDecoder().raw_decode


def call(operation: str, /, **request: object) -> Any:
    """Runs a short operation."""
    return _decode(_native.call(operation, request))[0]


def run(operation: str, progress: Progress | None = None, /, **request: object) -> Any:
    """Runs an operation that may take long: without the GIL, and until Ctrl-C."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress is a function of the work done and the total, not {type(progress).__name__}")
    return _decode(_native.run(operation, request, progress))[0]


def build(kind: type[Result], fields: Mapping[str, Any], **converted: object) -> Result:
    """The dataclass `kind` from a result's fields, of which `converted` replaces some."""
    given = {**fields, **converted}
    return kind(*(given.get(field.name) for field in dataclasses.fields(kind)))  # type: ignore[arg-type]
