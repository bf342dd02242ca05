"""The report on a designed table of pulses, or on a goal that no table reaches."""

from gmpy2 import mpq

from certqsp.algebra.rationals import decimal_text, round_up
from certqsp.checker.core.fields import Interval
from certqsp.checker.language.domains import Rectangle
from certqsp.checker.language.facts import Extremes, NoTable
from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.checker.meaning.wording import rival_tables
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report
from certqsp.report.figures import angle_texts, enclosure, fraction, short

SHOWN_DIGITS = 4


def report_design(facts: Facts) -> Report:
    """The claims are the extremes of the table on each range, its `best_possible`, and that fewer pulses fail."""
    bounds = facts.of_kind(NoTable)
    if not (extremes := facts.of_kind(Extremes)):
        return Report(f"{_unreached(bounds[0])} {_aim(bounds[0])}.", best_possible=fraction(bounds[0].infidelity))
    wanted, *quiet = extremes
    profile = wanted.subject
    assert isinstance(profile, Profile)
    least = present(wanted.minimum)
    errors = [(max(1 - least.upper, mpq(0)), 1 - least.lower)]
    errors += [(leak.lower, leak.upper) for leak in (present(fact.maximum) for fact in quiet)]
    lower, upper = map(max, zip(*errors))
    areas, phases = angle_texts(profile.table.areas), angle_texts(profile.table.phases)
    who = "this pulse" if len(areas) == 1 else f"these {len(areas)} pulses"
    verb = "invert" if profile.gate is None else "make"
    what = "the qubit" if profile.gate is None else profile.gate
    what = _notation(what) if isinstance(what, PulseTable) else what
    summary = f"{who} {verb}{'s' * (len(areas) == 1)} {what} with an infidelity of at most {_above(upper)}"
    summary += f", for {_errors(wanted, profile)}."
    for fact, (_, leak) in zip(quiet, errors[1:]):
        share = _percent(1 + _amplitudes(fact).finite("range")[1])
        summary += f" Up to {share} of the Rabi frequency, the transition probability is at most {_above(leak)}."
    notes = {"pulses": _notation(profile.table)}
    notes["infidelity"] = f"between {_decimal(lower)} and {_decimal(upper)}"
    best = None
    for rivals in bounds:
        is_shorter = rivals.length < len(areas)
        notes["shorter" if is_shorter else "best"] = _unreached(rivals)
        best = best if is_shorter else fraction(rivals.infidelity)
    settings = {"convention": "pulse", "unit": "degrees"}
    return Report(
        summary,
        notes,
        areas=areas,
        phases=phases,
        infidelity=enclosure(lower, upper),
        best_possible=best,
        extra=settings,
    )


def _unreached(fact: NoTable) -> str:
    return f"no {rival_tables(fact)} reaches an infidelity of {short(fact.infidelity)}"


def _aim(fact: NoTable) -> str:
    aim = "as an inversion" if fact.rotation is None else f"against {'{}({})'.format(*map(short, fact.rotation))}"
    quiet = (
        "" if fact.suppress is None else f", while it suppresses up to {_percent(fact.suppress)} of the Rabi frequency"
    )
    return f"{aim}, for {_range('amplitude error', fact.amplitude)}{quiet}"


def _notation(table: PulseTable) -> str:
    units = {"degrees": "", "radians": " rad", "pi": "π"}
    pairs = zip(angle_texts(table.areas), angle_texts(table.phases))
    return " ".join(f"{a}{units[table.area_unit.name]}({phi}{units[table.phase_unit.name]})" for a, phi in pairs)


def _amplitudes(fact: Extremes) -> Interval:
    assert isinstance(fact.on, list | Rectangle)
    return fact.on.amplitude if isinstance(fact.on, Rectangle) else fact.on[0]


def _errors(fact: Extremes, profile: Profile) -> str:
    if isinstance(fact.on, Rectangle):
        return f"{_range('amplitude error', fact.on.amplitude)} and {_range('detuning', fact.on.detuning)}"
    return _range("detuning" if profile.variation.detuning else "amplitude error", fact.on[0])


def _range(noun: str, on: Interval) -> str:
    low, high = on.finite("range")
    if low == high:
        return f"the {noun} {_percent(low)}"
    return f"{noun}s within ±{_percent(high)}" if low == -high else f"{noun}s from {_percent(low)} to {_percent(high)}"


def _percent(share: mpq) -> str:
    percent = 100 * share
    return f"{_decimal(percent) if (percent * 10**6).denominator == 1 else short(percent)}%"


def _decimal(x: mpq) -> str:
    return decimal_text(from_checker(x))


def _above(x: mpq) -> str:
    return decimal_text(round_up(from_checker(x), SHOWN_DIGITS))
