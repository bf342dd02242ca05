"""Which list in a source is meant. Among several, only a name or the user's selection decides."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from certqsp.algebra.bases import BASES
from certqsp.errors import InputError
from certqsp.reading.accounting import accounted, keyed, pass_over, unread_keys
from certqsp.reading.columns import NOUNS, ROLE_WANTED, Wanted, choose_column, value_name
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.text import read_text
from certqsp.reading.literals import Number
from certqsp.reading.meanings import is_scale, read_term
from certqsp.reading.members import Member, follow, leaves, require_present
from certqsp.reading.messages import located, quote
from certqsp.reading.names import INDEX_ROLES, describes_pulses, is_imaginary_part, is_only_an_angle, is_plain, role
from certqsp.reading.objects.containers import as_members, is_text, read_object
from certqsp.reading.objects.numpy_arrays import read_stored
from certqsp.reading.pulses.passed_over import with_passed_over
from certqsp.reading.pulses.refusals import refuse_pulses
from certqsp.reading.selection import Selection
from certqsp.reading.statements import stating, with_statements
from certqsp.reading.table import Content, Formula, Group, Part, Stored, Table


def choose(content: Content, wanted: Wanted, selection: Selection, budget: Allowance) -> Table | Formula:
    """A formula, or a table whose column of values is settled and whose other parts are accounted for."""
    chosen = _choose(content, wanted, selection, budget)
    if isinstance(chosen, Formula):
        return chosen
    return accounted(chosen, wanted == "phases", [value_name(chosen)])


def _choose(content: Content, wanted: Wanted, selection: Selection, budget: Allowance) -> Table | Formula:
    if isinstance(content, Group) and wanted != "phases" and not selection.path:
        content = _by_terms(content, budget) or content
    if isinstance(content, Group):
        chosen = _from_group(content.members, wanted, selection, budget)
        return pass_over(chosen, content.passed_over) if isinstance(chosen, Table) else chosen
    if isinstance(content, Stored):
        table, selection = _opened(content, selection, budget)
        used = with_statements(table, [content.attributes], wanted)[1]
        content = pass_over(stating(table, content.attributes), unread_keys(content.attributes, used, "the attribute"))
    if isinstance(content, Formula) and wanted == "phases":
        content = content.phases or content
    if isinstance(content, Formula):
        if selection.path or selection.indices:
            raise InputError(f"this is an expression, so {selection} does not apply")
        return content
    return choose_column(content, wanted, selection)


def _by_terms(group: Group, budget: Allowance) -> Table | None:
    """Numbers under the names of their terms, as in {"T1": 1.2, "T3": -0.3} or {"1": 2, "x^2": 3}."""
    terms = [read_term(name) for name in group.members]
    if not all(term and term.family in BASES for term in terms) or list(group.members) in ([], ["x"], ["1"]):
        return None
    if not all(Member((name,), value, ()).is_single for name, value in group.members.items()):
        return None
    table = Table([_flat(list(group.members.values()), budget)], ["coefficient"])
    return pass_over(table, [Part("the names", cells=list(group.members)), *group.passed_over])


def _opened(array: Stored, selection: Selection, budget: Allowance) -> tuple[Table, Selection]:
    """The array is sliced before its numbers are read, since the rest may be too wide or be padding."""
    return read_stored(array, budget, selection), replace(selection, indices=())


def _from_group(
    group: Mapping[str, object], wanted: Wanted, selection: Selection, budget: Allowance
) -> Table | Formula:
    member, rest = _find(group, wanted, selection, budget)
    require_present(member)
    is_selected = bool(selection.path)
    inner = replace(selection, path=rest, within=member.path)
    with located(quote(member.path)):
        content = _read(member.value, budget)
        if isinstance(content, Stored) and (not content.is_flat or not _companions(member, wanted, is_selected)):
            content, inner = _opened(content, inner, budget)
        elif isinstance(content, Stored):
            content = read_stored(content, budget)
        if not isinstance(content, Table):
            return _choose(content, wanted, inner, budget)
    if len(content.columns) == 1 and not content.header and not content.tag and not rest:
        content = _with_companions(content, member, wanted, is_selected, budget)
        content = replace(content, is_selected=is_selected)
    used = with_statements(content, member.records, wanted)[1]
    table = choose_column(pass_over(content, _other_parts(member, {*used, *content.header}, budget)), wanted, inner)
    table = with_statements(table, member.records, wanted)[0]
    if wanted == "phases" and role(member.name) != "phase":
        table = with_statements(table, member.records, "coefficients")[0]  # A basis shows a polynomial.
    ignored = [other.names[-1] for other in member.beside() if other.names[-1] not in (*used, *content.header)]
    note = f"under {quote(member.path)}"
    telling = (other.names[-1] for other in member.beside() if _may_describe_pulses(other, member))
    unread = [(name, ()) for name in telling if name in ignored]
    table = replace(table, notes=(note, *table.notes), beside=[*table.beside, *unread])
    return with_passed_over(table, member, (*used, *content.header), budget) if wanted == "phases" else table


def _other_parts(member: Member, used: set[str], budget: Allowance) -> Iterator[Part]:
    """The names on the way to a list, its attributes, and all the other members."""
    yield from (Part("", name) for name in member.names if name != member.name or member.name not in used)
    if isinstance(member.value, Stored):
        yield from unread_keys(member.value.attributes, used, "the attribute")
    for depth, group in reversed(list(enumerate(member.groups))):
        for name, value in group.items():
            if name == member.names[depth] or (
                name in used and (depth == len(member.names) - 1 or isinstance(value, str))
            ):
                continue
            if name.lower() == "parity" and Member((name,), value, ()).is_single:
                value = "odd" if _flat(value, budget)[0].value else "even"  # as QSPPACK states it
            part = replace(keyed(name, value), label=quote("/".join((*member.names[:depth], name))))
            yield part if len(part.cells) == member.length else replace(part, cells=())
            inner = list(leaves(as_members(value) or {}, budget))
            if not any(other.is_candidate and role(other.name) == role(member.name) for other in inner):
                yield from (Part("", keyed(other.names[-1], other.value).text, is_distant=True) for other in inner)


def _may_describe_pulses(other: Member, phases: Member) -> bool:
    """By its name, whatever it holds, or by having an entry for each phase."""
    if describes_pulses(other.names[-1]):
        return True
    length = len(other.value) if isinstance(other.value, list | tuple) else other.length
    return length == phases.length and not other.is_single


def _read(value: object, budget: Allowance) -> Content:
    return read_text(value, budget) if isinstance(value, str) else read_object(value, budget)


def _find(group: Mapping[str, object], wanted: Wanted, selection: Selection, budget: Allowance) -> tuple[Member, str]:
    """The member, and the rest of the path, which names one of its columns."""
    if not selection.path:
        return _by_name(list(leaves(group, budget)), wanted, selection), ""
    member, rest = follow(group, selection.path)
    if member is None:
        raise selection.refusal(f"there is no {quote(selection.path)}", _choices(list(leaves(group, budget))))
    if (inner := as_members(member.value)) is not None:
        return _by_name(list(leaves(inner, budget, member)), wanted, selection), ""
    return member, rest


def _choices(members: list[Member]) -> list[tuple[str, str]]:
    shown = [member for member in members if member.is_candidate] or members
    return [(member.path, member.contents) for member in sorted(shown, key=lambda member: member.is_missing)]


def _by_name(members: list[Member], wanted: Wanted, selection: Selection) -> Member:
    candidates = [member for member in members if member.is_candidate and not _is_stray(member, wanted)]
    if not candidates:
        if len(members) == 1 and members[0].is_single and isinstance(members[0].value, Stored):
            return members[0]
        raise selection.refusal("there is no list of numbers", _choices(members))
    fitting = _named(candidates, wanted) or _without_companions(candidates, wanted)
    if len(fitting) != 1:
        paths = {member.names for member in fitting}
        others = [member for member in candidates if member.names not in paths]
        cause = f"several lists could be the {NOUNS[wanted]}"
        raise selection.refusal(cause, _choices(fitting + others))
    member = fitting[0]
    if member.is_single and len(candidates) > 1:
        raise selection.refusal(f"{quote(member.path)} is a single number, beside other lists", _choices(candidates))
    if member.is_missing and len(candidates) > 1:
        raise selection.refusal(f"{quote(member.path)} holds no numbers that can be read", _choices(candidates))
    if role(member.name) == "point":
        for other in member.beside():
            if role(other.names[-1]) == "value" and not other.is_single:
                raise InputError(f"{quote(member.path)} has no values beside it in {quote(other.path)}")
    return member


def _is_stray(member: Member, wanted: Wanted) -> bool:
    """What is no list has only its name to make it a candidate."""
    return (member.is_single or member.is_missing) and role(member.name) != ROLE_WANTED[wanted]


def _named(candidates: list[Member], wanted: Wanted) -> list[Member]:
    """Those whose names say that they are what is wanted."""
    named = [member for member in candidates if role(member.name) == ROLE_WANTED[wanted]]
    outermost = [member for member in named if len(member.names) == 1]
    if len(outermost) == 1 and is_plain(outermost[0].name) and outermost[0].length:
        return outermost
    phases = [member for member in named if not is_only_an_angle(member.name)]
    if len(phases) == 1 and len({(member.names[:-1], member.length) for member in named}) == 1:
        return phases  # The others are the areas of the same pulses.
    return named


def _without_companions(candidates: list[Member], wanted: Wanted) -> list[Member]:
    """Leave out the lists that only number another, complete it, or give its points."""
    names = [member.names[-1] for member in candidates]

    def is_companion(name: str) -> bool:
        if role(name) in INDEX_ROLES and not name.isdigit():
            return True
        return (wanted == "target" and role(name) == "point") or any(is_imaginary_part(name, of, names) for of in names)

    left = [member for member, name in zip(candidates, names) if not is_companion(name)]
    is_one_table = len({member.length for member in candidates}) == 1
    return left if len(left) == 1 and is_one_table else candidates


def _companions(member: Member, wanted: Wanted, is_selected: bool) -> list[Member]:
    """The members beside a list that change its meaning."""
    found = []
    has_rival = any(role(other.names[-1]) == "coefficient" for other in member.beside())
    for other in member.beside():
        name = other.names[-1]
        kind = role(name)
        is_parallel = other.length == member.length and not other.is_single
        is_list_or_typed = not (other.is_single and isinstance(other.value, Stored))
        if wanted == "phases" and _is_formula_for_areas(other):
            found.append(other)
        if other.shape is None:
            continue
        if wanted == "phases" and describes_pulses(name):
            is_rival = is_selected and name.lower() == "angles"
            if (is_parallel and not is_rival) or (kind == "pulse" and other.is_single):
                found.append(other)
            elif kind == "pulse":
                refuse_pulses(f"{quote(other.path)} describes pulses, but is not as long as {quote(member.path)}")
        elif kind == "radius" or is_imaginary_part(name, member.name, member.groups[-1]):
            if is_list_or_typed and not (has_rival and role(member.name) != "coefficient"):
                found.append(other)
        elif kind in ("power", "symbol") and not other.is_single and not name.isdigit():
            if is_parallel or not (is_selected or wanted == "phases" or isinstance(other.value, Stored)):
                found.append(other)
        elif kind == "point" and wanted == "target" and role(member.name) != "coefficient" and not other.is_single:
            found.append(other)
        if wanted != "phases" and is_scale(name) and is_parallel and not is_selected:
            found.append(other)  # to be refused with the columns of a table
    return found


def _is_formula_for_areas(member: Member) -> bool:
    """As in {"area": "pi/2"}, for every pulse. A duration in text is more often the time that a solver took."""
    name = member.names[-1]
    is_area = role(name) == "pulse" and "duration" not in name.lower()
    return is_area and isinstance(member.value, str) and not is_text(member.value)


def _with_companions(table: Table, member: Member, wanted: Wanted, is_selected: bool, budget: Allowance) -> Table:
    columns = list(table.columns)
    header = [member.name]
    for other in _companions(member, wanted, is_selected):
        with located(quote(other.path)):
            is_formula = isinstance(other.value, str)
            column = _flat([other.value] if is_formula else other.value, budget)
            if other.is_single or is_formula:
                column = [column[0]] * len(columns[0])
            if len(column) != len(columns[0]):
                raise InputError(f"it has {len(column)} entries, but {quote(member.path)} has {len(columns[0])}")
        columns.append(column)
        header.append(other.names[-1])
    return replace(table, columns=columns, header=header, values=0)


def _flat(value: object, budget: Allowance) -> Sequence[Number]:
    content = read_object(value, budget)
    if isinstance(content, Stored):
        content = read_stored(content, budget)
    if not isinstance(content, Table) or len(content.columns) != 1:
        raise InputError("expected a flat list of numbers")
    return content.columns[0]
