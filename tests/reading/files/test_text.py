"""Pasted lists, tables and JSON."""

import io
import json
import sys
from fractions import Fraction

import pytest
from flint import fmpq, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st
from support.reading import spelled

from certqsp.errors import InputError
from certqsp.reading import load, read_polynomial


@pytest.mark.parametrize(
    "text",
    [
        "0 0.5 -2",
        "0\n1/2\n−2\n\n",
        "0, .5, -2;",
        "0;0,5;-2",
        "0\n0,5\n-2",
        "0, 0.5,\n-2",
        "# made by hand\n0 % constant\n5D-1 // linear\n-2",
        "```\n[0, 0.5, -2]\n```",
        "Step polynomial\n[0, 0.5, -2]",
        "array([ 0. ,  0.5,\n       -2. ], dtype=float32)",
        "[[ 0. ]\n [ 0.5]\n [-2. ]]",
        "[np.float64(0.0), Fraction(1, 2), Decimal('-2')]",
        "[ 0. +0.j  0.5+0.j -2. +0.j]",
        "c = [0 0.5 ...\n -2]';",
        "[0; 0.5; -2]",
        "{0, 5.`16*^-1, -2}",
        "poly1d([-2. ,  0.5,  0. ])",
        "c =\n\n  1.0e+02 *\n\n  Columns 1 through 2\n\n  0  0.0050\n\n  Column 3\n\n  -0.0200\n",
        "Coefficients of p(x), degree 2\n\nk,value\n0,0\n1,0.5\n2,-2",
        '"0","0"\n"1","0.5"\n"2","-2"',
        "Report,\n0,0\n1,0.5\n2,-2",
        ",0\n0,0\n1,0.5\n2,-2",
        "power\tc\n2\t-2\n1\t0,5",
        "row;c;remark\n1;0;even\n2;0,5;odd\n3;-2",
        "| k | c |\n|---|---|\n| 0 | 0 |\n| 1 | 0.5 |\n| 2 | -2 |",
        "c2,c1,c0\n-2,0.5,0",
        "a_0 = 0\na_1 = 0.5\na_2 = -2",
        '{"name": "p", "interval": [0, 1], "coefficients": [0, "1/2", -2]}',
        '{"p": {"c": [-2, 0.5, 0], "order": "descending"}}',
        '[{"power": 2, "c": -2}, {"power": 1, "c": 0.5}]',
    ],
)
def test_forms_of_one_list(text):
    read = read_polynomial(text)
    assert (read.basis, spelled(read.values), read.imaginary) == ("monomial", "0 1/2 -2", None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no numbers"),
        ("power,coefficient\n", "line 1 is a header"),
        ("NaN\n1\n2", "line 1: .* not a finite"),
        ("O.5\n1\n2", "line 1: cannot read"),
        ("sqr(2)\n1", "line 1: cannot read"),
        ("c\nabout 0\n1", "line 2: .about 0"),
        ("1\n#N/A\n2", "line 2: cannot read"),
        ('c\n""\n1', "line 2: the entry is empty"),
        ("1,,2", "entry 2: the entry is empty"),
        ("[1,\n2,\nfoo]", "line 3, entry 3"),
        ("[0.1 0.2 0.3 ...\n 0.4 0.5 0.6]", "left out"),
        ("array([0.1, 0.2, ..., 0.5], shape=(2000,))", "entry 3: numbers are left out"),
        ("0,5\n1,25", "decimal comma or two columns"),
        ('"1,234"\n"5"', "decimals or thousands"),
        ("0,5;1.5", "has a point"),
        ("1\u202f234 5", "group digits"),
        ("1\n(0.5)", "may mean minus"),
        ("1,0.1\n2,0.5", "index starts at 1"),
        ("power,c\n1,1\n1,2", "twice"),
        ("power,c\n99999999999,1", "limit"),
        ("power\n0\n1", "no coefficients"),
        ("0,\n1,\n2,", "beside the index is empty"),
        ("1 2\n3 4 5", "line 1: .* line 2"),
        ("x,y\n0,0\n1,1", "2 columns"),
        ("[[0, 1], [1, 2]]", "2 columns"),
        ("[0.5 -0.2j]", "one complex number or two"),
        ("x\n-1\n-2", "header or the start"),
        ("[pi, 1 ± 1]", "cannot be mixed"),
        ("phi\n1\n2", "phases"),
        ('{"a": [1], "b": [2]}', 'several lists .*"a".*"b"'),
        ('{"a": [1], "a": [2]}', "twice"),
        ('{"a": [1, null]}', "entry 2"),
        ('{"a": [1,\n', "line 2, column 1: damaged JSON"),
        ('{"@type": "@qspx/phase_factors/qsvt", "phi": [1]}', "phases"),
        ("coefs.csv", "^coefs.csv: no such file$"),
        ("data/p", "no such file"),
        ("coefs", "no such file"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(text)


def test_half_units():
    read = read_polynomial("0.50, 1.5e-3, 0.0, 1., 0, -1, 3, 10., 2/3, 4/1")
    assert spelled(read.half_units) == "1/200 1/20000 1/20 0 0 0 1/2 1/2 0 0"
    assert (read.inexact, read.is_list) == ("decimal", True)
    read = read_polynomial("[3., -2., 1/3]")
    assert (spelled(read.half_units), read.inexact) == ("0 0 0", None)


def test_options():
    read = read_polynomial("0 0.5 3", basis="chebyshev", descending=True, parity="odd")
    assert (spelled(read.values), spelled(read.half_units)) == ("0 3 0 1/2 0 0", "0 1/2 0 1/20 0 0")
    assert read.description == "3 coefficients, chebyshev basis, descending, odd terms only"
    assert spelled(read_polynomial("x^3", basis="monomial", parity="odd").values) == "0 0 0 1"
    for options in ({"basis": "chebyshev"}, {"descending": True}, {"parity": "even"}, {"basis": "legendre"}):
        with pytest.raises(InputError):
            read_polynomial("x^3", **options)


def test_balls_constants_and_complex_columns():
    for text in ("[[0.5 +/- 0.25], [+/- 1]]", "0.5 ± 0.25  0 ± 1", "c,radius\n0.5,0.25\n0,1"):
        read = read_polynomial(text)
        assert (spelled(read.values), spelled(read.radii)) == ("1/2 0", "1/4 1")
    assert read_polynomial("1/2\n-sqrt(2)", parity="even").constants == ["1/2", "0", ("neg", ("sqrt", "2"))]
    for text in ("1+2i, 3j", "re,im\n1,2\n0,3", "[(1+2j), 3j]"):
        read = read_polynomial(text)
        assert (spelled(read.values), spelled(read.imaginary)) == ("1 0", "2 3")


def test_long_numbers():
    nines = "9" * 5000
    for text in (f"{nines}\n0.{nines}", f'{{"c": [{nines}, 0.{nines}]}}', f"{nines} + 0.{nines}x"):
        assert list(read_polynomial(text).values) == [fmpz(10) ** 5000 - 1, 1 - fmpq(10) ** -5000]


def test_nlft_support_start():
    values = [{"@type": "@qspx/complex", "re": 0.5, "im": -1}, 2]
    array = {"@type": "@qspx/ndarray/complex", "shape": [2], "values": values}
    document = {"@type": "@qspx/polynomial", "support_start": 1, "coeffs": array}
    read = read_polynomial(json.dumps(document))
    assert (spelled(read.values), spelled(read.imaginary)) == ("0 1/2 2", "0 -1 0")
    read = read_polynomial(json.dumps(document | {"support_start": -3}))
    assert spelled(read.values) == "1/2 2"
    assert "multiplied by x^3" in read.description


def proof(**claim):
    return {"format": "certqsp-proof/1", "claim": claim, "evidence": {"steps": [1, 2]}}


def test_proofs():
    ball = {"basis": "chebyshev", "coefficients": ["1/2", "-3"], "radii": ["1/8", "0"]}
    for source in (proof(polynomial=ball), json.dumps(proof(polynomial=ball)).encode()):
        read = read_polynomial(source)
        assert (read.basis, spelled(read.values), spelled(read.radii)) == ("chebyshev", "1/2 -3", "1/8 0")
    member = {"basis": "monomial", "coefficients": ["0", ["sqrt", "2"]]}
    assert read_polynomial(proof(polynomial=ball, member=member)).constants == ["0", ("sqrt", "2")]
    assert read_polynomial(proof(polynomial={"formula": ["*", "pi", "x"]})).formula == ("*", "pi", "x")


@pytest.mark.parametrize(
    "polynomial",
    [
        None,
        {"coefficients": ["1"]},
        {"basis": [], "coefficients": ["1"]},
        {"basis": "monomial", "coefficients": "1"},
        {"basis": "monomial", "coefficients": []},
        {"basis": "monomial", "coefficients": [1]},
        {"basis": "monomial", "coefficients": ["0,5"]},
        {"basis": "monomial", "coefficients": ["x"]},
        {"basis": "monomial", "coefficients": ["1"], "radii": ["-1"]},
        {"basis": "monomial", "coefficients": ["1"], "imaginary": []},
        {"formula": ["sin", "x"]},
        {"formula": ["^", "x"]},
    ],
)
def test_malformed_proofs(polynomial):
    with pytest.raises(InputError):
        read_polynomial(json.dumps(proof(polynomial=polynomial)))


def test_files_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "p.csv"
    path.write_bytes("Größe\r\n1\r\n–2\r\n".encode("cp1252"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    for source in (path, str(path), "-"):
        assert spelled(read_polynomial(source).values) == "1 -2"
    path.write_text("1\nnan\n")
    for source, cause in ((path, "p.csv: line 2"), (tmp_path, "folder"), (tmp_path / "x", "no such file")):
        with pytest.raises(InputError, match=cause):
            read_polynomial(source)


def test_tables_are_loaded_without_a_meaning():
    table = load("x,y\n0.25,1\n0.5,3*acos(-1/4)").content
    first, second = table.rows()
    assert list(table.header) == ["x", "y"]
    assert (first[0].half_unit, second[1].tree) == (fmpq(1, 200), ("*", "3", ("acos", "-1/4")))
    table = load('{"@type": "@qspx/phase_factors/qsvt", "phi": [0.5]}').content
    assert (table.tag, table.columns[0][0].value) == ("@qspx/phase_factors/qsvt", fmpq(1, 2))


LAYOUTS = [
    "\n".join,
    " ".join,
    "\t".join,
    lambda cells: "[" + ", ".join(cells) + "]",
    lambda cells: ";".join(cells).replace(".", ","),
    lambda cells: "A title\n\nk;c\n" + "\n".join(f"{k};{c.replace('.', ',')}" for k, c in enumerate(cells)),
    lambda cells: "\n".join(f"{k},{c}" for k, c in enumerate(cells)),
    lambda cells: '{"c": [' + ",\n".join(cells) + "]}",
    lambda cells: " + ".join(f"{c} x^{k}" for k, c in enumerate(cells)).replace("-", "−"),
]


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(1, 9), st.integers(-30, 30)), min_size=2, max_size=6),
    st.sampled_from(LAYOUTS),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_planted_decimals_survive_every_layout(planted, layout, encoding, newline):
    cells = [
        f"{'-' * (m < 0)}{abs(m) // 10**places}.{abs(m) % 10**places:0{places}}" + (f"e{e}" if e else "")
        for m, places, e in planted
    ]
    units = [Fraction(10) ** (e - places) for _, places, e in planted]
    read = read_polynomial(layout(cells).replace("\n", newline).encode(encoding))
    assert spelled(read.values) == spelled(m * unit for (m, _, _), unit in zip(planted, units))
    assert spelled(read.half_units) == spelled(unit / 2 for unit in units)
