"""Touching members with algebraic coefficients, beside rational ones of the same shape."""

from benchmarks.harness import certqsp, grows, row

SIX_ROOTS = "(sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13))/10"
SHAPE = "1 - (1-x)*T_50(1 - {}*x)^2"


def touching() -> None:
    rational = certqsp("certify", SHAPE.format("3/2"))
    for field_degree, constant in ((2, "sqrt(2)"), (64, SIX_ROOTS)):
        ours = certqsp("certify", SHAPE.format(constant))
        workload = f"degree 101 with 50 touches, over a field of degree {field_degree}"
        row(workload, f"{ours.seconds:.2f} s", "itself over the rationals", grows(rational.seconds, ours.seconds))


SECTIONS = [touching]
