"""The numbers in a picture agree with values computed independently, and the command keeps its contract."""

import json
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from locations import TESTS
from support.gqsp_products import random_angles, top_left

import certqsp
from certqsp.checker.core.polynomial import Chebyshev, Shifted
from certqsp.checker.proof import confirm
from certqsp.render.outline import outline
from certqsp.render.plot.panels import caption, panels
from certqsp.render.plot.sampling import sample

pytest.importorskip("matplotlib")


def drawn(result):
    return panels(outline(result.proof, confirm(result.proof)).parts)


def exact_value(coefficients, x):
    total = Fraction(0)
    for c in reversed(coefficients):
        total = total * Fraction(x) + c
    return total


def test_class_regions_and_curve_on_both_sides():
    (panel,) = drawn(certqsp.certify("10x^3 - 15x^4 + 6x^5"))
    x, y = map(np.concatenate, zip(*panel.curves))
    assert x.min() < -0.2 and x.max() > 1.2
    assert np.allclose(y, 10 * x**3 - 15 * x**4 + 6 * x**5, atol=1e-6)
    assert np.clip(panel.regions, -9, 9).tolist() == [[[-9, 0], [-9, 0]], [[0, 1], [0, 1]], [[1, 9], [1, 9]]]
    assert panel.witness is None


def test_error_curve_of_a_step_with_a_tiny_error():
    result = certqsp.step(gap="1/10", degree=121)
    panel = drawn(result)[1]
    unit, bound = float(panel.y.unit), float(result.error.upper)
    assert bound < 1e-10
    assert panel.regions[0].y == pytest.approx((-bound / unit, bound / unit))
    for level, (x, y) in enumerate(panel.curves):
        assert 0.99 * bound < abs(y).max() * unit < 1.0001 * bound
        for k in range(0, len(x), 211):
            assert y[k] * unit == pytest.approx(exact_value(result.coefficients, x[k]) - level, abs=bound / 1e4)


def test_degree_1000_in_powers_of_x():
    """x + 1e-10 T_1000(2x - 1) has coefficients of 750 digits."""
    p = Shifted.of([mpq(1, 2), mpq(1, 2), *[0] * 998, mpq(1, 10**10)]).to_powers()
    for count in (None, 101):
        x, y = sample(p, mpq(0), mpq(1), mpq(1, 10**10), "x", count)
        assert np.allclose(y, np.cos(1000 * np.arccos(2 * x - 1)), atol=1e-3)
    line = Shifted.of([mpq(1, 2), mpq(1, 2)])
    y = sample(p - line, mpq(0), mpq(1), mpq(1, 10**10)).y
    assert np.count_nonzero(np.diff(y > 0)) == 1000


def test_long_series_keeps_its_one_peak():
    n = 100_000
    p = Chebyshev([(1, 0, -1, 0)[k % 4] for k in range(n + 1)], n // 2 + 1)
    t, y = sample(p, mpq(-1), mpq(1), mpq(1))
    assert len(t) < 20_000 and y.max() == pytest.approx(1) and t[y.argmax()] == pytest.approx(0.5)
    t, y = sample(Chebyshev([0] * n + [1]), mpq(7, 10), mpq(7001, 10000), mpq(1), count=9)
    assert np.allclose(y, np.cos(n * np.arccos(0.7 + t / 10000)), atol=1e-5)


def test_error_against_a_formula():
    top, panel = drawn(certqsp.bound("x - x^3/6", on="-1:1", target="sin(x)", error="0.001"))
    x, y = panel.curves[0]
    assert np.allclose(y * float(panel.y.unit), x - x**3 / 6 - np.sin(x), atol=1e-8)
    assert np.allclose(top.targets[0].y, np.sin(top.targets[0].x), atol=1e-6)
    assert abs(panel.witness.y) > panel.regions[0].y[1] and panel.inset


@pytest.mark.parametrize(
    "text, coefficients, level",
    [
        ("4x(1-x)(1 + 1e-300)", [0, 4 + Fraction(4, 10**300), -4 - Fraction(4, 10**300)], 1),
        ("4x(1-x)(1 + 1e-20000)", [0, 4 + Fraction(4, 10**20000), -4 - Fraction(4, 10**20000)], 1),
        ("x + x^2(1-x)/1e80", [0, 1, Fraction(1, 10**80), Fraction(-1, 10**80)], None),
        ("x + 1e-50", [Fraction(1, 10**50), 1], 0),
    ],
)
def test_inset_shows_the_violation(text, coefficients, level):
    result = certqsp.certify(text)
    inset = drawn(result)[0].inset
    level = int(result.witness.x > 0) if level is None else level
    x_origin, x_unit, y_unit = (
        Fraction(int(v.numerator), int(v.denominator)) for v in (inset.x.origin, inset.x.unit, inset.y.unit)
    )
    (low, high), (x, y) = inset.y_limits, inset.curves[0]
    assert inset.y.origin == level and 0.1 < abs(inset.witness.y) / (high - low) < 0.5
    assert float((result.witness.x - x_origin) / x_unit) == pytest.approx(inset.witness.x)
    assert np.ptp(y) > abs(inset.witness.y)
    for k in range(0, len(x), 20):
        expected = (exact_value(coefficients, x_origin + Fraction(x[k]) * x_unit) - level) / y_unit
        assert y[k] == pytest.approx(float(expected), abs=1e-4)


def test_circle():
    (panel,) = drawn(certqsp.certify("0.5, 0.2j, 0.6", "circle"))
    x, y = panel.curves[0]
    assert np.allclose(y, abs(np.polyval([0.6, 0.2j, 0.5], np.exp(1j * np.pi * x))))
    assert panel.witness.y == pytest.approx(np.interp(panel.witness.x, x, y), abs=1e-4)
    assert panel.inset.witness.y > 0


def test_gqsp_angles_against_a_product_of_matrices():
    angles, other = random_angles(5), random_angles(4, seed=1)
    pair = certqsp.bound(angles, "circle", convention="gqsp", target=other, target_convention="gqsp")
    for result in (certqsp.response(angles, "gqsp"), certqsp.certify(angles, convention="gqsp"), pair):
        x, y = drawn(result)[0].curves[0]
        z = np.exp(1j * np.pi * x)
        assert np.allclose(y, abs(top_left(angles, z) - (top_left(other, z) if result is pair else 0)))


def test_gqsp_angles_for_a_design():
    _, to_polynomial, to_target = drawn(certqsp.phases(certqsp.bound("(1 + z)/3", "circle", target="exp(z)/3")))
    assert to_polynomial.y.exponent < -12
    assert to_target.curves[0].y.max() == pytest.approx((np.e - 2) / 3)


def test_phases_against_a_product_of_matrices():
    phases = [0.3, -0.7, 1.1, 0.2]
    x, y = drawn(certqsp.response(phases, convention="wx", entry="real"))[0].curves[0]
    for a, value in zip(x[::80], y[::80]):
        s = 1j * np.sqrt(1 - a * a)
        turns = [np.diag(np.exp([1j * phase, -1j * phase])) for phase in phases]
        u = np.linalg.multi_dot([turns[0], *(np.array([[a, s], [s, a]]) @ turn for turn in turns[1:])])
        assert value == pytest.approx(u[0, 0].real, abs=1e-6)


def test_inexact_subjects():
    x, y = drawn(certqsp.certify("x/sqrt(2) + (1 - sqrt(2)/2)x^3"))[0].curves[1]
    assert np.allclose(y, x * 0.5**0.5 + (1 - 0.5**0.5) * x**3)
    (panel,) = drawn(certqsp.certify("0 4.6 -4.6", rounded=True))
    x, spread = panel.spreads[1]
    assert np.allclose(spread, 0.05 * (x + x * x)) and panel.witness.y > 1
    assert drawn(certqsp.certify("(3.9 +/- 0.09)x - (3.9 +/- 0.09)x^2"))[0].curves[1].y[-1] == 0


def test_scales_beyond_doubles():
    (panel,) = drawn(certqsp.bound("x^2", on="1e400:2e400"))
    x, y = panel.curves[0]
    assert (panel.x.exponent, panel.y.exponent) == (400, 800) and np.allclose(y, x * x)


def test_strict_class_fails_at_an_irrational_root():
    (panel,) = drawn(certqsp.certify("x(1-x)(2x^2-1)^2", "Q-strict"))
    assert panel.witness[:2] == pytest.approx((0.5**0.5, 0), abs=1e-5)


def test_formats_and_a_name_that_is_not_mathematics(tmp_path):
    proof = certqsp.certify("5x(1-x)").proof | {"about": {"name": "$\\frac{$ <b> \x00 \ud800 漢"}}
    for suffix, start in (("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")):
        picture = certqsp.plot(proof, tmp_path / f"p.{suffix}")
        assert (tmp_path / f"p.{suffix}").read_bytes() == picture.data and picture.data.startswith(start)
        assert picture._repr_png_().startswith(b"\x89PNG")


def test_command(cli, tmp_path):
    proof = certqsp.certify("3x^2 - 2x^3 + x^2(1-x)^2(2x-1)").proof
    (tmp_path / "good.json").write_text(json.dumps(proof))
    (tmp_path / "bad.json").write_text(json.dumps(proof | {"evidence": {}}))
    certqsp.approximate("5x(1-x)", error="0.2").save(tmp_path / "none.json")
    done = cli("plot", "good.json", "-o", "a.svg", "--json")
    assert (done.returncode, done.json["valid"], done.json["output"]) == (0, True, "a.svg")
    assert cli("plot", "bad.json", "-o", "b.png").returncode == 1
    assert cli("plot", "good.json", "-o", "b.png", "--timeout", "0.001").returncode == 3
    for name, output, words in (
        ("none", "b.png", "nothing to draw"),
        ("good", "b.jpg", ".svg"),
        ("no", "b.png", "read"),
    ):
        done = cli("plot", f"{name}.json", "-o", output)
        assert done.returncode == 2 and words in done.stderr and done.stderr.count("\n") == 1
    assert not list(tmp_path.glob("b.*"))
    assert not certqsp.plot(tmp_path / "bad.json")


def test_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(certqsp.InputError, match=r"certqsp\[plot\]"):
        certqsp.plot({})


def test_no_global_state():
    program = """
import sys, matplotlib, certqsp
matplotlib.rcParams["text.usetex"] = True
assert certqsp.plot(certqsp.certify("x"))
assert matplotlib.rcParams["text.usetex"] and "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)


def test_notebook_tables_escape_their_text():
    text = "<script>&$a$"
    finding = certqsp.Finding("f", text, text, "proved", "broken", None, text, (text,))
    shown = (
        certqsp.Result("proved", text, reading=text, notes={text: text}),
        certqsp.Verification(True, "proved", (text,), (text,)),
        certqsp.Verification(False, message=text),
        certqsp.Audit((finding,)),
    )
    for html in (item._repr_html_() for item in shown):
        assert "&lt;script&gt;&amp;" in html and "<script" not in html and "$a$" not in html


def test_inset_at_a_corner_of_a_table():
    result = certqsp.bound("x^2", on="0:1", target=[(0, 0), ("1/2", "1/5"), (1, 1)], error="1/100")
    x, y = drawn(result)[1].inset.curves[0]
    assert x.min() < 0.5 < x.max()
    assert np.allclose(y, x * x - np.interp(x, [0, 0.5, 1], [0, 0.2, 1]) - 0.01, atol=1e-6)


def words_of(name):
    """The panels of a proof's picture, and its caption."""
    proof = json.loads((TESTS / name).read_text())
    parts = outline(proof, confirm(proof)).parts
    shown = panels(parts)
    return shown, caption(parts, shown)


def test_only_a_genuine_proof_puts_the_phases_near_p():
    (_, error), _ = words_of("stored/phases.proved.json")
    assert "the phases phi are within 4.81e-16 of p on" in error.title and error.y.name == "p2(x) − p(x)"
    (top, error), notes = words_of("cases/grafted_phases.json")
    assert "are within 1.89e-17 of f on" in error.title and "of p " not in error.title and not top.targets
    assert [note.split()[0] for note in notes] == ["p", "phi", "p2", "f"]


def test_the_class_of_another_polynomial_is_not_drawn_around_p():
    (panel,), notes = words_of("cases/two_called_p.json")
    assert panel.title == "Proved: 0 <= p on [0, 0]" and not panel.pinned
    assert notes == ["p is the polynomial of degree 13 and digest ec1b27a478b999ea"]
