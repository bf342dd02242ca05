"""A list of a sequence's exact numbers: its definition in Coq, its enclosures there, and its rough values."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.rows import Reduction, Unit
from certqsp.model.real_formulas import NotExportable
from certqsp.render.coq import targets, values
from certqsp.render.coq.syntax import WIDTH, term_text
from certqsp.render.coq.values import floats

Rough: TypeAlias = Any  # gmpy2's mpfr or mpc

REDUCTION_STEPS = "pyqsp_odd pyqsp_even turn_first rev app hd tl"


class Numbers(NamedTuple):
    name: str
    trees: Sequence[Tree]
    unit: Unit | None = None
    reduction: Reduction | None = None

    @property
    def definition(self) -> str:
        """For the reader: the numbers as the proof has them, and what turns them into radians."""
        numbers = [term_text(targets.constant(tree)) for tree in self.trees]
        is_short = sum(len(number) + 2 for number in numbers) <= WIDTH
        text = "\n  [" + ("; " if is_short else ";\n   ").join(numbers) + "]"
        if self.unit is not None:
            text = f" map in_{self.unit.name}{text}"
        if self.reduction is not None:
            text = f" {identifier(self.reduction.name)} ({text.lstrip()})"
        return f"Definition {self.name} : list R :={text}."

    @property
    def enclosures(self) -> str:
        steps = []
        if self.unit is not None:
            steps += ["map", f"in_{self.unit.name}"]
        if self.reduction is not None:
            steps += [identifier(self.reduction.name), REDUCTION_STEPS]
        return enclosures(self.name, self.name, " ".join([self.name, *steps]))

    @property
    def series(self) -> str:
        return f"(found {self.name}_enclosures)"

    def as_written(self) -> list[Rough]:
        return [floats.mpfr(values.value(targets.constant(tree))) for tree in self.trees]

    def in_radians(self) -> list[Rough]:
        return self.as_written() if self.unit is None else self.unit.to_radians(self.as_written(), floats.const_pi())


def enclosures(name: str, numbers: str, unfolded: str) -> str:
    """Coq writes out the list of numbers, by unfolding those names, and encloses each."""
    return f"Definition {name}_enclosures := ltac:(let l := eval cbv [{unfolded}] in {numbers} in enclose l)."


def identifier(name: str) -> str:
    return name.replace("-", "_")


def require_count(count: int, most: int, noun: str) -> None:
    if count > most:
        raise NotExportable(f"it has {count:,} {noun}, above the limit of {most:,} for Coq")
