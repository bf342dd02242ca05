"""Theorems, and the rules that alone make them. An import contract keeps this module to the kernel and the parts."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Generic, ParamSpec, TypeVar

from certqsp.checker.core.fields import Field, require
from certqsp.checker.language.judgements import Goal, Sign
from certqsp.checker.parts import use

Said = TypeVar("Said", bound=Goal | tuple[Goal, ...], covariant=True)
Arguments = ParamSpec("Arguments")


class Theorem(Generic[Said]):
    """What it says is true. A tuple says all of its entries."""

    __slots__ = ("_says",)

    def __init__(self, says: Said) -> None:
        self._says = says

    @property
    def says(self) -> Said:
        return self._says


def require_theorems(premises: Iterable[object]) -> None:
    require(all(type(premise) is Theorem for premise in premises), "kernel", "a premise is no theorem")


def rule(check: Callable[Arguments, Said]) -> Callable[Arguments, Theorem[Said]]:
    """Marks a function that, whatever it is given, either refuses or returns something true."""
    part = check.__module__.split(".")[2]

    @wraps(check)
    def applied(*arguments: Arguments.args, **named: Arguments.kwargs) -> Theorem[Said]:
        use(part)
        require_theorems(given for given in (*arguments, *named.values()) if hasattr(given, "says"))
        return Theorem(check(*arguments, **named))

    return applied


Prove = Callable[[Sign], Theorem[Sign]]
"""How a rule asks for the sign of a polynomial that it has computed."""
ProveBy = Callable[[Field], Prove]
"""The same for a rule that needs many signs, and finds the evidence for each."""


def premise(goal: Sign, prove: Prove) -> None:
    theorem = prove(goal)
    require_theorems([theorem])
    require(theorem.says is goal, "kernel", "a premise is about another polynomial")
