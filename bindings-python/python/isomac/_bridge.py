"""Calls the core's named operations. The generated shapes say how to convert each field, both ways."""

from __future__ import annotations

import inspect
import json
import typing
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._arguments import CONVERSIONS, listed
from ._errors import IsomacWarning
from ._generated.shapes import CLASSES, OPERATIONS, RECORDS

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    # Only annotations name it, and Python 3.10 lacks it.
    Unpack = getattr(typing, "Unpack", list)

Function = TypeVar("Function", bound=Callable[..., Any])

Progress = Callable[[int, int], object]
"""Called about ten times a second with the work done and the total, which is 0 if unknown."""

_decode = json.JSONDecoder().raw_decode
# Each operation's fields by their own names, with the parts of the request that hold them.
_FIELDS = {
    name: {path.split(".")[-1]: (path.split(".")[:-1], shape) for path, shape in operation["fields"].items()}
    for name, operation in OPERATIONS.items()
}
# The fields of each result that hold more than a plain value.
_NESTED = {
    record: [(name, shape) for name, shape in RECORDS[record]["fields"].items() if shape != "plain"]
    for record in CLASSES
}


def call(operation: str, /, **fields: object) -> Any:
    """Runs a short operation."""
    return _result(operation, _native.call(operation, request_for(operation, fields)))


def run(operation: str, progress: Progress | None = None, /, **fields: object) -> Any:
    """Runs an operation that may take long: without the GIL, and until Ctrl-C."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress is a function of the work done and the total, not {type(progress).__name__}")
    return _result(operation, _native.run(operation, request_for(operation, fields), progress))


def request_for(operation: str, fields: Mapping[str, object]) -> dict[str, Any]:
    """An operation's request. An optional field that is None is left out, and so takes its default."""
    request: dict[str, Any] = {}
    known, required = _FIELDS[operation], OPERATIONS[operation]["required"]
    for name, value in fields.items():
        if name not in known:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        parents, shape = known[name]
        part = request
        for parent in parents:
            part = part.setdefault(parent, {})
        if value is not None or name in required:
            part[name] = _sent(shape, value, name)
    return request


def _sent(shape: Any, value: Any, name: str) -> object:
    if isinstance(shape, list):
        return [_sent(shape[0], item, name) for item in listed(value, name)]
    if isinstance(shape, dict):
        return {key: _sent(shape["each"], item, name) for key, item in value.items()}
    return CONVERSIONS[shape](value) if shape in CONVERSIONS else value


def _result(operation: str, answer: str) -> Any:
    parts = _decode(answer)[0]
    for message in parts["warnings"]:
        # At the line that called the public function.
        warnings.warn(message, IsomacWarning, stacklevel=4)
    return received(OPERATIONS[operation]["result"], parts["result"])


def received(shape: Any, value: Any) -> Any:
    """A result's JSON as the generated dataclasses."""
    if value is None:
        return None
    if isinstance(shape, list):
        return [received(shape[0], item) for item in value]
    if isinstance(shape, dict):
        return {key: received(shape["each"], item) for key, item in value.items()}
    if shape not in CLASSES:
        return value
    fields = {name: value.get(name) for name in RECORDS[shape]["fields"]}
    for name, inner in _NESTED[shape]:
        fields[name] = received(inner, value.get(name, [] if isinstance(inner, list) else None))
    return CLASSES[shape](**fields)


def takes(options: type) -> Callable[[Function], Function]:
    """Spells out a function's `**options` in its signature and its docstring, for `help` and for notebooks."""

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        for name, annotation in options.__annotations__.items():
            kind = getattr(annotation, "__forward_arg__", annotation)
            default = False if kind == "bool" else None
            own.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind))
        function.__signature__ = signature.replace(parameters=own)  # type: ignore[attr-defined]
        function.__doc__ = f"{inspect.getdoc(function)}\n\n{inspect.getdoc(options)}"
        return function

    return describe


def public_names(module: Mapping[str, Any], generated: str) -> list[str]:
    """A module's `__all__`: its own functions, and the classes of its generated half."""
    homes = (module["__name__"], f"{__package__}._generated.{generated}")
    return sorted(name for name, item in module.items() if name[0] != "_" and getattr(item, "__module__", "") in homes)
