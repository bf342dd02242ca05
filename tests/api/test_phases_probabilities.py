"""`phases` finds a sequence for a member."""

from fractions import Fraction

import pytest
from families import X, bernstein_step, fixed_point, grover, random_sequence, value
from flint import fmpq_poly
from support.matrix_products import entry_at

import certqsp

CONVENTIONS = ["wx", "reflection", "sarkar-yoder", "pulse"]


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
