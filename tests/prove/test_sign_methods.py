"""Left to choose, the search for signs takes the cheap method that suits the polynomial, and no dearer one."""

import pytest
from families import X
from fast_paths import calls_of, forbid
from flint import fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.intervals import REAL_LINE, UNIT
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.derived.signs import prove_sign
from certqsp.checker.language.judgements import Sign
from certqsp.model.conversions import as_powers, to_checker
from certqsp.model.evidence import Counterexample
from certqsp.prove.signs.nonnegative import prove_nonnegative

SQUARES, STURM, ROOTS = (f"prove.signs.nonnegative.{name}" for name in ("split_square", "sturm_evidence", "find_roots"))


def confirmed(g, interval, method="auto"):
    evidence = prove_nonnegative(g, interval, method)
    ends = (None if end is None else to_checker(end) for end in interval)
    prove_sign(Sign(as_powers(g), Interval(*ends), strict=False), Field(evidence, "evidence"))
    return evidence


def ripples(n, margin):
    return fmpq_poly(fmpz_poly.chebyshev_t(n))(2 * X - 1) + 1 + margin


def test_a_plain_failure_is_seen_at_a_glance(monkeypatch):
    forbid(monkeypatch, SQUARES)
    g = ripples(201, fmpq(-1, 2))
    with pytest.raises(Counterexample) as found:
        prove_nonnegative(g, UNIT)
    assert g(found.value.x) < 0


def test_roots_far_from_the_interval_need_only_descartes(monkeypatch):
    forbid(monkeypatch, STURM, ROOTS)
    assert confirmed((X + 1) ** 200 + X, UNIT)["rule"] == "descartes"


def test_touching_points_are_divided_out(monkeypatch):
    forbid(monkeypatch, STURM, ROOTS)
    evidence = confirmed(1 - ripples(200, -1) ** 2, UNIT)
    assert evidence["rule"] == "factor" and len(evidence["root"]) == 200


def test_a_short_polynomial_with_a_root_very_near_gets_a_sturm_chain(monkeypatch):
    forbid(monkeypatch, ROOTS)
    assert confirmed((X - fmpq(3**200, 2**318)) ** 2 + fmpq(1, 10**200), REAL_LINE)["rule"] == "sturm"


def test_long_ripples_on_an_interval_are_bounded_on_cells(monkeypatch):
    forbid(monkeypatch, STURM, ROOTS)
    assert confirmed(ripples(200, fmpq(1, 1000)), UNIT)["rule"] == "grid"


@pytest.mark.parametrize("margin", [fmpq(1, 10), fmpq(1, 2**100)])
def test_squares_on_an_interval_come_from_the_first_precision(margin, monkeypatch):
    attempts = calls_of(monkeypatch, "prove.signs.sums_of_squares.two_squares")
    assert confirmed(ripples(41, margin), UNIT, "sos")["rule"] == "sos"
    assert len(attempts) == 1


def test_a_wide_margin_on_the_line_needs_no_refinement(monkeypatch):
    forbid(monkeypatch, ROOTS, "prove.signs.conjugate_squares.refine")
    assert confirmed(ripples(60, fmpq(1)), REAL_LINE, "sos")["rule"] == "sos"
