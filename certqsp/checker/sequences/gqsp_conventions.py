"""The ways to write the angles of generalised QSP: one row for each.

Each row says how its three lists become those of Motlagh and Wiebe that have the same top left entry. Their sequence
is R(θ_d, φ_d, λ_d) A ... A R(θ_0, φ_0, λ_0), where A = diag(z, 1) and
R(θ, φ, λ) = diag(e^(iφ), 1) [[cos θ, sin θ], [sin θ, -cos θ]] diag(e^(iλ), 1).
"""

from certqsp.checker.language.rows import A, GqspConvention, Lists
from certqsp.checker.sequences.conventions import UNITS

ANGLE_NAMES = ("theta", "phi", "lambda")
GQSP_UNITS = {name: UNITS[name] for name in ("radians", "degrees", "pi")}


def _unchanged(theta: list[A], phi: list[A], lam: list[A], pi: A) -> Lists[A]:
    return theta, phi, lam


def _from_nlft(theta: list[A], phi: list[A], lam: list[A], pi: A) -> Lists[A]:
    """Its sequence is G_0 A ... A G_d, with G = e^(iλZ) e^(iφX) e^(iθZ). The transpose has the same top left entry.

    The transpose of G is e^(i(π - θ - λ)) R(φ, 2θ - π/2, 2λ - π/2), and the first λ takes up all those factors.
    """
    after = [angle * 2 - pi / 2 for angle in theta]
    before = [angle * 2 - pi / 2 for angle in lam]
    for one, other in zip(theta, lam):
        before[0] = before[0] + pi - one - other
    return phi, after, before


GQSP = GqspConvention("gqsp", _unchanged)
NLFT_GQSP = GqspConvention("nlft-gqsp", _from_nlft)
GQSP_CONVENTIONS = {row.name: row for row in (GQSP, NLFT_GQSP)}
