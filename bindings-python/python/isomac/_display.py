"""HTML for a notebook to display. All text is escaped, and what is empty gives nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

# Jupyter typesets text between dollar signs unless it is told not to.
_PLAIN = 'class="tex2jax_ignore mathjax_ignore" style="text-align:left"'


def _element(tag: str, text: object) -> str:
    return f"<{tag} {_PLAIN}>{escape(str(text))}</{tag}>"


def html_paragraph(text: str) -> str:
    return _element("p", text)


def html_code(text: str | None) -> str:
    return _element("pre", text) if text else ""


def html_list(heading: str, items: Sequence[str]) -> str:
    return f"{html_paragraph(heading)}<ul>{''.join(_element('li', item) for item in items)}</ul>" if items else ""


def html_table(headings: Iterable[str], rows: Sequence[Iterable[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return f"<tr>{''.join(_element(tag, cell) for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>" if rows else ""
