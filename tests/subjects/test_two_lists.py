"""A second list of phases as the target of `bound`."""

import numpy as np
import pytest
from forging import DELETE, changed, refuses
from support.matrix_products import entry_at

import certqsp

FIRST = [0.3, -0.2, 0.9, 0.1]
SECOND = [0.31, -0.2, 0.88, 0.1]


def between(target=SECOND, **options):
    return certqsp.bound(FIRST, "-1:1", target=target, **{"convention": "qsppack"} | options)


@pytest.mark.parametrize(
    ("options", "read_as"),
    [
        ({"target_convention": "wx"}, ("wx", "real")),
        ({"target_convention": "pyqsp"}, ("wx", "imag")),
        ({"target_convention": "reflection", "target_entry": "survival"}, ("reflection", "survival")),
    ],
)
def test_the_distance_is_that_of_the_matrix_products(options, read_as):
    result = between(**options)
    xs = np.cos(np.linspace(0, np.pi, 401))
    sampled = max(abs(entry_at(FIRST, "wx", "real", x) - entry_at(SECOND, *read_as, x)) for x in xs)
    assert result.error.lower * 0.999 <= sampled <= result.error.upper
    statement = " ".join(certqsp.verify(result, FIRST, convention="qsppack").statement)
    assert "for the phases phi2" in statement


def test_one_sequence_in_two_conventions():
    same = "# convention: sarkar-yoder\n-0.2 -1.8 0.4 -0.6"
    assert certqsp.bound("0.3 -0.2 0.9 0.1", "0:1", convention="wx", target=same, error="1e-30")
    assert between("-0.6 0.4 -1.8 -0.2", target_convention="wx", target_unit="rz", error="1e-15")


def test_a_miss_is_refuted_with_a_hint():
    result = between([-phase for phase in FIRST], convention="pyqsp", target_convention="pyqsp", error="1e-9")
    assert result.verdict == "refuted" and "the target negated" in result.notes["hint"] and certqsp.verify(result)


def test_a_bare_list_stays_coefficients():
    result = between()
    assert "coefficients" in result.proof["claim"]["target"] and "target_convention" in result.notes["note"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"target": {"phases": SECOND}}, "read with `target_convention`"),
        ({"target_unit": "pi"}, "needs `target_convention`"),
        ({"target": None, "target_convention": "wx"}, "needs `target`"),
        ({"target_convention": "wx", "unit": "degrees"}, "say which the target has"),
        ({"target_convention": "wx", "target_entry": "transition"}, "different variables"),
        ({"target_convention": "wx", "convention": None}, "the other way round"),
        ({"target_convention": "wx", "tolerance": "1e-3"}, "do not go with a target of phases"),
        ({"target_convention": "gqsp"}, "on the circle"),
    ],
)
def test_nothing_is_guessed(options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        between(**options)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.target.phases.0", "0.32", "may lie outside"),
        ("claim.target.entry", "transition", "different variables"),
        ("claim.target.radii", ["0"] * 4, "unknown key"),
        ("evidence.target.radius", "0", "may lie outside"),
        ("evidence.target.radius", "1/1000", "nearer than the lower bound"),
        ("evidence.target", DELETE, "target"),
    ],
)
def test_forged_proofs(path, value, complaint):
    refuses(changed(between(target_convention="wx").proof, path, value), complaint)
