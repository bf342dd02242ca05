"""Long tables take a shorter way through the reader, and must mean what short ones do."""

import random
from fractions import Fraction

import pytest

import certqsp
from certqsp.model.inputs import Decimals
from certqsp.reading import read_polynomial
from certqsp.reading.files import long_tables

COUNT = 1500
LAYOUTS = {
    "column": lambda cells: "\n".join(cells),
    "titled": lambda cells: "# from a solver\nMy filter\ncoefficient\n" + "\r\n".join(cells) + "\r\n\r\n",
    "row": lambda cells: ", ".join(cells),
    "indexed": lambda cells: "k,coefficient\n" + "".join(f"{k},{c}\n" for k, c in enumerate(cells)),
    "falling": lambda cells: "power;coefficient\n" + "".join(f"{k}; {c}\n" for k, c in list(enumerate(cells))[::-1]),
    "tabs": lambda cells: "".join(f"{k}\t{c}\n" for k, c in enumerate(cells)),
    "a blank line": lambda cells: "\n".join([*cells[:1200], "", *cells[1200:]]),
}


@pytest.fixture(autouse=True)
def long_sooner(monkeypatch):
    monkeypatch.setattr(long_tables, "LONG_FROM", 1100)


def decimals():
    draw = random.Random(1)
    forms = ["{:.17g}", "{:.18e}", "{:+.3E}", "{:.9f}"]
    drawn = [draw.choice(forms).format(draw.gauss(0, 1) * 10 ** draw.randint(-30, -5)) for _ in range(COUNT - 5)]
    return ["0", "5.", "12e3", "-1e-259", "7", *drawn]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_numbers_and_the_report_are_those_of_the_general_reader(layout, monkeypatch):
    cells = decimals()
    given = read_polynomial(LAYOUTS[layout](cells))
    assert isinstance(given.values, Decimals)
    assert [Fraction(str(c)) for c in given.values] == list(map(Fraction, cells))
    assert list(map(Fraction, given.values.texts())) == list(map(Fraction, cells))
    monkeypatch.setattr(long_tables, "LONG_FROM", 10**9)
    general = read_polynomial(LAYOUTS[layout](cells))
    assert (given.description, list(given.half_units)) == (general.description, general.half_units)


@pytest.mark.parametrize("damage", ["0.1.2", "0.5,0.5", "1.5e", "nan"])
def test_a_damaged_line_far_down_is_named(damage):
    cells = decimals()
    cells[1400] = damage
    with pytest.raises(certqsp.InputError, match="line 1401"):
        read_polynomial("\n".join(cells))


def test_an_exponent_beyond_doubles_is_exact():
    given = read_polynomial("\n".join([*decimals(), "1e-2600"]))
    assert given.values[COUNT] * 10**2600 == 1


def test_a_proof_is_about_the_numbers_of_its_file():
    text = "\n".join(decimals()[5:])
    result = certqsp.certify(text, "bounded", basis="chebyshev", parity="odd")
    assert result and certqsp.verify(result, text, basis="chebyshev", parity="odd")
    assert not certqsp.verify(result, text + "1", basis="chebyshev", parity="odd")


@pytest.mark.parametrize("text", ["0.5\n" * (2**21 + 1), "0.5," * (2**21 + 1)], ids=["column", "row"])
def test_one_number_past_the_limit(text):
    with pytest.raises(certqsp.InputError, match="limit of 2097152"):
        read_polynomial(text)
