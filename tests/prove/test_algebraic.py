"""Algebraic coefficients and phases, against mpmath, PARI, planted squares and plain matrix products."""

import random
import re

import mpmath
import pytest
from forging import changed, polynomial
from support.claims_files import write
from support.matrix_products import entry_at

import certqsp

BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
SK1 = "0, acos(-1/4), acos(-1/4), -acos(-1/4), -acos(-1/4)"
FIXED_POINT = "1 - T_5(sqrt(1-x)*cosh(acosh(10)/5))^2/100"
TOUCHING = "1 - (1-x)(1 - sqrt(2) x)^2"
CONSTANTS = [
    "sqrt(2+sqrt(3+sqrt(5)))",
    "2^(1/3)+3^(-1/2)",
    "(7+5*sqrt(2))^(1/3)",
    "2*cos(pi/7)-sin(3*pi/14)",
    "tan(2*pi/5)",
    "sin(-13*pi/9)",
    "cosh(acosh(10)/5)",
    "cos(acos(-1/4)/3)",
    "cos(acos(-117/125)/3)+sqrt(3)",
    "sin(2*asin(-1/3)/3+pi/2)",
    "1/cos(atan(2)/2)",
    "exp(log(3)/2-asinh(1/2))",
    "sinh(-3*atanh(1/3)/2)",
    "max(sqrt(2),abs(1-sqrt(7)))",
]


def value_of(text):
    """For the texts of this file, and the formulas that `response` prints for them."""
    return eval(re.sub(r"\d+", r"mpf(\g<0>)", text).replace("^", "**"), dict(vars(mpmath)))


def is_exact(result):
    statement = certqsp.verify(result)
    return statement.rests_on == () and "algebraic" in statement.parts


def broadband(n):
    return [f"{(n + 1 - 2 * ((k + 1) // 2)) * (k // 2)}*pi/{n}" for k in range(1, n + 1)]


@pytest.mark.parametrize("constant", CONSTANTS)
def test_a_constant_has_its_value_and_may_touch(constant):
    """1 - (1-x)(1-cx)² is in P exactly when 0 <= c <= 4."""
    enclosed = certqsp.bound(f"x*({constant})", "1:1", digits=40).minimum
    with mpmath.workdps(80):
        c = value_of(constant)
        assert value_of(str(enclosed.lower)) <= c <= value_of(str(enclosed.upper))
    result = certqsp.certify(f"1 - (1-x)*(1 - ({constant})*x)^2", "P")
    assert result.verdict == ("proved" if 0 <= c <= 4 else "refuted") and is_exact(result)


@pytest.mark.parametrize("constant", ["sqrt(2)+sqrt(3)+sqrt(6)", "2^(1/3)+sqrt(5)", "cos(Pi/9)", "sqrt(3+2*sqrt(2))"])
def test_the_field_is_no_larger_than_pari_finds(constant):
    pari = pytest.importorskip("cypari").pari
    degree = max(f.poldegree() for f in pari(f"localprec(200); factor(algdep({constant}, 8))")[0])
    proof = certqsp.bound(f"x*({constant.lower()})", "0:1", min=0).proof
    m = pari.Polrev([int(c) for c in proof["evidence"]["field"]["modulus"]])
    assert m.polisirreducible() and m.poldegree() == degree


@pytest.mark.parametrize(("hair", "verdict"), [("0", "proved"), ("-1e-200", "proved"), ("1e-200", "refuted")])
def test_a_hair_decides(hair, verdict):
    four = "(sqrt(5 + 2 sqrt(6)) - sqrt(2) - sqrt(3) + 4)"
    assert certqsp.certify(f"1 - (1-x)(1 - ({four} + {hair} sqrt(2)) x)^2").verdict == verdict
    assert certqsp.certify(f"x(1-x)((x - 2^(-1/3))^2 - ({hair}))", "Q").verdict == verdict
    assert certqsp.certify(f"(1 + {hair})*3*sqrt(3)/2*(x - x^3)", "bounded").verdict == verdict
    assert certqsp.bound(f"x^2 - sqrt(2) x - ({hair})", "-inf:inf", min="-1/2").verdict == verdict


@pytest.mark.parametrize("seed", range(4))
def test_planted_roots(seed):
    rng = random.Random(seed)
    roots = [f"(x - {k} - {rng.choice(['sqrt(2)', 'sqrt(3)', 'cos(pi/7)'])}/9)" for k in range(3)]
    powers = [rng.randint(1, 4) for _ in roots]
    product = "*".join(f"{root}^{power}" for root, power in zip(roots, powers))
    for k, power in enumerate(powers):
        sign = (-1) ** sum(powers[k + 1 :])
        assert bool(certqsp.bound(f"{sign}*{product}", f"{k}:{k + 1}", min=0)) == (power % 2 == 0)


def test_a_large_field_and_a_high_degree():
    result = certqsp.certify("1 - (1-x)(1 - 2^(1/64) x)^100")
    assert result and result.degree == 101 and "degree 64" in result.notes["arithmetic"]


@pytest.mark.parametrize("method", ["auto", "sos", "sturm"])
def test_methods_and_strict_classes(method):
    assert is_exact(certqsp.certify(TOUCHING, method=method))
    assert certqsp.certify("x/sqrt(2) + (1 - sqrt(2)/2) x^3", "P-strict", method=method)
    assert certqsp.certify(TOUCHING, "P-strict", method=method).verdict == "refuted"


def test_order(tmp_path):
    assert certqsp.certify("x^3 (1-x)^5 (x - 1/sqrt(2))^2").order == {"at_0": 3, "at_1": 5}
    assert certqsp.certify(broadband(9), convention="pulse").order == {"at_0": 1, "at_1": 9}
    claim = f'input = "{FIXED_POINT}"; class = "P"; order.at_0 = '
    identity = f'input = "{SK1}"; convention = "pulse"; on = "0:1"; target = "10x^3 - 15x^4 + 6x^5"; error = 0'
    findings = certqsp.audit(write(tmp_path / "claims.toml", claim + "1", claim + "2", identity)).results
    assert [finding.outcome == "ok" for finding in findings] == [True, False, True]


def test_past_the_limits_enclosures_serve():
    with_room = certqsp.bound("2^(1/200) x", "0:1", max=2)
    assert with_room and "Arb" in certqsp.verify(with_room).rests_on[0] and "above 128" in with_room.notes["limit"]
    long_list = certqsp.response("0, pi/263, 0", "pulse")
    assert long_list and "exact" not in long_list.extra and "number field" in long_list.notes["limit"]


@pytest.mark.parametrize(
    ("phases", "formula"),
    [
        (BB1, "(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8"),
        (SK1, "10x^3 - 15x^4 + 6x^5"),
        (broadband(7), "1 - (1-x)^7"),
        (broadband(25), "1 - (1-x)^25"),
        ("0, 0, 0, 0", "1 - T_4(sqrt(1-x))^2"),
    ],
)
def test_published_identities(phases, formula):
    result = certqsp.bound(phases, "0:1", target=formula, error=0, convention="pulse")
    assert result and is_exact(result) and certqsp.verify(result, against=phases, convention="pulse")
    assert certqsp.bound(phases, "0:1", target=f"{formula} + 1e-90 x", error=0, convention="pulse").verdict == "refuted"


def test_the_phases_of_fixed_point_search():
    a, b = (f"acot(tan(2*pi*{j}/5)*sqrt(1 - 1/T_(1/5)(10)^2))" for j in (1, 2))
    phases = ["0", b, f"-{a}", a, f"-{b}", "0"]
    assert certqsp.bound(phases, "0:1", target=FIXED_POINT, error=0, convention="reflection")


def test_an_identity_in_another_convention_gets_a_hint():
    result = certqsp.bound("0, 0, 0", "-1:1", target="cos(2*acos(x))", error=0, convention="reflection", entry="real")
    assert result.verdict == "refuted" and "wx" in result.notes["hint"]


def test_a_bound_that_phases_attain():
    assert certqsp.bound(broadband(7), "1/2:1", min="127/128", convention="pulse")
    assert certqsp.bound(broadband(7), "1/2:1", min="127/128 + 1e-99", convention="pulse").verdict == "refuted"


@pytest.mark.parametrize("convention", ["wx", "reflection", "pulse", "sarkar-yoder"])
@pytest.mark.parametrize("entry", ["transition", "real", "imag", "survival"])
def test_the_exact_response_is_the_matrix_product(convention, entry):
    phases = ["pi/3", "2*acos(1/3)", "-pi/2", "pi-2*acos(1/3)"]
    result = certqsp.response(phases, convention, entry=entry)
    value = sum(value_of(c) * 0.3**k for k, c in enumerate(result.extra["exact"]))
    expected = entry_at([float(value_of(phase)) for phase in phases], convention, entry, 0.3)
    assert abs(value - expected) < 1e-12 and is_exact(result)


def test_roots_are_printed_in_their_simplest_form():
    """Two pulses give 4 cos²(φ/2) x (1 - x), and here cos φ = sqrt(8/9)."""
    assert certqsp.response("0, asin(1/3)", "pulse").extra["exact"] == ["0", "2 + 4/3*sqrt(2)", "-2 - 4/3*sqrt(2)"]


def test_exports_work_or_say_why_not():
    result = certqsp.certify("sqrt(2)^2 x/2")
    assert "polynomial of degree 2" in certqsp.export(result, "latex").text
    with pytest.raises(certqsp.InputError, match="only rational functions"):
        certqsp.export(result, "coq")
    rational = changed(result.proof, "claim.polynomial", polynomial(0, 1))
    assert certqsp.export(rational, "latex") and certqsp.export(rational, "coq")


def test_other_constants_are_another_input():
    result = certqsp.certify(FIXED_POINT)
    assert certqsp.verify(result, against=FIXED_POINT)
    assert not certqsp.verify(result, against=FIXED_POINT.replace("10)", "11)"))
