"""The members of a group that are not read with a list of phases. None of them may be the areas of its pulses."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.members import Member, leaves
from certqsp.reading.messages import quote
from certqsp.reading.names import describes_pulses, is_only_an_angle, role, words_of
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.patterns import deferred
from certqsp.reading.table import Stored, Table, Unread

_SEVERAL_NUMBERS = deferred(r"[\s\[(]*+[-+.0-9][^\s,;]*+[\s,;]++[-+.0-9]")
_POSITION = deferred(r"[0-9]+|\{[0-9]+\}")  # in a list of records, or in a MATLAB cell


def with_passed_over(table: Table, phases: Member, taken: Collection[str], budget: Allowance) -> Table:
    """Refuse what describes the pulses. What might do so is kept by name, for the reader of pulse tables to refuse.

    `taken` names the members beside the phases that were read with them.
    """
    beside = list(table.beside)
    lists = []
    for other, names in _others(phases, budget):
        is_sibling = other.names[:-1] == phases.names[:-1]
        if (is_sibling and other.names[-1] in taken) or _is_of_another_sequence(other, phases):
            continue
        if _describes_these_pulses(other, names, phases, is_sibling, budget):
            raise InputError(
                f"{quote(other.path)} may describe the pulses, but is no list of numbers beside {quote(phases.path)};"
                " move it there, or rename or remove it"
            )
        if _holds_several(other):
            if role(names[-1]) in (None, "value"):
                lists.append(other.path)
        elif not is_sibling and _is_a_setting(other):
            beside.append((other.path, ()))
    return replace(table, beside=beside, unread_lists=tuple(lists))


def _others(phases: Member, budget: Allowance) -> Iterator[tuple[Member, list[str]]]:
    """Every other member and attribute, with the names that it does not share with the phases."""
    attributes = phases.value.attributes if isinstance(phases.value, Stored) else {}
    for other in (*leaves(phases.groups[0], budget), *leaves(attributes, budget, phases)):
        if other.names == phases.names:
            continue
        shared = sum(other.names[:k] == phases.names[:k] for k in range(1, len(other.names)))
        yield other, [*other.names[shared:], *_keys_of_records(other.value)]


def _keys_of_records(value: object) -> list[str]:
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        return list(map(str, value[0]))
    return []


def _is_of_another_sequence(other: Member, phases: Member) -> bool:
    """Whether it holds phases itself, or a group about it that is not about these phases has some of its own."""
    if any(role(key) == "phase" and not is_only_an_angle(key) for key in _keys_of_records(other.value)):
        return True
    for depth, group in enumerate(other.groups):
        holder = other.names[:depth]
        if holder == phases.names[:depth] and (holder == phases.names[:-1] or depth < len(other.names) - 1):
            continue
        rivals = (name for name in group if (*holder, name) != phases.names[: depth + 1])
        if any(role(name) == "phase" and name != other.names[depth] for name in rivals):
            return True
    return False


def _describes_these_pulses(
    other: Member, names: list[str], phases: Member, is_sibling: bool, budget: Allowance
) -> bool:
    """A single number fits every pulse alike, which matters only for a detuning."""
    telling = [name for name in names if role(name) == "pulse"]
    if not telling:
        is_parallel = not is_sibling and other.length == phases.length and not other.is_single
        return is_parallel and role(names[-1]) is None and describes_pulses(names[-1])
    if _holds_several(other) or isinstance(other.value, Unread):
        return True
    if not other.is_single:
        return False
    is_one_of_many = telling != names[-1:] or any(map(_POSITION.fullmatch, names))
    return is_one_of_many or ("detuning" in words_of(names[-1]) and not _is_zero(other.value, budget))


def _holds_several(member: Member) -> bool:
    if isinstance(member.value, str):
        return bool(_SEVERAL_NUMBERS.match(member.value))
    if isinstance(member.value, Mapping):
        return True
    return member.shape is not None and not member.is_single and not member.is_missing


def _is_a_setting(member: Member) -> bool:
    """One area or rate for all the pulses. A single duration is more often the time that a solver took."""
    name = member.names[-1]
    return role(name) == "pulse" and not re.search("duration|detuning", words_of(name)) and not member.is_missing


def _is_zero(value: object, budget: Allowance) -> bool:
    if isinstance(value, Stored):
        return not value.read().any()
    number = read_scalar(value, budget)
    return number.value == 0 and number.tree is None
