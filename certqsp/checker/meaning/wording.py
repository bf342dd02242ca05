"""Facts in English. Every line stands alone: it says what a name stands for, or states one fact by those names."""

from collections.abc import Iterator
from typing import assert_never

from gmpy2 import mpq

from certqsp.checker.language.domains import CirclePoint, Errors, Point, Rectangle, Region, intervals_of
from certqsp.checker.language.facts import (
    Assuming,
    Coefficients,
    Condition,
    Constructible,
    Distance,
    Extreme,
    Extremes,
    Fact,
    ForEvery,
    ForNone,
    ForSome,
    Maximum,
    Membership,
    NoApproximation,
    NoTable,
    Order,
    Range,
    RootBetween,
    StepCount,
    Symmetry,
    Violation,
)
from certqsp.checker.language.terms import (
    EntryOfPhases,
    Expression,
    GqspEntry,
    PhaseBox,
    PhaseList,
    Profile,
    PulseTable,
    SquaredNorm,
)
from certqsp.checker.meaning.confirmed import Confirmed, Match
from certqsp.checker.meaning.definitions import definition
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.notation import domain, enclosure, in_full, number, rounded

ARB = "Arb's enclosures, replayed with python-flint"
THEOREM_CONDITIONS = {
    "i": "the squares sum to 1",
    "ii": "no degree is above L",
    "iii": "every power has the parity of L",
    "iv": "A and D are reciprocal, and B and C anti-reciprocal",
    "real": "all four are real on the unit circle",
}
SMALL_INFIDELITY = mpq(1, 10**6)
_RELATIONS = {-1: "<", 0: "=", 1: ">"}
_MATCHES = {
    "same": "{name} is the {what} given to compare",
    "cleared": "{name} is the input given to compare, times the least power of z that clears its negative powers",
    "doubles": "{name} holds the doubles nearest to the phases given to compare, whose own digits differ",
    "within": "the balls of {name} lie within {reach} of the numbers given to compare",
    "covers": "the balls of {name} cover {reach} of the numbers given to compare",
    "balls": "the balls of {name} are those given to compare",
    "printed": "the balls of {name} are the printed digits of the numbers given to compare",
    "centred": "the balls of {name} are centred on the numbers given to compare; their radii are the claim's own",
}


def lines(confirmed: Confirmed, names: Names) -> Iterator[str]:
    for fact, new in zip(confirmed.facts, names.introduced):
        for item in new:
            yield f"let {names[item]} be {definition(item, names)}"
        if isinstance(fact, Membership) and fact.order is not None:
            yield order_sentence(fact.order, names[fact.subject])
        yield sentence(fact, names)


def rests_on(confirmed: Confirmed, names: Names) -> tuple[str, ...]:
    """What the proof needs beyond exact integer arithmetic."""
    needs = [ARB] if "enclosures" in confirmed.parts else []
    for fact in confirmed.facts:
        if isinstance(fact, Assuming):
            needs += [f"the assumption that {equality}, which is not checked" for equality in _assumed(fact, names)]
    return tuple(dict.fromkeys(needs))


def parts_line(parts: tuple[str, ...]) -> str:
    return f"parts of the checker used: {', '.join(parts)}"


def match_line(match: Match, names: Names) -> str:
    if isinstance(match.item, GqspEntry):
        given = {"doubles": "the doubles nearest to those", "centred": "centred on those"}.get(match.relation, "those")
        return f"the angles of {names[match.item]} are {given} given to compare"
    what = "list of phases" if isinstance(match.item, PhaseList) else "polynomial"
    if isinstance(match.item, PulseTable):
        what = "table of pulses"
    return _MATCHES[match.relation].format(name=names[match.item], what=what, reach=match.reach)


def sentence(fact: Fact, names: Names) -> str:
    match fact:
        case Membership():
            return _membership(fact, names[fact.subject])
        case Range():
            return _range(fact, names[fact.subject]) + _infidelity(fact, names[fact.subject])
        case Distance():
            return _distance(fact, names)
        case Extremes():
            p = names[fact.subject]
            least = _extreme(fact.minimum, p, "minimum", "below")
            greatest = _extreme(fact.maximum, p, "maximum", "above")
            return f"on {domain(fact.on)}, {least} and {greatest}{_infidelity(fact, p)}"
        case Maximum():
            return _maximum(fact, names[fact.subject])
        case Symmetry():
            return f"{names[fact.subject]}(x) + {names[fact.subject]}(1 - x) = 1"
        case Coefficients():
            nearness = f"within {rounded(fact.radius, 1)} of those of {names[fact.centre]}"
            return f"the {fact.basis} coefficients of {names[fact.subject]} are {nearness}"
        case NoApproximation() if fact.weight is not None:
            error, legend = error_formula("g", fact, names)
            nearness = f"{error} <= {rounded(fact.error, -1)} on {domain(fact.on)}"
            return f"{legend}no {rivals(fact)} is a g with {nearness}"
        case NoApproximation():
            f = names[fact.target]
            if fact.on is Region.CIRCLE:
                f = f"{f}, or of {f} times a power of z,"
            nearness = f"within {rounded(fact.error, -1)} of {f} on {domain(fact.on)}"
            return f"no {rivals(fact)} is {nearness}{_see(fact.x)}"
        case NoTable():
            return _no_table(fact)
        case Constructible():
            verb = "is" if fact.holds else "is not"
            reasons = "".join(f"; it is false that {THEOREM_CONDITIONS[name]}" for name in fact.failed)
            return f"{names[fact.matrix]} {verb} a sequence of length L = {fact.length}{reasons}"
        case ForEvery():
            return _for_every(fact, names)
        case ForNone(condition):
            return f"no polynomial g in {names[condition.subject]} {_predicate(condition, 'g', names, holds=False)}"
        case ForSome():
            if isinstance(fact.box, PhaseList):  # without radii, the member is that list itself
                return sentence(fact.fact, names)
            if isinstance(fact.box, GqspEntry):
                among = f"the angles of {names[fact.member]} are among those of {names[fact.box]}"
                return f"{among}, and {sentence(fact.fact, names)}"
            if isinstance(fact.box, Profile):
                return (
                    f"{names[fact.member]} is one of the functions {names[fact.box]}, and {sentence(fact.fact, names)}"
                )
            return f"{names[fact.member]} lies in {names[fact.box]}, and {sentence(fact.fact, names)}"
        case Assuming():
            return f"if {' and '.join(_assumed(fact, names))}, then {sentence(fact.fact, names)}"
        case _:
            assert_never(fact)


def rivals(fact: NoApproximation) -> str:
    """Which polynomials the fact is about, in the singular."""
    if fact.parity is None:
        degree = ", of any degree," if fact.degree is None else f" of degree {fact.degree} or less"
        return f"member of {fact.of.name}{degree}"
    degree = "any degree" if fact.degree is None else f"degree {fact.degree} or less"
    bound = "" if fact.bound is None else f" that is bounded by {rounded(fact.bound, -1)} on [-1, 1]"
    return f"{'real' if fact.parity == 'none' else fact.parity} polynomial of {degree}{bound}"


def rival_tables(fact: NoTable) -> str:
    """Which tables the fact is about, in the singular."""
    table = f"table of at most {fact.length} pulse{'s' * (fact.length > 1)}"
    if fact.rotation is None or not fact.starts_plain:
        return f"{table} of {in_full(fact.area)} degrees"
    plain = f"{in_full(fact.rotation.angle)}({in_full(fact.rotation.axis)})"
    return (
        f"{table} that starts with the plain rotation {plain} and goes on with pulses of {in_full(fact.area)} degrees"
    )


def _no_table(fact: NoTable) -> str:
    errors = f"for all relative amplitude errors in {domain([fact.amplitude])}"
    infidelity = rounded(fact.infidelity, -1)
    if fact.rotation is not None:
        angle, axis = map(in_full, fact.rotation)
        gate = f"G is the rotation by {angle} degrees about the axis of the phase {axis} degrees"
        return f"no {rival_tables(fact)} has 1 - |Tr(G^-1 U)|^2/4 <= {infidelity} {errors}, where {gate}"
    text = f"no {rival_tables(fact)} has 1 - |U10|^2 <= {infidelity} {errors}"
    if fact.suppress is None:
        return text
    return f"{text}, and also |U10|^2 <= {infidelity} for all from -1 to {in_full(fact.suppress - 1)}"


def _membership(fact: Membership, p: str) -> str:
    claim = f"{p} is in {fact.of.name}" if fact.holds else f"{p} is not in {fact.of.name}"
    match fact.reason:
        case None:
            return claim
        case Violation(x, side, level):
            return f"{claim}: {p}({number(x)}) {_RELATIONS[side]} {level}"
        case RootBetween(level, low, high):
            return f"{claim}: {p}(x) = {level} for an x between {rounded(low, -1)} and {rounded(high, 1)}"
        case StepCount(steps):
            return f"{claim}, as the sequence has {steps} steps"
        case _:
            assert_never(fact.reason)


def order_sentence(order: Order, p: str) -> str:
    return f"{p} has a root of order {order.at_0} at 0, and {p} - {p}(1) has one of order {order.at_1} at 1"


def _inequality(fact: Range, p: str, holds: bool) -> str:
    outwards = 1 if holds else -1
    low, high = fact.bounds
    less = "<" if fact.strict else "<="
    text = p
    if low is not None:
        text = f"{rounded(low, -outwards)} {less} {text}"
    if high is not None:
        text = f"{text} {less} {rounded(high, outwards)}"
    return f"{text} on {domain(fact.on, holds)}" + (", but for the ends" if fact.strict else "")


def _range(fact: Range, p: str) -> str:
    if fact.holds:
        return _inequality(fact, p, holds=True)
    return f"it is false that {_inequality(fact, p, holds=False)}{_see(fact.x)}"


def _infidelity(fact: Range | Extremes, p: str) -> str:
    """For a table, whose p may be too near to 1 to show the digits of what it lacks."""
    match fact:
        case Extremes(minimum=Extreme(level, upper)):
            words = f"the greatest 1 - {p} is {enclosure(1 - upper, 1 - level)}"
        case Range(bounds=(mpq() as level, _), holds=True):
            words = f"1 - {p} is at most {rounded(1 - level, 1)}"
        case Range(bounds=(mpq() as level, _), side=-1):
            words = f"1 - {p} is above {rounded(1 - level, -1)} there"
        case _:
            return ""
    is_telling = isinstance(fact.subject, Profile) and (
        fact.subject.gate is not None or isinstance(fact.on, Rectangle) or 0 < 1 - level < SMALL_INFIDELITY
    )
    return f"; so {words}" if is_telling else ""


def _see(x: Point | Errors | None) -> str:
    if isinstance(x, Errors):
        return f": see the amplitude error {number(x.amplitude)} and the detuning {number(x.detuning)}"
    if isinstance(x, CirclePoint):
        return f": see the z with real part {number(x.re)} and imaginary part {number(x.im)}"
    return "" if x is None else f": see x = {number(x)}"


def _distance(fact: Distance, names: Names) -> str:
    is_folded = isinstance(fact.subject, GqspEntry) and fact.on is not Region.CIRCLE
    is_plain = fact.weight is None and fact.scale == 1 and not is_folded
    p = names[fact.subject]
    f = "1" if isinstance(fact.subject, SquaredNorm) else shifted(names[fact.target], fact.shift if is_plain else 0)
    place = domain(fact.on, is_universal=fact.holds and fact.lower is None and fact.weight is None)
    largest = f"the largest distance from {p} to {f} on {place}" if is_plain else _largest_error(fact, names, place)
    if not fact.holds:
        return f"{largest} is above {rounded(fact.upper, -1)}{_see(fact.x)}"
    needed = f"{f} and {names[fact.weight]} are" if isinstance(fact.weight, Expression) else f"{f} is"
    caveat = f", wherever {needed} defined" if fact.only_where_defined else ""
    if fact.upper == 0 and is_plain and fact.on is not Region.CIRCLE:
        return f"{p} equals {f} on {place}{caveat}"
    size = f"is {enclosure(fact.lower, fact.upper)}"
    if not isinstance(fact.subject, EntryOfPhases) or not is_plain:
        return f"{largest} {size}{caveat}"
    phases = fact.subject.phases
    who = f"all phases in {names[phases]}" if isinstance(phases, PhaseBox) else f"the phases {names[phases]}"
    nearness = f"within {rounded(fact.upper, 1)} of {f} on {place}{caveat}"
    return f"{who} are {nearness}: the largest distance from {p} to {f} there {size}"


def _largest_error(fact: Distance, names: Names, place: str) -> str:
    p = names[fact.subject]
    if isinstance(fact.subject, GqspEntry):
        p = shifted(f"{p}(z)", -fact.shift)
        place = f"{place}, where z is either point of the unit circle with the real part x,"
    if fact.scale != 1:
        p = f"{p}/s"
    error, legend = error_formula(p, fact, names)
    scale = f"with s = {in_full(fact.scale)}, " if fact.scale != 1 else ""
    return f"{scale}{legend}the largest {error} on {place}"


def error_formula(p: str, fact: Distance | NoApproximation, names: Names) -> tuple[str, str]:
    """The error of p; and words to go before it, if its weight has no name."""
    f = names[fact.target]
    if isinstance(fact.weight, tuple):
        pieces = (f"{in_full(w)} on {domain([on])}" for w, on in zip(fact.weight, intervals_of(fact.on)))
        return f"w |{p} - {f}|", f"with the weight w = {' and '.join(pieces)}, "
    if isinstance(fact.weight, Expression):
        return f"{names[fact.weight]} |{p} - {f}|", ""
    return f"|{p} - {f}|/|{f}|" if fact.weight else f"|{p} - {f}|", ""


def shifted(f: str, shift: int) -> str:
    return f"z^{shift} {f}" if shift else f


def _extreme(extreme: Extreme | None, p: str, kind: str, direction: str) -> str:
    if extreme is None:
        return f"{p} is unbounded {direction}"
    return f"the {kind} of {p} is {enclosure(extreme.lower, extreme.upper)}"


def _maximum(fact: Maximum, p: str) -> str:
    text = f"the greatest |{p}| on {fact.of.place} is {enclosure(fact.lower, fact.upper)}"
    if fact.scale is not None:
        text += f", so {rounded(fact.scale, -1)} |{p}| <= 1 there"
    if fact.rounding_basis is not None:
        which = f"the {fact.rounding_basis} coefficients and their products with that factor"
        text += f", even with {which} rounded to doubles"
    if fact.is_member is None:
        return text
    bound = f"|{p}| <= 1 on {fact.of.place}"
    return f"{bound}; {text}" if fact.is_member else f"it is false that {bound}; {text}"


def _predicate(condition: Condition, p: str, names: Names, holds: bool) -> str:
    """What a polynomial that meets the condition does, for a sentence that says so or denies it."""
    match condition:
        case Membership():
            return f"is in {condition.of.name}"
        case Range():
            return f"has {_inequality(condition, p, holds)}"
        case Distance():
            upper = rounded(condition.upper, 1 if holds else -1)
            return f"is within {upper} of {names[condition.target]} on {domain(condition.on, holds)}"
        case _:
            assert_never(condition)


def _for_every(fact: ForEvery, names: Names) -> str:
    every = f"every polynomial g in {names[fact.condition.subject]}"
    predicate = _predicate(fact.condition, "g", names, holds=True)
    if not fact.pinned:
        return f"{every} {predicate}"
    equalities = " and ".join(f"g({x}) = {y}" for x, y in fact.pinned)
    return f"{every} with {equalities} {predicate}, and there is one"


def _assumed(fact: Assuming, names: Names) -> list[str]:
    p = names[fact.fact.subject]
    values = [f"{p}({in_full(x)}) = {in_full(y)}" for x, y in fact.values.items()]
    return values + [f"coefficient {k} of {p} is {in_full(c)}" for k, c in fact.coefficients.items()]
