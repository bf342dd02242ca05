"""`plot`: check a proof, then draw it."""

import os
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from certqsp.api.verify import Verification, checked
from certqsp.arguments.options import limited
from certqsp.checker import InvalidProofError
from certqsp.errors import InputError, UndecidedError, printable
from certqsp.files import Path, require_writable, write_whole
from certqsp.processes import progress

if TYPE_CHECKING:
    from certqsp.render.plot.scene import Panel

FORMATS = ("png", "svg", "pdf")
MAX_HEADING = 70


@dataclass(frozen=True, repr=False)
class Picture:
    """A proof's picture, which shows in a notebook. It is false, and empty, if the proof was not confirmed.

    Attributes
    ----------
    verification : Verification
        The checker's answer.
    format : {"png", "svg", "pdf"}
    images : dict
        The bytes of the image by format: the one asked for, and always a PNG.
    panels : tuple
        The numbers that were drawn.

    Examples
    --------
    >>> certqsp.plot(certqsp.certify("x^3")).data[1:4]
    b'PNG'
    """

    verification: Verification
    format: str = "png"
    images: dict[str, bytes] = field(default_factory=dict)
    panels: tuple["Panel", ...] = ()

    @property
    def data(self) -> bytes | None:
        return self.images.get(self.format)

    def __bool__(self) -> bool:
        return self.verification.valid

    def __repr__(self) -> str:
        titles = "; ".join(panel.title for panel in self.panels)
        return f"<picture: {titles}>" if self else f"<no picture: {self.verification.message}>"

    def _repr_png_(self) -> bytes | None:
        return self.images.get("png")


def plot(proof: Any, output: Path | None = None, *, timeout: float | None = None) -> Picture:
    """Check a proof, and draw it. This needs Matplotlib.

    Parameters
    ----------
    proof : path, bytes, dict or Result
        A proof file, its contents, or a result that holds a proof.
    output : path, optional
        A file whose name ends in .png, .svg or .pdf.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Picture
        It is false, and nothing is written, unless the checker confirms the proof.

    Raises
    ------
    InputError
        If the proof cannot be read, or its claim has nothing to draw.

    Examples
    --------
    >>> certqsp.plot(certqsp.certify("x^3"), "cube.svg")
    <picture: Proved: p is in P>
    """
    work = partial(picture_of, proof, format_for(output, proof))
    try:
        picture = limited(work, timeout)
    except UndecidedError as reason:
        return Picture(Verification(False, "undecided", message=str(reason)))
    if output is not None and picture.data is not None:
        write_whole(output, picture.data)
    return picture


def format_for(output: Path | None, proof: object) -> str:
    """The format that the file's name asks for, once it is clear that a picture can go there."""
    name = "png"
    if output is not None:
        name = os.path.splitext(output)[1][1:].lower()
        if name not in FORMATS:
            raise InputError(f"the name of the picture must end in .png, .svg or .pdf, not {os.fspath(output)!r}")
        require_writable(output, [proof])
    if find_spec("matplotlib") is None:
        raise InputError("plot needs Matplotlib: pip install 'certqsp[plot]'")
    return name


def _import_matplotlib() -> None:
    """Its import fails if MPLBACKEND names a backend that it lacks, as a notebook's shell may. We need none."""
    if "matplotlib" in sys.modules or "MPLBACKEND" not in os.environ:
        return
    backend = os.environ.pop("MPLBACKEND")
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError, ImportError, RuntimeError):
        matplotlib.rcParams.update({"backend": backend})  # for the caller's own pictures


def picture_of(source: object, format_name: str) -> Picture:
    accepted, verification = checked(source)
    if accepted is None:
        return Picture(verification)
    from certqsp.render.outline import outline
    from certqsp.render.plot.panels import caption, panels

    progress("sampling the curves")
    proof = outline(*accepted)
    try:
        shown = panels(proof.parts)
    except InvalidProofError as error:
        raise InputError(f"the proof is valid, but too large to draw ({error})") from None
    _import_matplotlib()
    from certqsp.render.plot.figure import images

    progress("drawing")
    name = printable(proof.about.get("name", ""))
    heading = name if len(name) <= MAX_HEADING else name[: MAX_HEADING - 1] + "…"
    drawn = images(shown, heading, caption(proof.parts, shown), sorted({"png", format_name}))
    return Picture(verification, format_name, drawn, tuple(shown))
