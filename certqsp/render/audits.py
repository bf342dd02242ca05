"""An audit as a table for a terminal, and as JUnit XML."""

import shutil
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import click
from rich.cells import cell_len, chop_cells

from certqsp.auditing.results import Audit, Finding
from certqsp.errors import printable

HEADINGS = ("outcome", "claim", "claimed", "proved")
COLOURS = {"ok": "green", "undecided": "yellow"}
JUNIT_TAGS = {"unexpected": "failure", "undecided": "error", "broken": "error"}
GAP = "  "


def audit_table(audit: Audit, width: int | None = None) -> str:
    """A row for each claim under the name of its file, with reasons and hints below the row."""
    width = max(width or shutil.get_terminal_size((120, 24)).columns, 50)
    widths = _widths([_cells(finding) for finding in audit.results], width)
    margin = " " * (widths[0] + len(GAP))
    lines = [click.style(line, bold=True) for line in _row([[heading] for heading in HEADINGS], widths)]
    for file, findings in groupby(audit.results, lambda finding: finding.file):
        lines += ["", click.style(printable(file), underline=True)]
        for finding in findings:
            first, *rest = _row(_cells(finding), widths)
            word = click.style(first[: widths[0]], fg=COLOURS.get(finding.outcome, "red"), bold=True)
            lines += [word + first[widths[0] :], *rest]
            for remark in _remarks(finding):
                head, *tail = _wrapped(remark, width - len(margin) - 4)
                lines += [f"{margin}  {head}", *(f"{margin}    {line}" for line in tail)]
    return "\n".join([*lines, "", click.style(audit.summary, fg="green" if audit else "red", bold=True)])


def _cells(finding: Finding) -> list[list[str]]:
    pinned = ["(expected to fail)"] if finding.expect == "refuted" else []
    word = finding.outcome if finding.outcome == "ok" else finding.outcome.upper()
    proved = finding.proved or (["refuted"] if finding.verdict == "refuted" else [])
    cells = ([word], [finding.name], [*finding.claimed, *pinned], proved)
    return [[printable(text) for text in cell] for cell in cells]


def _remarks(finding: Finding) -> list[str]:
    hints = [*finding.asides, *(f"hint: {hint}" for hint in finding.hints)]
    if finding.outcome == "ok" and finding.verdict == "proved":
        return hints
    if finding.outcome in ("broken", "undecided"):
        return [finding.summary, *hints]
    expected = "" if finding.verdict == finding.expect else f", but expected to be {finding.expect}"
    return [f"{finding.verdict}{', as expected' if finding.outcome == 'ok' else expected}: {finding.summary}", *hints]


def _widths(rows: Sequence[list[list[str]]], width: int) -> list[int]:
    """Each column as wide as its text, with the widest narrowed until the table fits."""
    widths = [
        min(width, max(map(cell_len, [heading, *(text for row in rows for text in row[k])])))
        for k, heading in enumerate(HEADINGS)
    ]
    while sum(widths) + 3 * len(GAP) > width:
        widths[max((1, 2, 3), key=lambda k: widths[k] * (2 if k == 3 else 3))] -= 1
    return widths


def _wrapped(text: str, width: int) -> list[str]:
    lines = textwrap.wrap(printable(text), width, break_on_hyphens=False)
    return [part for line in lines for part in chop_cells(line, width)] or [""]


def _row(cells: list[list[str]], widths: list[int]) -> Iterator[str]:
    columns = ([line for text in cell for line in _wrapped(text, width)] for cell, width in zip(cells, widths))
    for parts in zip_longest(*columns, fillvalue=""):
        yield GAP.join(part + " " * (width - cell_len(part)) for part, width in zip(parts, widths)).rstrip()


def junit_xml(audit: Audit) -> bytes:
    """A suite for each file and a case for each claim. An undecided claim is an error, so that CI does not pass it."""
    root = Element("testsuites", _totals(audit.results), name="certqsp audit")
    for file, group in groupby(audit.results, lambda finding: printable(finding.file)):
        findings = list(group)
        suite = SubElement(root, "testsuite", _totals(findings), name=file)
        for finding in findings:
            attributes = {"name": printable(finding.name), "classname": file, "time": f"{finding.seconds:.3f}"}
            case = SubElement(suite, "testcase", attributes)
            remarks = list(map(printable, _remarks(finding)))
            if tag := JUNIT_TAGS.get(finding.outcome):
                SubElement(case, tag, type=finding.outcome, message=remarks[0]).text = "\n".join(remarks)
            rows = {
                "source": finding.source,
                "claimed": "; ".join(finding.claimed),
                "proved": "; ".join(finding.proved),
            }
            lines = [f"{label}: {printable(text)}" for label, text in rows.items() if text]
            SubElement(case, "system-out").text = "\n".join([*lines, *remarks])
    indent(root)
    return tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def _totals(findings: Sequence[Finding]) -> dict[str, str]:
    tags = [JUNIT_TAGS.get(finding.outcome) for finding in findings]
    counts = {"tests": len(tags), "failures": tags.count("failure"), "errors": tags.count("error"), "skipped": 0}
    return {key: str(n) for key, n in counts.items()} | {"time": f"{sum(f.seconds for f in findings):.3f}"}
