"""A weighted and scaled error, as p - s f times a factor that may depend on x."""

import numpy as np
from gmpy2 import mpq

from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.language.domains import contains, intervals_of
from certqsp.checker.language.facts import Distance
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import Function, Per
from certqsp.checker.meaning.goals import gauges_of
from certqsp.render.plot.sampling import SPARE_BITS, Trace, as_floats, evaluate, in_balls, nodes, sample

ROUGH_POINTS = 33


def scaled_target(fact: Distance) -> Function:
    target = gauges_of(fact)[0].gap.right
    assert isinstance(target, Function)
    return target


def factors(fact: Distance) -> list[Tree]:
    """One for each interval."""
    return [
        ("/", gauge.factor, gauge.term.unit.tree) if isinstance(gauge.term, Per) else gauge.factor
        for gauge in gauges_of(fact)
        for _ in intervals_of(gauge.on)
    ]


def factor_at(fact: Distance, x: mpq) -> Tree:
    """Where intervals meet, the greatest."""
    found = [factor for factor, on in zip(factors(fact), intervals_of(fact.on)) if contains([on], x)]
    return max(found, key=lambda factor: factor if isinstance(factor, mpq) else 0)


def sample_times(
    factor: Tree, p: Polynomial, a: mpq, b: mpq, unit: mpq, minus: "Tree | None", count: int | None
) -> Trace:
    """As `sample`, times a positive factor."""
    if isinstance(factor, mpq):
        return sample(p, a, b, unit / factor, minus, count)

    def values(fractions: np.ndarray) -> list[mpq | None]:
        return evaluate(in_balls(Powers([]), ("neg", factor)), [a + (b - a) * mpq(t) for t in fractions], SPARE_BITS)

    greatest = max(filter(None, values(nodes(ROUGH_POINTS))), default=mpq(1))
    t, y = sample(p, a, b, unit / greatest, minus, count)
    return Trace(t, y * as_floats(values(t), greatest))
