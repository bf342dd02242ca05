"""Why a target has no value."""

import pytest

import certqsp


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("exp(exp(exp(10*x)))", "too large"),
        ("1/exp(-exp(exp(10*x)))", "too large"),
        ("2^(2^(2^(20*x)))", "too large"),
        ("exp(1/x)", "pole"),
    ],
)
def test_too_large_is_no_pole(target, words):
    with pytest.raises(certqsp.InputError, match=words):
        certqsp.bound("x", on="0:1", target=target)
