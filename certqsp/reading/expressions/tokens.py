"""The tokens of an expression, from the spellings of Python, MATLAB, Mathematica, LaTeX and print."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from certqsp.algebra.expression import FUNCTIONS
from certqsp.reading.literals import UNSIGNED
from certqsp.reading.patterns import deferred


class Token(NamedTuple):
    kind: str
    """"number", "name", "superscript", "vulgar", "end", or an operator in its plain spelling."""
    text: str
    offset: int
    spaced: bool
    """White space comes before it."""


FUNCTION_NAMES = (
    {name: name for name in FUNCTIONS | {"min", "max", "sec", "csc", "cot", "acot", "cbrt", "erfc", "log2", "log10"}}
    | {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")}
    | {f"ar{name}": f"a{name}" for name in ("sinh", "cosh", "tanh")}
    | {"ln": "log", "sgn": "sign", "fabs": "abs", "√": "sqrt", "minimum": "min", "maximum": "max"}
    | dict.fromkeys(("chebyshevt", "chebyshev_t", "chebyt"), "T")
    | dict.fromkeys(("chebyshevu", "chebyshev_u", "chebyu"), "U")
    | dict.fromkeys(("besselj", "bessel_j", "jv"), "besselj")
    | dict.fromkeys(("besseli", "bessel_i", "iv"), "besseli")
    | dict.fromkeys(("sympy.sinc", "mpmath.sinc", "mp.sinc"), "sinc")
    | dict.fromkeys(("np.sinc", "numpy.sinc", "special.sinc", "scipy.special.sinc"), "sincpi")
    | {name: name for name in ("sincpi", "heaviside", "where")}
    | dict.fromkeys(("pow", "power"), "^")
    | dict.fromkeys(("fraction", "rational", "fmpq", "mpq"), "/")
    | dict.fromkeys(("float", "float16", "float32", "float64", "float128", "longdouble"), "cast")
    | dict.fromkeys(("int32", "int64", "complex64", "complex128", "decimal", "mpf", "mpz"), "cast")
)
CONSTANTS = {"pi": "pi", "Pi": "pi", "PI": "pi", "π": "pi", "e": "e", "E": "e"} | dict.fromkeys("ijI", "i")
GREEK = {"lambda": "λ", "lam": "λ", "theta": "θ", "alpha": "α", "xi": "ξ", "mu": "μ", "omega": "ω"}

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + "⁺⁻₀₁₂₃₄₅₆₇₈₉", "0123456789+-0123456789")
_OPERATORS = (
    {"**": "^", ".^": "^", "+/-": "±", "\\pm": "±", "./": "/", "÷": "/", "\\div": "/", "⁄": "/", "∕": "/"}
    | dict.fromkeys((".*", "×", "·", "⋅", "∙", "∗", "\\cdot", "\\times"), "*")
    | dict.fromkeys(("\\lvert", "\\rvert", "\\vert", "∣"), "|")
    | dict.fromkeys(("\\frac", "\\tfrac", "\\dfrac"), "frac")
    | dict.fromkeys(("≤", "\\le", "\\leq"), "<=")
    | dict.fromkeys(("≥", "\\ge", "\\geq"), ">=")
    | {"\\{": "{", "\\}": "}"}
)
_SPACE = deferred(r"(?:[\s$&~]|\\[,;:!\s\\()\[\]]|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z]))*+")
_LETTER = rf"[^\W\d_{_SUPERSCRIPTS}₀-₉¼-¾⅐-⅞π]"
_TOKEN = deferred(
    rf"(?P<number>{UNSIGNED})"
    rf"|(?P<superscript>[⁺⁻]?[{_SUPERSCRIPTS}]++)"
    r"|(?P<vulgar>[¼-¾⅐-⅞])"
    r"|\\(?:operatorname|mathrm|text)\{(?P<upright>[a-zA-Z]++)\}"
    r"|(?P<qualified>(?:np|numpy|sympy|mpmath|mp|(?:scipy\.)?special)\.(?:sinc|[ij][01])\b)"
    r"|(?:(?:np|numpy|math|sympy|sp|mpmath|mp|(?:scipy\.)?special)\.)?"
    rf"(?P<name>[π√]|chebyshev_[tu]|bessel_[ij]|log1p|{_LETTER}++[0-9₀-₉]*+)"
    r"|(?P<other>\*\*|[<>=!]=|\+/-|\.[*/^]|\\[a-zA-Z]++|\\[{}]|.)",
    re.DOTALL,
)


def tokenize(text: str, start: int = 0) -> Iterator[Token]:
    """The tokens from `start` on, then "end" for ever."""
    while True:
        space = _SPACE.match(text, start)
        offset = space.end() if space else start
        match = _TOKEN.match(text, offset)
        if match is None:
            yield Token("end", "", len(text), False)
            continue
        kind = match.lastgroup or ""
        word = match[kind]
        if kind == "other":
            if word not in _OPERATORS and word[0] == "\\" and word[1:].isalpha():
                kind = "name"
                word = word[1:]
            else:
                kind = _OPERATORS.get(word, word)
        elif kind == "superscript":
            word = word.translate(_PLAIN_DIGITS)
        elif kind != "number":
            kind = "name" if kind in ("upright", "qualified") else kind
            word = unicodedata.normalize("NFKC", word)
        yield Token(kind, word, offset, offset > start)
        start = match.end()
