"""The members of a group: which of them hold numbers, and where a path leads."""

import re
from collections.abc import Iterator, Mapping
from math import prod
from typing import Any

from certqsp.algebra.limits import MAX_NESTING
from certqsp.checker.records import Record
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import NODE_COST, Allowance, too_deep
from certqsp.reading.messages import quote
from certqsp.reading.names import is_plain, mentions_polynomial, role
from certqsp.reading.objects.containers import as_members, is_list, is_polynomial_object, is_text
from certqsp.reading.objects.scalars import is_scalar
from certqsp.reading.selection import shape_text
from certqsp.reading.table import Stored, Table, Unread


class Member(Record):
    names: tuple[str, ...]
    value: Any
    groups: tuple[Mapping[str, object], ...]
    """The groups that hold it, the outermost first."""

    @property
    def path(self) -> str:
        return "/".join(self.names)

    @property
    def name(self) -> str:
        """The innermost name that says what the numbers are, as "angles" does in angles/odd."""
        if role(self.names[-1]) not in (None, "value"):
            return self.names[-1]
        telling = (name for name in reversed(self.names) if role(name) in ("coefficient", "phase"))
        return next(telling, self.names[-1])

    @property
    def records(self) -> list[Mapping[str, object]]:
        """Where something may be stated about it, the nearest first."""
        own = [self.value.attributes] if isinstance(self.value, Stored) else []
        return [*own, *reversed(self.groups)]

    @property
    def shape(self) -> tuple[int, ...] | None:
        """None for what is not a number or an array of them."""
        value = self.value
        if isinstance(value, Table):
            return (len(value.columns[0]), len(value.columns))
        if isinstance(value, list | tuple):
            if value and all(map(is_text, value)):
                return None
            is_nested = value and (is_list(value[0]) or (isinstance(value[0], Mapping) and "@type" not in value[0]))
            return (len(value), len(value[0])) if is_nested else (len(value),)
        if isinstance(value, Stored) or is_list(value):
            return tuple(value.shape)
        return () if is_scalar(value) and not isinstance(value, bool) else None

    @property
    def length(self) -> int | None:
        """Of a flat list."""
        shape = self.shape
        return prod(shape) if shape and prod(shape) == max(shape) else None

    @property
    def is_single(self) -> bool:
        """MATLAB keeps a single number as an array."""
        is_boxed = not isinstance(self.value, list | tuple | Table) and self.shape is not None and prod(self.shape) == 1
        is_vector = is_list(self.value) and self.shape == (1,)
        return is_boxed and not is_vector and not is_polynomial_object(self.value)

    @property
    def is_missing(self) -> bool:
        return self.value is None or isinstance(self.value, Unread) or 0 in (self.shape or ())

    @property
    def is_candidate(self) -> bool:
        """Whether it could be what is asked for. A name that promises numbers counts even if there are none."""
        if self.is_missing:
            return role(self.name) in ("coefficient", "phase")
        if self.is_single:
            may_be_a_count = role(self.name) == "phase" and not isinstance(self.value, Stored)
            return is_plain(self.names[-1]) and not may_be_a_count
        if isinstance(self.value, str):
            is_named = is_plain(self.names[-1]) or mentions_polynomial(self.names[-1])
            return is_named and bool(re.search(r"\^|^[\s\[(]*+[-+.0-9]", self.value))
        return self.shape is not None or isinstance(self.value, Mapping) or is_polynomial_object(self.value)

    @property
    def contents(self) -> str:
        if isinstance(self.value, Unread):
            return self.value.what
        if isinstance(self.value, Mapping) or is_polynomial_object(self.value):
            return "an object"
        if self.shape is not None:
            return shape_text(self.shape)
        if isinstance(self.value, str):
            return "text"
        return "empty" if self.value is None else "no numbers"

    def beside(self) -> Iterator["Member"]:
        for name, value in self.groups[-1].items():
            if name != self.names[-1]:
                yield Member((*self.names[:-1], name), value, self.groups)


def leaves(group: Mapping[str, object], budget: Allowance, parent: Member | None = None) -> Iterator[Member]:
    """Every member that is not itself a group."""
    names, groups = (parent.names, parent.groups) if parent else ((), ())
    if len(names) > MAX_NESTING:
        raise too_deep()
    for name, value in group.items():
        budget.spend(NODE_COST)
        member = Member((*names, name), value, (*groups, group))
        inner = as_members(value)
        if inner is None:
            yield member
        else:
            yield from leaves(inner, budget, member)


def follow(group: Mapping[str, object], path: str) -> tuple[Member | None, str]:
    """The member that the path leads to, and what is left of the path. A name may itself hold a slash."""
    member = None
    inner: Mapping[str, object] | None = group
    while path and inner is not None:
        fitting = [name for name in inner if re.match(re.escape(name) + "(/|$)", path)]
        if not fitting:
            return None, path
        name = max(fitting, key=len)
        names, groups = (member.names, member.groups) if member else ((), ())
        member = Member((*names, name), inner[name], (*groups, inner))
        inner, path = as_members(member.value), path[len(name) + 1 :]
    return member, path


def require_present(member: Member) -> None:
    if isinstance(member.value, Unread):
        raise InputError(f"{quote(member.path)} is {member.value.what}, which cannot be read")
    if member.is_missing:
        raise InputError(f"{quote(member.path)} is empty")
