"""Frozen dataclasses that are quick to define.

`@dataclass(frozen=True)` compiles six methods for each class, and every start of the program pays for that.
Here all the classes share them.
"""

from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from typing import Any, ClassVar, cast, dataclass_transform


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Record:
    """A subclass is a dataclass that never changes. Two records are equal if their types and fields are."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]
    __match_args__: ClassVar[tuple[str, ...]]  # the fields that may be given by position
    _declared: ClassVar[tuple[Field[Any], ...]]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.__doc__ = cls.__doc__ or cls.__name__  # `dataclass` would make one up, slowly
        dataclass(init=False, eq=False, repr=False)(cls)
        cls._declared = fields(cls)

    def __init__(self, *positional: object, **named: object) -> None:
        if len(positional) > len(self.__match_args__):
            raise TypeError(f"too many arguments for {type(self).__name__}")
        given = dict(zip(self.__match_args__, positional))
        if named:
            given = dict(**given, **named)  # a TypeError for one given twice
        own = vars(self)
        for item in self._declared:
            own[item.name] = given.pop(item.name) if item.name in given else _default(item)
        if given:
            raise TypeError(f"{type(self).__name__} has no field {', '.join(given)}")

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __eq__(self, other: object) -> bool:
        is_alike = isinstance(other, Record) and type(other) is type(self)
        return self is other or (is_alike and _values(cast(Record, other)) == _values(self))

    def __hash__(self) -> int:
        return hash(_values(self))

    def __repr__(self) -> str:
        shown = ", ".join(f"{item.name}={getattr(self, item.name)!r}" for item in fields(self))
        return f"{type(self).__qualname__}({shown})"


def _default(item: Field[Any]) -> object:
    if item.default_factory is not MISSING:
        return item.default_factory()
    if item.default is MISSING:
        raise TypeError(f"the field {item.name} is missing")
    return item.default


def _values(record: Record) -> tuple[object, ...]:
    return tuple([getattr(record, item.name) for item in record._declared])
