"""`export`: a checked proof as a Coq file or a LaTeX appendix."""

import os
import re
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from certqsp.api.verify import checked
from certqsp.arguments.options import limited
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.files import Path, require_writable, write_whole
from certqsp.render.outline import outline

FORMATS = ("coq", "latex")
_COQ_FILE = re.compile(r"[^\W\d][\w']*\.v")


@dataclass(frozen=True)
class Export:
    """The product of `export`. It is true when there is a text.

    Attributes
    ----------
    to : {"coq", "latex"}
    text : str or None
    verdict : str or None
        That of the proof, "proved" or "refuted"; "undecided" when time ran out; None for an invalid proof.
    statement : tuple of str
        What the text establishes, a line for each part.
    omitted : tuple of str
        What the proof claims and the text leaves out, and why.
    output : str or None
        The file that was written.
    message : str or None
        Why there is no text, or what is wrong with the file's name.

    Examples
    --------
    >>> certqsp.export(certqsp.certify("x^3"), "latex").save("cube.tex").output
    'cube.tex'
    """

    to: str
    text: str | None = field(default=None, repr=False)
    verdict: str | None = None
    statement: tuple[str, ...] = ()
    omitted: tuple[str, ...] = ()
    output: str | None = None
    message: str | None = None

    def __bool__(self) -> bool:
        return self.text is not None

    def save(self, path: Path) -> "Export":
        """Write the text, whole or not at all. The result names the file."""
        if self.text is None:
            raise InputError(f"there is nothing to write: {self.message}")
        write_whole(path, self.text.encode())
        name = os.path.basename(path)
        message = None
        if self.to == "coq" and not _COQ_FILE.fullmatch(name):
            message = f"coqc will refuse the name {name!r}: it takes a letter, then letters, digits or _, then .v"
        return replace(self, output=os.fspath(path), message=message)


def export(proof: Any, to: str, *, output: Path | None = None, timeout: float | None = None) -> Export:
    """Check a proof, and write it as a Coq theorem or a LaTeX appendix.

    Parameters
    ----------
    proof : path, bytes, dict or Result
        A proof file, its contents, or a result that holds a proof.
    to : {"coq", "latex"}
        The language.
    output : path, optional
        A file for the text.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Export
        It is false, and has no `text`, if the proof is invalid.

    Raises
    ------
    InputError
        If the proof cannot be read, or its first claim has no form in that language.

    Examples
    --------
    >>> "Theorem certified" in certqsp.export(certqsp.certify("x^3"), "coq").text
    True
    """
    if to not in FORMATS:
        raise InputError(f"{argument('to')} must be {' or '.join(FORMATS)}, not {to!r}")
    if output is not None:
        require_writable(output, [proof])
    work = partial(_export, proof, to)
    try:
        result = limited(work, timeout)
    except UndecidedError as reason:
        return Export(to, verdict="undecided", message=str(reason))
    return result.save(output) if result and output is not None else result


def _export(source: object, to: str) -> Export:
    accepted, answer = checked(source)
    if accepted is None:
        return Export(to, message=answer.message)
    proof = outline(*accepted)
    if to == "latex":
        from certqsp.render.latex.appendix import appendix, omitted

        name = os.fspath(source) if isinstance(source, str | os.PathLike) else None
        return Export(to, appendix(proof, answer, name), answer.verdict, answer.statement, omitted(proof))
    from certqsp.render.coq.theorem import script

    written = script(proof)
    return Export(to, written.text, answer.verdict, written.proves, written.omitted)
