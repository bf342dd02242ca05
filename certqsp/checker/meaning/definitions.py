"""What each name stands for, in words. An object that is too long to print is given by its digest."""

from collections.abc import Iterable
from typing import assert_never

from gmpy2 import gcd, mpq

from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted
from certqsp.checker.language.formulas import Tree, has_branch_cut, has_root
from certqsp.checker.language.terms import (
    Box,
    BrokenLine,
    ComplexFormula,
    Derivative,
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    GqspEntry,
    Matrix,
    Object,
    PhaseBox,
    PhaseList,
    Profile,
    PulseTable,
    SquaredNorm,
    SymbolicPolynomial,
)
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.notation import MOST_SHOWN, formula, in_full, number, rounded, show

DIGEST_LENGTH = 16  # hexadecimal digits of SHA-256
_BASIS_OF = {Powers: "monomial", Chebyshev: "chebyshev", Shifted: "shifted-chebyshev"}


def definition(item: Object, names: Names) -> str:
    match item:
        case ExactPolynomial():
            return _polynomial(item, names.variable(item))
        case Derivative():
            return f"derivative {item.order} of {names[item.of]}"
        case Box():
            return _box(item)
        case SymbolicPolynomial(basis, coefficients):
            shown = _formulas(coefficients) or f"of the digest {_digest_of_trees(coefficients)}"
            return f"the polynomial with {basis} coefficients {shown}"
        case Expression(tree, "z"):
            shown = show(tree, "") or f"the formula in z of the digest {_digest_of_trees([tree])}"
            return f"{shown}, with principal branches" if has_branch_cut(tree) else shown
        case Expression(tree):
            shown = show(tree, "") or f"the formula of the digest {_digest_of_trees([tree])}"
            return f"{shown}, where a fractional power of a negative number is undefined" if has_root(tree) else shown
        case ComplexFormula(tree):
            shown = show(tree, "") or f"the complex formula of the digest {_digest_of_trees([tree])}"
            return f"{shown}, with principal branches" if has_branch_cut(tree) else shown
        case SquaredNorm(p, q):
            return f"|{names[p]}|^2 + |{names[q]}|^2"
        case BrokenLine():
            return f"the broken line through {_points(item.points)}"
        case PhaseList():
            return _phases(item)
        case PhaseBox(centre, radii):
            return f"the set of all lists within {_radii(radii)} of {_phases(centre)}"
        case EntryOfPhases(phases, entry):
            whose = f"any phases in {names[phases]}" if isinstance(phases, PhaseBox) else f"the phases {names[phases]}"
            return f"the {entry.name} entry, {entry.symbol} at x = {entry.variable}, for {whose}"
        case GqspEntry():
            return _gqsp(item)
        case PulseTable():
            return _pulses(item)
        case Profile():
            return _profile(item, names)
        case Matrix(parts):
            words = (f"{name}{k}={u},{v}" for name, terms in zip("ABCD", parts) for k, (u, v) in sorted(terms.items()))
            return f"the matrix A + iBX + iCY + iDZ of the digest {digest(words)}"
        case _:
            assert_never(item)


def digest(words: Iterable[str]) -> str:
    """Of the words, each followed by a space."""
    from hashlib import sha256  # it loads OpenSSL, which a short statement does not need

    state = sha256()
    for word in words:
        state.update(word.encode("ascii") + b" ")
    return state.hexdigest()[:DIGEST_LENGTH]


def _polynomial(p: ExactPolynomial, variable: str) -> str:
    parts = [p.real] if p.imaginary is None else [p.real, p.imaginary]
    shown = [formula(part, variable) or "" for part in parts]
    if all(shown):
        return shown[0] if p.imaginary is None else f"{shown[0]} + i ({shown[1]})"
    degree = max(part.degree for part in parts)
    kind = "polynomial" if p.imaginary is None else "complex polynomial"
    return f"the {kind} of degree {degree} and digest {digest(word for part in parts for word in _lowest_terms(part))}"


def _lowest_terms(p: Polynomial) -> Iterable[str]:
    """The basis, the least common denominator and the numerators, in hexadecimal."""
    yield _BASIS_OF[type(p)]
    content = gcd(p.denominator, *p.numerators)
    for integer in (p.denominator, *p.numerators):
        yield format(integer // content, "x")


def _in_full(numbers: Iterable[mpq]) -> list[str] | None:
    """None if one of them would be rounded."""
    shown = [number(x) for x in numbers]
    return None if any(text.startswith("about") for text in shown) else shown


def _box(box: Box) -> str:
    if len(box.radii) <= MOST_SHOWN and _in_full([*box.centres, *box.radii]):
        balls = (number(c) + (f" +/- {number(r)}" if r else "") for c, r in zip(box.centres, box.radii))
        return f"the set of all polynomials with {box.basis} coefficients {', '.join(balls)}"
    balls_digest = digest(map(str, [*box.centres, *box.radii]))
    return (
        f"the set of all polynomials with {box.basis} coefficients in the {len(box.radii)} balls of the digest"
        f" {balls_digest}, of radius up to {rounded(max(box.radii), 1)}"
    )


def _points(points: tuple[tuple[mpq, mpq], ...]) -> str:
    numbers = [value for point in points for value in point]
    if len(points) <= MOST_SHOWN and _in_full(numbers):
        return ", ".join(f"({number(x)}, {number(y)})" for x, y in points)
    return f"the {len(points)} points of the digest {digest(map(str, numbers))}"


def _phases(phases: PhaseList) -> str:
    how = [f"convention {phases.convention.name}", phases.unit.words]
    if phases.reduction is not None:
        how.append(f"reduced as in {phases.reduction.name}")
    if shown := _formulas(phases.phases):
        return f"the phases {shown} ({', '.join(how)})"
    return f"the {len(phases.phases)} phases of the digest {_digest_of_trees(phases.phases)} ({', '.join(how)})"


def _gqsp(entry: GqspEntry) -> str:
    shown = [_formulas(angles) for angles in entry.angles]
    if all(shown):
        which = "the angles theta_k = {}; phi_k = {}; lambda_k = {}".format(*shown)
    else:
        every = (angle for angles in entry.angles for angle in angles)
        which = f"the {len(entry.angles[0])} rotations of the digest {_digest_of_trees(every)}"
    if entry.radii:
        sizes = (f"{_radii(radii)} in {name}_k" for name, radii in zip(("theta", "phi", "lambda"), entry.radii))
        which = f"any angles within {', '.join(sizes)} of {which}"
    how = f"convention {entry.convention.name}, {entry.unit.words}"
    return f"the top left entry, a polynomial in z, for {which} ({how})"


def _pulses(table: PulseTable) -> str:
    columns = {"areas": table.areas, "phases": table.phases}
    if not table.is_plain:
        columns = {"areas at amplitude 1": table.areas, "phases": table.phases}
        columns |= {"amplitudes": table.amplitudes, "detunings": table.detunings}
    units = f"(areas {table.area_unit.words}, phases {table.phase_unit.words})"
    shown = {name: _formulas(column) for name, column in columns.items()}
    if all(shown.values()):
        return f"the pulses with {'; '.join(f'the {name} {text}' for name, text in shown.items())} {units}"
    numbers = (number for row in table.rows() for number in row)
    return f"the {len(table.areas)} pulses of the digest {_digest_of_trees(numbers)} {units}"


def _profile(profile: Profile, names: Names) -> str:
    table, gate = names[profile.table], profile.gate
    if profile.radii:
        table += f" with any phases within {_radii(profile.radii)} of its own ({profile.table.phase_unit.words})"
    if gate is not None:
        table += (
            f", for the gate G = {gate}"
            if isinstance(gate, str)
            else f", for the G that {names[gate]} gives without error"
        )
    return f"the {profile.measure.words} {profile.measure.symbol} of {table}, where x is {profile.variation.variable}"


def _radii(radii: tuple[mpq, ...]) -> str:
    if len(set(radii)) == 1:
        return in_full(radii[0])
    return f"the radii of the digest {digest(map(str, radii))} (the largest is {number(max(radii))})"


def _formulas(trees: tuple[Tree, ...]) -> str | None:
    if len(trees) > MOST_SHOWN:
        return None
    shown = [show(tree, "") for tree in trees]
    return ", ".join(shown) if all(shown) else None


def _digest_of_trees(trees: Iterable[Tree]) -> str:
    return digest(word for tree in trees for word in _prefix_form(tree))


def _prefix_form(tree: Tree) -> Iterable[str]:
    if not isinstance(tree, tuple):
        yield str(tree)
        return
    yield "("
    for part in tree:
        yield from _prefix_form(part)
    yield ")"
