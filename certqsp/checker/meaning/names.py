"""A name for each object in a statement. Equal objects share one, and no two others do."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass

from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import Coefficients, Distance, Fact, ForSome, Maximum, NoApproximation
from certqsp.checker.language.terms import (
    Box,
    Derivative,
    EntryOfPhases,
    ExactPolynomial,
    GqspEntry,
    Matrix,
    Object,
    PhaseBox,
    PhaseList,
    Profile,
    PulseTable,
    SquaredNorm,
)

# A function is p if it first appears as a subject, and f if as a target. Later ones are p2, f2 and so on.
_LETTERS = {Box: "B", PhaseBox: "B", PhaseList: "phi", PulseTable: "S", Matrix: "M"}
_ROLES = {"target": "f", "weight": "w", "complement": "q"}


class Names:
    def __init__(self, facts: Iterable[Fact]) -> None:
        self._count: Counter[str] = Counter()
        self._by_likeness: dict[object, list[tuple[Object, str]]] = {}
        self._by_identity: dict[int, tuple[Object, str]] = {}
        self.introduced: list[list[Object]] = []
        """For each fact, the objects that it is the first to mention."""
        self._in_z: set[str] = set()
        for fact in facts:
            new = [item for item, role in _mentioned(fact) if self._name(item, role)]
            self.introduced.append(new)
            if is_on_circle(fact):
                self._in_z.update(self[item] for item in new)

    def __getitem__(self, item: Object) -> str:
        """The name of an object that one of the facts holds."""
        if isinstance(item, Derivative):
            return self[item.of] + "'" * item.order
        if isinstance(item, SquaredNorm):
            return f"|{self[item.of]}|^2 + |{self[item.complement]}|^2"
        return self._by_identity[id(item)][1]

    def variable(self, item: ExactPolynomial) -> str:
        """That of the first fact to mention the polynomial."""
        return "z" if self[item] in self._in_z else "x"

    def _name(self, item: Object, role: str) -> bool:
        """Returns whether it took a new name."""
        if id(item) in self._by_identity:
            return False
        alike = self._by_likeness.setdefault(_likeness(item), [])
        name = next((name for other, name in alike if item == other), None)
        is_new = name is None
        if name is None:
            letter = _LETTERS.get(type(item), _ROLES.get(role, "p"))
            self._count[letter] += 1
            name = letter if self._count[letter] == 1 else f"{letter}{self._count[letter]}"
            alike.append((item, name))
        self._by_identity[id(item)] = (item, name)
        return is_new


def _mentioned(fact: object) -> Iterator[tuple[Object, str]]:
    """The objects of a fact with their roles, each after those that its definition needs."""
    for field in fields(fact) if is_dataclass(fact) else ():
        value = getattr(fact, field.name)
        if isinstance(value, Fact | Derivative | EntryOfPhases | Profile | SquaredNorm):
            yield from _mentioned(value)
        if isinstance(value, Object) and not isinstance(value, Derivative | SquaredNorm):
            yield value, field.name
        if isinstance(value, SquaredNorm):  # its target is the number 1, which needs no name
            return


def is_on_circle(fact: Fact) -> bool:
    match fact:
        case ForSome():
            return is_on_circle(fact.fact)
        case Coefficients():
            return isinstance(fact.subject, GqspEntry)
    return isinstance(fact, Distance | Maximum | NoApproximation) and fact.on is Region.CIRCLE


def _likeness(item: Object) -> object:
    """Something that equal objects share, and that few others do."""
    if isinstance(item, Box):
        return tuple(item.centres), tuple(item.radii)
    return Matrix if isinstance(item, Matrix) else item
