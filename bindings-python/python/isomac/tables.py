"""Table jobs on files, as `isomac table` runs them. For data frames, see `isomac.pseudonymize`.

`progress` is called with the bytes read and their total, and an exception in it stops the job. Each of a job's
warnings is also issued as an `IsomacWarning`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _frames
from ._arguments import Path
from ._bridge import Progress, Unpack, public_names, run, takes
from ._check import Frames, are_frames, check_frames
from ._generated.tables import *
from ._joins import Side, explain_in_memory, is_path
from ._rules import Rules, rules_source


@takes(PseudonymizeOptions)
def pseudonymize(
    inputs: Path | Iterable[Path],
    output: Path,
    rules: Rules | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[PseudonymizeOptions],
) -> Report:
    """Pseudonymizes CSV, Parquet, JSON Lines, xlsx and fixed-width files. An output appears whole or not at all.

    Args:
        inputs: Files, or folders of files.
        output: A file, whose extension sets the format; or a folder, where there are several inputs.
        rules: The path of a rules file, its text, or a mapping of the same shape. Or give `columns` or `all`.
    """
    return run("table", progress, inputs=inputs, output=output, **rules_source(rules), **options)


@takes(CheckOptions)
def check(
    inputs: Path | Iterable[Path] | Frames,
    output: Path | Frames,
    rules: Rules | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[CheckOptions],
) -> CheckReport:
    """Searches every row of a delivery for the originals, and tests its joins and the size of its groups.

    A finding is no error. The result is true if there is none.

    Args:
        inputs: The job's files or folders; or a pandas, Polars or PyArrow table; or a mapping of names to tables.
        output: What was made of them, in the same form.
        rules: The job's rules: the path of a file, its text, or a mapping. Or give `columns` or `all`.
    """
    if are_frames(inputs) or are_frames(output):
        return check_frames(inputs, output, {**rules_source(rules), **options})
    return run("table_check", progress, inputs=inputs, output=output, **rules_source(rules), **options)


@takes(SuggestOptions)
def suggest(path: Path | object, **options: Unpack[SuggestOptions]) -> str:
    """The text of a starter rules file, from the names of the columns and the shape of their values. Review it.

    Args:
        path: A file or a folder; or a pandas, Polars or PyArrow table, or a mapping of names to such tables.
    """
    if isinstance(path, (str, bytes, os.PathLike)):
        return run("table_suggest", path=path, **options)
    if any(options.values()):
        raise TypeError("the options say how to read files, and a data frame takes none")
    return _frames.suggest(path)


@takes(ExplainOptions)
def explain(
    mine: Side,
    against: Side,
    column: str | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[ExplainOptions],
) -> TableExplanation:
    """Finds the recipe that gives a partner's pseudonyms from your originals, and says how many rows then join.

    To have your secret tried in every format, give it as `Key.text(secret)`, or leave it in ISOMAC_KEY.

    Args:
        mine: Your originals: a file, a pandas, Polars or PyArrow table, or one column, such as a Series or a list.
        against: Their pseudonyms, in any of the same forms.
        column: Your column, as "NAME", or as "NAME:STEPS" with the steps that you use. One column needs no name.
    """
    if is_path(mine) and is_path(against):
        return run("table_explain", progress, mine=mine, against=against, column=column, **options)
    return explain_in_memory(mine, against, column, progress, options)


@takes(HmacHasherOptions)
def hmac_hasher(
    ini: Path | None = None, *, progress: Progress | None = None, **options: Unpack[HmacHasherOptions]
) -> Report:
    """Does what HMACHasher's standalone program does. What is unset comes from the INI file `ini`."""
    return run("table_hmachasher", progress, ini=ini, **options)


if not TYPE_CHECKING:
    __all__ = public_names(globals(), "tables")
