"""The objects of a statement in LaTeX, under the checker's names for them."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import (
    Box,
    BrokenLine,
    ComplexFormula,
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    GqspEntry,
    Object,
    PhaseBox,
    PhaseList,
    Profile,
    PulseTable,
    SymbolicPolynomial,
)
from certqsp.checker.meaning.definitions import definition
from certqsp.render.latex import notation as tex
from certqsp.render.latex import pulses
from certqsp.render.latex.notation import display, formula, listing, number, paragraph, text
from certqsp.render.outline import Section, series_of

_TURNS = r"U = e^{i\alpha_0 Z}\, M e^{i\alpha_1 Z} \cdots M e^{i\alpha_L Z}"
_COSINE, _SINE = r"\cos\frac\theta2", r"\sin\frac\theta2"
_QSPPACK_ENDS = r", with $\pi/4$ added to its first and to its last phase"
_ODD = r"$r_m, \ldots, r_0, r_0, \ldots, r_m$"
_EVEN = r"$r_m, \ldots, r_1, 2r_0, r_1, \ldots, r_m$"

CONVENTIONS = {
    "wx": rf"{_TURNS}, \quad M = \begin{{pmatrix}} {_COSINE} & i{_SINE} \\ i{_SINE} & {_COSINE} \end{{pmatrix}}",
    "reflection": rf"{_TURNS}, \quad M = \begin{{pmatrix}} {_COSINE} & {_SINE} \\ {_SINE} & -{_COSINE} \end{{pmatrix}}",
    "sarkar-yoder": r"U = e^{-i\alpha_L Z/2}\, S \cdots e^{-i\alpha_1 Z/2}\, S\, e^{-i\alpha_0 Z/2}, "
    r"\quad S = e^{-i\theta Y/2}",
    "pulse": r"U = R(\alpha_L) \cdots R(\alpha_0), \quad R(\alpha) = e^{-i\theta (X\cos\alpha + Y\sin\alpha)/2}",
}
"""By the name of a convention, the sequence U of the phases α_0 to α_L."""
GQSP_CONVENTIONS = {
    "gqsp": (
        r"U = R_d\, A \cdots R_1\, A\, R_0",
        r"R_k = \begin{pmatrix} e^{i(\lambda_k + \varphi_k)} \cos\theta_k & e^{i\varphi_k} \sin\theta_k \\ "
        r"e^{i\lambda_k} \sin\theta_k & -\cos\theta_k \end{pmatrix}",
    ),
    "nlft-gqsp": (r"U = R_0\, A\, R_1 \cdots A\, R_d", r"R_k = e^{i\lambda_k Z} e^{i\varphi_k X} e^{i\theta_k Z}"),
}
"""By the name of a convention of generalised QSP, the sequence U and its rotations."""
REDUCTIONS = {
    "pyqsp-odd": _ODD,
    "pyqsp-even": _EVEN,
    "qsppack-odd": _ODD + _QSPPACK_ENDS,
    "qsppack-even": _EVEN + _QSPPACK_ENDS,
}
"""By the name of a reduction, the full list of the phases r_0 to r_m."""


def symbol(name: str) -> str:
    """One of the checker's names as mathematics: p2' is {p_2}', and phi is φ."""
    subscripted = re.sub(r"^([A-Za-z]+)(\d+)", r"{\1_{\2}}", name)
    return tex.mathematics(subscripted)


def introduce(item: Object, part: Section) -> list[str]:
    """What its name stands for. Where that is abridged, the checker's words add the digest."""
    name = symbol(part.names[item])
    blocks = _in_mathematics(item, name, part)
    if blocks and not any(map(tex.is_abridged, blocks)):
        return blocks
    lead = f"In the checker's words, ${name}$ is" if blocks else f"Let ${name}$ be"
    return [*blocks, paragraph(f"{lead} {tex.whole_text(definition(item, part.names))}.")]


def _in_mathematics(item: Object, name: str, part: Section) -> list[str]:
    """Nothing, for a kind of object that has no notation here."""
    match item:
        case ExactPolynomial():
            variable = "z" if part.is_on_circle and part.as_written(item).basis != "bernstein" else "x"
            terms = _exact(item, part, variable)
            return [f"Let ${name}$ be the polynomial", display(f"{name}({variable}) = {terms}.")]
        case SymbolicPolynomial(basis, coefficients):
            terms = tex.series(basis, coefficients, _factor)
            return [f"Let ${name}$ be the polynomial", display(f"{name}(x) = {terms}.")]
        case Expression(tree):
            return [f"Let ${name}$ be the function", display(f"{name}({item.variable}) = {formula(tree)}.")]
        case ComplexFormula(tree):
            return [f"Let ${name}$ be the complex function", display(f"{name}(x) = {formula(tree)}.")]
        case BrokenLine(points=points):
            shown = listing(points, lambda point: rf"({number(point[0])},\allowbreak {number(point[1])})", "points")
            return [f"Let ${name}$ be the broken line through", display(f"{shown}.")]
        case Box(basis, centres, radii):
            used = [k for k, ball in enumerate(zip(centres, radii)) if any(ball)]
            terms = tex.terms(basis, len(centres) - 1, used, lambda k: _with_radius(number(centres[k]), radii[k]))
            return [f"Let ${name}$ be the set of all polynomials", display(f"{terms}.")]
        case PhaseList():
            return [paragraph(f"Let ${name}$ be the phases, {_how(item)},"), _phases(item, [mpq(0)] * len(item.phases))]
        case PhaseBox(centre, radii):
            return [
                paragraph(f"Let ${name}$ be the set of all lists of phases, {_how(centre)},"),
                _phases(centre, radii),
            ]
        case PulseTable():
            return pulses.table(item, name)
        case Profile(table, gate=gate):
            gate_name = symbol(part.names[gate]) if isinstance(gate, PulseTable) else ""
            return pulses.profile(item, name, symbol(part.names[table]), gate_name)
        case EntryOfPhases(phases, entry):
            whose = "any phases in" if isinstance(phases, PhaseBox) else "the phases"
            function = f"${tex.mathematics(entry.symbol)}$ as a function of $x = {tex.mathematics(entry.variable)}$"
            sequence = f"the sequence $U$ of {whose} ${symbol(part.names[phases])}$"
            return [paragraph(f"Let ${name}$ be the {entry.name} entry, {function}, for {sequence}.")]
        case GqspEntry():
            return _gqsp(item, name)
    return []


def _gqsp(entry: GqspEntry, name: str) -> list[str]:
    whose = "any angles within these balls" if entry.radii else "these angles"
    lead = paragraph(f"Let ${name}(z)$ be the top left entry of the sequence $U$ of {whose}, {_how_read(entry)}:")
    symbols = (r"\theta", r"\varphi", r"\lambda")
    radii = entry.radii or [[mpq(0)] * len(angles) for angles in entry.angles]
    balls = (list(zip(*pair)) for pair in zip(entry.angles, radii))
    lists = (listing(row, lambda ball: _with_radius(tex.angle(ball[0]), ball[1]), "angles") for row in balls)
    return [lead, *(display(f"{letter} = {shown}") for letter, shown in zip(symbols, lists))]


def _exact(p: ExactPolynomial, part: Section, variable: str) -> str:
    real = tex.series(*part.as_written(p), number, variable)
    if p.imaginary is None:
        return real
    return rf"{real} + i\,({tex.series(*series_of(p.imaginary), number, variable)})"


def _factor(tree: Tree) -> str:
    return f"({formula(tree)})" if isinstance(tree, tuple) else formula(tree)


def _with_radius(centre: str, radius: mpq) -> str:
    return rf"({centre} \pm {number(radius)})" if radius else centre


def _how_read(phases: PhaseList | GqspEntry) -> str:
    return f"{tex.unit(phases.unit)} and in the convention {text(phases.convention.name)}"


def _how(phases: PhaseList) -> str:
    how = _how_read(phases)
    return how if phases.reduction is None else f"{how}, reduced as in {text(phases.reduction.name)}"


def _phases(phases: PhaseList, radii: Sequence[mpq]) -> str:
    def shown(k: int) -> str:
        return _with_radius(tex.angle(phases.phases[k]), radii[k])

    return display(listing(range(len(radii)), shown, "phases") + ".")


def conventions(objects: Sequence[Object]) -> list[str]:
    """The definition of each convention and reduction that the objects name."""
    centres = (item.centre if isinstance(item, PhaseBox) else item for item in objects)
    lists = [item for item in centres if isinstance(item, PhaseList)]
    blocks = list(pulses.MODEL) if any(isinstance(item, PulseTable) for item in objects) else []
    for name in dict.fromkeys(phases.convention.name for phases in lists):
        if name not in CONVENTIONS:
            blocks.append(paragraph(f"The manual of certqsp defines the convention {text(name)}."))
            continue
        blocks += [
            f"In the convention {text(name)}, with the Pauli matrices $X$, $Y$ and $Z$, the sequence of the phases "
            r"$\alpha_0, \ldots, \alpha_L$, in radians, is",
            display(f"{CONVENTIONS[name]}."),
        ]
    for name in dict.fromkeys(item.convention.name for item in objects if isinstance(item, GqspEntry)):
        sequence, rotation = GQSP_CONVENTIONS[name]
        blocks += [
            rf"In the convention {text(name)}, the sequence of the angles $\theta_k$, $\varphi_k$ and $\lambda_k$, "
            r"in radians, for $k = 0, \ldots, d$, is",
            display(rf"{sequence}, \quad A = \begin{{pmatrix}} z & 0 \\ 0 & 1 \end{{pmatrix}},"),
            display(f"{rotation}."),
        ]
    for name in dict.fromkeys(phases.reduction.name for phases in lists if phases.reduction):
        full = REDUCTIONS.get(name, "the list that the manual of certqsp gives")
        blocks.append(paragraph(rf"Reduced as in {text(name)}, the list $r_0, \ldots, r_m$ stands for {full}."))
    return blocks
