"""`response` against matrix products and other libraries."""

from fractions import Fraction

import numpy as np
import pytest
from families import X, grover, value
from support.matrix_products import entry_at

import certqsp

CONVENTIONS = ["wx", "reflection", "sarkar-yoder", "pulse"]
ENTRIES = ["transition", "real", "imag", "survival"]
BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"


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


@pytest.mark.parametrize(
    ("phases", "options", "cause"),
    [
        ("0 1", {}, "`convention` is needed"),
        ("0 1", {"convention": "xy"}, "must be one of"),
        ("x + 1", {"convention": "wx"}, "variable"),
        ("0, 1j", {"convention": "wx"}, "complex"),
        ("0, 1e30, 0", {"convention": "wx"}, "too large"),
        ("0 1", {"convention": "pulse", "reduced": "pyqsp-odd"}, "convention wx"),
        ("0 1", {"convention": "wx", "basis": "bernstein"}, "`basis`"),
    ],
)
def test_bad_phases(phases, options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.response(phases, **options)
