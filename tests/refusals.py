"""With `pytest --refusals`, the run fails if the checker has a refusal that no test sets off.

A refusal is a call of `require` or a `raise InvalidProofError`. Limits on size and the untrusted `derived/` are left
out. It counts as set off when an InvalidProofError is made inside that very call, in the process of a test.
"""

import ast
import inspect
import itertools
from pathlib import Path

import pytest

import certqsp.checker
from certqsp.checker import InvalidProofError

CHECKER = Path(certqsp.checker.__file__).parent


def called_name(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", None)


def refusals(folder):
    """Each refusal under the folder, by the place where its call ends: (file, line, column)."""
    found = {}
    for path in sorted(folder.rglob("*.py")):
        if path.is_relative_to(folder / "derived"):
            continue
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and called_name(node) in ("require", "InvalidProofError"):
                found[str(path), node.end_lineno, node.end_col_offset] = node
    return found


def place(code, offset):
    """Where the call at this offset of the bytecode ends. The line alone would not tell a call from its arguments."""
    _, line, _, column = next(itertools.islice(code.co_positions(), offset // 2, None))
    return code.co_filename, line, column


class Gate:
    def __init__(self, folder=CHECKER):
        self.folder = folder
        self.calls = set()
        self.places_of_workers = set()
        self.silent = []
        self.patch = pytest.MonkeyPatch()

    def places(self):
        return self.places_of_workers | {place(code, offset) for _, code, offset in self.calls}

    def pytest_sessionstart(self):
        self.refusals = refusals(self.folder)
        files = {file for file, _, _ in self.refusals}
        initialise = InvalidProofError.__init__

        def record(error, *arguments):
            initialise(error, *arguments)
            frame = inspect.currentframe().f_back
            while frame and frame.f_code.co_filename in files:
                # Equal code in two files compares equal, so the file is part of the key.
                self.calls.add((frame.f_code.co_filename, frame.f_code, frame.f_lasti))
                frame = frame.f_back

        self.patch.setattr(InvalidProofError, "__init__", record)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node):
        self.places_of_workers.update(map(tuple, getattr(node, "workeroutput", {}).get("refusals", [])))

    def pytest_sessionfinish(self, session):
        self.patch.undo()
        if hasattr(session.config, "workeroutput"):
            session.config.workeroutput["refusals"] = list(self.places())
            return
        self.silent = sorted(self.refusals.keys() - self.places())
        if self.silent and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        title = f"{len(self.silent)} of {len(self.refusals)} refusals have no forgery"
        terminalreporter.section(title, red=bool(self.silent))
        for key in self.silent:
            call = self.refusals[key]
            terminalreporter.line(f"{Path(key[0]).relative_to(self.folder)}:{call.lineno}: {ast.unparse(call)}")
