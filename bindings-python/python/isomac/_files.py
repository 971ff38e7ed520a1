"""The names under which `isomac.tables` was first released."""

from __future__ import annotations

from collections.abc import Iterable

from ._arguments import Path
from ._bridge import Progress, Unpack, run, takes
from ._generated.tables import InputOptions, PseudonymizeOptions, Report
from ._rules import Rules, rules_source
from .tables import suggest


@takes(PseudonymizeOptions)
def pseudonymize_files(
    inputs: Path | Iterable[Path],
    output: Path,
    rules: Rules | None = None,
    *,
    all_columns: bool = False,
    input_options: InputOptions | None = None,
    progress: Progress | None = None,
    **options: Unpack[PseudonymizeOptions],
) -> Report:
    """`isomac.tables.pseudonymize`, which calls `all_columns` `all`, and `input_options` `input`."""
    fields = {"all": all_columns, "input": input_options, **rules_source(rules), **options}
    return run("table", progress, inputs=inputs, output=output, **fields)


def suggest_rules(path: Path | object, *, input_options: InputOptions | None = None) -> str:
    """`isomac.tables.suggest`, which calls `input_options` `input`."""
    return suggest(path, input=input_options)
