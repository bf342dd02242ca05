"""Untrusted JSON, read strictly: every value has one meaning, or the proof is refused."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import InvalidProofError

Row = TypeVar("Row")

MAX_DIGITS = 10**6
LIST_BITS = 2**24  # what exponents may expand one list to, and then
ENTRY_BITS = 4096  # for each of its entries

_FRACTION = re.compile(r"-?[0-9]+(?:/[1-9][0-9]*)?")
_BINARY = re.compile(r"(-?[0-9]+)p(-[0-9]{1,4})")
_DECIMAL = re.compile(r"(-?[0-9]+)(?:\.([0-9]+))?(?:e([-+]?[0-9]{1,6}))?")


def require(condition: object, rule: str, complaint: str) -> None:
    if not condition:
        raise InvalidProofError(f"{rule}: {complaint}")


def plain_numbers(texts: list[Any], form: re.Pattern[str]) -> list[mpq] | None:
    """None unless all are texts of that form. Each is read once, as parity and symmetry repeat them."""
    if not set(map(type, texts)) <= {str}:
        return None
    distinct = dict.fromkeys(texts)
    if max(map(len, distinct), default=0) > MAX_DIGITS or not all(map(form.fullmatch, distinct)):
        return None
    numbers = {text: mpq(text, 10) for text in distinct}
    return [numbers[text] for text in texts]


class Interval(NamedTuple):
    """A closed interval. None stands for an infinite end."""

    low: mpq | None
    high: mpq | None

    def holds(self, x: mpq) -> bool:
        return (self.low is None or self.low <= x) and (self.high is None or x <= self.high)

    def finite(self, rule: str) -> tuple[mpq, mpq]:
        if self.low is None or self.high is None:
            raise InvalidProofError(f"{rule}: the interval is not finite")
        return self.low, self.high


REAL_LINE = Interval(None, None)


@dataclass(frozen=True)
class Field:
    """A JSON value with the path that leads to it."""

    value: Any
    path: str

    def require(self, condition: object, complaint: str) -> None:
        require(condition, self.path, complaint)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key in self.value

    def __getitem__(self, key: str) -> "Field":
        self.require(key in self, f"expected an object with the key {key!r}")
        return Field(self.value[key], f"{self.path}.{key}")

    def only(self, *keys: str) -> "Field":
        """Refuse other keys, which a reader could take for a part of what was confirmed."""
        self.require(isinstance(self.value, dict), "expected an object")
        for key in self.value:
            self.require(key in keys, f"unknown key {str(key)[:40]!a}")
        return self

    def without(self, *keys: str) -> "Field":
        self.require(isinstance(self.value, dict), "expected an object")
        return Field({key: value for key, value in self.value.items() if key not in keys}, self.path)

    def array(self, length: int | None = None) -> list[Any]:
        self.require(isinstance(self.value, list), "expected a list")
        self.require(length is None or len(self.value) == length, f"expected {length} entries")
        return list(self.value)

    def entries(self, length: int | None = None) -> list["Field"]:
        return [Field(value, f"{self.path}[{k}]") for k, value in enumerate(self.array(length))]

    def choice(self, options: Collection[str]) -> str:
        self.require(isinstance(self.value, str) and self.value in options, f"expected {' or '.join(options)}")
        return str(self.value)

    def row(self, table: Mapping[str, Row]) -> Row:
        return table[self.choice(table)]

    def flag(self) -> bool:
        self.require(isinstance(self.value, bool), "expected true or false")
        return bool(self.value)

    def count(self, most: int, least: int = 0) -> int:
        self.require(type(self.value) is int and least <= self.value <= most, f"expected an integer, {least} to {most}")
        return int(self.value)

    def rational(self) -> mpq:
        text = self.value
        self.require(isinstance(text, str), "expected a number in a string")
        self.require(len(text) <= 2 * MAX_DIGITS, "the number is too long")
        if _FRACTION.fullmatch(text):
            return mpq(text, 10)
        if binary := _BINARY.fullmatch(text):
            return mpq(mpz(binary[1], 10), mpz(1) << -int(binary[2]))
        match = _DECIMAL.fullmatch(text)
        if match is None:
            raise InvalidProofError(f"{self.path}: {text[:40]!a} is not an exact number")
        whole, part, exponent = match.groups("")
        return mpz(whole + part, 10) * mpq(10) ** (int(exponent or 0) - len(part))

    def rationals(self, most: int) -> list[mpq]:
        texts = self.array()
        self.require(len(texts) <= most, f"more than {most} entries")
        if (fractions := plain_numbers(texts, _FRACTION)) is not None:
            return fractions
        values = []
        bits = 0
        for entry in self.entries():
            values.append(entry.rational())
            bits += values[-1].numerator.bit_length() + values[-1].denominator.bit_length()
            has_exponent = "e" in entry.value or "p" in entry.value
            self.require(not has_exponent or bits <= LIST_BITS + ENTRY_BITS * len(values), "exponents too large")
        return values

    def integers(self, most: int) -> list[int]:
        values = self.array()
        self.require(0 < len(values) <= most, f"expected 1 to {most} entries")
        self.require(set(map(type, values)) == {int} and max(map(abs, values)) < 2**53, "expected integers below 2^53")
        return values

    def interval(self) -> Interval:
        first, last = self.entries(2)
        low = None if first.value == "-inf" else first.rational()
        high = None if last.value == "inf" else last.rational()
        self.require(low is None or high is None or low <= high, "the ends are out of order")
        return Interval(low, high)

    def intervals(self) -> list[Interval]:
        self.require(self.array(), "expected at least one interval")
        return [entry.interval() for entry in self.entries()]
