"""The subject and the target of `bound` on intervals."""

from dataclasses import replace

from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.phase_list import asked_radii, read_phases
from certqsp.arguments.polynomial import Source, has_constants, require_exact, require_real
from certqsp.arguments.posing import Posed
from certqsp.arguments.pulse_errors import FARTHEST
from certqsp.arguments.subjects import polynomial_subject
from certqsp.arguments.target_phases import PREFIX, TargetOptions, opened, require_own_unit
from certqsp.errors import InputError, argument, present
from certqsp.prove.question import Question
from certqsp.reading import Table
from certqsp.reading.messages import clip, located
from certqsp.reading.pulses.notation import is_gate
from certqsp.reading.sources import is_file
from certqsp.reading.statements import angles_shift
from certqsp.subjects.phases import Phases, SomePhases
from certqsp.subjects.polynomial import RationalPolynomial

BY_WAY_OF_DESIGN = "for a design with gaps or weights, phases proves the distance of the angles that it finds"


def pose_on_intervals(source: Source, aim: Source | None, options: TargetOptions, question: Question) -> Posed:
    """`aim` is the target."""
    if aim is None:
        return _one_function(source, question)
    from certqsp.arguments.complex_target import as_complex, read_complex_target, require_whole_segment
    from certqsp.arguments.target import read_target, undisguised

    _refuse_gate(source, aim.polynomial, options)
    aim, as_phases = opened(aim, options)
    if as_phases is not None:
        if is_gqsp(source):
            raise InputError(f"the angles of gqsp are compared with other angles with {argument('on', 'circle')}")
        return _two_lists(source, as_phases, question)
    try:
        target, took_options = read_target(aim, question.on, "select_target")
    except InputError:
        if (found := read_complex_target(aim)) is None:
            raise
        target, took_options = found
    if took_options and (source.vary or source.is_phases or not source.loaded.is_bare_list):
        source = source.without_options()
    if target.is_complex or is_gqsp(source) or _is_complex(source):
        advice = f"; {BY_WAY_OF_DESIGN}" if is_gqsp(source) else ""
        require_whole_segment(question.on, advice)
        return _complex_distance(source, replace(question, target=as_complex(target)))
    posed = _one_function(source, replace(question, target=undisguised(target)))
    is_bare = took_options and not (aim.basis or aim.descending or aim.parity)
    is_phases = isinstance(posed.subject, Phases | SomePhases)
    return replace(posed, target=f"f is {target.name}", may_mean_phases=is_bare and is_phases)


def _is_complex(source: Source) -> bool:
    return source.vary is None and not source.is_phases and source.read().imaginary is not None


def _complex_distance(source: Source, question: Question) -> Posed:
    from certqsp.prove.circle.lifting import series_degree

    target = present(question.target)
    if is_gqsp(source):
        angles, reading = read_gqsp_angles(source)
        shift = angles_shift(source.loaded.content)
        if series_degree(target.term) > shift or shift < 0:
            raise InputError(f"the target's degree is above the shift of the angles, {shift}")
        return Posed(source, angles, replace(question, shift=shift), reading, f"f is {target.name}")
    if source.vary is not None or source.is_phases:
        raise InputError("the target is complex, and the entry of these phases or pulses is real")
    given = source.read()
    if source.is_inexact(given) or given.is_laurent:
        raise InputError("a complex distance takes a polynomial with exact rational coefficients")
    return Posed(source, RationalPolynomial(given), question, given.description, f"f is {target.name}")


def _one_function(source: Source, question: Question) -> Posed:
    if source.vary is not None:
        return _pulses(source, question)
    if not source.is_phases:
        return _polynomial(source, question)
    phases, _, reading = read_phases(source)
    return pose_phases(source, phases, question, reading)


def _polynomial(source: Source, question: Question) -> Posed:
    given = source.read()
    require_real(given, "bound")
    if source.is_inexact(given) and (source.is_widened or not has_constants(given)):
        if question.target is not None and not source.is_widened:
            require_exact(given, f"with {argument('target')}, the input")
        _require_claim(question, "rounded digits and balls")
    return Posed(source, polynomial_subject(source, given), question, given.description)


def _pulses(source: Source, question: Question) -> Posed:
    from certqsp.arguments.pulse_table import read_profile

    profile, reading = read_profile(source)
    if any(end is None or abs(end) > FARTHEST for interval in question.on for end in interval):
        raise InputError(f"with {argument('vary')}, {argument('on')} must be a finite range, such as -0.1:0.1")
    return Posed(source, profile, question, reading)


def pose_phases(source: Source, phases: Phases, question: Question, reading: str) -> Posed:
    _require_signals(phases, question)
    if not (radii := asked_radii(source, phases)):
        return Posed(source, phases, question, reading)
    _require_claim(question, f"{argument('rounded')} and {argument('tolerance')}")
    return Posed(source, SomePhases(phases, radii, source.leeway()), question, reading)


def _two_lists(source: Source, aim: Source, question: Question) -> Posed:
    """Unless something says otherwise, the target's entry is that of the input."""
    if source.vary is not None:
        raise InputError(f"with {argument('vary')}, the target must be a function of x, not a list of phases")
    if not source.is_phases:
        raise InputError("the target is a list of phases and the input is a polynomial; give them the other way round")
    if source.is_widened:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} do not go with a target of phases")
    phases, _, reading = read_phases(source)
    with located("the target"):
        if is_gqsp(aim):
            raise InputError("the angles of gqsp can be compared only with other such angles, on the circle")
        other, angles, description = read_phases(aim, PREFIX, phases.entry)
        if other.radii:
            raise InputError("it must be one list of phases, not balls")
    require_own_unit(phases.unit, aim, "unit" in angles.stated)
    if other.term.entry.variable != phases.term.entry.variable:
        entries = f"the input's entry is {phases.entry} and the target's is {other.entry}"
        choice = f"choose with {argument('entry')} or {argument(PREFIX + 'entry')}"
        raise InputError(f"{entries}, which are functions of different variables; {choice}")
    _require_signals(phases, question)
    return Posed(source, phases, replace(question, other=other), reading, description)


def _require_claim(question: Question, what: str) -> None:
    if not question.is_claim:
        raise InputError(f"{what} need a claim: give {argument('min')}, {argument('max')} or {argument('error')}")


def _require_signals(phases: Phases, question: Question) -> None:
    if not all(map(phases.signals.covers, question.on)):
        span = ":".join(phases.signals.texts())
        raise InputError(f"{argument('on')} must lie within {span}, the range of x for the {phases.entry} entry")


def _refuse_gate(source: Source, target: object, options: TargetOptions) -> None:
    """Beside pulses, X would be taken for the variable, and 90x for a multiple of it."""
    if not isinstance(target, str) or is_file(target) or not is_gate(target) or options.convention is not None:
        return
    content = source.loaded.content
    stated = dict(content.stated) if isinstance(content, Table) else {}
    if source.vary is not None or (source.convention or stated.get("convention")) == "pulse":
        raise InputError(
            f"{argument('target', clip(target))} looks like a gate, but a target is a function of x;"
            f" give {argument('gate', clip(target))}, with {argument('amplitude')} or {argument('detuning')}"
        )
