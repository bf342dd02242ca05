"""Results as HTML, for a notebook. Every text is escaped."""

from collections.abc import Iterable, Sequence

from certqsp.errors import printable

COLOURS = {"proved": "#2e7d32", "valid": "#2e7d32", "undecided": "#9a6700"}
FAILURE = "#c62828"
_CELL = 'style="text-align:left;vertical-align:top;overflow-wrap:anywhere"'


def card(word: str, summary: str, rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> str:
    """A verdict and its sentence, over a table."""
    badge = f'<strong style="color:{COLOURS.get(word, FAILURE)}">{_text(word.upper())}</strong>'
    head = _row("th", headings) if headings else ""
    body = head + "".join(_row("td", row) for row in rows)
    table = f"<table>{body}</table>" if body else ""
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{badge} {_text(summary)}</p>{table}</div>'


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f"<{tag} {_CELL}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(words: str) -> str:
    """Control characters are spelt out. A dollar sign stands alone, so that no notebook takes two for mathematics."""
    from html import escape

    return escape(printable(words)).replace("$", "<span>$</span>")
