"""A refutation is shown against the bound that was claimed, and not against the one that its witness passes."""

from gmpy2 import mpq

import certqsp
from certqsp.checker.meaning.names import Names
from certqsp.checker.proof import confirm
from certqsp.report.judgements import bound_of, formula, point_of, values_of


def test_a_refuted_distance_keeps_its_term_and_its_bound():
    facts = confirm(certqsp.bound("0.5, 0.2j", "circle", target="1/z + z", error="1/100").proof).facts
    bound = bound_of(facts[0])
    assert formula(bound.term, Names(facts).__getitem__, "(z)") == "|p(z) - z^-1 f(z)|"
    assert bound.bounds == (None, mpq(1, 100))
    assert point_of(facts[0]).term == bound.term


def test_a_modulus_is_held_to_the_bound_of_its_class():
    (fact,) = confirm(certqsp.certify("0, 1.2", "bounded").proof).facts
    assert values_of(bound_of(fact)) == (-1, 1)
    assert abs(point_of(fact).x) > mpq(5, 6)
