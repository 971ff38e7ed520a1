"""How the reports of table jobs and checks display in a notebook."""

from __future__ import annotations

from typing import Any

from ._display import html_list, html_paragraph, html_table


class ShowsJob:
    __slots__ = ()

    def _repr_html_(self: Any) -> str:
        parts = []
        for table in self.tables:
            title = _joined(table.output or table.input, table.sheet, f"{table.rows:,} rows")
            rows = [(it.name, it.action, it.changed, it.empty, it.missing, it.invalid) for it in table.columns]
            parts += [html_paragraph(title), _table("Column|Action|Changed|Empty|Missing|Invalid", rows)]
            parts += [html_list("Notes:", table.notes), html_list("Warnings:", table.warnings)]
        return "".join(parts) + _ending(self)


class ShowsCheck:
    __slots__ = ()

    def __bool__(self: Any) -> bool:
        return bool(self.passed)

    def _repr_html_(self: Any) -> str:
        marked = [(it.kind, it) for it in self.findings] + [(f"{it.kind} (accepted)", it) for it in self.accepted]
        findings = [(kind, _place(it.place), it.message, it.count, it.first_row) for kind, it in marked]
        joins = [
            (_place(it.column), _place(it.parent), it.distinct, it.shared_before, it.shared_after) for it in self.joins
        ]
        groups = [
            (_place(it.place), _joined(*it.columns), it.people, it.k, it.alone, it.under_5, it.under_11)
            for it in self.groups
        ]
        rows = sum(table.rows for table in self.tables)
        return (
            html_paragraph(f"Findings: {len(self.findings)}. Rows searched: {rows:,}.")
            + _table("Kind|Where|What|Count|First row", findings)
            + _table("Key|Refers to|Distinct|Shared before|Shared after", joins)
            + _table("Table|Grouped by|People|k|Alone|In groups under 5|In groups under 11", groups)
            + _ending(self)
        )


def _table(headings: str, rows: list[Any]) -> str:
    def shown(cell: object) -> object:
        return f"{cell:,}" if isinstance(cell, int) else cell or ""

    return html_table(headings.split("|"), [[shown(cell) for cell in row] for row in rows])


def _joined(*parts: str | None) -> str:
    return ", ".join(part for part in parts if part)


def _place(place: Any) -> str:
    return _joined(place.file, place.sheet, place.column)


def _ending(report: Any) -> str:
    identity = f"Key fingerprint: {_joined(*report.keys.values()) or 'none'}. Rules digest: {report.rules_digest}."
    return html_list("Warnings:", report.warnings) + html_paragraph(identity)
