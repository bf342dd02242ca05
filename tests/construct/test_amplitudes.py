"""Each rung of the ladder for `bounded` serves its own kind of polynomial, by plain products of matrices."""

import math
from fractions import Fraction

import numpy as np
import pytest
from fast_paths import calls_of, forbid
from flint import arb, fmpq
from gmpy2 import mpq
from numpy.polynomial import chebyshev

import certqsp
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.construct.phase_finding.amplitudes import AmplitudeFinder, chebyshev_form
from certqsp.construct.phase_finding.finder import WrittenSequence
from certqsp.construct.phase_finding.writing import PhaseForm, as_doubles
from certqsp.model.evidence import listed
from certqsp.model.inputs import Floats, Given

HERE = "construct.phase_finding"
FFT, NEWTON, ROOTS, DENSE = (
    f"{HERE}.bounded.{name}" for name in ("outer_complement", "newton", "from_roots", "by_elimination")
)


def wave(degree, height):
    """The series of height sin(degree x / 3)."""
    series = height * chebyshev.chebinterpolate(lambda x: np.sin(degree * x / 3), degree)
    series[::2] = 0
    return series


def miss(phases, series):
    x = np.linspace(-1, 1, 41)
    flip = 1j * np.sqrt(1 - x * x)
    first, *others = np.exp(1j * np.array(phases, dtype=float))
    a, b = first + 0 * x, 0j * x
    for turn in others:
        a, b = (a * x + b * flip) * turn, (a * flip + b * x) / turn
    return np.abs(a.imag - chebyshev.chebval(x, series)).max()


def realised(series, digits=None):
    subject = listed([fmpq(*c.as_integer_ratio()) for c in series], "chebyshev")
    finder = AmplitudeFinder(Chebyshev.of(list(map(mpq, series))), subject, PhaseForm("wx", "imag", "radians"), digits)
    found = finder.realise()
    assert miss(found[0].sequence.values, series) < 1e-12
    return found


def test_a_margin_takes_one_transform_and_doubles(monkeypatch):
    forbid(monkeypatch, NEWTON, ROOTS)
    transforms = calls_of(monkeypatch, FFT)
    assert len(realised(wave(201, 0.9))) == 1
    assert len(transforms) == 1


def test_more_digits_for_a_long_polynomial_correct_the_transform(monkeypatch):
    monkeypatch.setattr(f"certqsp.{HERE}.bounded.NEWTON_FIRST_UP_TO", 100)
    forbid(monkeypatch, NEWTON, ROOTS)
    decimals, _ = realised(wave(201, 0.9), digits=30)
    assert decimals.distance.claim.upper < fmpq(10) ** -30


@pytest.mark.parametrize("degree", [101, 401])
def test_more_digits_take_one_run_of_newtons_method(degree, monkeypatch):
    forbid(monkeypatch, ROOTS, *[DENSE] * (degree > 400))
    runs = calls_of(monkeypatch, NEWTON)
    decimals, _ = realised(wave(degree, 0.9), digits=40)
    assert decimals.distance.claim.upper < fmpq(10) ** -40
    assert len(runs) == 1


def test_a_thin_margin_needs_no_roots(monkeypatch):
    forbid(monkeypatch, f"{HERE}.from_roots.find_roots")
    realised(wave(101, 1 - 1e-10))


def test_a_plateau_near_1_takes_one_transform(monkeypatch):
    forbid(monkeypatch, NEWTON, ROOTS, f"{HERE}.bounded.newton_in_doubles")
    series = (1 - 1e-9) * chebyshev.chebinterpolate(np.vectorize(lambda x: math.erf(30 * x)), 401)
    series[::2] = 0
    realised(series)


def test_peaks_near_1_take_newtons_method_in_doubles(monkeypatch):
    forbid(monkeypatch, NEWTON, f"{HERE}.from_roots.find_roots")
    realised(wave(401, 1 - 1e-10))


def test_a_chebyshev_polynomial_is_completed_from_its_square_factor(monkeypatch):
    forbid(monkeypatch, FFT, NEWTON)
    (written,) = realised([0.0] * 90 + [1.0])
    assert set(written.sequence.values[1:-1]) == {"0"}


@pytest.fixture
def long_sooner(monkeypatch):
    monkeypatch.setattr(f"certqsp.{HERE}.amplitudes.MEASURED_UP_TO", 300)


def test_a_long_polynomial_is_neither_measured_nor_bounded_on_cells(long_sooner, monkeypatch):
    forbid(monkeypatch, f"{HERE}.amplitudes.measured", "api.realising.certify")
    series = wave(501, 0.9)
    result = certqsp.phases(series, "wx", entry="imag", basis="chebyshev")
    assert miss(result.phases, series) < 1e-12


@pytest.mark.parametrize("error", [1e-6, 1e-10, 1e-12])
def test_long_phases_add_little_to_the_error_of_their_design(monkeypatch, error):
    monkeypatch.setattr(f"certqsp.{HERE}.amplitudes.MEASURED_UP_TO", 10)
    monkeypatch.setattr(f"certqsp.{HERE}.finder.LONG_FROM", 10)
    design = certqsp.approximate("cos(30x)/2", class_name="bounded", error=error)
    result = certqsp.phases(design, "wx", entry="imag")
    assert miss(result.phases, np.array(design.coefficients, float)) <= result.error.upper + 1e-14
    assert result.error.upper <= error / 20


def test_a_false_guess_gives_way_to_measured_phases(long_sooner, monkeypatch):
    guess = AmplitudeFinder.guess

    def spoilt(finder, design):
        written = guess(finder, design)
        phases = finder.form.phases(("1", *written.sequence.values[1:]))
        return WrittenSequence(phases, written.distance.about(phases.stated))

    monkeypatch.setattr(AmplitudeFinder, "guess", spoilt)
    series = wave(501, 0.9)
    result = certqsp.phases(series, "wx", entry="imag", basis="chebyshev")
    assert miss(result.phases, series) < 1e-12


def test_doubles_keep_their_exact_values():
    doubles = [0.0, -0.0, 1.0, -100.0, 0.1, -math.pi, 2.0**-72, -3e-5]
    assert [Fraction(text) for text in as_doubles(map(arb, doubles))] == list(map(Fraction, doubles))
    assert as_doubles(map(arb, [10.0, -0.5, -1e-40])) == ("10", "-0.5", "0")
    doubles += [5e-324, 1e300]
    series = chebyshev_form(Given("chebyshev", Floats(np.array(doubles)), ""))
    assert [series[k] for k in range(len(doubles))] == list(map(Fraction, doubles))
