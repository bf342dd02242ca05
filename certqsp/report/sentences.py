"""Parts of sentences about facts, in words that a physicist reads at a glance."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, assert_never

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.rationals import at_x, short_text
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.domains import Region, intervals_of
from certqsp.checker.language.facts import Condition, Distance, Membership, NoApproximation, Range
from certqsp.checker.language.formulas import has_branch_cut
from certqsp.checker.language.terms import EntryOfPhases, Expression, Function, GqspEntry, Profile
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.wording import shifted
from certqsp.report.content import Facts
from certqsp.report.figures import CLAIMED_DIGITS, POINT_DIGITS, domain_text, exact, short
from certqsp.report.judgements import bound_of, error_formula, formula, is_plain

if TYPE_CHECKING:
    from certqsp.checker.language.rows import Entry

SHORT_BITS = 20  # a fraction of this size is printed as it is
VISIBLE_MISS = fmpq(1, 1000)  # relative; a smaller one would be lost in six digits


def hypotheses_text(facts: Facts) -> str:
    """The opening "if ..., then ", or nothing."""
    equalities = []
    for assuming in facts.hypotheses:
        p = facts.names[assuming.fact.subject]
        equalities += [f"{p}({exact(x)}) = {exact(y)}" for x, y in assuming.values.items()]
        equalities += [f"coefficient {k} of {p} is {exact(c)}" for k, c in assuming.coefficients.items()]
    return f"if {' and '.join(dict.fromkeys(equalities))}, then " if equalities else ""


def entry_text(name: str, entry: "Entry") -> str:
    return f"{name} is {_entry_meaning(entry)}"


def profile_text(name: str, profile: Profile) -> str:
    return f"{name} is {_profile_meaning(profile)}"


def typeset(symbol: str) -> str:
    """A symbol of the checker's tables, with the signs that its plain text lacks."""
    return symbol.replace("^2", "²").replace("^-1 ", "†").replace("theta", "θ")


def _entry_meaning(entry: "Entry") -> str:
    return f"{typeset(entry.symbol)}, the {entry.name} entry of the sequence, with x = {typeset(entry.variable)}"


def _profile_meaning(profile: Profile) -> str:
    gate = profile.gate
    against = (
        "" if gate is None else f" with G = {gate}" if isinstance(gate, str) else " with the gate G that was given"
    )
    return (
        f"the {profile.measure.words} {typeset(profile.measure.symbol)}{against}, and x is {profile.variation.variable}"
    )


def entry_notes(facts: Facts) -> dict[str, str]:
    """Which entry, of which variable, for every function that stands for a sequence."""
    names_by_meaning: dict[str, list[str]] = {}
    for name, meaning in dict(_entry_meanings(facts)).items():
        names_by_meaning.setdefault(meaning, []).append(name)
    lines = []
    for meaning, (first, *others) in names_by_meaning.items():
        lines += [f"{first} is {meaning}", *(f"so is {name}, for its own phases" for name in others)]
    return {"entry": "; ".join(lines)} if lines else {}


def _has_phase_errors(facts: Facts) -> bool:
    """Then the later facts are about the same table with other phases, which the report does not name."""
    first = facts.all[0]
    subject = getattr(first, "box", None) or getattr(first, "subject", None)
    return isinstance(subject, Profile) and bool(subject.radii)


def _entry_meanings(facts: Facts) -> Iterator[tuple[str, str]]:
    for fact in facts.all:
        for role in ("subject", "target"):
            item = getattr(getattr(fact, "fact", fact), role, None)
            if isinstance(item, EntryOfPhases):
                yield facts.names[item], _entry_meaning(item.entry)
            elif isinstance(item, GqspEntry):
                yield facts.names[item], "U00, the top left entry of the sequence, with the signal diag(z, 1)"
            elif isinstance(item, Profile) and (fact is facts.all[0] or not _has_phase_errors(facts)):
                yield facts.names[item], _profile_meaning(item)


def branch_note(target: Function) -> dict[str, str]:
    if isinstance(target, Expression) and has_branch_cut(target.tree):
        return {"branches": "each root, logarithm and inverse function takes its principal value"}
    return {}


def given_target(fact: Distance, names: Names, cleared: int) -> tuple[str, dict[str, str]]:
    """The user's target on the circle, with its power of z; and notes. The proof holds z^cleared times it."""
    if not cleared:
        return shifted(names[fact.target], fact.shift), branch_note(fact.target)
    note = f"the proof holds {shifted('f', cleared)} in place of f, as that has no negative powers"
    return shifted("f", fact.shift + cleared), {"stated": note} | branch_note(fact.target)


def calls_text(degree: int) -> str:
    """For a polynomial in x that generalised QSP realises."""
    steps = f"{2 * degree} steps of the walk in generalised QSP"
    return f"{steps}: {2 * degree} calls of an encoding that is its own inverse, or {4 * degree} of any other"


def where_defined(fact: Distance, names: Names) -> str:
    f = names[fact.target]
    needed = f"{f} and {names[fact.weight]} are" if isinstance(fact.weight, Expression) else f"{f} is"
    return f", wherever {needed} defined" if fact.only_where_defined else ""


def legend(fact: Distance | NoApproximation) -> str:
    """What s and w stand for in the fact's error."""
    parts = [f"s = {exact(fact.scale)}"] if isinstance(fact, Distance) and fact.scale != 1 else []
    if isinstance(fact.weight, tuple):
        pieces = [f"{exact(w)} on {domain_text([on])}" for w, on in zip(fact.weight, intervals_of(fact.on))]
        parts.append(f"w = {exact(fact.weight[0]) if len(set(fact.weight)) == 1 else ' and '.join(pieces)}")
    return f", with {' and '.join(parts)}" if parts else ""


def measured(fact: Distance | NoApproximation, names: Names) -> str:
    """What follows "within e of f", if the error is not the plain one."""
    return "" if is_plain(fact) else f", measured as {error_formula(fact, names.__getitem__)}{legend(fact)}"


def sameness_note(fact: Distance, names: Names) -> dict[str, str]:
    """Equal objects share a name, so a target that equals the polynomial is not called f."""
    p = names[fact.subject]
    return {"equal": f"the target is {p} itself"} if names[fact.target] == p else {}


def nearness(fact: Distance, names: Names) -> str:
    """The unit circle is left for the caller to name, once."""
    if fact.on is Region.CIRCLE:
        return f"within {exact(fact.upper)} of {shifted(names[fact.target], fact.shift)}"
    place = f"{domain_text(fact.on)}{measured(fact, names)}{where_defined(fact, names)}"
    return f"within {exact(fact.upper)} of {names[fact.target]} on {place}"


def inequality(fact: Range | Distance, p: str, names: Names) -> str:
    """What the fact asserts or denies of the function called p."""
    if isinstance(fact, Distance) and not is_plain(fact):
        term = error_formula(fact, lambda item: p if item is fact.subject else names[item], "(x)")
        upper = short(fact.upper, CLAIMED_DIGITS) if fact.lower is None else exact(fact.upper)
        return f"{term} <= {upper} on {domain_text(fact.on)}{legend(fact)}{where_defined(fact, names)}"
    bound = bound_of(fact)
    place = domain_text(bound.on)
    term = formula(bound.term, lambda item: p if item is fact.subject else names[item], "(x)")
    if isinstance(fact, Distance):
        upper = short(fact.upper, CLAIMED_DIGITS) if fact.lower is None else exact(fact.upper)
        return f"{term} <= {upper} on {place}{where_defined(fact, names)}"
    low, high = (None if end is None else short(end, CLAIMED_DIGITS) for end in fact.bounds)
    below, above = ("<", ">") if fact.strict else ("<=", ">=")
    if fact.strict:
        place += ", but for the ends"
    if high is None:
        return f"{term} {above} {low} on {place}"
    if low is None:
        return f"{term} {below} {high} on {place}"
    return f"{low} {below} {term} {below} {high} on {place}"


def predicate(condition: Condition, p: str, names: Names) -> str:
    """What a polynomial that meets the condition does."""
    match condition:
        case Membership():
            return f"is in {condition.of.name}"
        case Range() | Distance():
            return f"has {inequality(condition, p, names)}"
        case _:
            assert_never(condition)


def class_condition(of: ProbabilityClass, x: mpq, is_low: bool, p: str) -> str:
    """The condition of the class that a value at x breaks, by being too low or too high."""
    below, above = ("<", ">") if of.strict else ("<=", ">=")
    if x in (0, 1):
        return f"{p}({x}) = {x * of.value_at_one}"
    if x < 0:
        return f"{p}(x) {below} 0 for x {below} 0"
    if x > 1:
        side = above if of.beyond_one.high is None else below
        return f"{p}(x) {side} {of.value_at_one} for x {above} 1"
    bound = f"{above} 0" if is_low else f"{below} 1"
    return f"{p}(x) {bound} for 0 {below} x {below} 1"


def value_text(p: str, x: fmpq, value: fmpq, level: fmpq) -> str:
    """A value beside the level that it passes; as their difference if the two would print alike."""
    miss = value - level
    if level == 0 or abs(miss) > VISIBLE_MISS * abs(level) or value.height_bits() <= SHORT_BITS:
        shown = short_text(value)
    else:
        shown = f"{short_text(level, CLAIMED_DIGITS)} {'+' if miss > 0 else '-'} {short_text(abs(miss))}"
    point = short_text(x, POINT_DIGITS)
    if point.startswith("about"):
        return f"{at_x(x, POINT_DIGITS)}, {p}(x) is {shown}"
    return f"{p}({point}) is {shown}"
