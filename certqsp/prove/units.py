"""The unit 1/W in which a weight W measures the error at a point."""

from collections.abc import Sequence

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.model.claims import Weight
from certqsp.prove.targets import Target


class Units:
    def __init__(self, target: Target, on: Sequence[Stretch], weight: Weight = None) -> None:
        self.target = target
        self.on = on
        self.weight = weight
        self.formula = Target({"formula": ["/", "1", weight["formula"]]}, "1/w") if isinstance(weight, dict) else None

    @property
    def are_stepwise(self) -> bool:
        """Whether the unit is a number on each interval."""
        return self.weight is None or isinstance(self.weight, tuple)

    def at(self, x: fmpq) -> fmpq | None:
        """An upper bound, at a point of the intervals. Where they overlap, the greatest weight counts."""
        if self.weight is None:
            return fmpq(1)
        if isinstance(self.weight, tuple):
            return 1 / max(w for w, interval in zip(self.weight, self.on) if interval.holds(x))
        bounds = (self.formula or self.target).at(x)
        return None if bounds is None else max(map(abs, bounds)) or None
