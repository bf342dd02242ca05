"""The search for a least degree, against a threshold that is planted."""

import pytest

from certqsp.algebra.least_degree import least_degree


def search(degrees, threshold, estimate):
    tried = []

    def is_enough(degree):
        tried.append(degree)
        return degree >= threshold

    return least_degree(degrees, is_enough, estimate=estimate), tried


@pytest.mark.parametrize("degrees", [range(0), range(1, 2), range(1, 42, 4), range(0, 31, 2)])
def test_every_threshold_from_every_estimate(degrees):
    for threshold in range(45):
        for estimate in range(-1, 50):
            found, tried = search(degrees, threshold, estimate)
            assert found == next((degree for degree in degrees if degree >= threshold), None)
            assert len(set(tried)) == len(tried)


@pytest.mark.parametrize("miss", [0, 1, -1, 30, -30, 4000, -4000])
def test_the_cost_is_logarithmic_in_the_estimates_miss(miss):
    found, tried = search(range(10**6), 5000, 5000 + miss)
    assert found == 5000
    assert 4999 in tried
    assert len(tried) <= 2 * abs(miss).bit_length() + 2
