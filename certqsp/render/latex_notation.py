"""Text, numbers, polynomials and formulas in LaTeX, in pieces short enough for a line to break between them."""

import unicodedata
from collections.abc import Callable, Sequence

from gmpy2 import mpq, mpz

from certqsp.checker.fields import Interval
from certqsp.checker.polynomial import Chebyshev, Polynomial
from certqsp.checker.trees import Tree, show

CUT = r"\mathord{\ldots}"
"""Ends the leading digits of a number that is not printed whole."""
LEADING_DIGITS = 12
MAX_DIGITS = 22
MAX_TERMS = 24
MAX_CHARACTERS = 400

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc"))
_OPERATORS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "sign": "sgn", "^": "pow"}


def text(words: str) -> str:
    """Anyone's text in typewriter type. Only letters and digits reach TeX as themselves."""
    kept, pieces, run = unicodedata.normalize("NFC", words[:MAX_CHARACTERS]), [], 0
    for character in kept:
        run = 0 if character == " " else run + 1
        pieces.append(_character(character) + ("\\allowbreak{}" if run >= 16 or not character.isascii() else ""))
        pieces.append("%\n" if len(pieces) % 80 == 79 else "")
    omitted = len(words) - MAX_CHARACTERS
    return rf"\texttt{{{''.join(pieces)}}}" + (f" (and {omitted} more characters)" if omitted > 0 else "")


def _character(character: str) -> str:
    if character == " ":
        return "\\ "
    if character.isascii() and character.isalnum():
        return character
    if "!" <= character <= "~":
        return rf"\symbol{{{ord(character)}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return rf"\allowbreak\symbol{{60}}U+{ord(character):04X}\symbol{{62}}"


def number(x: mpq) -> str:
    """The exact value if that is short, else its leading digits and an ellipsis."""
    sign, size = "-" if x < 0 else "", abs(mpq(x))
    above, below = size.numerator, size.denominator
    if below == 1 and above < 10 ** (MAX_DIGITS if above % 10**6 else LEADING_DIGITS):
        return f"{sign}{above}"
    is_dyadic = below > 2**16 and below.bit_count() == 1
    is_short = below > 1 and above < 10**MAX_DIGITS and (is_dyadic or below < 10**MAX_DIGITS)
    written = f"2^{{{below.bit_length() - 1}}}" if is_dyadic else below
    fraction = rf"{sign}\frac{{{above}}}{{{written}}}" if is_short else None
    if fraction and max(above, below) < 1000:
        return fraction
    exponent = above.num_digits() - below.num_digits() + 2
    while size < mpq(10) ** exponent:
        exponent -= 1
    scaled = size * mpq(10) ** (MAX_DIGITS - 1 - exponent)
    digits, is_exact = str(mpz(scaled // 1)), scaled.denominator == 1
    if fraction and (not is_exact or len(digits.rstrip("0")) > LEADING_DIGITS):
        return fraction
    digits, end = (digits.rstrip("0"), "") if is_exact else (digits[:LEADING_DIGITS], CUT)
    if -4 <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{digits}{end}"
    if 0 <= exponent < len(digits) - (not is_exact):
        return f"{sign}{digits[: exponent + 1]}.{digits[exponent + 1 :]}".rstrip(".") + end
    lead = "" if digits == "1" else rf"{digits[0]}.{digits[1:]}".rstrip(".") + end + r"{\times}"
    return f"{sign}{lead}10^{{{exponent}}}"


def interval(ends: Interval) -> str:
    low, high = ends
    return (r"(-\infty" if low is None else f"[{number(low)}") + (
        r", \infty)" if high is None else rf",\allowbreak {number(high)}]"
    )


def union(intervals: Sequence[Interval]) -> str:
    return r" \cup ".join(abridged(len(intervals), lambda k: interval(intervals[k]), "intervals", 8))


def abridged(count: int, entry: Callable[[int], str], what: str, most: int = MAX_TERMS) -> list[str]:
    """All the entries, or the first and last few and the number of those between."""
    if count <= most:
        return [entry(k) for k in range(count)]
    gap = rf"\langle\text{{{count - 7} more {what}}}\rangle"
    return [*map(entry, range(4)), gap, *map(entry, range(count - 3, count))]


def listing(count: int, entry: Callable[[int], str], what: str) -> str:
    return ",\\allowbreak\\ \n".join(abridged(count, entry, what))


def basis_element(basis: str, k: int, last: int, variable: str = "x") -> str:
    if basis == "bernstein":
        return rf"\tbinom{{{last}}}{{{k}}} x^{{{k}}} (1-x)^{{{last - k}}}"
    if k == 0:
        return ""
    if basis == "monomial":
        return variable if k == 1 else f"{variable}^{{{k}}}"
    return f"T_{{{k}}}({variable if basis == 'chebyshev' else f'2{variable}-1'})"


def total(terms: Sequence[str]) -> str:
    return "\n+ ".join(terms).replace("\n+ -", "\n- ") or "0"


def term(coefficient: str, element: str) -> str:
    if not element:
        return coefficient
    return coefficient[:-1] + element if coefficient in ("1", "-1") else rf"{coefficient}\,{element}"


def polynomial(p: Polynomial, variable: str = "x") -> str:
    basis = "monomial" if not isinstance(p, Chebyshev) else "chebyshev" if p.span[0] else "shifted-chebyshev"
    used = [k for k, c in enumerate(p.numerators) if c]
    return total(
        abridged(len(used), lambda j: term(number(p[used[j]]), basis_element(basis, used[j], 0, variable)), "terms")
    )


def formula(tree: Tree) -> str:
    is_long = isinstance(tree, tuple) and not show(tree, "")
    return r"\langle\text{a long formula}\rangle" if is_long else _formula(tree, 0)


def _formula(tree: Tree, outside: int) -> str:
    """`outside` is how tightly the surroundings bind: 1 for a sum, 2 for a product, 3 for a power, 4 for its base."""
    if isinstance(tree, str):
        return r"\pi " if tree == "pi" else tree
    if not isinstance(tree, tuple):
        written = number(tree)
        binds = 1 if tree < 0 else 4 if written.replace(".", "").isdigit() else 2
    else:
        written, binds = _operation(tree[0], tree[1:])
    return f"({written})" if binds < outside else written


def _operation(name: str, operands: Sequence[Tree]) -> tuple[str, int]:
    """A radical or an exponent cannot break across lines, so a long one is written as a function."""
    first, last = operands[0], operands[-1]
    is_short = len(show(last, " " * 99)) <= 24
    if name == "+":
        return total([_formula(operand, 1) for operand in operands]), 1
    if name == "neg":
        return f"-{_formula(first, 2)}", 1
    if name == "*":
        return r" \cdot ".join(_formula(operand, 2) for operand in operands), 2
    if name == "/":
        return rf"{_formula(first, 2)}/\allowbreak {_formula(last, 3)}", 2
    if name == "^" and is_short:
        return f"{_formula(first, 4)}^{{{_formula(last, 0)}}}", 3
    if name == "sqrt" and is_short:
        return rf"\sqrt{{{_formula(first, 0)}}}", 3
    if name == "T":
        return f"T_{{{number(first)}}}({_formula(last, 0)})", 4
    inside = r",\allowbreak ".join(_formula(operand, 0) for operand in operands)
    return rf"\operatorname{{{_OPERATORS.get(name, name)}}}({inside})", 4


def display(mathematics: str) -> str:
    """A displayed formula that breaks into as many lines as it needs."""
    return (
        "\\begin{quote}\\raggedright\\lineskip=4pt\\lineskiplimit=2pt\n$\\displaystyle "
        + mathematics
        + "$\n\\end{quote}"
    )


def paragraph(words: str) -> str:
    """A paragraph that may hold long formulas, and so is not justified."""
    return "\\begin{flushleft}\n" + words + "\n\\end{flushleft}"


def table(columns: str, heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head, *body = (" & ".join(f"{{{cell}}}" for cell in row) + r" \\" for row in (heading, *rows))
    start = rf"\begin{{center}}$\begin{{array}}{{{columns}}}"
    return "\n".join([start, head + r" \hline", *body, r"\end{array}$\end{center}"])
