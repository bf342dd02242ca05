"""Proved distances beside Sollya's `supnorm`, and minimax times."""

from flint import arb, ctx, fmpq

from benchmarks.harness import FOLDER, certqsp, row, run, times_as_fast
from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.rationals import nearest_integer

DEGREE = 80


def interpolant() -> list[fmpq]:
    """The monomial coefficients of the Chebyshev interpolant of cos(40x), rounded to 2^-200."""
    with ctx.workprec(400):
        angles = [arb.pi() * (2 * j + 1) / (2 * DEGREE + 2) for j in range(DEGREE + 1)]
        sums = [sum((40 * a.cos()).cos() * (k * a).cos() for a in angles) / (DEGREE + 1) for k in range(DEGREE + 1)]
        series = [fmpq(nearest_integer(s * (2 if k else 1), 200), 2**200) for k, s in enumerate(sums)]
    return to_polynomial(series, "chebyshev").coeffs()


def supnorm() -> None:
    coefficients = interpolant()
    (FOLDER / "cosine.txt").write_text("\n".join(map(str, coefficients)))
    ours = certqsp("bound", "cosine.txt", "--on", "-1:1", "--target", "cos(40*x)", "--digits", 3, "-o", "proof.json")
    terms = " + ".join(f"({c}) * x^{k}" for k, c in enumerate(coefficients))
    theirs = run("sollya", stdin=f"prec = 400!; supnorm({terms}, cos(40 * x), [-1;1], absolute, 1e-3); quit;", cap=600)
    assert "e-18" in ours.output and ("e-18" in theirs.output or not theirs.finished), (ours.output, theirs.output)
    ratio = times_as_fast(ours.seconds, theirs.seconds)
    row(
        "cos(40x) to its degree-80 interpolant",
        f"{ours.seconds:.2f} s",
        f"Sollya `supnorm`, {theirs.seconds:.2f} s",
        ratio,
    )


def minimax() -> None:
    for target, degrees in (("sqrt(x)", (41, 99)), ("sin(pi*x/2)^2", (41, 99)), ("1-abs(2*x-1)", (40, 100))):
        for degree in degrees:
            ours = certqsp("approximate", target, "--degree", degree, "-o", "proof.json", repeat=1)
            row(f"`approximate {target}`, degree {degree}", f"{ours.seconds:.2f} s", "", "")


SECTIONS = [supnorm, minimax]
