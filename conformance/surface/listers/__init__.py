"""Each lister gives the facts of one language's public surface."""

from __future__ import annotations

import json
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from support import ROOT, isomac

from . import python, rust

HERE = Path(__file__).parent


def printed(*arguments: str | Path) -> list[str]:
    return subprocess.check_output(arguments, cwd=ROOT, text=True).splitlines()


def command(*path: str) -> Iterator[str]:
    name, text = " ".join(["isomac", *path]), isomac(*path, "-h").stdout.decode()
    yield name
    for short, long, value in re.findall(r"^ {2,6}(?:(-\w), )?(--[\w-]+)( \[?<)?", text, flags=re.M):
        yield from (f"{name} {flag}{' VALUE' if value else ''}" for flag in (short, long) if flag)
    listed = re.search(r"^Commands:\n(.*?)\n\n", text, flags=re.S | re.M)
    for subcommand in re.findall(r"^  (?!help)(\w[\w-]*)", listed[1] if listed else "", flags=re.M):
        yield from command(*path, subcommand)


def service() -> Iterator[str]:
    document = json.loads(next((ROOT / "cli/src").rglob("openapi.json")).read_bytes())
    yield from (f"{method.upper()} {route}" for route, methods in document["paths"].items() for method in methods)


def operations() -> Iterator[str]:
    """Their names. Their requests and results are Rust types."""
    for path in (ROOT / "operations/src").rglob("*.rs"):
        yield from re.findall(r'operation!\(\s*"(\w+)"', path.read_text(encoding="utf-8"))


def c() -> Iterator[str]:
    """A struct is one fact, since its layout is part of the ABI."""
    header = re.sub(r"/\*.*?\*/|//[^\n]*", "", (ROOT / "bindings-c/include/isomac.h").read_text(), flags=re.S)
    yield from (line.strip() for line in re.findall(r"^#define ISOMAC_\w+ .*", header, flags=re.M))
    yield from re.findall(r"ISOMAC_\w+ = \d+", header)
    declarations = re.sub(r'^#.*|^extern "C" \{|^enum \{[^}]*\};', "", header, flags=re.M)
    yield from (" ".join(text.split()) for text in re.findall(r"\w(?:[^;{]|\{[^}]*\})*;", declarations))


def csharp() -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        library, lister = f"{folder}/Isomac.dll", f"{folder}/Surface.exe"
        flags = ["-target:library", "-unsafe", "-langversion:7.2", "-codepage:utf8", "-r:System.Numerics"]
        printed("mcs", *flags, "-recurse:bindings-c/csharp/Isomac/*.cs", f"-out:{library}")
        printed("mcs", "-warnaserror", f"-out:{lister}", HERE / "Surface.cs")
        return printed("mono", lister, library)


def node() -> list[str]:
    return printed("node", HERE / "node.mjs", "bindings-node/js/index.ts")


def ruby() -> list[str]:
    return printed("ruby", HERE / "ruby.rb", "bindings-c/ruby/sig")


LISTERS: dict[str, Callable[[], Iterable[str]]] = {
    "c": c,
    "command": command,
    "csharp": csharp,
    "node": node,
    "operations": operations,
    "python": python.facts,
    "ruby": ruby,
    "rust": lambda: rust.facts(ROOT),
    "service": service,
}
