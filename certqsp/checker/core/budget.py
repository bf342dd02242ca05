"""The limits on memory and work. A step pays before it is taken, so a proof that asks too much is refused early.

The costs are estimates, and no soundness rests on them. They depend on the proof alone, so all machines agree.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MAX_BITS = 2**32  # of any one value or polynomial that the checker computes
MAX_EXPONENTS = 10**8  # the digits that all the long exponents of a proof may stand for
OVERHEAD = 512  # the bits that a number takes in memory beyond its digits

# Work is counted in products of two machine words, which take about a nanosecond.
FREE_WORK = 2**33
WORK_PER_CHARACTER = 2**17
BITS_PER_CHARACTER = 256
CHARACTERS_PER_ENTRY = 8  # what an entry of a list counts beyond its text
INTERPRETER = 64  # the work of any one operation, however short its numbers
GCD = 16  # products that a greatest common divisor is worth, and so any operation on fractions
FUNCTION = 64  # the same for an elementary function

_LONG_EXPONENT = re.compile(r"e[-+]?([0-9]{4,6})")
_LONG_BINARY_EXPONENT = re.compile(r"p-([0-9]{4})")


class InvalidProofError(Exception):
    """The proof does not establish its claim. The message names the rule or the field that failed."""


class ProofTooLargeError(InvalidProofError):
    """Checking the proof would pass a limit on size. Its claim may well be true."""


class Budget:
    """What is left for a whole proof. Its own text earns it more, since long evidence is rightly slow to check."""

    def __init__(self, *values: object) -> None:
        self.work = FREE_WORK
        self.memory = MAX_BITS
        digits = bits = 0
        for text, entries in _texts(list(values)):
            size = len(text) + CHARACTERS_PER_ENTRY * entries
            self.work += WORK_PER_CHARACTER * size + size**3 // 32  # Descartes's rule is cubic in the degree
            self.memory += BITS_PER_CHARACTER * size
            if "e" in text or "p" in text:  # a few characters can stand for a long number
                exponents = list(map(int, _LONG_EXPONENT.findall(text)))
                self.work -= sum(_cost(GCD, 4 * exponent, 4 * exponent) for exponent in exponents)
                digits += sum(exponents)
                bits += sum(map(int, _LONG_BINARY_EXPONENT.findall(text)))
        limit(digits <= MAX_EXPONENTS and bits <= MAX_BITS and self.work >= 0, "exponents too large")

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _budget.set(self)
        try:
            yield
        finally:
            _budget.reset(token)


_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)  # a search has none


def _texts(waiting: list[object]) -> Iterator[tuple[str, int]]:
    """Each text in some JSON, and each flat list as one text, with its number of entries."""
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict):
            waiting += value.values()
        elif isinstance(value, str):
            yield value, 0
        elif isinstance(value, list):
            types = set(map(type, value))
            if types == {str}:
                yield " ".join(value), len(value)
            elif types == {int}:
                yield "", len(value)
            else:
                waiting += value


def _cost(count: int, bits: int, other_bits: int) -> int:
    short, long = sorted((bits // 64 + 1, other_bits // 64 + 1))
    return count * (INTERPRETER + long * min(short, short.bit_length() ** 2))


def limit(condition: object, complaint: str) -> None:
    if not condition:
        raise ProofTooLargeError(f"limits: {complaint}")


def spend(count: int, bits: int, other_bits: int | None = None) -> None:
    """Pay for so many products of numbers of these sizes, by default both of the first. A sum has 0 for the other."""
    if budget := _budget.get():
        budget.work -= _cost(max(count, 0), bits, bits if other_bits is None else other_bits)
        limit(budget.work >= 0, "the proof asks for far more work than a file of its size may")


def afford(bits: int) -> None:
    """Refuse a computation whose result would be too large, beside all that is kept, before it starts."""
    budget = _budget.get()
    room = MAX_BITS if budget is None else min(MAX_BITS, budget.memory)
    limit(bits <= room, "a number or polynomial to be computed is too large")


def keep(bits: int) -> None:
    """Pay for something that stays in memory to the end, as the objects of a statement do."""
    if budget := _budget.get():
        budget.memory -= bits
