"""Lists the public surface in each language and compares it with the snapshots here. `--write` renews them.

A line that is gone breaks someone's program. It needs what the suites python, node and csharp leave behind.
"""

from __future__ import annotations

import importlib
import inspect
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from support import ROOT, isomac

HERE = Path(__file__).parent


def squeezed(text: str) -> str:
    return " ".join(text.split())


def without_comments(source: str) -> str:
    return re.sub(r"/\*.*?\*/|^\s*//[^\n]*", "", source, flags=re.S | re.M)


def command(*path: str) -> Iterator[str]:
    name, text = " ".join(["isomac", *path]), isomac(*path, "-h").stdout.decode()
    yield name
    for flags in re.findall(r"^ {2,6}((?:-\w, )?--[\w-]+(?: \[?<[^>]+>\]?)?)", text, flags=re.M):
        yield f"{name} {flags}"
    listed = re.search(r"^Commands:\n(.*?)\n\n", text, flags=re.S | re.M)
    for subcommand in re.findall(r"^  (?!help)(\w+)", listed[1] if listed else "", flags=re.M):
        yield from command(*path, subcommand)


def service() -> Iterator[str]:
    document = json.loads(next((ROOT / "cli/src").rglob("openapi.json")).read_bytes())
    yield from (f"{method.upper()} {route}" for route, methods in document["paths"].items() for method in methods)


def python() -> Iterator[str]:
    def described(name: str, member: object) -> str:
        try:
            signature = inspect.signature(member)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return name
        parameters = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
        return f"{name}{inspect.Signature(parameters)}"

    for module_name in ("isomac", "isomac.cask", "isomac.compat", "isomac.dicom", "isomac.spark"):
        module = importlib.import_module(module_name)
        for name in module.__all__:
            member = getattr(module, name)
            yield described(f"{module_name}.{name}", member)
            for base in member.__mro__ if isinstance(member, type) else ():
                own = [*vars(base), *inspect.get_annotations(base)] if base.__module__.startswith("isomac") else []
                for inner in (inner for inner in own if not inner.startswith("_")):
                    yield described(f"{module_name}.{name}.{inner}", getattr(member, inner, None))


def declarations(paths: list[Path], comment: str, opens: str) -> Iterator[str]:
    """Each line, under the declaration that it belongs to."""
    for path in paths:
        owner = ""
        for line in map(squeezed, without_comments(path.read_text()).splitlines()):
            if re.search(r"\w", line) and not re.match(comment, line):
                opened = re.match(opens, line)
                yield f"{path.name}: {line}" if opened else f"{path.name}: {owner}: {line}"
                owner = opened[1] if opened else owner


def node() -> Iterator[str]:
    lib = ROOT / "bindings-node/lib"
    exported = sorted({"index", *re.findall(r'from "\./(\w+)\.js"', (lib / "index.d.ts").read_text())})
    paths = [lib / f"{name}.d.ts" for name in exported]
    yield from declarations(
        paths, "import |#private", r"(?:export |declare )+(?:class |interface |type |function |const )?(\w+|[{*])"
    )


def ruby() -> Iterator[str]:
    yield from declarations(
        sorted((ROOT / "bindings-c/ruby/sig").glob("*.rbs")), "#|end$", r"(?:class|module|def|type) ([\w.?]+)"
    )


def c() -> Iterator[str]:
    header = without_comments((ROOT / "bindings-c/include/isomac.h").read_text())
    yield from re.findall(r"^#define ISOMAC_\w+ .*", header, flags=re.M)
    yield from filter(
        None, map(squeezed, re.split(r";\n(?! )|,\n(?= +ISOMAC_)", re.sub(r"^#.*", "", header, flags=re.M)))
    )


def csharp() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(next((ROOT / "dist").glob("*.nupkg"))) as package:
        library = package.extract("lib/netstandard2.0/Isomac.dll", folder)
        subprocess.run(["mcs", "-warnaserror", f"-out:{folder}/Surface.exe", HERE / "Surface.cs"], check=True)
        yield from subprocess.check_output(["mono", f"{folder}/Surface.exe", library], text=True).splitlines()


def rust() -> Iterator[str]:
    """Every `pub` item of the core, and every operation with its request's fields."""
    for path in [*(ROOT / "core/src").rglob("*.rs"), *(ROOT / "operations/src").rglob("*.rs")]:
        # The fields of a private struct may be `pub`, and are private all the same.
        source = re.sub(
            r"^(?:pub\(\w+\) )?struct [^;{]*\{.*?^\}", "", without_comments(path.read_text()), flags=re.M | re.S
        )
        yield from (f"operation {name}" for name in re.findall(r'operation!\("(\w+)"', source))
        owner = ""
        for item in re.finditer(
            r"^impl[^{]*?(\w+)(?:<[^{]*>)? \{|^ *pub (?:struct|enum) (\w+)|^ *pub (\w+: .*|[^{;=]+)", source, flags=re.M
        ):
            owner = item[1] or item[2] or (owner if item[0].startswith(" ") else "")
            if not item[1] and "emulated" not in path.name and not (item[3] or "").startswith("use "):
                yield f"{owner}: {squeezed(item[0])}".removeprefix(": ")
        yield from (f"error {name} = {number}" for number, name in re.findall(r'= (\d+), "(\w+)";', source))


def main() -> int:
    changed = False
    for surface in (command, service, python, node, ruby, c, csharp, rust):
        path, now = HERE / f"{surface.__name__}.txt", set(surface())
        if sys.argv[1:] == ["--write"]:
            path.write_text("".join(line + "\n" for line in sorted(now)))
        before = set(path.read_text().splitlines())
        for label, lines in (
            ("GONE, which breaks a promise", before - now),
            ("new, so run this with --write", now - before),
        ):
            for line in sorted(lines):
                print(f"{path.name}: {label}: {line}")
        changed |= before != now or not now
    return int(changed)


if __name__ == "__main__":
    sys.exit(main())
