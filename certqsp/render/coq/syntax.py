"""Terms and formulas in one real variable, and their text in Coq.

A term is a rational, "x", or a tuple of an operation and its operands. The operations are those of a proof's
piecewise rational formulas, with "-", ("if", a, b, c, d) for c where a <= b and d elsewhere, and ("call", function, a).
A formula is ("<=" or "<" or "=", a, b, ...), ("within", a, b) for |a| <= b, or "and", "or" or "->" with formulas.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from math import comb
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

Term = Any  # a tuple's shape depends on its first entry, as in the checker's Tree
Formula = tuple[Term, ...]

WIDTH = 110
CHUNK = 60  # digits; Coq reads a literal in quadratic time, and overflows its stack on a very long one
MAX_COMMENT = 4000
ZERO, ONE = fmpq(0), fmpq(1)
NAMES = {"abs": "Rabs", "sign": "sgn", "min": "Rmin", "max": "Rmax"}
SUM, PRODUCT, POWER, CALL, ATOM = range(1, 6)


class NotExportable(Exception):
    """A claim has no form in Coq, for the reason in the message."""


@dataclass(frozen=True, eq=False)
class Function:
    """A named term, with the polynomial that it is, if it is one."""

    name: str
    body: Term
    polynomial: fmpq_poly | None = None

    def __call__(self, argument: Term = "x") -> Term:
        return ("call", self, argument)


def series(coefficients: Sequence[fmpq], basis: str) -> Term:
    """The sum that a list of coefficients stands for, each in view."""
    n = len(coefficients) - 1

    def powers(base: Term, k: int) -> list[Term]:
        if k == 0:
            return []
        return [base] if k == 1 else [("^", base, k)]

    def factors(k: int) -> list[Term]:
        if basis == "monomial":
            return powers("x", k)
        if basis == "bernstein":
            return [fmpq(comb(n, k)), *powers("x", k), *powers(("-", ONE, "x"), n - k)]
        argument = {"chebyshev": "x", "shifted-chebyshev": ("-", ("*", fmpq(2), "x"), ONE)}[basis]
        return [("T", k, argument)]

    return ("+", *([("*", c, *factors(k)) for k, c in enumerate(coefficients) if c] or [ZERO]))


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
        case ("+" | "*", only):
            return _term(only)
        case ("+" | "-" | "*" | "/" as sign, first, *rest):
            level = SUM if sign in "+-" else PRODUCT
            return f" {sign} ".join([term_text(first, level), *(term_text(a, level + 1) for a in rest)]), level
        case ("neg", a):
            return f"- {term_text(a, CALL)}", PRODUCT
        case ("^", a, n):
            return f"{term_text(a, CALL)} ^ {n}", POWER
        case ("T", n, a):
            return f"T {n} {term_text(a, ATOM)}", CALL
        case ("call", function, a):
            return f"{function.name} {term_text(a, ATOM)}", CALL
        case ("if", a, b, c, d):
            test = f"Rle_dec {term_text(a, ATOM)} {term_text(b, ATOM)}"
            return f"if {test} then {term_text(c, SUM)}\n  else {term_text(d)}", 0
    return " ".join([NAMES[term[0]], *(term_text(a, ATOM) for a in term[1:])]), CALL


def term_text(term: Term, level: int = 0) -> str:
    text, binding = _term(term)
    return text if binding >= level else f"({text})"


def formula_text(formula: Formula, indent: str = "") -> str:
    """With an indent, each part of a conjunction gets a line."""
    sign, *parts = formula
    if sign == "within":
        return f"Rabs {term_text(parts[0], ATOM)} <= {term_text(parts[1], SUM)}"
    if sign in ("<=", "<", "="):
        return f" {sign} ".join(term_text(part, SUM) for part in parts)
    bare = ("<=", "<", "=", "within", *(["or"] if sign == "->" else []))
    joint = {"and": f" /\\\n{indent}" if indent else " /\\ ", "or": " \\/ ", "->": " -> "}[sign]
    return joint.join(formula_text(part) if part[0] in bare else f"({formula_text(part)})" for part in parts)


def definition(function: Function) -> str:
    head = f"Definition {function.name} (x : R) : R :=\n  "
    body = function.body
    if function.polynomial is not None and body[0] == "+":
        return head + "  " + "\n  + ".join(term_text(part, PRODUCT) for part in body[1:]) + "."
    return f"{head}{term_text(body)}."
