"""The surface of the installed wheel, by inspection."""

from __future__ import annotations

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from inspect import Parameter
from typing import Any


def facts() -> Iterator[str]:
    package = importlib.import_module("isomac")
    inner = [f"isomac.{found.name}" for found in pkgutil.iter_modules(package.__path__) if found.name[0] != "_"]
    for module in [package, *map(importlib.import_module, inner)]:
        for name in module.__all__:
            path, member = f"{module.__name__}.{name}", getattr(module, name)
            yield from described(path, member)
            if isinstance(member, type):
                yield from of_class(path, member)


def of_class(path: str, kind: type) -> Iterator[str]:
    for base in kind.__mro__:
        if base not in (kind, object) and not base.__name__.startswith("_"):
            yield f"{path} is a {base.__name__}"
        own = [*vars(base), *inspect.get_annotations(base)] if base.__module__.startswith("isomac") else []
        for name in own:
            if not name.startswith("_") or name in ("__call__", "__enter__", "__iter__", "__len__"):
                yield from described(f"{path}.{name}", getattr(kind, name, None))


def described(path: str, member: Any) -> Iterator[str]:
    yield path
    try:
        parameters = inspect.signature(member).parameters.values()
    except (TypeError, ValueError):
        return
    required = []
    for place, parameter in enumerate(parameters):
        name, kind, default = parameter.name, parameter.kind, parameter.default
        if kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            yield f"{path} takes {'*args' if kind == Parameter.VAR_POSITIONAL else '**kwargs'}"
            continue
        ways = {"POSITIONAL_ONLY": f"at {place}", "KEYWORD_ONLY": "by name"}
        yield f"{path} takes {name} {ways.get(kind.name, f'at {place} or by name')}"
        if default is Parameter.empty:
            required.append(name)
        else:
            yield f"{path} has {name}={default!r} unless it is given"
    yield f"{path} needs only ({', '.join(sorted(required))})"
