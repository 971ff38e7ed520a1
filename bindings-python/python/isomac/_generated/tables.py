# Written by contract/generate.sh; change the Rust types instead.
# ruff: noqa
# fmt: off
from __future__ import annotations

import dataclasses as _dataclasses
import datetime as _datetime
import typing as _typing
from collections import abc as _abc

from .. import _arguments, _native, _results
from . import common as _common


Rule = _typing.TypedDict("Rule", {
    # What to do.
    "action": "str",
    # The key's name.
    "key": "str",
    # Normalizing steps: for the value, for each of `from`, or for the `person`.
    "steps": "str | _abc.Sequence[str]",
    # The pseudonym's domain.
    "domain": "str",
    # The pseudonym's hash.
    "algorithm": "str",
    # The pseudonym's encoding.
    "encoding": "str",
    # The pseudonym's length.
    "length": "int",
    # The pseudonym's prefix.
    "prefix": "str",
    # Columns that are pseudonymized as one, under the rule's name.
    "from": "_abc.Sequence[str]",
    # A key whose pseudonyms are written beside the new ones, for a change-over.
    "old_key": "str",
    # The name of that second column; `NAME_old` if unset.
    "old_column": "str",
    # The column that says whose date it is.
    "person": "str",
    # The largest shift in days.
    "range": "int",
    # How to read `01/02/2024`.
    "order": "str",
    # Other names of the column.
    "aliases": "_abc.Sequence[str]",
    # Whether a table may lack the column.
    "optional": "bool",
    # Values that come out empty, such as `Unknown`.
    "missing": "_abc.Sequence[str]",
    # What becomes of a value that cannot be read.
    "on_invalid": "str",
    # With `from`, give no pseudonym unless every part is there.
    "complete": "bool",
    # Dates, as `YYYY-MM-DD`, that stand for no date and are not shifted, beside the usual ones.
    "placeholders": "_abc.Sequence[str]",
    # The first of the hundred years that a two-digit year can mean, such as 1930.
    "two_digit_years_from": "int",
    # The earliest year that shows. Those before it come out as this one.
    "earliest": "int",
    # The greatest age that shows; 90 if unset.
    "max": "int",
}, total=False)
Rule.__doc__ = """One column's rule. An action's name alone stands for a rule with no other setting."""


class KeySource(_typing.TypedDict, total=False):
    """Where a named key is kept."""

    source: str
    """Such as `env:NAME`."""
    format: str
    """How the secret becomes a key."""


class InputOptions(_typing.TypedDict, total=False):
    """How to read files. What is unset is detected or has a default."""

    encoding: str
    """The character encoding, such as `utf-8` or `windows-1252`."""
    delimiter: str
    """One character, or `tab`."""
    header: bool
    """Whether the table has a header row. It has, unless it is fixed-width."""
    skip_rows: int
    """How many lines or rows come before the header."""
    trailing_separators: bool
    """Whether any row may have empty fields past the header's last."""
    sheets: _abc.Sequence[str]
    """The sheets of a workbook to take; all if unset."""
    fixed_width: str
    """The columns of a fixed-width file, as `NAME:WIDTH,NAME:WIDTH`. A width counts characters, or bytes if it ends in
    `b`."""
    max_record_bytes: int
    """The longest record in bytes; 16 MiB if unset."""
    max_expansion: int
    """How many times its own size a gzip file may unpack to, past the first 64 MiB; 200 if unset."""
    format: str
    """The extension, such as `jsonl`, of the files' format, where their own names don't tell it."""
    quote: str
    """The character that quotes a field, or `none`; `"` if unset."""
    escape: str
    """The character, such as a backslash, that makes a quote, a delimiter or a line break ordinary."""
    skip_spaces: bool
    """Whether spaces after a delimiter are no part of the field."""
    label_rows: int
    """How many rows of labels stand under the header. They are left out."""
    allow_second_header: bool
    """Whether a row of the columns' names, in another order, is data."""


class TableRules(_typing.TypedDict, total=False):
    """The rules of some files or sheets."""

    columns: _abc.Mapping[str, str | Rule]
    """Rules by column name, position or path."""
    unlisted: str | Rule
    """What happens to these tables' columns that are not listed."""
    input: InputOptions
    """How to read these files."""


class RuleSet(_typing.TypedDict, total=False):
    """What happens to each column of a table."""

    unlisted: str | Rule
    """What happens to columns that are not listed."""
    keys: _abc.Mapping[str, KeySource]
    """Key sources by name."""
    columns: _abc.Mapping[str, str | Rule]
    """Rules by column name, position or path."""
    input: InputOptions
    """How to read the files."""
    tables: _abc.Mapping[str, TableRules]
    """Rules for the files or sheets whose name fits a pattern, such as `visits*`. They come ahead of `columns`."""
    missing: _abc.Sequence[str]
    """Values that come out empty in every column that is changed, such as `Unknown`."""
    on_invalid: str
    """What becomes of a value that cannot be read, where a rule doesn't say."""


class PseudonymizeOptions(_typing.TypedDict, total=False):
    r"""Options:
        columns: Columns to pseudonymize, as `NAME[:STEPS]`. The others are kept.
        all: Pseudonymize every column.
        options: Settings for `columns` and `all`.
        key: The key of rules that define none; `env:ISOMAC_KEY` if unset.
        keys: Keys by name, in place of the sources that the rules give.
        missing: Values that come out empty in every column that is changed, beside those that the rules name.
        input: How to read the inputs, over what the rules say.
        output_format: The extension, such as `parquet`, that sets the format in a folder.
        spreadsheet_safe: Keep a spreadsheet from reading CSV text as a formula or a number.
        report: Where to write the report as JSON.
        threads: How many threads to use; all cores if unset.
        crosswalk: Where to write each distinct original beside its pseudonym, as CSV that only its owner can read.
    """

    columns: str | _abc.Iterable[str] | None
    """Columns to pseudonymize, as `NAME[:STEPS]`. The others are kept."""
    all: bool
    """Pseudonymize every column."""
    options: _common.ColumnOptions | None
    """Settings for `columns` and `all`."""
    key: _native.Key | bytes | None
    """The key of rules that define none; `env:ISOMAC_KEY` if unset."""
    keys: _abc.Mapping[str, _native.Key | bytes] | None
    """Keys by name, in place of the sources that the rules give."""
    missing: str | _abc.Iterable[str] | None
    """Values that come out empty in every column that is changed, beside those that the rules name."""
    input: InputOptions | None
    """How to read the inputs, over what the rules say."""
    output_format: str | None
    """The extension, such as `parquet`, that sets the format in a folder."""
    spreadsheet_safe: bool
    """Keep a spreadsheet from reading CSV text as a formula or a number."""
    report: _arguments.Path | None
    """Where to write the report as JSON."""
    threads: int | None
    """How many threads to use; all cores if unset."""
    crosswalk: _arguments.Path | None
    """Where to write each distinct original beside its pseudonym, as CSV that only its owner can read."""


class SuggestOptions(_typing.TypedDict, total=False):
    r"""Options:
        input: How to read it.
    """

    input: InputOptions | None
    """How to read it."""


class HmacHasherOptions(_typing.TypedDict, total=False):
    r"""Options:
        key: The key.
        input_file_path: The CSV file.
        output_file_path: Where to write; `HASHED-` and the input's name in the working directory, if nothing says.
        has_header_row: Whether the first row is copied as a header.
        input: How to read the file. Its delimiter is always a comma.
        report: Where to write the report as JSON.
        threads: How many threads to use; all cores if unset.
    """

    key: _native.Key | bytes | None
    """The key."""
    input_file_path: _arguments.Path | None
    """The CSV file."""
    output_file_path: _arguments.Path | None
    """Where to write; `HASHED-` and the input's name in the working directory, if nothing says."""
    has_header_row: bool | None
    """Whether the first row is copied as a header."""
    input: InputOptions | None
    """How to read the file. Its delimiter is always a comma."""
    report: _arguments.Path | None
    """Where to write the report as JSON."""
    threads: int | None
    """How many threads to use; all cores if unset."""


@_dataclasses.dataclass(frozen=True, slots=True)
class ColumnReport:
    """What became of one column."""

    name: str
    """The column's name."""
    action: str
    """What was done."""
    changed: int
    """Values that were hashed, shifted or made coarser."""
    empty: int
    """Cells with no value, in a column that is changed. Those that were missing or invalid count too."""
    key_fingerprint: str | None
    """The fingerprint of the column's key, if it has one."""
    missing: int = _dataclasses.field(default=0, kw_only=True, hash=False)
    """Values that the rules call missing."""
    invalid: int = _dataclasses.field(default=0, kw_only=True, hash=False)
    """Values that could not be read, and came out empty."""
    placeholders: int = _dataclasses.field(default=0, kw_only=True, hash=False)
    """Placeholder dates, such as 1900-01-01, which stay as they are."""


@_dataclasses.dataclass(frozen=True, slots=True)
class TableReport:
    """What became of one file or sheet."""

    input: str | None
    """The input's path, if it is a file."""
    output: str | None
    """The output's path, if it is a file."""
    sheet: str | None
    """The sheet of a workbook."""
    rows: int
    """Rows written, without the header."""
    columns: list[ColumnReport]
    """The output's columns in order, then the dropped ones."""
    notes: list[str]
    """What was assumed or left out, such as a code page or title rows."""
    warnings: list[str]
    """What someone should look at before the output is shared."""


@_dataclasses.dataclass(frozen=True, slots=True)
class Report:
    """The result of a job."""

    version: str
    """The version of isomac."""
    rules: dict[str, _typing.Any]
    """The rules with every default spelled out, and fingerprints for keys."""
    rules_digest: str
    """SHA-256 of `rules`. Two sites with the same digest used the same keys and rules."""
    keys: dict[str, str]
    """Fingerprints by key name."""
    tables: list[TableReport]
    """One for each file, or each sheet."""
    warnings: list[str]
    """What is amiss with the job as a whole."""
