"""The best table against amplitude errors, as a semidefinite program whose dual proves that it is the best.

n pulses of the half-angle t give A - i(BZ + CX + DY). F = A + iC and G = B + iD are sums of e^(i(2k - n)t), with real
coefficients f and g. The unknown is the matrix X = ff' + gg', relaxed to any rank: |F|^2 + |G|^2 = 1 is linear in it,
and so are f = X(1, ..., 1) and the transition probability C^2 + D^2. `factors` shows that the relaxation loses nothing.
"""

from functools import cached_property

import numpy as np
from flint import arb, ctx, fmpq

from certqsp.algebra.rationals import from_float, magnitude, nearest_integer
from certqsp.construct.gates.problem import GateProblem
from certqsp.model.claims import Json
from certqsp.numerics.semidefinite import Balls, Program, as_matrix, inverse, times
from certqsp.processes import progress

# Heuristics.
POINTS_PER_PULSE = 14  # on a narrow range; an error then peaks about 0.5% higher between them
TOLERANCE = 2e-3  # between the infidelity that is reached and the one that is not
CLEARLY = 1.01
MAX_STEPS = 150
LEAST_BITS = 128
GUARD_BITS = 64


def bits_for(gap: float, floor: float) -> int:
    """A step breaks the equations by about its rounding over the square of the gap, which must stay below the floor."""
    return max(LEAST_BITS, 40 - magnitude(from_float(floor)) - 2 * magnitude(from_float(gap)))


class Case:
    """Tables of so many free pulses, whose overlap with the gate has this sign."""

    def __init__(self, problem: GateProblem, count: int, sign: int, density: int) -> None:
        self.problem = problem
        self.count = count
        self.sign = sign
        self.steps = 0
        size = count + 1
        self.grid = []
        for span, is_quiet in problem.bands:
            periods = min(float(problem.area * (span.high - span.low) / 360), 2) if problem.gate is None else 0
            self.grid += [(x, is_quiet) for x in span.points(int(density * size * (1 + periods)) + 1)]
        self.nodes = [arb(2 * i + 1) / (4 * size) for i in range(size)]  # like all angles here, in units of π

    @cached_property
    def program(self) -> Program:
        with ctx.workprec(LEAST_BITS):
            return self._posed()

    def advance(self, floor: float) -> None:
        with ctx.workprec(bits_for(float(self.program.bound - self.program.level), floor)):
            self.program.advance()
        self.steps += 1

    def _posed(self) -> Program:
        n, size = self.count, self.count + 1
        angles = np.outer(np.array(self.nodes), np.arange(-n, size, 2).astype(object))
        vectors = np.vstack([_cos(angles), _cos(angles - 0.5), np.full(size, arb(1))])
        dyads = [(i, i) for i in range(2 * size)]
        halves = [self.problem.area * (1 + x) / 360 for x, _ in self.grid]
        offsets = np.array([int(is_quiet) for _, is_quiet in self.grid], dtype=object)
        if self.problem.rotation is None:  # v is the transition probability at the nodes
            dyads += dyads[size:]
            at_nodes = np.array([_waves(0, 2 * t, size) for t in self.nodes])
            rows = np.array([_waves(0, 2 * t, size) for t in halves]) * (1 - 2 * offsets)[:, None]
        else:  # v is A and C at the nodes by turns
            chosen = [i + size * (i % 2) for i in range(size)]
            dyads += [(i, 2 * size) for i in chosen]
            at_nodes = vectors[chosen]
            turned = sum(pulse.angle for pulse in self.problem.first)
            left = [(self.problem.rotation.angle - turned * (1 + x)) / 360 for x, _ in self.grid]
            rows = self.sign * np.array([_waves(-n * t - aim, 2 * t, size) for t, aim in zip(halves, left)])
        return Program(vectors, dyads, as_matrix(rows) * inverse(as_matrix(at_nodes)), offsets)

    def _infidelity(self, level: arb) -> float:
        if self.problem.rotation is None:
            return min(float(1 - level), 1)
        return float(1 - level * level) if level > 0 else 1

    @property
    def reached(self) -> float:
        return self._infidelity(self.program.level)

    @property
    def unreached(self) -> float:
        return max(self._infidelity(self.program.bound), 0)

    def evidence(self, infidelity: fmpq) -> Json:
        """The dual in whole numbers, for an infidelity below `unreached`."""
        level = arb(1 - infidelity) if self.problem.rotation is None else arb(1 - infidelity).sqrt()
        size = self.count + 1
        spare = (level - self.program.bound) / 2
        bits = (4 * len(self.grid) * size).bit_length() - magnitude(spare) + 1
        waves = as_matrix(np.array([_waves(0, 2 * t, size) for t in self.nodes]))
        diagonals = times(waves.transpose(), self.program.multipliers)
        diagonals[0] += spare
        return {
            "points": [str(x) for x, _ in self.grid],
            "weights": [str(nearest_integer(weight, bits)) for weight in self.program.weights],
            "diagonals": [str(nearest_integer(y, bits)) for y in diagonals],
        }


def _cos(angles: Balls) -> Balls:
    return np.array([[angle.cos_pi() for angle in row] for row in angles])


def _waves(start: fmpq | int, step: fmpq | arb, count: int) -> list[arb]:
    """The cosines of π(start + k step)."""
    waves = [arb(start).cos_pi(), arb(start + step).cos_pi()]
    factor = 2 * arb(step).cos_pi()
    while len(waves) < count:
        waves.append((factor * waves[-1] - waves[-2]).mid())
    return waves[:count]


class ConvexSearch:
    """The programs of all lengths, each solved as far as a question needs, and never below the infidelity `floor`."""

    def __init__(self, problem: GateProblem, floor: float, care: int = 1, hopeless: tuple[int, float] = (0, 0)) -> None:
        """`hopeless` is a length, and an infidelity whose refutation for that length settles all."""
        self.hopeless = hopeless
        self.problem = problem
        self.floor = floor
        self.care = care
        self.bits = bits_for(floor, floor) + GUARD_BITS
        self._cases: dict[tuple[int, int], Case] = {}

    def cases(self, length: int) -> list[Case]:
        """In the order in which the checker wants their evidence."""
        rotation = self.problem.rotation
        signs = [1] if rotation is None else [1, -1]
        if rotation is not None and rotation.is_half_turn and not self.problem.starts_plain:
            signs = [1, 1]  # half a turn of all phases changes the sign, and the same evidence serves
        keys = [(count, sign) for count in self.problem.counts(length) for sign in signs]
        for key in keys:
            if key not in self._cases:
                self._cases[key] = Case(self.problem, *key, POINTS_PER_PULSE * self.care)
        return [self._cases[key] for key in keys]

    def best(self, length: int) -> Case:
        """Always advances the case that may yet do best."""
        progress(f"designing {length} pulses")
        with ctx.workprec(self.bits):
            cases = self.cases(length)
            while True:
                best = min(cases, key=lambda case: case.reached)
                hopeful = min(cases, key=lambda case: (case.unreached, -case.program.bound))
                is_settled = best.reached - hopeful.unreached <= TOLERANCE / self.care**2 * best.reached
                is_refuted = length == self.hopeless[0] and hopeful.unreached > CLEARLY * self.hopeless[1]
                if is_settled or is_refuted or best.reached <= self.floor or hopeful.steps == MAX_STEPS:
                    return best
                hopeful.advance(self.floor)

    def reached(self, length: int) -> float:
        case = self.best(length)
        with ctx.workprec(self.bits):
            return case.reached

    def unreached(self, length: int) -> float:
        self.best(length)
        with ctx.workprec(self.bits):
            return min(case.unreached for case in self.cases(length))

    def evidence(self, length: int, infidelity: fmpq) -> Json:
        with ctx.workprec(self.bits):
            return {"bits": self.bits + 8 * length, "cases": [case.evidence(infidelity) for case in self.cases(length)]}
