"""A record behaves as a frozen dataclass does."""

import pickle
from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from certqsp.checker.records import Record


class Pair(Record):
    first: int
    rest: tuple = field(default_factory=tuple)


class Twin(Record):
    first: int
    rest: tuple = ()


def test_equal_records_have_one_type_and_equal_fields():
    assert len({Pair(1), Pair(1, ()), Pair(2), Pair(1, (0,)), Twin(1)}) == 4
    assert Pair(1) != (1, ())


@pytest.mark.parametrize("name", ["first", "rest", "other"])
def test_a_record_never_changes(name):
    pair = Pair(1)
    with pytest.raises(FrozenInstanceError):
        setattr(pair, name, 2)
    with pytest.raises(FrozenInstanceError):
        delattr(pair, name)


@pytest.mark.parametrize(
    ("positional", "named"), [((), {}), ((1, (), 3), {}), ((1,), {"first": 2}), ((1,), {"other": 2})]
)
def test_each_field_is_given_once(positional, named):
    with pytest.raises(TypeError):
        Pair(*positional, **named)


def test_copies():
    assert pickle.loads(pickle.dumps(replace(Pair(1), rest=(2,)))) == Pair(1, (2,))


def test_it_prints_as_a_dataclass():
    plain = dataclass(type("Pair", (), {"__annotations__": Pair.__annotations__}))
    assert repr(Pair(1, ("a",))) == repr(plain(1, ("a",)))
