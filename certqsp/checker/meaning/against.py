"""Whether a confirmed proof is about an input that its reader gave. Nothing about the input is taken from the proof."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Chebyshev, bit_size
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import (
    Distance,
    Fact,
    ForSome,
    Maximum,
    NoTable,
    affirms,
    subject_of,
)
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.polynomials import MAX_COEFFICIENTS, has_constants, read_box, read_symbolic
from certqsp.checker.language.terms import (
    Box,
    Derivative,
    EntryOfPhases,
    ExactPolynomial,
    Function,
    GqspEntry,
    Object,
    PhaseBox,
    PhaseList,
    Profile,
)
from certqsp.checker.meaning.claims import read_subject
from certqsp.checker.meaning.confirmed import Confirmed, Match
from certqsp.checker.meaning.names import is_on_circle
from certqsp.checker.parts import in_order, recording, use
from certqsp.checker.pulses import matching
from certqsp.checker.records import Record
from certqsp.checker.sequences.gqsp import read_gqsp
from certqsp.checker.sequences.responses import read_entry

CONSTANTS_BITS = 2**13  # the least precision at which an input's constants are enclosed
LARGE_DOUBLE = 2**1023  # no smaller number rounds to infinity
CENTRED = mpq(1, 10**8)  # a ball is centred on an irrational number that is within this share of its radius


class MismatchError(Exception):
    """The proof is about something else. The message says how they differ."""


class Input(Record):
    polynomial: Field
    """As a claim would state it."""
    radii: Field | None = None
    """The verdict must hold for these radii about its numbers."""
    reach: str | None = None
    """What those radii are, such as "the tolerance"."""
    half_units: Field | None = None
    """The radii that its printed digits stand for."""
    is_laurent: bool = False
    """Negative powers were cleared, which keeps only the modulus on the unit circle."""
    is_disguised: bool = False
    """It was a formula that equals this polynomial only for a real variable."""


def matched(confirmed: Confirmed, given: Input) -> tuple[Confirmed, Match, Fact]:
    """The proof with the parts that comparing needed, the match, and the first fact about it; or MismatchError."""
    with recording() as used:
        match = _compare(confirmed, given)
    about_it = [fact for fact in confirmed.facts if _is_about(fact, match.item)]
    if match.relation != "covers" and any(_numbers(given.radii)):
        _expect(all(map(affirms, about_it)), "it refutes only the numbers as they stand")
    return replace(confirmed, parts=in_order(used | set(confirmed.parts))), match, about_it[0]


def _is_about(fact: Fact, item: Object) -> bool:
    if isinstance(fact, ForSome) and (item is fact.box or item is fact.member):
        return True
    subject = subject_of(fact)
    if isinstance(subject, EntryOfPhases):
        return subject.phases == item
    if isinstance(subject, Profile):
        return any(profile.table == item for profile in _profiles(fact))
    return subject == item


def _compare(confirmed: Confirmed, given: Input) -> Match:
    _expect(not all(isinstance(fact, NoTable) for fact in confirmed.facts), "its claim is about no one table of pulses")
    if "pulses" in given.polynomial:
        return _compare_pulses(confirmed, given)
    if "phases" in given.polynomial:
        return _compare_phases(confirmed, given)
    if "angles" in given.polynomial:
        return _compare_gqsp(confirmed, read_gqsp(given.polynomial))
    fact = confirmed.facts[0]
    stated = subject_of(fact)
    if stated is None:
        raise MismatchError("its claim is about no one polynomial")
    is_sequence = isinstance(stated, EntryOfPhases | GqspEntry)
    _expect(not is_sequence, "it is about phases, and the input was not given as phases")
    _expect(not isinstance(stated, Profile), "it is about pulses, and the input was not given as pulses")
    may_be_cleared = isinstance(fact, Distance) and fact.on is Region.CIRCLE
    if isinstance(fact, Maximum):
        may_be_cleared = fact.of is CIRCLE and not isinstance(fact.subject, Derivative)
    _expect(may_be_cleared or not given.is_laurent, "the input has negative powers")
    if given.is_disguised:
        _expect(not any(map(is_on_circle, confirmed.facts)), "the input is a polynomial only for a real variable")
    own = given.polynomial
    if isinstance(fact, ForSome) and isinstance(fact.box, Box):
        if given.radii is None and "radii" not in own and read_subject(own).term == fact.member:
            return Match(fact.member, "same")
        return _compare_box(fact.box, own, given, holds=True, has_member=True)
    if isinstance(stated, Box):
        return _compare_box(stated, own, given, confirmed.holds, has_member=False)
    _expect("radii" not in own, "the input has balls")
    if (p := read_subject(own).term) != stated:
        raise MismatchError(_difference(p, stated))
    return Match(stated, "cleared" if given.is_laurent else "same")


def is_about_pulses(confirmed: Confirmed) -> bool:
    return isinstance(subject_of(confirmed.facts[0]), Profile)


def _compare_pulses(confirmed: Confirmed, given: Input) -> Match:
    difference: str | None = "it is not about a table of pulses"
    for stated in _profiles(confirmed.facts[0]):
        if (difference := matching.difference(stated, given.polynomial)) is None:
            return Match(stated.table, "same")
    raise MismatchError(difference)


def _profiles(fact: Fact) -> list[Profile]:
    """A counterexample is about its own table, and about the one that it is near."""
    subjects = [fact.member, fact.box] if isinstance(fact, ForSome) else [subject_of(fact)]
    return [subject for subject in subjects if isinstance(subject, Profile)]


def _expect(condition: bool, otherwise: str) -> None:
    if not condition:
        raise MismatchError(otherwise)


def _numbers(field: Field | None) -> list[mpq]:
    return [] if field is None else field.rationals(MAX_COEFFICIENTS)


def _difference(own: Function | Box, stated: Function) -> str:
    if not (isinstance(own, ExactPolynomial) and isinstance(stated, ExactPolynomial)):
        return "they are not written with the same constants"
    difference = own.real - stated.real
    if own.imaginary is None or stated.imaginary is None:
        if own.imaginary is not stated.imaginary:
            return "only one of them is complex"
    elif difference.degree < 0:
        difference = own.imaginary - stated.imaginary
    k = next(k for k, c in enumerate(difference.numerators) if c)
    return f"they differ in the coefficient of {'T_' if isinstance(difference, Chebyshev) else 'x^'}{k}"


def _compare_box(stated: Box, own: Field, given: Input, holds: bool, has_member: bool) -> Match:
    _expect("imaginary" not in own, "only one of them is complex")
    numbers, doubts = _as_numbers(own, given)
    is_alike = numbers.basis == stated.basis and len(numbers.centres) == len(stated.centres)
    _expect(is_alike, "the balls are in another basis, or are not as many")
    offsets = [abs(a - b) + doubt for a, b, doubt in zip(numbers.centres, stated.centres, doubts)]
    if given.radii is not None:
        return _compare_radii(stated, stated.radii, offsets, given, holds)
    leeway = CENTRED if has_constants(own) else 0
    _expect(all(offset <= leeway * r for offset, r in zip(offsets, stated.radii)), "the balls have other centres")
    return _compare_balls(stated, stated.radii, numbers.radii, given, has_member)


def _as_numbers(own: Field, given: Input) -> tuple[Box, list[mpq]]:
    """The input's own balls, and how far each centre may be from the irrational number that it stands for."""
    if has_constants(own):
        from certqsp.checker.enclosures.constants import enclose_coefficients

        use("enclosures")
        bits = max([CONSTANTS_BITS, *(4 * bit_size(radius) for radius in _numbers(given.radii))])
        basis, centres, doubts = enclose_coefficients(read_symbolic(own), bits)
        return Box(basis, centres, [mpq(0)] * len(centres)), doubts
    centres = _numbers(own["coefficients"])
    zeros = [mpq(0)] * len(centres)
    return read_box(own) if "radii" in own else Box(own["basis"].value, centres, zeros), zeros


def _compare_radii(item: Box | PhaseBox, radii: Sequence[mpq], offsets: list[mpq], given: Input, holds: bool) -> Match:
    """A member of a box is one of every box around it, and a box without any has none in the boxes inside it."""
    asked = _numbers(given.radii)
    _expect(len(asked) == len(radii), "the balls are not as many")
    for k, (offset, wanted, radius) in enumerate(zip(offsets, asked, radii)):
        if holds:
            _expect(offset + radius <= wanted, f"the ball of number {k} reaches beyond {given.reach}")
        else:
            _expect(offset + wanted <= radius, f"the ball of number {k} does not cover {given.reach}")
    return Match(item, "within" if holds else "covers", given.reach)


def _compare_balls(item: Box | PhaseBox, radii: Sequence[mpq], own: list[mpq], given: Input, has_member: bool) -> Match:
    """What holds throughout balls holds in narrower ones; what holds somewhere in them, somewhere in wider ones."""
    if own == list(radii):
        return Match(item, "balls")
    if not any(own):
        return Match(item, "printed" if _numbers(given.half_units) == list(radii) else "centred")
    if has_member:
        _expect(all(ours >= theirs for ours, theirs in zip(own, radii)), "the input's balls are narrower")
    else:
        _expect(all(ours <= theirs for ours, theirs in zip(own, radii)), "the input's balls are wider")
    return Match(item, "centred")


def _about_phases(confirmed: Confirmed) -> Iterator[tuple[Fact, EntryOfPhases]]:
    for fact in confirmed.facts:
        if isinstance(subject := subject_of(fact), EntryOfPhases):
            yield fact, subject


def _compare_phases(confirmed: Confirmed, given: Input) -> Match:
    """With the first phases in the proof; or with a later list, if it is the doubles nearest to those."""
    fact, response = next(_about_phases(confirmed), (None, None))
    if fact is None or response is None:
        raise MismatchError("it holds no phases")
    own = read_entry(given.polynomial)
    try:
        return _compare_first_phases(fact, response, own, given)
    except MismatchError:
        is_exact = given.radii is None and not any(own.radii)
        if is_exact and (match := _match_in_doubles(confirmed, own, response.phases)):
            return match
        raise


def _match_in_doubles(confirmed: Confirmed, own: EntryOfPhases, first: PhaseList | PhaseBox) -> Match | None:
    """A program runs the doubles nearest to the numbers in its file. Those may be a list that a distance is about."""
    doubles = _nearest_doubles(own.centre)
    if doubles is None or not isinstance(first, PhaseList) or doubles != _nearest_doubles(first):
        return None
    for fact, response in _about_phases(confirmed):
        if isinstance(fact, Distance) and fact.holds and response == EntryOfPhases(doubles, own.entry):
            return Match(response.phases, "same" if doubles == own.centre else "doubles")
    return None


def _nearest_doubles(phases: PhaseList) -> PhaseList | None:
    doubles = _as_doubles(phases.phases)
    return None if doubles is None else replace(phases, phases=doubles)


def _as_doubles(phases: Sequence[Tree]) -> tuple[mpq, ...] | None:
    numbers = [phase for phase in phases if isinstance(phase, mpq) and abs(phase) < LARGE_DOUBLE]
    if len(numbers) < len(phases):
        return None
    nearest = (int(number.numerator) / int(number.denominator) for number in numbers)  # correctly rounded
    return tuple(mpq(*double.as_integer_ratio()) for double in nearest)


def _compare_first_phases(fact: Fact, response: EntryOfPhases, own: EntryOfPhases, given: Input) -> Match:
    """With the phases of this fact, or with the member that it found among them."""
    _expect(own.entry is response.entry, f"its entry is {response.entry.name}, and the input's is {own.entry.name}")
    is_exact = given.radii is None and not any(own.radii)
    if isinstance(fact, ForSome) and is_exact and own.centre == fact.member:
        return Match(fact.member, "same")

    stated = fact.box if isinstance(fact, ForSome) else response.phases
    holds = affirms(fact)
    _expect(holds or given.radii is None or not isinstance(fact, ForSome), "it refutes only one list within its radii")
    if isinstance(stated, PhaseBox):
        _expect_same_phases(own.centre, stated.centre)
        if given.radii is not None:
            return _compare_radii(stated, stated.radii, [mpq(0)] * len(stated.radii), given, holds)
        return _compare_balls(stated, stated.radii, list(own.radii), given, has_member=isinstance(fact, ForSome))
    if not isinstance(stated, PhaseList):
        raise MismatchError("it holds no phases")
    _expect_same_phases(own.centre, stated)
    _expect(not any(own.radii), "the input has balls")
    return Match(stated, "same")


def _expect_same_phases(own: PhaseList, stated: PhaseList) -> None:
    for key in ("convention", "unit", "reduction"):
        ours, theirs = (getattr(getattr(phases, key), "name", "none") for phases in (own, stated))
        _expect(ours == theirs, f"its {key} is {theirs}, and the input's is {ours}")
    _expect(own.phases == stated.phases, "the phases differ")


def _compare_gqsp(confirmed: Confirmed, own: GqspEntry) -> Match:
    """With the first such angles in the proof; or with their nearest doubles, if the proof is about those too."""
    entries = [item for item in map(subject_of, confirmed.facts) if isinstance(item, GqspEntry)]
    _expect(bool(entries), "it holds no gqsp angles")
    first = entries[0]
    for key in ("convention", "unit"):
        ours, theirs = (getattr(entry, key).name for entry in (own, first))
        _expect(ours == theirs, f"its {key} is {theirs}, and the input's is {ours}")
    if own == first:
        return Match(first, "same")
    box = next((fact.box for fact in confirmed.facts[:1] if isinstance(fact, ForSome)), first)
    if isinstance(box, GqspEntry) and own == replace(box, radii=()):
        return Match(box, "centred")
    doubles = tuple(map(_as_doubles, own.angles))
    if doubles == tuple(map(_as_doubles, first.angles)):
        for entry in entries:
            if entry.angles == doubles and replace(entry, angles=own.angles) == own:
                return Match(entry, "same" if entry == own else "doubles")
    raise MismatchError("the angles differ")
