"""Spells the types in rustdoc's JSON.

A type goes by its last name, so that moving it between private modules changes no fact.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """A variant of one of rustdoc's enums, and what it holds."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def listed(types: Iterable[Json]) -> str:
    return ", ".join(map(spelled, types))


def spelled(of: Json) -> str:
    kind, inner = tagged(of or {"tuple": []})
    if kind in ("primitive", "generic"):
        return str(inner)
    if kind == "resolved_path":
        return named(inner)
    if kind == "tuple":
        return f"({listed(inner)})"
    if kind == "slice":
        return f"[{spelled(inner)}]"
    if kind == "array":
        return f"[{spelled(inner['type'])}; {inner['len']}]"
    if kind == "borrowed_ref":
        lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
        return f"&{lifetime}{'mut ' * inner['is_mutable']}{spelled(inner['type'])}"
    if kind == "raw_pointer":
        return f"*{'mut' if inner['is_mutable'] else 'const'} {spelled(inner['type'])}"
    if kind == "impl_trait":
        return f"impl {bounds(inner)}"
    if kind == "dyn_trait":
        return "dyn " + " + ".join(named(one["trait"]) for one in inner["traits"])
    if kind == "function_pointer":
        return "fn" + signature(inner["sig"])
    if kind == "qualified_path":
        return f"{spelled(inner['self_type'])}::{inner['name']}"
    raise SystemExit(f"this lister has yet to learn the type {of}")


def named(path: Json) -> str:
    name: str = path["path"].rpartition("::")[2]
    form, arguments = tagged(path["args"] or "none")
    if form == "parenthesized":
        return f"{name}({listed(arguments['inputs'])}) -> {spelled(arguments['output'])}"
    if form != "angle_bracketed":
        return name
    parts = [argument(*tagged(one)) for one in arguments["args"]]
    for constraint in arguments["constraints"]:
        relation, to = tagged(constraint["binding"])
        parts.append(
            constraint["name"] + (f" = {argument(*tagged(to))}" if relation == "equality" else f": {bounds(to)}")
        )
    return f"{name}<{', '.join(parts)}>" if parts else name


def argument(kind: str, inner: Json) -> str:
    return spelled(inner) if kind == "type" else str(inner["expr"] if isinstance(inner, dict) else inner)


def bounds(all_of: list[Json]) -> str:
    def bound(kind: str, inner: Json) -> str:
        return "?" * (inner["modifier"] == "maybe") + named(inner["trait"]) if kind == "trait_bound" else str(inner)

    return " + ".join(sorted(bound(*tagged(one)) for one in all_of if "use" not in one))


def generics(of: Json) -> str:
    parts = []
    for parameter in of["params"]:
        kind, inner = tagged(parameter["kind"])
        # A synthetic parameter stands for an `impl Trait` among the arguments.
        if not inner.get("is_synthetic"):
            limits = bounds(inner["bounds"]) if kind == "type" else ""
            parts.append(parameter["name"] + (limits and f": {limits}"))
    for kind, inner in map(tagged, of["where_predicates"]):
        if kind == "bound_predicate":
            parts.append(f"{spelled(inner['type'])}: {bounds(inner['bounds'])}")
    return f"<{', '.join(parts)}>" if parts else ""


def signature(of: Json) -> str:
    inputs = (f"{'self: ' * (name == 'self')}{spelled(kind)}" for name, kind in of["inputs"])
    return f"({', '.join(inputs)}) -> {spelled(of['output'])}"


def function(of: Json) -> str:
    qualifiers = "async " * of["header"]["is_async"] + "unsafe " * of["header"]["is_unsafe"]
    return f"{qualifiers}fn{generics(of['generics'])}{signature(of['sig'])}"
