"""`certify`: is a polynomial in a class?"""

from functools import partial
from typing import Any

from certqsp.algebra.given import Given
from certqsp.prove.evidence import listed
from certqsp.prove.membership import CLASSES, decide_membership, default_class
from certqsp.prove.signs import METHODS
from certqsp.reading import read_polynomial
from certqsp.verbs.inputs import exact_polynomial
from certqsp.verbs.options import one_of
from certqsp.verbs.result import Result
from certqsp.verbs.sentences import member_sentence, nonmember_finding
from certqsp.verbs.settling import confirmed, within


def certify(
    polynomial: Any,
    class_name: str | None = None,
    *,
    method: str = "auto",
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    timeout: float | None = None,
) -> Result:
    """Prove or refute that a polynomial is in "P", "Q", "P-strict" or "Q-strict".

    Without a class, it is P if p(1) is nearer 1 than 0, else Q. Bad input raises InputError.
    """
    one_of(method, METHODS, "--method")
    if class_name is not None:
        one_of(class_name, CLASSES, "--class")
    read = partial(read_polynomial, polynomial, basis=basis, descending=descending, parity=parity)
    return within(timeout, partial(_certify, read, class_name, method))


def _certify(read: "partial[Given]", name: str | None, method: str) -> Result:
    given = read()
    p = exact_polynomial(given, "certify")
    name = name or default_class(p(1))
    draft = decide_membership(p, name, method).about(listed(given.values, given.basis))
    if draft.holds:
        summary, witness = member_sentence(name, p.degree()), None
    else:
        summary, witness = nonmember_finding(p, name, draft.evidence)
    return confirmed(
        draft, summary, reading=given.description, class_name=name, degree=max(p.degree(), 0), witness=witness
    )
