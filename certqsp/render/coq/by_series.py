"""Proofs by the procedure of bounds.v, which finds its own evidence. It needs room, and bits to match."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import gmpy2
from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, simplest_between
from certqsp.errors import present
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.real_formulas import (
    MAX_DEGREE,
    Call,
    ChebyshevT,
    Comparison,
    Formula,
    NotExportable,
    Term,
    Within,
    apply,
    compare,
    join,
    operands_of,
)
from certqsp.render.coq.conjuncts import Assertion, Conjunct
from certqsp.render.coq.functions import Defined, mentioned
from certqsp.render.coq.subjects import CoqSubject
from certqsp.render.coq.syntax import formula_text, rational, term_text
from certqsp.render.coq.values import Evaluation, floats

SLACK_DIGITS = 20  # a bound without room is stated to within 10^-this
PRECISION = 600  # of the values that show the room
NO_ROOM = mpq(1, 2**400)
SUSPECT = mpq(1, 10**12)  # a bound of 0 or 1 that a witness comes so near is taken to be met nearby
SAMPLES = 8  # to an interval
SPARE_BITS = 14  # heuristic: between the room at a witness and the least room
BLIND_BITS = 30  # the same without a witness
MAX_BITS = 1000


class NoRoom(NotExportable):
    """The bound is met, or as good as met."""


class Room(NamedTuple):
    size: mpq
    greatest: mpq
    """Of the numbers that arise in the term."""


def loosened(assertion: Assertion) -> Assertion:
    """What follows from it with room."""
    slack = fmpq(1, 10**SLACK_DIGITS)
    body = assertion.body
    if assertion.kind not in ("forall", "exists") or not isinstance(body, Within | Comparison):
        raise NotExportable("it holds only just, and series need room")
    if isinstance(body, Within):
        body = Within(body.term, apply("+", body.bound, slack))
    else:
        middle = next(k for k, term in enumerate(body.terms) if assertion.term in (term, *operands_of(term)))
        shifts = ("-",) * middle + ("",) + ("+",)
        body = Comparison(body.sign, tuple(apply(s, term, slack) if s else term for s, term in zip(shifts, body.terms)))
    low, high = assertion.levels
    levels = Stretch(None if low is None else low - slack, None if high is None else high + slack)
    title = f"to within 1e-{SLACK_DIGITS}, {assertion.title}"
    return assertion._replace(title=title, body=body, levels=levels if assertion.kind == "forall" else assertion.levels)


def require_bounded(on: Sequence[Stretch]) -> None:
    if any(end is None for interval in on for end in interval):
        raise NotExportable(f"on an unbounded interval, only rational functions to degree {MAX_DEGREE} are taken")


def samples(on: Sequence[Stretch]) -> Iterator[fmpq]:
    require_bounded(on)
    for interval in on:
        low, high = map(present, interval)
        yield from (low + (high - low) * k / SAMPLES for k in range(SAMPLES + 1))
        yield from (x for x in map(fmpq, (-1, 0, 1)) if interval.holds(x))


def value_at(term: Term, x: fmpq) -> tuple[mpq, mpq]:
    """With the greatest number that arises on the way."""
    with gmpy2.context(precision=PRECISION):
        evaluation = Evaluation(to_checker(x))
        y = evaluation(term)
        if not (floats.is_finite(y) and evaluation.greatest < 2**MAX_BITS):
            raise NotExportable(f"a formula in it is undefined, or very large, {at_x(x)}")
        return mpq(y), mpq(evaluation.greatest)


def room_of(assertion: Assertion) -> Room:
    """For "forall": the least that is seen at its witness and at a few other points."""
    low, high = (None if end is None else to_checker(end) for end in assertion.levels)
    margins: list[tuple[mpq, mpq]] = []
    greatest = mpq(1)
    for x in {*samples(assertion.on), *assertion.points}:
        y, size = value_at(assertion.term, x)
        greatest = max(greatest, size)
        margins += [(side * (y - level), level) for side, level in ((1, low), (-1, high)) if level is not None]
    least, level = min(margins, default=(mpq(1), mpq(1)))
    if least < (SUSPECT if level in (-1, 0, 1) and assertion.points else NO_ROOM):
        raise NoRoom("a bound in it is met, and series need room")
    return Room(least, greatest)


def _bits_of(x: mpq) -> int:
    return int(x).bit_length()


def _unstable_steps(item: Term | Formula) -> int:
    """In a formula, the recurrence for T_n loses bits at each step."""
    if isinstance(item, Call):
        function = item.function
        is_formula = isinstance(function, Defined) and function.enclosure is None
        return _unstable_steps(present(function.body)) if is_formula else 0
    below = max(map(_unstable_steps, operands_of(item)), default=0)
    return below + (item.degree if isinstance(item, ChebyshevT) else 0)


def _enclosing(f: Defined) -> Iterator[str]:
    enclosure = present(f.enclosure)
    if enclosure.definition and enclosure.definition not in "".join(f.texts):
        yield enclosure.definition
    if working := present(f.subject).working:
        yield working
    ends = f"{rational(enclosure.low)} {rational(enclosure.high)}"
    yield (
        f"Definition {f.name}_series : series := {enclosure.series}.\n"
        f"Lemma {f.name}_enclosed : encloses {f.name} {f.name}_series {ends}.\nProof. {enclosure.proof} Qed."
    )


def _by_limits(assertion: Assertion) -> tuple[Assertion, list[tuple[str, str]]]:
    """Without the bounds that a function's own limits imply; and the lemma of those limits, by name and text."""
    term = assertion.term
    f = next(mentioned(term), None)
    if assertion.kind != "forall" or assertion.sign != "<=" or f is None or f.enclosure is None or term != f():
        return assertion, []
    if (limits := f.enclosure.limits) is None:
        return assertion, []
    a, b, least, most = map(from_checker, (f.enclosure.low, f.enclosure.high, limits.low, limits.high))
    low, high = assertion.levels
    levels = Stretch(None if low is None or low <= least else low, None if high is None or most <= high else high)
    statement = join("->", compare("<=", a, "x", b), compare("<=", least, term, most))
    text = f"Lemma {f.name}_limited : forall x : R, {formula_text(statement)}.\nProof. {limits.proof} Qed."
    return assertion._replace(levels=levels), [(f"{f.name}_limited", text)]


class SeriesProver:
    def __init__(self) -> None:
        self._numbers = count(1)
        self._lemmas: dict[str, tuple[str, str]] = {}
        """By statement, the name and the text."""

    def prove(self, assertion: Assertion, is_loosened: bool = False) -> Conjunct:
        assertion, lemmas = _by_limits(assertion)
        term, levels, on = assertion.term, assertion.levels, assertion.on
        if assertion.kind == "forall":
            room = room_of(assertion)
            spare = SPARE_BITS if assertion.points else BLIND_BITS
            start = "intro x."
        else:
            (x,) = assertion.points
            room, levels = _around(assertion, fmpq(is_loosened, 10**SLACK_DIGITS))
            spare = SPARE_BITS
            on = [Stretch(x, x)]
            start = (
                f"apply ({'at_point' if assertion.kind == 'exists' else 'fails_at'} _ ({term_text(x)})). intros x ?."
            )
        given = list(dict.fromkeys(f for f in mentioned(term) if f.enclosure is not None))
        _require_enclosed(given, on)
        subjects = [present(f.subject) for f in given]
        _require_sharp(subjects, assertion, room)
        lost = max((3 * subject.degree.bit_length() + subject.lost_bits for subject in subjects), default=0)
        wanted = _bits_of(room.greatest / room.size)
        bits = wanted + spare + max(lost, 12) + 2 * _unstable_steps(term)
        if bits > MAX_BITS:
            raise NotExportable(f"it needs {bits} bits, above the limit of {MAX_BITS:,} for Coq")
        order = 2 if assertion.kind != "forall" else min(max(10, wanted // 3), 24)
        lemmas += [self._lemma(term, interval, levels, given, order) for interval in dict.fromkeys(on)]
        uses = " ".join(f"({name} x)" for name, _ in lemmas)
        return Conjunct(
            assertion.title,
            assertion.statement,
            f"{start} generalize {uses}. conclude ({term_text(term)}).",
            tuple(text for f in mentioned(assertion.formula) for text in f.texts),
            (*(text for f in given for text in _enclosing(f)), *(text for _, text in lemmas)),
            ("bounds", *(name for subject in subjects for name in subject.files)),
            bits,
        )

    def _lemma(self, term: Term, on: Stretch, levels: Stretch, given: list[Defined], order: int) -> tuple[str, str]:
        a, b = (rational(present(end)) for end in on)
        low, high = ("None" if end is None else f"(Some {rational(end)})" for end in levels)
        statement = f"forall x : R, Q2R {a} <= x <= Q2R {b} ->\n  strictly {low} {high} ({term_text(term)})"
        if statement not in self._lemmas:
            name = f"step_{next(self._numbers)}"
            known = "".join(f"(and_also {f.name}_enclosed " for f in given) + "no_more" + ")" * len(given)
            self._lemmas[statement] = name, f"Lemma {name} : {statement}.\nProof. bound {order}%nat {known}. Qed."
        return self._lemmas[statement]


def _around(assertion: Assertion, slack: fmpq) -> tuple[Room, Stretch]:
    """Bounds on the term at the witness that leave out the levels, or are within the slack of each other."""
    y, greatest = value_at(assertion.term, assertion.points[0])
    margin = max(min(abs(y - to_checker(level)) for level in assertion.levels.finite_ends), to_checker(slack))
    if margin < NO_ROOM:
        raise NoRoom("a bound in it is met, and series need room")
    centre, reach = from_checker(y), from_checker(margin) / 4
    low, high = (simplest_between(centre + k * reach, centre + (k + 1) * reach) for k in (-2, 1))
    return Room(margin, greatest), Stretch(low, high)


def _require_sharp(subjects: list[CoqSubject], assertion: Assertion, room: Room) -> None:
    """The term of a complex function is a squared modulus."""
    if blur := max((subject.blur for subject in subjects), default=0):
        modulus = floats.sqrt(to_checker(present(assertion.levels.high)))
        if room.size < blur * (2 * modulus + blur):
            raise NotExportable(f"its bound has less room than the {float(blur):.1e} by which the two z may differ")


def _require_enclosed(given: list[Defined], on: Sequence[Stretch]) -> None:
    for f in given:
        enclosure = present(f.enclosure)
        known = Stretch(from_checker(enclosure.low), from_checker(enclosure.high))
        if not all(known.holds(end) for interval in on for end in interval.finite_ends):
            raise NotExportable(f"{f.name} is enclosed only on [{enclosure.low}, {enclosure.high}]")
