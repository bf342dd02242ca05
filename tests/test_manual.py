"""The manual's examples run as printed. In a `console` block, a line of "..." stands for any lines."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from locations import ROOT
from support.circuits import library

from certqsp.checker import check, parse

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LIBRARIES = {
    "circuits.md": ["qiskit_qasm3_import"],
    "simulation.md": ["qiskit_qasm3_import"],
    "inversion.md": ["pennylane", "qiskit_qasm3_import"],
}
ROUNDING_ERROR = r"\b\d(?:\.\d+)?e-1[5-9]\b"  # its digits depend on the processor


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def pattern_of(line):
    if line == "...":
        return "(?:.*\n)*"
    return ROUNDING_ERROR.join(map(re.escape, re.split(ROUNDING_ERROR, line))) + "\n"


def run_console(block, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"],
            cwd=folder,
            env=os.environ | {"PATH": path, "COLUMNS": "200"},
            capture_output=True,
            encoding="utf-8",
        )
        lines = map(pattern_of, expected.splitlines())
        assert re.fullmatch("".join(lines), done.stdout), f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    for name in LIBRARIES.get(page.name, ()):
        library(name)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in blocks(page):
        if language == "console":
            run_console(block, tmp_path)
        elif language in ("toml", "csv") and (name := re.match(rf"# (\S+\.{language})\n", block)):
            (tmp_path / name[1]).write_text(block, encoding="utf-8")
        elif language == "python":
            exec(block, names)
        elif language == "json" and "certqsp-proof/" in block:
            assert check(parse(block.encode())).verdict


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
