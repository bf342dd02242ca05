"""The objects of a statement in LaTeX, under the checker's names for them."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from certqsp.checker.definitions import definition
from certqsp.checker.formulas import Tree
from certqsp.checker.statement import (
    Box,
    BrokenLine,
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    Object,
    PhaseBox,
    PhaseList,
    SymbolicPolynomial,
)
from certqsp.render.latex import notation as tex
from certqsp.render.latex.notation import display, formula, listing, number, paragraph, text
from certqsp.render.outline import Part, series_of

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


def introduce(item: Object, part: Part) -> list[str]:
    """What its name stands for. Where that is abridged, the checker's words add the digest."""
    name = symbol(part.names[item])
    blocks = _in_mathematics(item, name, part)
    if blocks and not any(map(tex.is_abridged, blocks)):
        return blocks
    lead = f"In the checker's words, ${name}$ is" if blocks else f"Let ${name}$ be"
    return [*blocks, paragraph(f"{lead} {tex.whole_text(definition(item, part.names))}.")]


def _in_mathematics(item: Object, name: str, part: Part) -> list[str]:
    """Nothing, for a kind of object that has no notation here."""
    match item:
        case ExactPolynomial():
            return [f"Let ${name}$ be the polynomial", display(f"{name}(x) = {_exact(item, part)}.")]
        case SymbolicPolynomial(basis, coefficients):
            terms = tex.series(basis, coefficients, _factor)
            return [f"Let ${name}$ be the polynomial", display(f"{name}(x) = {terms}.")]
        case Expression(tree):
            return [f"Let ${name}$ be the function", display(f"{name}(x) = {formula(tree)}.")]
        case BrokenLine(points):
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
        case EntryOfPhases(phases, entry):
            whose = "any phases in" if isinstance(phases, PhaseBox) else "the phases"
            function = f"${tex.mathematics(entry.symbol)}$ as a function of $x = {tex.mathematics(entry.variable)}$"
            sequence = f"the sequence $U$ of {whose} ${symbol(part.names[phases])}$"
            return [paragraph(f"Let ${name}$ be the {entry.name} entry, {function}, for {sequence}.")]
    return []


def _exact(p: ExactPolynomial, part: Part) -> str:
    real = tex.series(*part.as_written(p), number)
    if p.imaginary is None:
        return real
    return rf"{real} + i\,({tex.series(*series_of(p.imaginary), number)})"


def _factor(tree: Tree) -> str:
    return f"({formula(tree)})" if isinstance(tree, tuple) else formula(tree)


def _with_radius(centre: str, radius: mpq) -> str:
    return rf"({centre} \pm {number(radius)})" if radius else centre


def _how(phases: PhaseList) -> str:
    unit = re.sub(r"\bpi\b", r"$\\pi$", phases.unit.words)
    how = f"{unit} and in the convention {text(phases.convention.name)}"
    return how if phases.reduction is None else f"{how}, reduced as in {text(phases.reduction.name)}"


def _phases(phases: PhaseList, radii: Sequence[mpq]) -> str:
    def shown(k: int) -> str:
        phase = phases.phases[k]
        return _with_radius(formula(phase) if isinstance(phase, str | tuple) else tex.decimal(phase), radii[k])

    return display(listing(range(len(radii)), shown, "phases") + ".")


def conventions(objects: Sequence[Object]) -> list[str]:
    """The definition of each convention and reduction that the objects name."""
    centres = (item.centre if isinstance(item, PhaseBox) else item for item in objects)
    lists = [item for item in centres if isinstance(item, PhaseList)]
    blocks = []
    for name in dict.fromkeys(phases.convention.name for phases in lists):
        if name not in CONVENTIONS:
            blocks.append(paragraph(f"The manual of certqsp defines the convention {text(name)}."))
            continue
        blocks += [
            f"In the convention {text(name)}, with the Pauli matrices $X$, $Y$ and $Z$, the sequence of the phases "
            r"$\alpha_0, \ldots, \alpha_L$, in radians, is",
            display(f"{CONVENTIONS[name]}."),
        ]
    for name in dict.fromkeys(phases.reduction.name for phases in lists if phases.reduction):
        full = REDUCTIONS.get(name, "the list that the manual of certqsp gives")
        blocks.append(paragraph(rf"Reduced as in {text(name)}, the list $r_0, \ldots, r_m$ stands for {full}."))
    return blocks
