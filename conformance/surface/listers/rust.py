"""The surface of every published crate, from the compiler: rustdoc's JSON, walked from each crate's root."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .rust_types import Json, bounds, function, generics, named, spelled, tagged

FORMAT_VERSION = 57
#: No program on stable Rust can name these.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def facts(workspace: Path) -> Iterator[str]:
    metadata = json.loads(
        subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=workspace)
    )
    environment = {
        **os.environ,
        "RUSTDOC": str(Path(__file__).with_name("rustdoc.sh")),
        "RUSTDOCFLAGS": "-Z unstable-options --output-format json",
    }
    document = ["cargo", "doc", "--quiet", "--locked", "--no-deps", "--lib", "--workspace"]
    subprocess.run(document, cwd=workspace, env=environment, check=True)
    crates: dict[str, Crate] = {}
    for package in metadata["packages"]:
        features = package["features"]
        yield from (f"{package['name']} has the feature {name}" for name in features)
        yield from (f"{package['name']} has the default feature {name}" for name in features.get("default", ()))
        for target in package["targets"]:
            if target["kind"] == ["lib"] and package["publish"] != []:
                path = Path(metadata["target_directory"], "doc", f"{target['name']}.json")
                crates[target["name"]] = Crate(json.loads(path.read_bytes()), crates)
    for name, crate in crates.items():
        yield from crate.describe(name, crate.item(crate.document["root"]))


class Crate:
    def __init__(self, document: Json, workspace: dict[str, Crate]) -> None:
        if document["format_version"] != FORMAT_VERSION:
            raise SystemExit(f"this reads format {FORMAT_VERSION} of rustdoc's JSON, not {document['format_version']}")
        self.document = document
        self.workspace = workspace

    def item(self, number: int) -> Json:
        return self.document["index"][str(number)]

    def find(self, number: int) -> tuple[Crate, Json] | None:
        """An item and the crate that defines it, if that is one of ours."""
        if str(number) in self.document["index"]:
            return self, self.item(number)
        wanted = self.document["paths"].get(str(number))
        home = self.workspace.get(wanted["path"][0]) if wanted else None
        if not home:
            return None
        for theirs, summary in home.document["paths"].items():
            if (summary["path"], summary["kind"]) == (wanted["path"], wanted["kind"]):
                return home, home.item(theirs)
        return None

    def describe(self, path: str, item: Json) -> Iterator[str]:
        """The facts of an item that a program reaches at `path`."""
        kind, inner = tagged(item["inner"])
        if kind == "module":
            yield f"{path} is a module"
            yield from self.contents(path, inner["items"])
        elif kind == "function":
            yield f"{path} is {function(inner)}"
            if inner["header"]["is_const"]:
                yield f"{path} is const"
        elif kind in ("constant", "assoc_const", "static"):
            yield f"{path} is a constant {spelled(inner['type'])}"
        elif kind in ("type_alias", "assoc_type"):
            yield f"{path}{generics(inner['generics'])} is the type {spelled(inner['type'])}"
        elif kind in ("struct", "enum"):
            yield f"{path} is {kind}{generics(inner['generics'])}"
            yield from self.fields(path, item) if kind == "struct" else self.variants(path, item)
            for number in inner["impls"]:
                yield from self.implementation(path, self.item(number)["inner"]["impl"])
        elif kind == "trait":
            yield from self.trait(path, inner)
        elif kind == "macro":
            yield f"{path} is a macro"
        else:
            raise SystemExit(f"{path} is a {kind}, which this lister has yet to learn")

    def contents(self, path: str, numbers: list[int]) -> Iterator[str]:
        for item in map(self.item, numbers):
            export = item["inner"].get("use")
            if not export:
                yield from self.describe(f"{path}::{item['name']}", item)
            elif not (found := self.find(export["id"])):
                yield f"{path}::{export['name']} is {export['source']}"
            elif export["is_glob"]:
                yield from found[0].contents(path, found[1]["inner"]["module"]["items"])
            else:
                yield from found[0].describe(f"{path}::{export['name']}", found[1])

    def fields(self, path: str, item: Json) -> Iterator[str]:
        """Of a struct or a variant. A new field breaks whoever could name them all."""
        shape, inner = tagged(tagged(item["inner"])[1]["kind"])
        numbers = inner["fields"] if isinstance(inner, dict) else inner or []
        has_hidden = inner["has_stripped_fields"] if isinstance(inner, dict) else None in numbers
        fields = [self.item(number) for number in numbers if number is not None]
        yield from (f"{path}.{field['name']} is {spelled(field['inner']['struct_field'])}" for field in fields)
        if not has_hidden and "non_exhaustive" not in item["attrs"]:
            yield f"{path} has only the fields ({', '.join(sorted(field['name'] for field in fields))})"

    def variants(self, path: str, item: Json) -> Iterator[str]:
        variants = [self.item(number) for number in item["inner"]["enum"]["variants"]]
        for variant in variants:
            variant_path, number = f"{path}::{variant['name']}", variant["inner"]["variant"]["discriminant"]
            yield f"{variant_path} is a variant"
            if number:
                yield f"{variant_path} is {number['value']}"
            yield from self.fields(variant_path, variant)
        if not item["inner"]["enum"]["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
            yield f"{path} has only the variants ({', '.join(sorted(variant['name'] for variant in variants))})"

    def implementation(self, path: str, block: Json) -> Iterator[str]:
        trait = block["trait"] and named(block["trait"])
        if not trait:
            yield from self.contents(path, block["items"])
        elif not (block["blanket_impl"] or block["is_negative"] or trait in UNSTABLE_TRAITS):
            claim = f"{path}: impl {trait} for {spelled(block['for'])}"
            yield claim
            yield from self.contents(claim, [n for n in block["items"] if "assoc_type" in self.item(n)["inner"]])

    def trait(self, path: str, inner: Json) -> Iterator[str]:
        yield f"{path} is trait{generics(inner['generics'])}: {bounds(inner['bounds'])}"
        yield from self.contents(path, inner["items"])
        members = {item["name"]: tagged(item["inner"])[1] for item in map(self.item, inner["items"])}
        required = sorted(name for name, member in members.items() if not member.get("has_body"))
        yield f"{path} needs only ({', '.join(required)})"
