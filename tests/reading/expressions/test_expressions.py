"""Expressions, target functions and the numbers of options."""

import random
import time
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import fmpq, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st
from support.reading import spelled

from certqsp.algebra.expression import as_json
from certqsp.errors import InputError
from certqsp.prove.targets import Target
from certqsp.reading import read_expression, read_interval, read_number, read_polynomial

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("10x^3-15x^4+6x^5", "0 0 0 10 -15 6"),
        ("-x^2+x", "0 1 -1"),
        ("3λ² − 2λ³", "0 0 3 -2"),
        (r"$p(\lambda) = \frac{3}{8}\lambda^{2} - \tfrac12\left(1-\lambda\right)$", "-1/2 1/2 3/8"),
        ("p = 3*x.^2 - 2.*x.^3;", "0 0 3 -2"),
        ("1-(1-x)**3", "0 3 -3 1"),
        ("3/8x^2", "0 0 3/8"),
        ("-2^2x + 2^3^2", "512 -4"),
        ("sqrt(4)x + 2^-3 + 8^(2/3)x^2", "1/8 2 4"),
        ("(x^2-1)/(x-1)", "1 1"),
        ("x^3*T_3(1/x)", "4 0 -3"),
        ("T5(x) + x^2", "0 5 1 -20 0 16"),
        ("1-T_{2}(1-x)", "0 4 -2"),
        ("1.5*^-3 x + 1.5D-3 + 1.5×10⁻³x²", "3/2000 3/2000 3/2000"),
        ("10x^3\n  -15x^4  # second term\n", "0 0 0 10 -15"),
        ("(x+i)(x-i)", "1 0 1"),
    ],
)
def test_spellings(text, expected):
    read = read_polynomial(text)
    assert (read.basis, spelled(read.values), read.imaginary, read.is_list) == ("monomial", expected, None, False)


def test_sums_of_chebyshev_terms_keep_their_basis():
    read = read_polynomial("0.5 + x/4 - 0.25 chebyshevt(3,x)")
    assert (read.basis, spelled(read.values)) == ("chebyshev", "1/2 1/4 0 -1/4")
    assert read_polynomial("1/2 + T_1(2x-1)/2").basis == "shifted-chebyshev"


def test_half_units():
    assert spelled(read_polynomial("0.50x - 3x^2 + x^3 + 2/3x^5").half_units) == "0 1/200 1/2 0 0 0"
    assert spelled(read_polynomial("3x(1-x)").half_units) == "0 0 0"
    assert read_polynomial("0.5x(1-x)").half_units is None


def test_balls_complex_numbers_and_constants():
    read = read_polynomial("[0.5 +/- 1e-3]*x^2 - (1 ± 1/4)x")
    assert (spelled(read.values), spelled(read.radii)) == ("0 -1 1/2", "0 1/4 1/1000")
    read = read_polynomial("(1+2i)z^2 + z/i")
    assert (spelled(read.values), spelled(read.imaginary)) == ("0 0 1", "0 -1 2")
    assert read_polynomial("sqrt(1+1)x^2").formula == ("*", ("sqrt", "2"), ("^", "x", "2"))
    assert read_polynomial("pi*x^2/x").formula == ("*", "pi", ("+", "0", ("*", "1", ("^", "x", "1"))))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x+y", "column 3: two variables"),
        ("3x2", r"x\^2"),
        ("(x+1", "column 1: .* never closed"),
        ("x +\n 3 4", "line 2, column 4"),
        ("sin(x)", "not a polynomial"),
        ("1/(x+1)", "not a polynomial"),
        ("x/(x-x)", "division by zero"),
        ("x/2pi", "ambiguous"),
        ("2 pi", "product or a list"),
        ("acos(2)x", "not real"),
        ("(0.5+/-0.1)*(x+1)", "ball"),
        ("x + ... + x^5", "left out"),
        ("x\x1b", r"\\x1b"),
        ("__import__('os')", "unexpected"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(text)


BOMBS = [
    "x^(10^9)",
    "9^9^9^9",
    "1e999999999",
    "1e-999999999x",
    "pi^(10^9)",
    "sqrt(2)x^(10^9)",
    "exp(exp(exp(100)))",
    "(1+i)^(10^9)",
    "(x+10^100)^20000",
    "T_1000000000(x)",
    "T_20000(T_20000(x))",
    "(" * 10_000 + "x" + ")" * 10_000,
    "[" * 10_000 + "1" + "]" * 10_000,
    '{"a":' * 10_000,
    "2^" * 10_000 + "x",
    "1e199999 " * 10_000,
    "+".join(["(x+1)^20000"] * 500),
]


@pytest.mark.parametrize("text", BOMBS, ids=lambda text: text[:20])
def test_oversized_input_is_refused_quickly(text):
    start = time.process_time()
    with pytest.raises(InputError, match="limit") as caught:
        read_polynomial(text)
    assert time.process_time() - start < 1
    assert len(str(caught.value)) < 200


def target(text):
    return Target({"formula": as_json(read_expression(text))}, text)


def test_long_sum_of_long_terms():
    rng = random.Random(0)
    numbers = [rng.getrandbits(300) + 1 for _ in range(5000)]
    text = " + ".join(f"{c}/7*x^{k}" for k, c in enumerate(numbers))
    assert list(read_polynomial(text).values) == [fmpq(c, 7) for c in numbers]
    assert len(read_expression(text)) == 5001


def chebyshev(n, t):
    low, high = Fraction(1), t
    for _ in range(n):
        low, high = high, 2 * t * high - low
    return low


POINT = Fraction(7, 13)
texts_with_values = st.recursive(
    st.just(("x", POINT)) | st.integers(0, 9).map(lambda n: (str(n), Fraction(n))),
    lambda inner: st.one_of(
        st.builds(lambda a, b: (f"({a[0]} + {b[0]})", a[1] + b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]} - {b[0]})", a[1] - b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]})({b[0]})", a[1] * b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]}/({b[0]}))", a[1] / b[1]), inner, inner.filter(lambda b: b[1])),
        st.builds(lambda a, n: (f"({a[0]})^{n}", a[1] ** n), inner.filter(lambda a: a[1]), st.integers(-2, 3)),
        st.builds(lambda a, n: (f"T_{n}({a[0]})", chebyshev(n, a[1])), inner, st.integers(0, 6)),
    ),
    max_leaves=6,
)


@seeded
@given(texts_with_values)
def test_random_expressions_have_their_planted_value(case):
    text, value = case
    assert str(target(text).at(fmpq(7, 13))[0]) == str(value)


PIECES = [*"xy10ei+-*/^()[]{}|,;:=\"'±²√½#%._ \n\t", "2.5", "pi", "..."]
PIECES += ["sin", "T_2", "min", r"\frac", r"\sqrt", "array(", '"a":', "coef", "1e5", "c0"]


@settings(seeded, max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_is_read_or_refused_in_one_line(text):
    for read in (lambda: read_polynomial(text.encode()), lambda: read_expression(text)):
        try:
            read()
        except InputError as error:
            assert str(error).isprintable()


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("1-|2x-1|", ("+", "1", ("neg", ("abs", ("+", ("*", "2", "x"), "-1"))))),
        ("|x - |x||", ("abs", ("+", "x", ("neg", ("abs", "x"))))),
        (r"\sin^2(\pi x/2)", ("^", ("sin", ("/", ("*", "pi", "x"), "2")), "2")),
        ("np.arccos(t)", ("acos", "x")),
        ("ln(e) x^(1/3)", ("*", ("log", ("exp", "1")), ("^", "x", "1/3"))),
        ("max(0, sgn(x), 0.5)", ("max", "0", ("max", ("sign", "x"), "1/2"))),
        ("T_7(erf(x))", ("T", "7", ("erf", "x"))),
    ],
)
def test_target_functions(text, tree):
    assert read_expression(text) == tree


@pytest.mark.parametrize("text", ["1/40x", "sin 2x", "sin^-1(x)", "x + i", "x ± 1", "log(0) + x", "gamma(x)", ""])
def test_unclear_target_functions(text):
    with pytest.raises(InputError):
        read_expression(text)


def test_rational_functions_keep_their_holes():
    assert target("(x^2-1)/(x-1)").at(fmpq(1)) is None
    for text in ("1/(1/x)", "(1/x)^0", "0/x", "1/x - 1/x", "(1/x)^-2"):
        assert target(text).at(fmpq(0)) is None and target(text).at(fmpq(1))


def test_numbers():
    for source in ("1/8", " 1.25e-1", "2^-3", 0.125, Fraction(1, 8), Decimal("0.125"), fmpq(1, 8)):
        assert read_number(source, "--gap") == fmpq(1, 8)
    assert read_number(0.1, "--gap") == fmpq(3602879701896397, 2**55)
    assert read_number("9" * 5000, "--gap") == fmpz(10) ** 5000 - 1
    for source in ("pi", "1 2", "x", "", "1+i", "1 ± 1", "1/0", float("nan"), Decimal("inf"), True, None, [1]):
        with pytest.raises(InputError, match=r"^--gap: "):
            read_number(source, "--gap")


def test_intervals():
    assert read_interval("−1/2:0.5") == (fmpq(-1, 2), fmpq(1, 2))
    assert read_interval("-inf:inf") == read_interval((float("-inf"), None)) == (None, None)
    assert read_interval([1, "1"]) == (1, 1)
    for source in ("1:0", ":1", "0:", "0", "0:1:2", "inf:inf", "0:-inf", (0, 1, 2), (0, float("nan")), 1):
        with pytest.raises(InputError, match=r"^interval"):
            read_interval(source)
