"""Compile an exported file with the Coq that is installed, and hold its assumptions to those that are allowed."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from certqsp.checker.meaning.confirmed import Confirmed
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.processes import progress
from certqsp.processes.forked import die_with_parent
from certqsp.render.coq.theorem import Script, script
from certqsp.render.outline import outline

INSTALL = (
    "on Debian, `apt install coq libcoq-bignums libcoq-interval`; with opam, `opam install coq-bignums coq-interval`"
)
LAST_LINE = "Print Assumptions certified."
AUDIT = "Require Exported.\nPrint Assumptions Exported.certified.\n"
"""Nothing is imported there, so Coq prints each name with its module."""
ALLOWED_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
)
PRIMITIVE_NUMBERS = ("PrimInt63", "Uint63", "Uint63Axioms", "Sint63", "Sint63Axioms", "PrimFloat", "FloatAxioms")
MAX_MESSAGE = 300
_NO_LIBRARY = re.compile(r"Cannot find a physical path|Unable to locate library")


def compiler() -> list[str]:
    """The command that compiles a file: Coq's, or else Rocq's."""
    if coqc := shutil.which("coqc"):
        return [coqc]
    if rocq := shutil.which("rocq"):
        return [rocq, "compile"]
    raise InputError(f"{argument('coq', True)} needs coqc or rocq, and neither is on the PATH: {INSTALL}")


def confirm_in_coq(proof: object, confirmed: Confirmed) -> Script:
    """The exported file, once Coq has compiled it. UndecidedError if there is none, or Coq does not take it."""
    try:
        written = script(outline(proof, confirmed))
    except InputError as error:
        raise UndecidedError(str(error)) from None
    require_theorem(written.text)
    return written


def require_theorem(text: str) -> None:
    """Returns if Coq proves the file's theorem from the allowed axioms; else UndecidedError, with what Coq said."""
    progress("compiling with Coq")
    with tempfile.TemporaryDirectory(prefix="certqsp-") as folder:
        _compile(Path(folder, "Exported.v"), text.rstrip().removesuffix(LAST_LINE))
        listing = _compile(Path(folder, "Audit.v"), AUDIT)
    if others := [name for name in assumptions(listing) if not _is_allowed(name)]:
        raise UndecidedError(f"Coq's theorem assumes {', '.join(others)}, beyond the standard library's axioms")


def assumptions(listing: str) -> list[str]:
    """The names that `Print Assumptions` lists. A heading other than that of the axioms counts as a name."""
    if listing.strip() == "Closed under the global context":
        return []
    starts = re.findall(r"^\S+", listing, re.MULTILINE)
    if starts[:1] != ["Axioms:"]:
        raise UndecidedError(f"Coq did not list the theorem's assumptions: {_one_line(listing)}")
    return starts[1:]


def _is_allowed(name: str) -> bool:
    return name in ALLOWED_AXIOMS or name.partition(".")[0] in PRIMITIVE_NUMBERS


def _compile(file: Path, text: str) -> str:
    """What Coq prints. It does not outlive a worker that is stopped."""
    file.write_text(text, encoding="ascii")
    command = [*compiler(), file.name]
    try:
        done = subprocess.run(
            command,
            cwd=file.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            preexec_fn=die_with_parent if sys.platform == "linux" else None,
            check=False,
        )
    except OSError as error:
        raise InputError(f"cannot run {command[0]!r}: {error.strerror}") from None
    if done.returncode == 0:
        return done.stdout
    said = _one_line(done.stderr.rpartition("Error:")[2]) or f"it ended with status {done.returncode}"
    if _NO_LIBRARY.search(said):
        raise InputError(f"Coq lacks a library ({said}): {INSTALL}")
    raise UndecidedError(f"Coq did not compile the exported file: {said}")


def _one_line(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= MAX_MESSAGE else line[:MAX_MESSAGE] + " ..."
