"""The pieces of Lagrange's interpolation formula, in Arb's multiple precision. They are guesses, not enclosures."""

from flint import arb, arb_poly


def node_slopes(nodes: list[arb]) -> list[arb]:
    """For each node, the product of its differences from the others."""
    return [slope.mid() for slope in arb_poly.from_roots(nodes).derivative().evaluate(nodes, "iter")]


def partial_fractions(nodes: list[arb], shares: list[arb]) -> tuple[arb_poly, arb_poly]:
    """The numerator and denominator of the sum of share / (t - node)."""
    if len(nodes) == 1:
        return arb_poly(shares), arb_poly([-nodes[0], 1])
    (a, b), (c, d) = (partial_fractions(nodes[k::2], shares[k::2]) for k in (0, 1))
    return a * d + b * c, b * d
