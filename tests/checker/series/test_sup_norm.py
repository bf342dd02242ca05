"""Proofs of a greatest modulus, forged or written by hand."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp
from certqsp.checker import check


@pytest.mark.parametrize(
    ("text", "name", "path", "value", "complaint"),
    [
        ("x/2", "bounded", "claim.holds", False, "does not settle"),
        ("2x", "bounded", "claim.holds", True, "does not settle"),
        ("2x", "bounded", "claim.scale", "0.51", "does not suffice"),
        ("2x", "bounded", "claim.scale", "-7", "does not suffice"),
        ("2x", "bounded", "claim.maximum", {"lower": "1", "upper": "1.9"}, "may pass"),
        ("x/2", "bounded", "claim.maximum", {"lower": "0.6", "upper": "1"}, "below the lower"),
        ("x/2", "bounded", "evidence.x", "2", "outside"),
        ("x/2", "bounded", "evidence.min", DELETE, "min"),
        ("x/2", "bounded", "claim.polynomial.imaginary", ["0", "1"], "unknown key"),
        ("(1 + 1j x)/3", "circle", "evidence.re", "2", "unit circle"),
        ("(1 + 1j x)/3", "circle", "claim.maximum", {"lower": "-2", "upper": "-1"}, "out of order"),
        ("(1 + 1j x)/3", "circle", "claim.polynomial.imaginary.1", "1", "may pass"),
        ("(1 + 1j x)/3", "circle", "claim.polynomial.imaginary.1", DELETE, "1 entries"),
        ("(1 + 1j x)/3", "circle", "evidence.bound.angles", ["0", "3.2"], "gap"),
        ("(1 + 1j x)/2", "circle", "evidence.bound.product", DELETE, "product"),
        ("(1 + 1j x)/2", "circle", "claim.polynomial.imaginary.1", "0.51", "remainder|negative"),
    ],
)
def test_forged_maxima(text, name, path, value, complaint):
    refuses(changed(certqsp.certify(text, name).proof, path, value), complaint)


def test_spectral_by_hand():
    """2 + x = |1 + z/2|^2 + 3/4. No factor helps 0.9 + x, which is negative at -1."""

    def attempt(constant, real):
        claim = {"kind": "range", "on": [["-1", "1"]], "min": "0", "polynomial": polynomial(constant, 1)}
        return proof(claim, {"pieces": [{"min": {"rule": "spectral", "bits": 4, "real": real}}]})

    assert check(attempt(2, [16, 8])).verdict == "proved"
    for real in ([11, 11], [0], [11, 12, 0]):
        refuses(attempt("0.99", real), "outweighs")
    refuses(attempt(2, [16, "8"]), "integers")
    refuses(attempt(2, []), "entries")


def test_an_even_spectral_factor_meets_only_the_even_terms():
    """|1 + z^2/2|^2 = 5/4 + T_2. It is no help with an odd term, nor with T_4."""

    def attempt(*series):
        claim = {"kind": "range", "on": [["-1", "1"]], "min": "0", "polynomial": polynomial(*series, basis="chebyshev")}
        return proof(claim, {"pieces": [{"min": {"rule": "spectral", "bits": 4, "real": [16, 0, 8]}}]})

    assert check(attempt("1.5", 0, 1)).verdict == "proved"
    for series in (("1.5", 1), ("1.5", 0, 0, 0, 1), ("1.5", 2, 1), ("1.5", 0, 1, 2)):
        refuses(attempt(*series), "outweighs")


def test_complement_by_hand():
    """|1 + iz|^2 + |1 - iz|^2 = 4, and the maximum of |1 + iz| is 2."""

    def attempt(upper, **edits):
        claim = {"kind": "maximum", "class": "circle", "maximum": {"lower": "0", "upper": upper}}
        bound = {"rule": "complement", "bits": 12, "real": [4096, 0], "imaginary": [0, -4096]} | edits
        return proof(
            claim | {"polynomial": polynomial(1, 0) | {"imaginary": ["0", "1"]}}, {"re": "1", "im": "0", "bound": bound}
        )

    assert check(attempt("2.001")).verdict == "proved"
    for edits in (
        {},
        {"imaginary": [0, 4096]},
        {"real": [0, 0], "imaginary": [0, 0]},
        {"bits": -9, "real": [0, 0], "imaginary": [0, 0]},
    ):
        refuses(attempt("1.999", **edits), "too large")
    refuses(attempt("1.5", real=[0], imaginary=[0]), "as long as")
