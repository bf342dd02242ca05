"""What is printed of a statement is never stronger than the statement."""

import random

import pytest
from gmpy2 import mpq
from locations import CASES

from certqsp.checker import check, load
from certqsp.checker.meaning.notation import in_full, rounded


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("about_jump", "p equals f on [0.500000000000001, 1]"),
        ("nine_distance", "p equals f on [0, 0]"),
        ("cube_root", "let f be x^(1/3), where a fractional power of a negative number is undefined"),
    ],
)
def test_a_statement_cannot_be_taken_for_another(name, line):
    assert line in check(load(CASES / f"{name}.json")).lines


def test_numbers_are_rounded_to_the_side_asked_for_or_not_at_all():
    generator = random.Random(1)
    for _ in range(300):
        x = mpq(generator.randint(-(10**30), 10**30), generator.choice([3, 10, 7]) ** generator.randint(0, 60))
        low, high = mpq(rounded(x, -1)), mpq(rounded(x, 1))
        assert low <= x <= high and high - low <= abs(x) / 10**13
        assert mpq(in_full(x)) == x
