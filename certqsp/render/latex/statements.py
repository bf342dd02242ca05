"""A confirmed fact, and a refutation's witness, in LaTeX."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Powers, bit_size
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.domains import CirclePoint, Domain, Errors, Rectangle, Region, intervals_of
from certqsp.checker.language.facts import (
    Assuming,
    Coefficients,
    Condition,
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
)
from certqsp.checker.language.judgements import Bound
from certqsp.checker.language.terms import (
    Box,
    EntryOfPhases,
    ExactPolynomial,
    GqspEntry,
    Object,
    PhaseBox,
    PhaseList,
    Profile,
)
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.wording import sentence
from certqsp.render.latex import notation as tex
from certqsp.render.latex.definitions import symbol
from certqsp.render.latex.notation import display, listing, number, paragraph
from certqsp.render.latex.pulses import infidelity
from certqsp.render.outline import Section
from certqsp.report.judgements import MEMBER, bound_of, error_formula, formula, is_plain, values_of

# Heuristic limits on the work for the exact value at a witness.
MAX_VALUE_DEGREE = 5000
MAX_VALUE_BITS = 2**22

FALSE = r"It is \emph{false} that"


def statement(fact: Fact, names: Names) -> list[str]:
    """The fact with its quantifier and its hypotheses; in the checker's words if it has no notation here."""
    match fact:
        case Distance(subject=EntryOfPhases(phases), holds=True) if is_plain(fact):
            who = "All phases in" if isinstance(phases, PhaseBox) else "The phases"
            nearness = f"within ${number(fact.upper)}$ of ${symbol(names[fact.target])}$"
            lead = paragraph(f"{who} ${symbol(names[phases])}$ are {nearness}, in this sense:")
            return [lead, _condition(fact, names)]
        case Membership(order=Order() as order):
            p = symbol(names[fact.subject])
            flatness = (
                f"${p}$ has a root of order {order.at_0} at 0, and ${p} - {p}(1)$ one of order {order.at_1} at 1."
            )
            return [*statement(replace(fact, order=None), names), paragraph(f"Moreover, {flatness}")]
        case Range(Profile() as profile, holds=True):
            return ["It holds that", _condition(fact, names), *infidelity(fact, symbol(names[profile]))]
        case Membership() | Range() | Distance():
            return ["It holds that" if fact.holds else FALSE, _condition(fact, names)]
        case Extremes():
            term = _term(bound_of(fact), names)
            least = _extreme(fact.minimum, rf"\inf_{{x \in D}} {term}", r"-\infty")
            greatest = _extreme(fact.maximum, rf"\sup_{{x \in D}} {term}", r"\infty")
            return [
                "It holds that",
                display(f"{least},"),
                display(f"{greatest}, {_where(fact.on)}."),
                *infidelity(fact, _symbol(fact.subject, names)),
            ]
        case Maximum():
            return _maximum(fact, symbol(names[fact.subject]))
        case NoApproximation(x=CirclePoint() as z):
            f = symbol(names[fact.target])
            return [
                r"For no polynomial $g$ with $|g| \le 1$ on the unit circle and no integer $k$ is",
                display(rf"\sup_{{|z| = 1}} |g(z) - z^k {f}(z)| \le {number(fact.error)},"),
                f"since $|{f}(z)| > {number(1 + fact.error)}$ at",
                _circle_point(z),
            ]
        case NoTable():
            return _no_table(fact)
        case Symmetry():
            p = symbol(names[fact.subject])
            return ["It holds that", display(f"{p}(x) + {p}(1-x) = 1.")]
        case Coefficients():
            nearness = f"within ${number(fact.radius)}$ of those of ${symbol(names[fact.centre])}$"
            return [paragraph(f"The {fact.basis} coefficients of ${symbol(names[fact.subject])}$ are {nearness}.")]
        case NoApproximation():
            degree = ", of any degree," if fact.degree is None else f" of degree at most {fact.degree}"
            rivals = f"member $g$ of the class {fact.of.name}{degree}"
            if fact.bound is not None:
                kind = "real" if fact.parity == "none" else fact.parity
                rivals = rf"{kind} polynomial $g${degree} with $|g| \le {number(fact.bound)}$ on $[-1, 1]$"
            if not is_plain(fact):
                return [f"No {rivals} has", _measured(fact, Interval(None, fact.error), names)]
            return [f"No {rivals} has", display(f"{_supremum(bound_of(fact), names)}, {_where(fact.on)}.")]
        case ForEvery(condition, pinned):
            every = rf"For every $g \in {symbol(names[condition.subject])}$"
            if pinned:
                every += " with " + " and ".join(f"$g({number(x)}) = {number(y)}$" for x, y in pinned)
                every += ", and there is one"
            return [f"{every},", _condition(condition, names)]
        case ForNone(condition):
            lead = rf"For no $g \in {symbol(names[condition.subject])}$ does it hold that"
            return [lead, _condition(condition, names)]
        case ForSome(box=PhaseList()):  # without radii, the member is that list itself
            return statement(fact.fact, names)
        case ForSome(box=GqspEntry()):
            among = f"The angles of ${symbol(names[fact.member])}$ are among those of ${symbol(names[fact.box])}$."
            return [among, *statement(fact.fact, names)]
        case ForSome(box=Profile()):
            among = f"${symbol(names[fact.member])}$ is one of the functions ${symbol(names[fact.box])}$."
            return [among, *statement(fact.fact, names)]
        case ForSome():
            inside = rf"We have ${symbol(names[fact.member])} \in {symbol(names[fact.box])}$."
            return [inside, *statement(fact.fact, names)]
        case Assuming():
            return _assuming(fact, names)
    return [paragraph(f"In the checker's words: {tex.whole_text(sentence(fact, names))}.")]


def _no_table(fact: NoTable) -> list[str]:
    area, most = rf"{number(fact.area)}^\circ", number(fact.infidelity)
    pulses = f"all of the area ${area}$"
    if fact.starts_plain:
        pulses = f"of which the first is the plain rotation $G$ and the others have the area ${area}$"
    low, high = map(number, fact.amplitude.finite("range"))
    error = r"1 - |U_{10}|^2" if fact.rotation is None else r"1 - \tfrac14 |\operatorname{Tr}(G^\dagger U)|^2"
    lines = [
        paragraph(
            f"Let $U$ be the product of at most {fact.length} pulses, {pulses}, under the relative amplitude error"
            r" $\varepsilon$. For no choice of phases is"
        ),
        display(rf"{error} \le {most} \quad\text{{for all }} \varepsilon \in [{low}, {high}]"),
    ]
    if fact.rotation is not None:
        angle, axis = (rf"{number(degrees)}^\circ" for degrees in fact.rotation)
        lines.append(paragraph(f"where $G$ is the rotation by ${angle}$ about the axis of the phase ${axis}$."))
    if fact.suppress is not None:
        quiet = rf"\varepsilon \in [-1, {number(fact.suppress - 1)}]"
        lines += ["and also", display(rf"|U_{{10}}|^2 \le {most} \quad\text{{for all }} {quiet}.")]
    return lines


def _circle_point(point: tuple[mpq, mpq]) -> str:
    re, im = point
    return display(f"z = {tex.total([number(re), tex.term(number(im), 'i')])}.")


def _assuming(fact: Assuming, names: Names) -> list[str]:
    p = symbol(names[fact.fact.subject])
    equalities = [f"{p}({number(x)}) = {number(y)}" for x, y in fact.values.items()]
    equalities += [rf"\text{{coefficient {k} of }} {p} = {number(c)}" for k, c in fact.coefficients.items()]
    hypothesis = f"If ${listing(equalities, str, 'equalities')}$, which is assumed and not checked,"
    conclusion = "then it holds that" if fact.fact.holds else r"then it is \emph{false} that"
    return [paragraph(f"{hypothesis} {conclusion}"), _condition(fact.fact, names)]


def between(bounds: Interval, middle: str, strict: bool = False) -> str:
    low, high = bounds
    less = "<" if strict else r"\le"
    if low is not None and low == high and not strict:
        return f"{middle} = {number(low)}"
    before = "" if low is None else f"{number(low)} {less} "
    after = "" if high is None else f" {less} {number(high)}"
    return before + middle + after


def _set(on: Domain) -> str:
    if isinstance(on, Rectangle):
        return rf"{tex.interval(on.amplitude)} \times {tex.interval(on.detuning)}"
    return tex.union(intervals_of(on))


def _where(on: Domain) -> str:
    return rf"\quad\text{{where }} D = {_set(on)}"


def _symbol(item: Object, names: Names) -> str:
    return MEMBER if isinstance(item, Box) else symbol(names[item])


def _term(bound: Bound, names: Names) -> str:
    argument = "(z)" if bound.on is Region.CIRCLE else "(x)"
    return formula(bound.term, lambda item: _symbol(item, names), argument, power="z^{%d}")


def _supremum(bound: Bound, names: Names, lower: mpq | None = None) -> str:
    place = "|z| = 1" if bound.on is Region.CIRCLE else r"x \in D"
    return between(Interval(lower, bound.bounds.high), rf"\sup_{{{place}}} {_term(bound, names)}")


def _extreme(extreme: Extreme | None, middle: str, infinity: str) -> str:
    return f"{middle} = {infinity}" if extreme is None else between(Interval(extreme.lower, extreme.upper), middle)


def _condition(fact: Condition, names: Names) -> str:
    """What the fact says when it is not negated. For a box, it says that of a member g."""
    if isinstance(fact, Membership):
        return _definition(fact.of, _symbol(fact.subject, names))
    if isinstance(fact, Distance) and not is_plain(fact):
        return _measured(fact, Interval(fact.lower, fact.upper), names)
    bound = bound_of(fact)
    if isinstance(fact, Range):
        inequality = between(bound.bounds, _term(bound, names), bound.strict)
        ends = r"\text{, but for the ends of each interval}" if bound.strict else ""
        return display(rf"{inequality} \quad\text{{for all }} x \in {_set(fact.on)}{ends}.")
    supremum = _supremum(bound, names, fact.lower)
    if bound.on is Region.CIRCLE:
        return display(f"{supremum}.")
    f = symbol(names[fact.target])
    caveat = rf",\allowbreak\ \text{{wherever ${f}$ is defined}}" if fact.only_where_defined else ""
    if isinstance(fact.subject, GqspEntry):
        caveat += r",\allowbreak\ \text{for both } z \text{ with } |z| = 1 \text{ and } x = (z + 1/z)/2"
    return tex.display_lines([f"{supremum},", f"{_where(bound.on)}{caveat}."])


def _measured(fact: Distance | NoApproximation, bounds: Interval, names: Names) -> str:
    """An error with a weight, a scale or a complement."""
    is_on_circle = fact.on is Region.CIRCLE
    error = error_formula(fact, lambda item: _symbol(item, names), "(z)" if is_on_circle else "(x)", power="z^{%d}")
    if is_on_circle:
        return display(between(bounds, rf"\sup_{{|z| = 1}} \bigl|{error[1:-1]}\bigr|") + ".")
    lines = [between(bounds, rf"\sup_{{x \in D}} {error}"), _where(fact.on)]
    if isinstance(fact.weight, tuple):
        pieces = zip(fact.weight, intervals_of(fact.on))
        lines += [rf"\quad w = {number(w)} \text{{ on }} {tex.interval(on)}" for w, on in pieces]
    if isinstance(fact, Distance) and fact.scale != 1:
        lines.append(rf"\quad s = {number(fact.scale)}")
    if isinstance(fact, Distance) and fact.only_where_defined:
        lines.append(r"\quad\text{wherever the error is defined}")
    return tex.display_lines([*(f"{line}," for line in lines[:-1]), f"{lines[-1]}."])


def _definition(of: ProbabilityClass, p: str) -> str:
    pinned = r",\ ".join(f"{p}({number(x)}) = {number(y)}" for x, y in of.conditions.pinned)
    lines = [rf"{p} \in \text{{{of.name}, that is: }} {pinned}"]
    for region, bounds in of.conditions.regions:
        lines.append(rf"{between(bounds, f'{p}(x)', of.strict)} \text{{ for }} {between(region, 'x', strict=True)}")
    return tex.display_lines([*(f"{line}," for line in lines[:-1]), f"{lines[-1]}."])


def _maximum(fact: Maximum, p: str) -> list[str]:
    greatest = rf"\max |{p}|"
    place = f"With the maximum taken on {tex.plain(fact.of.place)},"
    blocks = [place, display(between(Interval(fact.lower, fact.upper), greatest) + ".")]
    if fact.is_member is not None:
        lead = "It holds that" if fact.is_member else FALSE
        blocks.append(rf"{lead} ${greatest} \le 1$.")
    if fact.scale is not None:
        blocks.append(paragraph(rf"With the factor $c = {number(fact.scale)}$, we have $c\,{greatest} \le 1$."))
    if fact.rounding_basis is not None:
        rounded = f"the {fact.rounding_basis} coefficients, and their products with $c$, are rounded to doubles"
        blocks.append(paragraph(f"That holds also when {rounded}."))
    return blocks


def witness(part: Section) -> list[str]:
    """What shows that a negated claim fails; nothing if it has no notation here."""
    if part.subject is None or not part.is_refutation:
        return []
    core = part.core
    p = _symbol(part.subject, part.names)
    match core:
        case Maximum(x=CirclePoint() as point):
            return [f"The witness is this point of the unit circle, where $|{p}(z)| > 1$:", _circle_point(point)]
        case Range(x=Errors(amplitude, detuning)):
            return [
                "The claim fails at the witness",
                display(rf"\varepsilon = {number(amplitude)},\quad \delta = {number(detuning)}."),
            ]
        case Distance(x=CirclePoint() as point):
            return ["The claim fails at this point of the unit circle:", _circle_point(point)]
        case Membership(reason=StepCount(steps)):
            return [f"The sequence has {steps} steps, and the class {core.of.name} needs the other parity."]
        case Membership(reason=RootBetween(level, low, high)) if "cofactor" in part.evidence:
            return [
                f"The proof file holds a factor of ${p} - {number(level)}$ that changes sign in "
                f"${tex.interval(Interval(low, high))}$, so ${p}$ meets a strict bound there."
            ]
        case Membership(reason=RootBetween(level, low, high)):
            factor = tex.polynomial(Powers.of(part.evidence["factor"].rationals(tex.ANY_LENGTH)))
            reason = (
                f"The polynomial below divides ${p} - {number(level)}$ and changes sign in "
                f"${tex.interval(Interval(low, high))}$, so ${p}$ meets a strict bound there."
            )
            return [paragraph(reason), display(f"{factor}.")]
    points = part.failing_points
    if "weights" in part.evidence:
        weights = part.evidence["weights"].rationals(tex.ANY_LENGTH)
        return [
            rf"The witness is a sum $\sum_j w_j\,{p}(x_j)$. The claim bounds it from below, and it is less than "
            "that bound. Its points and weights are",
            display(f"x_j = {listing(points, number, 'numbers')}"),
            display(f"w_j = {listing(weights, number, 'numbers')}"),
        ]
    if not points:
        return []
    return ["The claim fails at the witness", display(f"x_0 = {number(points[0])}."), *_value(part, p, points[0])]


def _value(part: Section, p: str, x: mpq) -> list[str]:
    """The exact value at the witness, and by how much it passes its bound."""
    if not isinstance(part.subject, ExactPolynomial) or part.subject.imaginary is not None:
        return []
    exact = part.subject.real
    if exact.degree > MAX_VALUE_DEGREE or exact.degree * bit_size(x) > MAX_VALUE_BITS:
        return []
    value = exact(x)
    low, high = None, None
    if part.conditions:
        low, high = part.conditions.allowed(x)
    elif isinstance(part.core, Maximum):
        low, high = values_of(bound_of(part.core))
    shown = number(value)
    if low is not None and value < low:
        shown = f"{_from_bound(value, low)} < {number(low)}"
    if high is not None and value > high:
        shown = f"{_from_bound(value, high)} > {number(high)}"
    return ["There, in exact arithmetic,", display(f"{p}(x_0) = {shown}.")]


def _from_bound(value: mpq, bound: mpq) -> str:
    return tex.total([number(bound), number(value - bound)]) if bound else number(value)
