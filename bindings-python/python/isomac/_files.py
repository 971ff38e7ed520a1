"""Table jobs on files, as `isomac table` runs them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from ._arguments import Path, path_list
from ._bridge import Progress, run
from ._native import Key
from ._rules import ColumnOptions, Report, Rules, read_report, rules_request, warn_of


class InputOptions(TypedDict, total=False):
    """How to read files, as in a rules file's [input] section. What is unset is detected or has a default."""

    encoding: str
    delimiter: str
    header: bool
    skip_rows: int
    trailing_separators: bool
    sheets: Sequence[str]
    fixed_width: str
    max_record_bytes: int
    max_expansion: int


def pseudonymize_files(
    inputs: Path | Iterable[Path],
    output: Path,
    rules: Rules | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    all_columns: bool = False,
    options: ColumnOptions | None = None,
    key: Key | bytes | None = None,
    keys: Mapping[str, Key | bytes] | None = None,
    input_options: InputOptions | None = None,
    output_format: str | None = None,
    spreadsheet_safe: bool = False,
    report: Path | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Pseudonymizes CSV, Parquet, JSON Lines, xlsx and fixed-width files. An output appears whole or not at all.

    Each of the report's warnings is also issued as an `IsomacWarning`.

    Args:
        inputs: Files, or folders of files.
        output: A file, whose extension sets the format; or a folder, where there are several inputs.
        rules: The path of a rules file, its text, or a mapping of the same shape.
        columns: In place of rules: columns to pseudonymize, as "NAME" or "NAME:STEPS". The others are kept.
        all_columns: In place of rules: pseudonymize every column.
        options: Settings for `columns` and `all_columns`.
        key: The key, where the rules define none; that of env:ISOMAC_KEY if unset.
        keys: Keys by name, in place of the sources that the rules give.
        input_options: How to read the inputs, over what the rules say.
        output_format: The extension, such as "parquet", that sets the format in a folder.
        spreadsheet_safe: Keep a spreadsheet from reading CSV text as a formula or a number.
        report: Where to write the report as JSON.
        threads: How many threads to use; all cores if unset.
        progress: Called with the bytes read and their total. An exception in it stops the job.
    """
    result = run(
        "table",
        progress,
        inputs=path_list(inputs),
        output=output,
        rules={**rules_request(rules, columns, options, key, keys), "all": all_columns},
        input=input_options,
        output_format=output_format,
        spreadsheet_safe=spreadsheet_safe,
        report=report,
        threads=threads,
    )
    done = read_report(result)
    warn_of(done)
    return done


def suggest_rules(path: Path, *, input_options: InputOptions | None = None) -> str:
    """The text of a starter rules file for a table, from its header and the shape of its values. Review it."""
    text: str = run("table_suggest", path=path, input=input_options)
    return text
