"""Terms and formulas as text in Coq."""

import textwrap
from collections.abc import Iterable, Sequence
from math import comb, log10

from flint import fmpq, fmpz
from gmpy2 import mpq

from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.model.real_formulas import (
    ONE,
    ZERO,
    Call,
    ChebyshevT,
    Comparison,
    Compound,
    Formula,
    IfAtMost,
    NamedTerm,
    NotExportable,
    Operation,
    Power,
    Term,
    Within,
    apply,
)

WIDTH = 110
CHUNK = 60  # digits; Coq reads a literal in quadratic time, and overflows its stack on a very long one
MAX_COMMENT = 4000
MAX_DIGITS = 20_000  # of a numerator or a denominator
MAX_ALL_DIGITS = 500_000  # of a polynomial or a table
ROW = 100  # entries of a list; Coq overflows its stack on a long one
NAMES = {"abs": "Rabs", "sign": "sgn", "min": "Rmin", "max": "Rmax", "log": "ln", "power": "Rpower", "asinh": "arcsinh"}
SUM, PRODUCT, POWER, CALL, ATOM = range(1, 6)
CHEBYSHEV_ARGUMENTS: dict[str, Term] = {
    "chebyshev": "x",
    "shifted-chebyshev": apply("-", apply("*", fmpq(2), "x"), ONE),
}


def affordable(values: list[fmpq]) -> list[fmpq]:
    sizes = [part.bit_length() * log10(2) for value in values for part in (value.p, value.q)]
    if max(sizes) > MAX_DIGITS or sum(sizes) > MAX_ALL_DIGITS:
        raise NotExportable(
            f"its numbers pass the limit for Coq of {MAX_DIGITS:,} digits each and {MAX_ALL_DIGITS:,} together"
        )
    return values


def numbers(values: Iterable[mpq]) -> list[fmpq]:
    return affordable([from_checker(value) for value in values])


def number(value: mpq) -> fmpq:
    return numbers([value])[0]


def rational(x: fmpq | mpq) -> str:
    """A term of the type Q."""
    return f"({x.numerator} # {x.denominator})"


def rationals(values: Sequence[fmpq]) -> str:
    """A term of the type `list Q`."""
    rows = ("; ".join(f"{x.p}#{x.q}" for x in values[k : k + ROW]) for k in range(0, len(values), ROW))
    text = " ++ ".join(f"[{row}]" for row in rows)
    return "\n  ".join(textwrap.wrap(text, WIDTH, break_long_words=False, break_on_hyphens=False))


def series(coefficients: Sequence[Term], basis: str) -> Term:
    """The sum that a list of coefficients stands for, each in view."""
    n = len(coefficients) - 1

    def powers(base: Term, k: int) -> list[Term]:
        if k == 0:
            return []
        return [base] if k == 1 else [Power(base, k)]

    def factors(k: int) -> list[Term]:
        if basis == "monomial":
            return powers("x", k)
        if basis == "bernstein":
            return [fmpq(comb(n, k)), *powers("x", k), *powers(apply("-", ONE, "x"), n - k)]
        return [ChebyshevT(k, CHEBYSHEV_ARGUMENTS[basis])]

    terms: list[Term] = [apply("*", c, *factors(k)) for k, c in enumerate(coefficients) if c]
    return apply("+", *(terms or [ZERO]))


def comment(text: str, indent: str = "") -> str:
    """Any text as one comment. Coq nests comments and reads strings inside them."""
    shown = text if len(text) <= MAX_COMMENT else text[:MAX_COMMENT] + " ..."
    shown = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in shown)
    shown = shown.replace('"', "'").replace("(*", "( *").replace("*)", "* )")
    lines = textwrap.wrap(shown, WIDTH - len(indent), break_on_hyphens=False)
    return f"{indent}(* " + f"\n{indent}   ".join(lines) + " *)"


def _integer(n: fmpz) -> tuple[str, int]:
    digits = str(abs(n))
    first = (len(digits) - 1) % CHUNK + 1
    chunks = [digits[k : k + CHUNK] for k in range(first, len(digits), CHUNK)]
    text = "(" * len(chunks) + digits[:first] + "".join(f" * 10 ^ {CHUNK}\n        + {chunk})" for chunk in chunks)
    return (f"-{text}", PRODUCT) if n < 0 else (text, ATOM)


def _term(term: Term) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    match term:
        case "x":
            return "x", ATOM
        case fmpq():
            return _integer(term.p) if term.q == 1 else (f"{_integer(term.p)[0]} / {_integer(term.q)[0]}", PRODUCT)
        case Operation("+" | "*", (only,)):
            return _term(only)
        case Operation("+" | "-" | "*" | "/" as sign, (first, *rest)):
            level = SUM if sign in "+-" else PRODUCT
            return f" {sign} ".join([term_text(first, level), *(term_text(a, level + 1) for a in rest)]), level
        case Operation("pi"):
            return "PI", ATOM
        case Operation("neg", (a,)):
            return f"- {term_text(a, CALL)}", PRODUCT
        case Power(a, n):
            return f"{term_text(a, CALL)} ^ {n}", POWER
        case ChebyshevT(n, a):
            return f"T {n} {term_text(a, ATOM)}", CALL
        case Call(function, a):
            return f"{function.name} {term_text(a, ATOM)}", CALL
        case IfAtMost(a, b, c, d):
            test = f"Rle_dec {term_text(a, ATOM)} {term_text(b, ATOM)}"
            return f"if {test} then {term_text(c, SUM)}\n  else {term_text(d)}", 0
    return " ".join([NAMES.get(term.name, term.name), *(term_text(a, ATOM) for a in term.operands)]), CALL


def term_text(term: Term, level: int = 0) -> str:
    text, binding = _term(term)
    return text if binding >= level else f"({text})"


def formula_text(formula: Formula, indent: str = "") -> str:
    """With an indent, each part of a conjunction gets a line."""
    if isinstance(formula, Within):
        return f"Rabs {term_text(formula.term, ATOM)} <= {term_text(formula.bound, SUM)}"
    if isinstance(formula, Comparison):
        return f" {formula.sign} ".join(term_text(term, SUM) for term in formula.terms)
    joints = {"and": f" /\\\n{indent}" if indent else " /\\ ", "or": " \\/ ", "->": " -> "}
    return joints[formula.joint].join(_part_text(part, formula.joint) for part in formula.parts)


def _part_text(part: Formula, joint: str) -> str:
    needs_brackets = isinstance(part, Compound) and (part.joint, joint) != ("or", "->")
    return f"({formula_text(part)})" if needs_brackets else formula_text(part)


def definition(function: NamedTerm) -> str:
    head = f"Definition {function.name} (x : R) : R :=\n  "
    body = present(function.body)
    if function.polynomial is not None and isinstance(body, Operation) and body.name == "+":
        return head + "  " + "\n  + ".join(term_text(part, PRODUCT) for part in body.operands) + "."
    return f"{head}{term_text(body)}."
