import functools
import json
import math
from fractions import Fraction

import numpy as np
import pytest
from families import X, bernstein_step, fixed_point, grover, random_sequence, value
from flint import fmpq_poly
from forging import DELETE, changed, refuses

import certqsp
from certqsp import lemmas

CONVENTIONS = ["wx", "reflection", "sarkar-yoder", "pulse"]
ENTRIES = ["transition", "real", "imag", "survival"]
BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
LEGENDRE = {"on": "-1:1", "target": "(5x^3 - 3x)/2", "entry": "real"}
ROUGH = "-0.2041 -0.9117 0.9117 0.2041"


def unitary(phases, convention, theta):
    """Plain 2 by 2 products, from the definitions."""
    a, s = math.cos(theta / 2), math.sin(theta / 2)
    if convention == "pulse":
        factors = [np.array([[a, -1j * s * np.exp(-1j * p)], [-1j * s * np.exp(1j * p), a]]) for p in phases[::-1]]
    else:
        signal = {"wx": [[a, 1j * s], [1j * s, a]], "reflection": [[a, s], [s, -a]], "sarkar-yoder": [[a, -s], [s, a]]}
        angles = [-p / 2 for p in phases[::-1]] if convention == "sarkar-yoder" else phases
        factors = [m for p in angles for m in (np.array(signal[convention]), np.diag(np.exp([1j * p, -1j * p])))][1:]
    return functools.reduce(np.matmul, factors)


def entry_at(phases, convention, entry, x):
    u = unitary(phases, convention, 2 * math.asin(math.sqrt(x)) if entry == "transition" else 2 * math.acos(x))
    return {"transition": abs(u[1, 0]) ** 2, "real": u[0, 0].real, "imag": u[0, 0].imag, "survival": abs(u[0, 0]) ** 2}[
        entry
    ]


def response_at(result, points):
    return np.array([float(value(result.coefficients, Fraction(x))) for x in points])


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 18])
def test_against_matrix_products(count, convention, entry):
    phases, points = np.random.default_rng(count).uniform(-7, 7, count), [0, 0.3, 1] + [-0.8] * (entry != "transition")
    result = certqsp.response(phases, convention, entry=entry)
    assert np.allclose(
        response_at(result, points), [entry_at(phases, convention, entry, x) for x in points], rtol=0, atol=1e-13
    )


def test_exact_formulas_are_within_the_radius():
    for phases, options, p in [
        (BB1, {}, (30 * X - 45 * X**2 + 35 * X**3 - 15 * X**4 + 3 * X**5) / 8),
        ("0, 6/7, 4/7, 8/7, 4/7, 6/7, 0", {"unit": "pi"}, 1 - (1 - X) ** 7),
        ([35] * 40, {"unit": "degrees"}, grover(40)),
    ]:
        result = certqsp.response(phases, "pulse", digits=50, **options)
        assert result.radius < 1e-50 and all(
            abs(c - Fraction(str(e))) <= result.radius for c, e in zip(result.coefficients, p.coeffs(), strict=True)
        )
        assert certqsp.bound(phases, "0:1", target=p, error="1e-60", convention="pulse", **options)


def test_ball_phases_widen_the_radius():
    assert 1e-6 < certqsp.response("0.1 +/- 1e-6, 0.2", "wx", entry="real", basis="chebyshev").radius < 1e-5


@pytest.mark.parametrize("series", [[0, 0.5, 0, -0.2], [0.1, 0, 0.4, 0, -0.2]])
def test_against_pyqsp(series):
    solver = pytest.importorskip("pyqsp.angle_sequence")
    full, reduced, parity = solver.QuantumSignalProcessingPhases(series, method="sym_qsp", chebyshev_basis=True)
    claim = {"target": series, "basis": "chebyshev", "error": "1e-10", "convention": "wx"}
    kind = ("even", "odd")[parity]
    assert certqsp.bound(full, "-1:1", entry="imag", **claim)
    assert certqsp.bound(reduced, "-1:1", entry="imag", reduced=f"pyqsp-{kind}", **claim)
    assert certqsp.bound(-np.array(reduced), "-1:1", entry="real", reduced=f"qsppack-{kind}", **claim)


@pytest.mark.parametrize(
    ("kind", "convention"), [("ChebyshevQSPPhaseFactors", "wx"), ("QSVTPhaseFactors", "reflection")]
)
def test_against_nlft_qsp(kind, convention):
    phases, points = np.random.default_rng(1).uniform(-3, 3, 7).tolist(), np.array([-0.9, 0.2, 0.7])
    top, _ = getattr(pytest.importorskip("nlft_qsp"), kind)(phases).polynomials(mode="laurent")
    real, imag = (response_at(certqsp.response(phases, convention, entry=entry), points) for entry in ("real", "imag"))
    assert np.allclose(real + 1j * imag, [complex(top(z)) for z in np.exp(1j * np.arccos(points))], rtol=0, atol=1e-12)


def test_tagged_files_state_their_convention(corpus):
    for name in ("nlft_cheb_phases.json", "nlft_qsvt_phases.json"):
        result = certqsp.response(corpus / name, entry="real", basis="chebyshev")
        assert np.allclose([float(c) for c in result.coefficients], [0.1, 0, 0.4, 0, -0.2], rtol=0, atol=1e-11)
    with pytest.raises(certqsp.InputError, match="contradicts"):
        certqsp.response(corpus / "nlft_qsvt_phases.json", "wx")


def test_hints_at_another_reading():
    assert "'reflection'" in certqsp.bound(ROUGH, error="1e-3", convention="wx", **LEGENDRE).notes["hint"]
    claim = {"on": "0:1", "target": "1 - (1-x)^3", "error": "1e-9", "convention": "pulse"}
    assert "unit='degrees'" in certqsp.bound("0 120 0", **claim).notes["hint"]
    assert "hint" not in certqsp.bound("0 1 0", **claim).notes


def test_whether_the_digits_explain_a_miss():
    claim = {"convention": "reflection", **LEGENDRE}
    assert "`rounded=True`" in certqsp.bound(ROUGH, error="1e-8", **claim).notes["digits"]
    explained = certqsp.bound(ROUGH, error="1e-8", rounded=True, **claim)
    member = [Fraction(text) for text in explained.proof["claim"]["member"]]
    assert explained and all(abs(a - Fraction(b)) <= Fraction(1, 20000) for a, b in zip(member, ROUGH.split()))
    assert abs(entry_at(list(map(float, member)), "reflection", "real", 0.5) + 0.4375) < 1e-8
    typo = certqsp.bound(ROUGH.replace("-0.9117", "-0.9177"), error="1e-8", rounded=True, **claim)
    assert typo.verdict == "refuted" and "do not explain" in typo.summary


def test_bounds_that_are_attained():
    assert certqsp.bound(BB1, "0:1", min=0, max=1, convention="pulse")
    assert certqsp.bound(BB1, "1/2:1", min="0.8", convention="pulse")
    assert certqsp.bound("0", "0:1/2", max="1/2", convention="pulse").verdict == "undecided"
    assert certqsp.certify(BB1, convention="pulse").class_name == "P" and not certqsp.certify(
        BB1, "Q", convention="pulse"
    )
    assert certqsp.certify(ROUGH, "bounded", convention="wx", entry="real")


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize(
    "p",
    [
        fmpq_poly([]),
        X,
        4 * X * (1 - X),
        X**7,
        grover(12),
        fixed_point(21),
        bernstein_step(41),
        random_sequence(30),
        X * (1 - X) / 10**30,
    ],
)
def test_phases_realise_the_member(p, convention):
    result = certqsp.phases(p, convention)
    assert result.error.upper < 1e-12 and certqsp.verify(result, against=p)
    for x in (0.1, 0.5, 0.97):
        assert (
            abs(entry_at(list(map(float, result.phases)), convention, "transition", x) - value(p, Fraction(x))) < 1e-12
        )


def test_many_digits_high_degree_and_nonmembers():
    assert certqsp.phases(bernstein_step(9), digits=300).error.upper < Fraction(1, 10**300)
    assert len(certqsp.phases(random_sequence(120)).phases) == 121
    assert certqsp.phases("3x^2 - 2x^3").witness.x == -1


def test_from_a_gap_to_pulses_and_back(cli, tmp_path):
    cli("step", "--gap", "1/10", "--degree", "9", "-o", "s.json")
    printed = cli("phases", "s.json", "--convention", "pulse", "--json", "-o", "p.json")
    (tmp_path / "printed.json").write_text(printed.stdout)
    assert (
        cli(
            "bound", "printed.json", "--convention", "pulse", "--on", "0:1", "--target", "s.json", "--error", "1e-12"
        ).returncode
        == 0
    )
    assert cli("verify", "p.json", "--against", "printed.json", "--convention", "pulse").returncode == 0
    assert cli("verify", "p.json", "--against", "0 1 2", "--convention", "pulse").returncode == 1
    assert set(cli("response", "p.json", "--json", "-o", "r.json").json) >= {"coefficients", "radius"}
    assert cli("bound", "r.json", "--on", "0:1", "--max", "1.01").returncode == 0
    assert cli("bound", "r.json", "--on", "0:1", "--max", "0.99").returncode == 1


@pytest.mark.parametrize(
    ("phases", "options", "cause"),
    [
        ("0 1", {}, "`convention` is needed"),
        ("0 1", {"convention": "xy"}, "must be one of"),
        ("x + 1", {"convention": "wx"}, "variable"),
        ("0, 1j", {"convention": "wx"}, "complex"),
        ("0, 1e30", {"convention": "wx"}, "too large"),
        ("0 1", {"convention": "pulse", "reduced": "pyqsp-odd"}, "convention wx"),
        ("0 1", {"convention": "wx", "basis": "bernstein"}, "`basis`"),
    ],
)
def test_bad_phases(phases, options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.response(phases, **options)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.polynomial.convention", "wx", "may lie outside"),
        ("claim.polynomial.unit", "degrees", "may lie outside"),
        ("claim.polynomial.phases.1", "0", "may lie outside"),
        ("claim.polynomial.phases.1", ["acos", "2"], "undefined"),
        ("claim.polynomial.phases", [], "expected 1 to"),
        ("claim.polynomial.radii", ["1"] * 5, "may lie outside"),
        ("claim.polynomial.radii", ["0"], "radius"),
        ("claim.polynomial.reduced", "pyqsp-odd", "reduced"),
        ("claim.on.0", ["1/2", "2"], "out of range"),
        ("claim.on.0", ["1/2", "inf"], "not finite"),
        ("claim.max", "0.99", "does not follow"),
        ("claim.strict", True, "does not follow"),
        ("claim.derivative", 1, "unknown key"),
        ("evidence.pieces.0.min", {"rule": "unitary"}, "does not follow"),
        ("evidence.bits", 3, "too low"),
        ("evidence.bits", DELETE, "bits"),
    ],
)
def test_forged_claims_about_phases(path, value, complaint):
    refuses(changed(certqsp.bound(BB1, "1/2:1", min="0.8", max=1, convention="pulse").proof, path, value), complaint)


def test_other_forgeries():
    refuses(
        changed(certqsp.bound("x", "0:1", max=1).proof, "evidence.pieces.0.max", {"rule": "unitary"}), "does not follow"
    )
    in_class = certqsp.certify(BB1, convention="pulse").proof
    refuses(changed(in_class, "claim.class", "Q"), "parity")
    refuses(changed(in_class, "claim.polynomial.entry", "real"), "only a transition")
    coefficients = certqsp.response(BB1, "pulse").proof
    refuses(changed(coefficients, "claim.centre.coefficients.1", "3.7500000001"), "outside the radius")
    refuses(changed(coefficients, "claim.centre.coefficients.5", DELETE), "outside the radius")
    refuses(changed(coefficients, "claim.radius", "0"), "outside the radius")
    some = certqsp.bound(ROUGH, error="1e-8", rounded=True, convention="reflection", **LEGENDRE).proof
    refuses(changed(some, "claim.polynomial.phases.0", "-0.3"), "outside its ball")
    refuses(changed(some, "claim.member.0", "pi"), "outside its ball")
    refuses(changed(some, "claim.member.0", DELETE), "4 entries")


COS, SIN = "(z + 1/z)/2", "i(z - 1/z)/2"


@pytest.mark.parametrize(
    ("four", "length", "failed"),
    [
        ((COS, 0, SIN, 0), None, []),
        ((COS, 0, SIN, 0), 3, []),
        (({2: "3/10", -2: "3/10"}, "3/5 * i(z^2 - z^-2)/2", 0, "4/5"), None, []),
        (("3/5", 0, 0, "-4/5"), None, []),
        ((COS, 0, 0, 0), None, ["i"]),
        (("(z^3 + z^-3)/2", "i(z^3 - z^-3)/2", 0, 0), 1, ["ii"]),
        ((COS, 0, SIN, 0), 2, ["iii"]),
        ((SIN, 0, COS, 0), None, ["iv"]),
        (("5/4", 0, 0, "3i/4"), None, ["real"]),
    ],
)
def test_theorem_1_3(four, length, failed):
    result = lemmas.constructible(*four, length)
    assert result.extra["failed"] == failed and bool(result) == (not failed)
    refuses(changed(json.loads(json.dumps(result.proof)), "claim.holds", bool(failed)), "conditions that fail")
