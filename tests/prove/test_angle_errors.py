"""Claims about every list near a given one, held against plain products of matrices."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from scipy.linalg import expm

import certqsp
from certqsp.prove.widest import Bracket, Widths, bracket

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
RADIANS = {"radians": 1, "degrees": np.pi / 180, "pi": np.pi, "rz": -0.5}
INVERSE = {"on": "1/10:1", "target": "1/(20x)", "error": "1e-3"}
FIVE = [0, 104.5, 313.4, 313.4, 104.5]
PULSES = {"convention": "pulse", "unit": "degrees", "on": "cos(0.05*pi)^2:1", "min": "0.99"}


def turn(angle):
    return np.diag(np.exp([1j * angle, -1j * angle]))


def entry_at(numbers, x, convention, entry, unit="radians", reduced=None):
    angles = [float(number) * RADIANS[unit] for number in numbers]
    if reduced:
        angles = angles[::-1] + angles if reduced.endswith("odd") else [*angles[:0:-1], 2 * angles[0], *angles[1:]]
        if reduced.startswith("qsppack"):
            angles = [angles[0] + np.pi / 4, *angles[1:-1], angles[-1] + np.pi / 4]
    c = np.sqrt(1 - x) if entry == "transition" else x
    s = np.sqrt(1 - c * c)
    if convention == "pulse":
        factors = [c * np.eye(2) - 1j * s * (np.cos(a) * X + np.sin(a) * Y) for a in angles[::-1]]
    else:
        signal = c * Z + s * X if convention == "reflection" else c * np.eye(2) + 1j * s * X
        angles = [-a / 2 for a in angles[::-1]] if convention == "sarkar-yoder" else angles
        factors = [turn(angles[0]), *(signal @ turn(a) for a in angles[1:])]
    u = np.linalg.multi_dot([np.eye(2), *factors])[0, 0]
    return {"real": u.real, "imag": u.imag, "survival": abs(u) ** 2, "transition": 1 - abs(u) ** 2}[entry]


def gqsp_at(lists, z, convention):
    signal, factors = np.diag([z, 1]), []
    for t, p, lam in np.array(lists, float).T:
        if convention == "gqsp":
            middle = np.cos(t) * Z + np.sin(t) * X
            factors = [signal, np.diag([np.exp(1j * p), 1]) @ middle @ np.diag([np.exp(1j * lam), 1]), *factors]
        else:
            factors += [signal, turn(lam) @ expm(1j * p * X) @ turn(t)]
    return np.linalg.multi_dot(factors[1:])[0, 0]


def corners(centre, radii):
    for signs in itertools.product((-1, 1), repeat=len(centre)):
        yield np.array(centre, float) + np.array(signs) * radii


@pytest.fixture(scope="module")
def design():
    return certqsp.approximate("1/(20x)", class_name="bounded", on="1/10:1", error="1e-3")


@pytest.fixture(scope="module")
def inverse(design):
    return certqsp.phases(design, "pennylane-qsvt")


@pytest.mark.parametrize(
    ("convention", "entry", "unit", "reduced"),
    [
        ("wx", "real", "radians", None),
        ("reflection", "imag", "rz", None),
        ("sarkar-yoder", "transition", "pi", None),
        ("pulse", "survival", "degrees", None),
        ("wx", "imag", "degrees", "pyqsp-even"),
        ("wx", "real", "pi", "qsppack-odd"),
    ],
)
def test_the_widest_error_against_corners(convention, entry, unit, reduced):
    form = {"convention": convention, "entry": entry, "unit": unit, "reduced": reduced}
    centre = [round(angle / RADIANS[unit], 3) for angle in (0.3, -0.5, 0.8)]
    xs = np.linspace(0.25, 0.5, 17)
    claim = {"on": "1/4:1/2", "min": f"{min(entry_at(centre, x, **form) for x in xs) - 0.003:.4f}"}
    lower, upper = certqsp.bound(list(map(str, centre)), **form, **claim, angle_error="max").widest
    witness = certqsp.bound(list(map(str, centre)), **form, **claim, angle_error=upper).witness
    xs = [*xs, float(witness.x)]

    def least(radius):
        return min(entry_at(corner, x, **form) for corner in corners(centre, float(radius)) for x in xs)

    assert least(upper) < float(claim["min"]) < min(least(lower), least(upper * Fraction(97, 100)))
    assert max(abs(Fraction(ours) - Fraction(str(theirs))) for ours, theirs in zip(witness.phases, centre)) <= upper
    assert entry_at(witness.phases, float(witness.x), **form) < float(claim["min"])


@pytest.mark.parametrize("convention", ["gqsp", "nlft-gqsp"])
@pytest.mark.parametrize("lam", [["0.2"], ["0.2", "0.1"]])
def test_gqsp_gives_a_radius_to_the_angles_that_there_are(convention, lam):
    angles = {"theta": ["0.3", "0.4"], "phi": ["0.5", "-0.2"], "lambda": lam}
    centre = np.array([angles["theta"], angles["phi"], [*lam, "0"][:2]], float)
    ends = [gqsp_at(centre, z, convention) for z in (1, -1)]
    a, b = np.round([(ends[0] + ends[1]) / 2, (ends[0] - ends[1]) / 2], 6)
    claim = {"on": "circle", "target": [complex(a), complex(b)], "error": "0.01", "convention": convention}
    found = certqsp.bound(angles, **claim, angle_error="max")
    lower, upper = found.widest
    assert upper < 2 * lower and found.summary.startswith("for all angles within")
    assert (found.proof["claim"]["polynomial"]["radii"]["lambda"][1] == "0") == (len(lam) == 1)
    radii = float(lower) * np.array([1, 1, 1, 1, 1, len(lam) - 1])
    for corner, z in itertools.product(corners(centre.ravel(), radii), (1, 1j, -1)):
        assert abs(gqsp_at(corner.reshape(3, 2), z, convention) - a - b * z) <= 0.01
    witness = certqsp.bound(angles, **claim, angle_error=upper).witness
    z = complex(witness.re, witness.im)
    assert abs(gqsp_at(witness.phases, z, convention) - a - b * z) > 0.01
    assert (Fraction(witness.phases[2][1]) == 0) == (len(lam) == 1)


def test_the_budget_of_an_inversion(inverse):
    lower, upper = certqsp.bound(inverse.phases, convention="pennylane-qsvt", **INVERSE, angle_error="max").widest
    assert 1.6e-6 < lower <= 1.65e-6 <= upper < 1.7e-6


def test_errors_of_a_hundredth_ruin_an_inversion(inverse):
    found = certqsp.bound(inverse.phases, convention="pennylane-qsvt", **INVERSE, angle_error="0.01")
    x = float(found.witness.x)
    assert found.verdict == "refuted" and found.summary.startswith("not all phases within 0.01 radians")
    assert abs(entry_at(found.witness.phases, x, "reflection", "real") - 1 / (20 * x)) > 0.58
    assert found.to_json()["witness"]["phases"] == list(found.witness.phases)


def test_an_inversion_needs_19_bits(design):
    coarse, fine = (certqsp.phases(design, "pennylane-qsvt", bits=bits) for bits in (18, 19))
    lower, upper = fine.extra["target_error"]
    assert upper < 1e-3 < coarse.extra["target_error"].lower and upper - lower < 1e-7
    steps = fine.angles * 2**19 / (2 * np.pi)
    assert np.abs(steps - steps.round()).max() < 1e-9
    xs = np.cos(np.linspace(0, np.arccos(0.1), 100))
    assert 0.9 * lower < max(abs(entry_at(fine.phases, x, "reflection", "real") - 1 / (20 * x)) for x in xs) <= upper


@pytest.mark.parametrize("unit", RADIANS)
def test_saved_multiples_are_exact_or_said_not_to_be(unit, tmp_path):
    path = tmp_path / "angles.txt"
    found = certqsp.phases("T_3(x)/2", "wx", class_name="bounded", unit=unit, bits=8, save=path)
    steps = found.angles * 2**7 / {"degrees": 180, "pi": 1}.get(unit, np.pi)
    assert np.abs(steps - steps.round()).max() < 1e-9
    gap = max(abs(entry_at(found.phases, x, "wx", "real", unit) - 2 * x**3 + 1.5 * x) for x in np.linspace(-1, 1, 41))
    assert 0.99 * found.error.lower < gap < found.error.upper + 1e-12
    is_exact = unit in ("pi", "degrees")
    assert ("exactly as proved" in found.notes["saved"]) == is_exact
    assert bool(certqsp.verify(found.proof, against=path)) == is_exact


def test_gqsp_angles_of_few_bits():
    found = certqsp.phases("(1 + z)/3", "gqsp", bits=6)
    gap = max(abs(gqsp_at(found.phases, z, "gqsp") - (1 + z) / 3) for z in np.exp(1j * np.linspace(0, 6.3, 64)))
    assert 0.99 * found.error.lower < gap < found.error.upper


def test_a_weight_narrows_the_budget():
    claim = {"on": "1/2:1", "target": "1/(20x)", "relative": True, "error": "0.02"}
    inverse = certqsp.phases(certqsp.approximate(**claim, class_name="bounded"), "pennylane-qsvt")
    claim |= {"convention": "pennylane-qsvt"}
    found = certqsp.bound(inverse.phases, **claim, angle_error="max")
    assert found.widest.upper < 1.1 * found.widest.lower
    witness = certqsp.bound(inverse.phases, **claim, angle_error=found.widest.upper).witness
    assert abs(entry_at(witness.phases, float(witness.x), "reflection", "real") * 20 * witness.x - 1) > 0.02


def test_the_keys_of_a_claims_file(tmp_path):
    claim = '[[claim]]\nname = "{}"\ninput = "0 0"\nconvention = "wx"\nentry = "real"\non = "1/2:1"\nmin = 0.49\n'
    claims = [claim.format(name) + f"angle-error = {width}\n" for name, width in (("a", 0.001), ("b", '"max"'))]
    claims.append(claim.format("c") + 'angle-error = 0.2\nexpect = "refuted"\n')
    claims.append('[[claim]]\nname = "d"\nbuild = "phases"\ninput = "x/2"\nconvention = "pyqsp"\nbits = 8\n')
    (path := tmp_path / "claims.toml").write_text("".join(claims))
    found = certqsp.audit(path)
    assert found and "widest" in str(found.to_json())


def test_near_a_limit_the_errors_count_for_less():
    balls = ",".join(f"{phase}±0.5" for phase in FIVE)
    assert certqsp.bound(balls, **PULSES) and certqsp.bound(FIVE, **PULSES, angle_error=0.5)
    lower, upper = certqsp.bound(FIVE, **PULSES, angle_error="max").widest
    assert 1 <= lower < upper < 7


def test_formulas_and_a_second_list():
    claim = {"convention": "wx", "entry": "real", "on": "-1:1", "target": "0,0", "target_convention": "wx"}
    assert certqsp.bound("pi/4,-pi/4", **claim, error="0.03", angle_error="0.01")
    found = certqsp.bound("pi/4,-pi/4", **claim, error="1e-4", angle_error="0.01")
    x = float(found.witness.x)
    assert abs(entry_at(found.witness.phases, x, "wx", "real") - x) > 1e-4


def test_claims_that_no_error_breaks_or_that_fail_as_given():
    form = {"convention": "wx", "entry": "real", "on": "0:1", "angle_error": "max"}
    assert certqsp.bound("0,0", max=1, **form).widest.upper == float("inf")
    failing = certqsp.bound("0,0", min="1/2", **form)
    assert failing.verdict == "refuted" and failing.widest is None


@pytest.mark.parametrize(
    ("given", "options", "complaint"),
    [
        ("x", {}, "the input is a polynomial"),
        ("0,0", {"convention": "wx", "tolerance": "0.1"}, "give only one"),
        ("0±0.1,0", {"convention": "wx"}, "their own radii"),
        ("0,0", {"convention": "wx", "angle_error": -1}, "a number from 0"),
        ("0,0", {"convention": "wx", "angle_error": "max", "min": None}, "needs a claim"),
    ],
)
def test_refusals(given, options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.bound(given, "0:1", **{"min": 0, "angle_error": "0.1"} | options)


@pytest.mark.parametrize("guess", [fmpq(1, 10**5), fmpq(1, 81), fmpq(9)])
def test_a_bracket_is_as_narrow_as_the_outcomes(guess):
    def outcome(width):
        return True if width < fmpq(1, 81) else False if width > fmpq(1, 7) else None

    widths = Widths(fmpq(1, 10**6), fmpq(10), 4)
    assert bracket(outcome, widths, Bracket(guess, guess)) == (fmpq(1234, 10**5), fmpq(1429, 10**4))
    assert bracket(lambda _: True, widths, Bracket(guess, guess)) == (10, None)
    assert bracket(lambda _: False, widths, Bracket(guess, guess)) == (None, widths.least)
