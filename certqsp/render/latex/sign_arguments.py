"""The argument for membership in P or Q, in LaTeX: two halves, each by a Sturm table or a sum of squares."""

from itertools import pairwise

from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Field, Interval
from certqsp.checker.core.polynomial import Chebyshev, Powers, X
from certqsp.checker.kernel.signs import divide, in_frame, sturm_chain
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.render.latex.notation import (
    ANY_LENGTH,
    display,
    display_lines,
    interval,
    listing,
    number,
    paragraph,
    polynomial,
    table,
    total,
)
from certqsp.render.latex.statements import between

PRINTED_CHAIN = 6  # the greatest degree whose chain is written out
BLOCK = 16  # members of a chain to a table
MAX_BLOCKS = 7
MAX_SQUARES = 6
MAX_PRIMES = 2  # on a letter, before they become a number


def membership(p: Powers, name: str, of: ProbabilityClass, evidence: Field) -> list[str]:
    divisors = [divisor for divisor in (of.below, of.above) if divisor.degree > 0]
    heading = [r"\text{interval}", *map(_factored, divisors), r"\text{hence}"]
    rows = []
    for region, bounds in of.conditions.regions:
        signs = ["+" if divisor(_inside(region)) > 0 else "-" for divisor in divisors]
        rows.append([between(region, "x", strict=True), *signs, between(bounds, name, of.strict)])
    halves = "positive except perhaps at $0$ and $1$" if of.strict else "non-negative on the whole line"
    blocks = [
        rf"Exact division gives polynomials $g$ and $h$ with ${name} = {_factored(of.below)}\,g$ and "
        rf"$1 - {name} = {_factored(of.above)}\,h$. Both are {halves}, as shown below. The signs of the other factors "
        "then settle the three intervals:",
        table("c" * len(heading), heading, rows),
        r"\subsubsection*{The sign of $g$}",
        *_half("g", divide(p, of.below, "membership"), of.strict, evidence["below"]),
        r"\subsubsection*{The sign of $h$}",
    ]
    if evidence["above"]["rule"].value == "mirror":
        return [*blocks, f"The identity ${name}(x) + {name}(1-x) = 1$ holds exactly, so $h(x) = g(1-x)$."]
    return blocks + _half("h", divide(1 - p, of.above, "membership"), of.strict, evidence["above"])


def _inside(region: Interval) -> mpq:
    low, high = region
    if low is None:
        return mpq(0) if high is None else high - 1
    return low + 1 if high is None else (low + high) / 2


def _factored(divisor: Powers) -> str:
    """With x and 1 - x set apart; nothing for the constant 1."""
    written = ""
    for line, factor in ((X, "x"), (1 - X, "(1-x)")):
        if (quotient := divisor.quotient(line)) is not None:
            divisor = quotient
            written += factor
    is_one = (divisor - 1).degree < 0
    return written if is_one else f"{written}({polynomial(divisor)})"


def _half(name: str, g: Powers, strict: bool, evidence: Field) -> list[str]:
    if evidence["rule"].value == "zero":
        return [f"The polynomial ${name}$ is zero."]
    factors = ""
    for line, written in ((X, "x"), (1 - X, "(1-x)")) if strict else ():
        power = 0
        while (quotient := g.quotient(line * line)) is not None:
            g = quotient
            power += 2
        factors += f"{written}^{{{power}}}" if power else ""
    if not factors:
        return _positive(name, g, evidence)
    rest = rf"\tilde {name}"
    return [rf"Here ${name} = {factors}\,{rest}$.", *_positive(rest, g, evidence)]


def _positive(name: str, g: Powers, evidence: Field, depth: int = 0) -> list[str]:
    """Why g > 0 on the whole line; for the rule `factor`, why g >= 0."""
    rule = evidence["rule"].value
    if rule in ("factor", "square"):
        root = Powers.of(evidence["root"].rationals(g.degree + 1))
        u, v = _primed("u", depth), _primed("v", depth)
        return [
            rf"Exact division gives ${name} = {{{u}}}^2\,{v}$, where",
            display(f"{u}(x) = {polynomial(root)}."),
            *(_positive(u, root, evidence["base"], depth + 1) if rule == "square" else []),
            *_positive(v, divide(g, root * root, rule), evidence["rest"], depth + 1),
        ]
    if g.degree == 0:
        return [paragraph(f"The polynomial ${name}$ is the positive constant ${number(g[0])}$.")]
    blocks = [f"We show that ${name} > 0$ on the whole line, where", display(f"{name}(x) = {polynomial(g)}.")]
    is_printable = rule == "sos" or (rule == "sturm" and evidence["cuts"].rationals(ANY_LENGTH) == [0, 1])
    if not is_printable and (found := _found_again(g)):
        blocks.append(
            rf"The proof file shows this by its rule \texttt{{{rule}}}. The argument here is not the file's own "
            "evidence: it was found for this appendix, and the same checker confirmed it."
        )
        evidence = found
        is_printable = True
    if not is_printable:
        return [*blocks, *_by_pieces(name, evidence)]
    if evidence["rule"].value == "sos":
        return blocks + _squares(name, g, evidence)
    return blocks + _sturm(name, g, evidence)


def _primed(letter: str, primes: int) -> str:
    return letter + "'" * primes if primes <= MAX_PRIMES else f"{letter}^{{({primes})}}"


def _found_again(g: Powers) -> Field | None:
    from certqsp.prove.signs.textbook import textbook_evidence  # only this needs FLINT

    return textbook_evidence(g)


def _by_pieces(name: str, evidence: Field) -> list[str]:
    cuts = evidence["cuts"].rationals(ANY_LENGTH)
    if evidence["rule"].value == "sturm":
        reason = f"The Sturm chain of ${name}$ has as many sign changes at one end of a piece as at the other."
    else:
        reason = (
            rf"A substitution $x = (a t + b)/(c t + d)$ maps $t \ge 0$ onto each piece and turns ${name}$, with the "
            "denominator cleared, into a polynomial in $t$ that has no negative coefficient and whose first and "
            "last are positive. By Descartes' rule of signs there is no root."
        )
    where = [display(listing(cuts, number, "points") + ".")] if cuts else []
    return ["The proof file cuts the line at" if cuts else "The whole line is one piece.", *where, reason]


def _sturm(name: str, g: Powers, evidence: Field) -> list[str]:
    rows = evidence["signs"].array()
    points = [r"-\infty", "0", "1", r"+\infty"]
    blocks = [
        rf"Its Sturm chain is $s_0 = {name}$, $s_1 = ds_0/dx$ and $s_{{k+1}} = -(s_{{k-1}} \bmod s_k)$, up to "
        f"positive factors. It has {len(rows)} members."
    ]
    if g.degree <= PRINTED_CHAIN:
        members = (f"s_{k} = {polynomial(member)}" for k, member in enumerate(sturm_chain(g)))
        blocks.append(display_lines(list(members)))
    starts = list(range(0, len(rows), BLOCK))
    if len(starts) > MAX_BLOCKS:
        blocks.append(f"The signs of $s_{{{2 * BLOCK}}}$ to $s_{{{starts[-1] - 1}}}$ are left to the proof file.")
        starts = [*starts[:2], starts[-1]]
    for start in starts:
        shown = range(start, min(start + BLOCK, len(rows)))
        signs = [[point, *(rows[k][j] for k in shown)] for j, point in enumerate(points)]
        signed = table("r|" + "c" * len(shown), ["x", *(f"s_{{{k}}}" for k in shown)], signs)
        blocks.append(r"{\setlength{\arraycolsep}{2pt}\small" + f"\n{signed}\\par}}")
    changes = [sum(a != b for a, b in pairwise(s for s in column if s != "0")) for column in zip(*rows)]
    pieces = [Interval(a, b) for a, b in pairwise([None, mpq(0), mpq(1), None])]
    counts = [[interval(piece), str(a), str(b), str(a - b)] for piece, (a, b) in zip(pieces, pairwise(changes))]
    return [
        *blocks,
        r"\noindent Let $V(x)$ count the changes of sign in the row of $x$. By Sturm's theorem:",
        table("cccc", [r"\text{from $a$ to $b$}", "V(a)", "V(b)", rf"\text{{roots of ${name}$}}"], counts),
        f"So ${name}$ has no real root, and it is positive at $0$.",
    ]


def _squares(name: str, g: Powers, evidence: Field) -> list[str]:
    margin = evidence["margin"].rational()
    rest = in_frame(g, REAL_LINE)
    squares = []
    for entry in evidence["squares"].entries():
        weight = entry["weight"].rational()
        root = Chebyshev.of(entry["root"].rationals(ANY_LENGTH))
        rest = rest - root * root * weight
        squares.append((weight, root))
    top = rest.degree
    rest = rest - (Chebyshev.of([0] * top + [1]) + 2) * margin
    shown = list(enumerate(squares[:MAX_SQUARES], 1))
    terms = [rf"w_{k}\,s_{k}(y)^2" for k, _ in shown]
    if len(squares) > len(shown):
        terms.append(rf"\langle\text{{{len(squares) - len(shown)} more squares}}\rangle")
    terms += [rf"\varepsilon\,(2 + T_{{{top}}}(y))", "r(y)"]
    return [
        "With $y = 2x - 1$ and the Chebyshev polynomials $T_k$, the identity",
        display(f"{name}(x) = {total(terms)}"),
        "holds exactly for",
        *(display(rf"w_{k} = {number(w)}, \quad s_{k}(y) = {polynomial(root, 'y')},") for k, (w, root) in shown),
        display(rf"\varepsilon = {number(margin)}, \quad r(y) = {polynomial(rest, 'y')}."),
        paragraph(
            rf"The sizes of the coefficients of $r$ add up to ${number(rest.norm())}$, which is less than "
            rf"$\varepsilon$. For real $y$ and $k \le {top}$ we have $|T_k(y)| \le 2 + T_{{{top}}}(y)$, because "
            rf"${top}$ is even. So the last two terms have a positive sum, and no other term is negative."
        ),
    ]
