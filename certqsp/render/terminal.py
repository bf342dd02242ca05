"""Reports for a terminal."""

import shutil
import sys
import textwrap
from typing import TYPE_CHECKING

import click

from certqsp.errors import printable

if TYPE_CHECKING:
    from certqsp.api.result import Result
    from certqsp.api.verify import Verification

COLOURS = {"proved": "green", "valid": "green", "undecided": "yellow"}
LONGEST_BESIDE_A_FILE = 32  # phases that are listed in full although a file holds them
LEAST_WIDTH = 30  # characters; text that is wrapped narrower is harder to read than a long line


def badge(word: str) -> str:
    return click.style(word.upper(), fg=COLOURS.get(word, "red"), bold=True)


def _hanging(text: str, indent: int) -> str:
    """On a terminal, wrap at its width and keep the indent; in a pipe, leave the line whole."""
    width = shutil.get_terminal_size().columns - indent
    if width < LEAST_WIDTH or not sys.stdout.isatty():
        return printable(text)
    lines = textwrap.wrap(printable(text), width, break_long_words=False, break_on_hyphens=False)
    return ("\n" + " " * indent).join(lines)


def _abridged(listing: str) -> str:
    """The ends of a long list of numbers."""
    numbers = listing.split(", ")
    if len(numbers) <= LONGEST_BESIDE_A_FILE:
        return listing
    return f"{', '.join(numbers[:2])}, ..., {', '.join(numbers[-2:])} ({len(numbers)} numbers)"


def result_report(result: "Result", written: str | None = None) -> str:
    rows = {"input": result.reading, **result.notes, "proof": written}
    if (written or "saved" in rows) and (listing := rows.get("phases")):
        rows["phases"] = _abridged(listing)
    width = max((len(label) for label, text in rows.items() if text), default=0)
    lines = [f"{badge(result.verdict)}  {_hanging(result.summary, len(result.verdict) + 2)}"]
    lines += [f"  {label:<{width}}  {_hanging(text, width + 4)}" for label, text in rows.items() if text]
    return "\n".join(lines)


def verification_report(name: str, verification: "Verification", unreadable: bool = False) -> str:
    from certqsp.api.verify import lines

    if verification.valid:
        kind = "proof" if verification.verdict == "proved" else "refutation"
        said = (f"  {_hanging(line, 4)}" for line in lines(verification))
        return "\n".join([f"{badge('valid')}  {printable(name)} is a {kind}:", *said])
    if unreadable:
        return f"error: {printable(str(verification.message))}"
    return f"{badge(verification.verdict or 'invalid')}  {printable(f'{name}: {verification.message}')}"
