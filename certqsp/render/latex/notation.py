"""Text, numbers, polynomials and formulas in LaTeX, in pieces short enough for a line to break between them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeVar

from gmpy2 import mpq, mpz

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.rows import Unit
from certqsp.checker.meaning.notation import show
from certqsp.render.outline import series_of

T = TypeVar("T")

CUT = r"\mathord{\ldots}"
"""Ends the leading digits of a number that is not printed whole."""
LEADING_DIGITS = 12
MAX_DIGITS = 22
MAX_TERMS = 24
MAX_INTERVALS = 8
MAX_CHARACTERS = 400
MAX_SENTENCE = 4000  # characters
FIRST_SHOWN, LAST_SHOWN = 4, 3  # entries of an abridged list
SMALL_FRACTION = 1000  # a fraction with both parts below this is never a decimal
LONGEST_WORD = 16  # characters, after which a line may break anywhere
LONGEST_RADICAND = 24  # characters, and likewise for an exponent
SOURCE_LINE = 80  # characters of text to a line of the file
ANY_LENGTH = 2**30  # as a limit on a list that the checker has read already
SUM, PRODUCT, POWER, ATOM = range(1, 5)  # how tightly an operation binds

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc"))
_LETTERS = {"T": "T", "besselj": "J", "besseli": "I"}
_OPERATORS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "sign": "sgn", "^": "pow"}
_OPERATORS |= {"asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh"}


def text(words: str, most: int = MAX_CHARACTERS) -> str:
    """Anyone's text in typewriter type. Only letters and digits reach TeX as themselves."""
    pieces = []
    word_length = 0
    for position, character in enumerate(unicodedata.normalize("NFC", words[:most]), 1):
        word_length = 0 if character == " " else word_length + 1
        pieces.append(_character(character))
        if word_length >= LONGEST_WORD or not character.isascii():
            pieces.append("\\allowbreak{}")
        if position % SOURCE_LINE == 0:
            pieces.append("%\n")
    omitted = f" (and {len(words) - most} more characters)" if len(words) > most else ""
    return rf"\texttt{{{''.join(pieces)}}}{omitted}"


def whole_text(sentence: str) -> str:
    """A line of the checker's, whose last words may qualify the rest."""
    return text(sentence, MAX_SENTENCE)


def mathematics(words: str) -> str:
    """A symbol as the checker's tables write it, such as "Re U00" or "sin^2(theta/2)"."""
    words = re.sub(r"\bU(\d\d)\b", r"U_{\1}", words)
    words = re.sub(r"\^\(([^()]*)\)", r"^{\1}", words)
    words = re.sub(r"\b(Re|Im)\b", r"\\operatorname{\1}", words)
    return re.sub(r"(?<![A-Za-z])(sin|cos|exp|theta|phi|pi)(?![A-Za-z])", r"\\\1", words)


def plain(words: str) -> str:
    """Words from the checker's tables, with any interval in them as mathematics."""
    return re.sub(r"\[[^]]*\]", r"$\g<0>$", words)


def is_abridged(source: str) -> bool:
    return CUT in source or r"\langle" in source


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
    if x < 0:
        return f"-{number(-x)}"
    above, below = x.numerator, x.denominator
    if below == 1:
        is_round = above % 10**6 == 0  # and so shorter with a power of ten
        most_digits = LEADING_DIGITS if is_round else MAX_DIGITS
        return str(above) if above < 10**most_digits else _in_digits(x, LEADING_DIGITS)
    is_dyadic = below > 2**16 and below.bit_count() == 1
    is_short = above < 10**MAX_DIGITS and (is_dyadic or below < 10**MAX_DIGITS)
    digits, _, is_exact = _digits(x)
    was_decimal = len(digits) <= LEADING_DIGITS or below % 10**6 == 0
    is_short_decimal = is_exact and was_decimal and max(above, below) >= SMALL_FRACTION
    if is_short_decimal or not is_short:
        return _in_digits(x, LEADING_DIGITS)
    denominator = f"2^{{{below.bit_length() - 1}}}" if is_dyadic else below
    return rf"\frac{{{above}}}{{{denominator}}}"


def decimal(x: mpq) -> str:
    """As `number`, but a fraction only if it is small and has no exact decimal, such as 1/3."""
    if x < 0:
        return f"-{decimal(-x)}"
    if x.denominator == 1:
        return number(x)
    _, _, is_exact = _digits(x)
    if not is_exact and max(x.numerator, x.denominator) < SMALL_FRACTION:
        return number(x)
    return _in_digits(x, MAX_DIGITS)


def _digits(x: mpq) -> tuple[str, int, bool]:
    """For x > 0: up to MAX_DIGITS leading digits, the first one's power of ten, and whether they are all of x."""
    exponent = x.numerator.num_digits() - x.denominator.num_digits() + 2  # too high, as a count may be off by one
    while x < mpq(10) ** exponent:
        exponent -= 1
    scaled = x * mpq(10) ** (MAX_DIGITS - 1 - exponent)
    digits = str(mpz(scaled // 1))
    if scaled.denominator == 1:
        return digits.rstrip("0"), exponent, True
    return digits, exponent, False


def _in_digits(x: mpq, leading: int) -> str:
    """x > 0 as a decimal; if it has too many digits, that many leading ones."""
    digits, exponent, is_exact = _digits(x)
    end = ""
    most_before_point = len(digits)
    if not is_exact:
        digits = digits[:leading]
        end = CUT
        most_before_point = leading - 1
    if -4 <= exponent < 0:  # as in %g
        return f"0.{'0' * (-exponent - 1)}{digits}{end}"
    if 0 <= exponent < most_before_point:
        return f"{digits[: exponent + 1]}.{digits[exponent + 1 :]}".rstrip(".") + end
    lead = "" if digits == "1" else rf"{digits[0]}.{digits[1:]}".rstrip(".") + end + r"{\times}"
    return f"{lead}10^{{{exponent}}}"


def interval(ends: Interval) -> str:
    low, high = ends
    left = r"(-\infty" if low is None else f"[{number(low)}"
    right = r", \infty)" if high is None else rf",\allowbreak {number(high)}]"
    return left + right


def union(intervals: Sequence[Interval]) -> str:
    return r" \cup ".join(abridged(intervals, interval, "intervals", MAX_INTERVALS))


def abridged(entries: Sequence[T], shown: Callable[[T], str], what: str, most: int = MAX_TERMS) -> list[str]:
    """All the entries, or the first and last few and the number of those between."""
    if len(entries) <= most:
        return [shown(entry) for entry in entries]
    gap = rf"\langle\text{{{len(entries) - FIRST_SHOWN - LAST_SHOWN} more {what}}}\rangle"
    return [*map(shown, entries[:FIRST_SHOWN]), gap, *map(shown, entries[-LAST_SHOWN:])]


def listing(entries: Sequence[T], shown: Callable[[T], str], what: str) -> str:
    return ",\\allowbreak\\ \n".join(abridged(entries, shown, what))


def basis_element(basis: str, k: int, last: int, variable: str = "x") -> str:
    if basis == "bernstein":
        return rf"\tbinom{{{last}}}{{{k}}} x^{{{k}}} (1-x)^{{{last - k}}}"
    if k == 0:
        return ""
    if basis == "monomial":
        return variable if k == 1 else f"{variable}^{{{k}}}"
    argument = {"chebyshev": variable, "shifted-chebyshev": f"2{variable}-1"}[basis]
    return f"T_{{{k}}}({argument})"


def total(terms: Sequence[str]) -> str:
    return "\n+ ".join(terms).replace("\n+ -", "\n- ") or "0"


def term(coefficient: str, element: str) -> str:
    if not element:
        return coefficient
    return coefficient[:-1] + element if coefficient in ("1", "-1") else rf"{coefficient}\,{element}"


def terms(basis: str, last: int, used: Sequence[int], coefficient: Callable[[int], str], variable: str = "x") -> str:
    """The sum of the terms with these indices, in a basis whose elements are numbered 0 to `last`."""
    return total(abridged(used, lambda k: term(coefficient(k), basis_element(basis, k, last, variable)), "terms"))


def series(basis: str, coefficients: Sequence[T], shown: Callable[[T], str], variable: str = "x") -> str:
    used = [k for k, c in enumerate(coefficients) if c != 0]
    return terms(basis, len(coefficients) - 1, used, lambda k: shown(coefficients[k]), variable)


def polynomial(p: Polynomial, variable: str = "x") -> str:
    return series(*series_of(p), number, variable)


def formula(tree: Tree) -> str:
    is_long = isinstance(tree, tuple) and not show(tree, "")
    return r"\langle\text{a long formula}\rangle" if is_long else _formula(tree, 0)


def _formula(tree: Tree, outside: int) -> str:
    """`outside` is how tightly the surroundings bind; the base of a power needs an ATOM."""
    if isinstance(tree, str):
        return r"\pi " if tree == "pi" else tree
    if not isinstance(tree, tuple):
        written = number(tree)
        binds = ATOM if written.replace(".", "").isdigit() else PRODUCT
        if tree < 0:
            binds = SUM
    else:
        written, binds = _operation(tree[0], tree[1:])
    return f"({written})" if binds < outside else written


def _operation(name: str, operands: Sequence[Tree]) -> tuple[str, int]:
    """A radical or an exponent cannot break across lines, so a long one is written as a function."""
    first, last = operands[0], operands[-1]
    is_short = 0 < len(show(last, "")) <= LONGEST_RADICAND
    if name == "+":
        return total([_formula(operand, SUM) for operand in operands]), SUM
    if name == "neg":
        return f"-{_formula(first, PRODUCT)}", SUM
    if name == "*":
        return r" \cdot ".join(_formula(operand, PRODUCT) for operand in operands), PRODUCT
    if name == "/":
        return rf"{_formula(first, PRODUCT)}/\allowbreak {_formula(last, POWER)}", PRODUCT
    if name == "^" and is_short:
        return f"{_formula(first, ATOM)}^{{{_formula(last, 0)}}}", POWER
    if name == "sqrt" and is_short:
        return rf"\sqrt{{{_formula(first, 0)}}}", POWER
    if name in _LETTERS:
        return f"{_LETTERS[name]}_{{{_formula(first, 0)}}}({_formula(last, 0)})", ATOM
    if name == "where":
        switch, positive, otherwise = (_formula(operand, 0) for operand in operands)
        return rf"({positive} \text{{ if }} {switch} > 0,\allowbreak \text{{ else }} {otherwise})", ATOM
    if name == "sinc":  # its two meanings differ by a factor of pi
        return rf"(\sin u/u)|_{{u = {_formula(first, 0)}}}", PRODUCT
    inside = r",\allowbreak ".join(_formula(operand, 0) for operand in operands)
    return rf"\operatorname{{{_OPERATORS.get(name, name)}}}({inside})", ATOM


def display(source: str) -> str:
    """A displayed formula that breaks into as many lines as it needs."""
    return "\\begin{quote}\\raggedright\\lineskip=4pt\\lineskiplimit=2pt\n$\\displaystyle " + source + "$\n\\end{quote}"


def display_lines(lines: Sequence[str]) -> str:
    return display("$\\\\\n$\\displaystyle ".join(lines))


def paragraph(words: str) -> str:
    """A paragraph that may hold long formulas, and so is not justified."""
    return "\\begin{flushleft}\n" + words + "\n\\end{flushleft}"


def table(columns: str, heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head, *body = (" & ".join(f"{{{cell}}}" for cell in row) + r" \\" for row in (heading, *rows))
    start = rf"\begin{{center}}$\begin{{array}}{{{columns}}}"
    return "\n".join([start, head + r" \hline", *body, r"\end{array}$\end{center}"])


def angle(tree: Tree) -> str:
    return formula(tree) if isinstance(tree, str | tuple) else decimal(tree)


def unit(of: Unit) -> str:
    return re.sub(r"\bpi\b", r"$\\pi$", of.words)
