"""The evidence for a sign names its rule."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.kernel import signs
from certqsp.checker.language.judgements import Sign

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Prove, Theorem

POSITIVE_RULES = ("descartes", "sturm", "sos", "square", "grid", "spectral")


def by(evidence: Field) -> Prove:
    return partial(prove_sign, evidence=evidence)


def prove_sign(goal: Sign, evidence: Field) -> Theorem[Sign]:
    if not isinstance(goal.g, Polynomial):
        return _over_field(goal, evidence)
    match evidence["rule"].choice(POSITIVE_RULES if goal.strict else ("zero", "value", "factor", *POSITIVE_RULES)):
        case "zero":
            evidence.only("rule")
            return signs.zero(goal)
        case "value":
            evidence.only("rule")
            return signs.single_value(goal)
        case "factor":
            root = _root(goal, evidence.only("rule", "root", "low", "high", "rest"))
            return signs.factored(goal, root, evidence["low"].flag(), evidence["high"].flag(), by(evidence["rest"]))
        case "square":
            root = _root(goal, evidence.only("rule", "root", "base", "rest"))
            require(root.degree > 0 and evidence["rest"]["rule"].value != "square", "square", "nothing is gained")
            return signs.squared(goal, root, by(evidence["base"]), by(evidence["rest"]))
        case "descartes":
            return signs.descartes(goal, evidence)
        case "sturm":
            return signs.sturm(goal, evidence)
        case "sos":
            return signs.sum_of_squares(goal, evidence)
        case "grid":
            from certqsp.checker.series.taylor_cells import grid

            return grid(goal, evidence)
    from certqsp.checker.series.spectral_factor import spectral

    return spectral(goal, evidence)


def _root(goal: Sign, evidence: Field) -> Powers:
    return Powers.of(evidence["root"].rationals(goal.g.degree // 2 + 1))


def _over_field(goal: Sign, evidence: Field) -> Theorem[Sign]:
    from certqsp.checker.algebraic.signs import rational_sign, rounded_sign, split_squares

    match evidence["rule"].choice(["rounded"] if goal.strict else ["rational", "value", "squares", "rounded"]):
        case "rational":
            return rational_sign(goal, by(evidence.only("rule", "rest")["rest"]))
        case "value":
            evidence.only("rule")
            return signs.single_value(goal)
        case "squares":
            evidence.only("rule", "root", "cofactor", "rest")
            return split_squares(goal, evidence["root"], evidence["cofactor"], by(evidence["rest"]))
    evidence.only("rule", "centre", "radius", "rest")
    return rounded_sign(goal, evidence["centre"], evidence["radius"].rational(), by(evidence["rest"]))
