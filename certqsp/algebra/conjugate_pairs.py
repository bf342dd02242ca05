"""The roots of a real polynomial that has no real one, found as conjugate pairs.

This is the method of `aberth`, with two changes. Only the upper root of each pair has a node. And a step fits a real
quadratic, not a linear factor, so that it goes straight to a pair that is nearly a double root. The polynomial is a
Chebyshev series, whose values near [-1, 1] take no more precision at a higher degree.

A node z = a + ih has its own coordinate u = (x - a)/h, in which it is at i. So the range of doubles does not limit
how near the real line it can be.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import acb, arb, ctx, fmpz_poly
from numpy.typing import NDArray

from certqsp.algebra.aberth import FACTORS, NOISE, Complexes, Integers, blocks, normalise, rings, scale, split
from certqsp.algebra.roots import Root

Reals: TypeAlias = NDArray[np.float64]

# All of these are heuristics. A search that they cut short falls back on `aberth`.
MAX_STEPS = 40  # in one round
MAX_IDLE_ROUNDS = 4  # that gain nothing
SUSPECTS = 3  # of each kind, the nodes below which a round looks for a negative value
GAIN = 44  # the bits that a round may gain, and by which the next values then cancel
VALUE_BITS = 40  # of each value, by its ball, which is some ten bits too wide
SETTLED = -44  # log2 of an error, over the distance to the next pair, that does not disturb the others
CONVERGED = 2.0**-24  # a step this small, beside the whole move, leaves only noise
FLATTEST = 2.0**-24  # the least part of its height that a node keeps in a round: its square is noise
WILD = 3  # a quadratic's step is trusted up to this many times Newton's
FARTHEST = 2.0**200  # a node stays this near the origin,
NEAREST = 2.0**-960  # and this far from any other, for the range of doubles
MAX_WEIGHT_EXPONENT = 300
SLACK = 40  # the bits by which a rounded leading coefficient may fall short of the precision
LIMB = 64  # bits; a precision is a whole number of these
LEAST_ROUNDS = 50  # that are allowed; a high degree and long coefficients allow tight clusters, and get more
BITS_PER_ROUND = 16  # of the coefficients, for each further round
LIMBS_PER_RAISE = 8  # a precision that was too low goes up by one limb in so many
CLEAR_OF_NOISE = 16  # a move counts only if it is this many times its error


class StalledError(Exception):
    """The roots are not all in pairs, or are beyond this method."""


class NegativeError(Exception):
    """The polynomial is negative at a real point."""

    def __init__(self, point: arb) -> None:
        self.point = point


class PairedRoots(NamedTuple):
    """For each node that moves, in its own coordinate."""

    offsets: Complexes
    errors: Reals
    looks_real: NDArray[np.bool_]


class Pairs:
    """Approximations to the roots of a Chebyshev series of even degree that is positive on the real line."""

    def __init__(self, series: fmpz_poly) -> None:
        self.series = series
        self.rounded: dict[int, _Rounded] = {}  # by precision
        start = _starting_points(series)
        self.nodes = [acb(z) for z in start.tolist()]
        self.leading = start  # the nodes, each as a sum of two doubles
        self.trailing = np.zeros_like(start)
        self.log_heights = np.log2(start.imag)
        self.log_errors = np.full(len(start), np.inf)
        self.log_spacings = np.zeros(len(start))  # of the distance to the nearest other node
        self.precisions = [2 * LIMB] * len(start)

    def log_gaps(self) -> Reals:
        return np.minimum(self.log_heights + 1, self.log_spacings)

    def roots(self) -> list[Root]:
        found = [Root(z, arb((1, math.floor(gap)))) for z, gap in zip(self.nodes, self.log_gaps())]
        return [found[i] for i in np.argsort(self.leading.real)]

    def log_values(self, points: Reals) -> Reals:
        """About log2 f at these real points, and then below each node."""
        rows = np.arange(len(self.nodes))
        distances = np.abs(np.concatenate([points, self.leading.real])[:, None] - self.leading)
        logarithms = np.log2(np.maximum(distances, NEAREST))
        logarithms[len(points) + rows, rows] = self.log_heights
        return 2 * logarithms.sum(axis=1) + self.series.leading_coefficient().bit_length() + self.series.degree() - 2

    def move_to(self, series: fmpz_poly) -> None:
        """Go on with a series whose roots are near the present ones."""
        self.series = series
        self.rounded = {}
        self.log_errors[:] = np.inf

    def locate(self) -> None:
        """Improve the roots until each is known to be off the real line."""
        self._improve(lambda: self.log_heights)

    def separate(self, bits: int) -> None:
        """Until each is known to so many bits beside its gap."""
        self._improve(lambda: self.log_gaps() - bits)

    def sharpen(self, bits: int) -> None:
        """Until each is known to so many bits beside its distance from the next pair."""
        self._improve(lambda: np.minimum(self.log_heights, self.log_spacings - bits))

    def _improve(self, log_goals: Callable[[], Reals]) -> None:
        least = math.inf
        idle = 0
        max_rounds = LEAST_ROUNDS + self.series.degree() // 4 + self.series.height_bits() // BITS_PER_ROUND
        for _ in range(max_rounds):
            wanted = self.log_errors > log_goals()
            if not wanted.any():
                return
            with np.errstate(all="ignore"):
                self._round(np.flatnonzero(wanted | (self.log_errors > self.log_spacings + SETTLED)))
            total = (self.log_errors + self.log_gaps()).sum()  # about the errors of the quadratic factors
            idle = 0 if total < least - 1 else idle + 1
            least = min(least, total)
            if idle > MAX_IDLE_ROUNDS:
                break
        raise StalledError

    def _round(self, moving: Integers) -> None:
        """Evaluate at these nodes, and move them to the roots of the secular equation. The others count as roots."""
        differences = self._differences(moving)
        heights = [self.nodes[i].imag for i in moving]
        weights = self._weights(moving, differences, heights)
        solution = _solve(differences, moving, weights, np.exp2(self.log_heights[moving]))
        self.log_errors[moving] = np.log2(solution.errors) + self.log_heights[moving]
        if np.abs(weights).max() > 2.0 ** (MAX_WEIGHT_EXPONENT - 2):  # cut down to size, so the equation was another
            self.log_errors[moving] = np.maximum(self.log_errors[moving], 0)
        self.log_heights[moving] += np.log2(1 + solution.offsets.imag)
        if not np.isfinite(self.log_errors[moving] + self.log_heights[moving]).all():
            raise StalledError
        for i, height, offset in zip(moving.tolist(), heights, solution.offsets.tolist()):
            size = math.log2(1 + abs(self.leading[i]))
            with ctx.workprec(LIMB + max(LIMB, int(size - self.log_errors[i]))):
                z = self.nodes[i] = (self.nodes[i] + acb(offset) * height).mid()
                self.leading[i] = leading = complex(z)
                self.trailing[i] = complex(z - leading)
        self._measure_spacings(moving)
        heights_in_doubt = self.log_heights[moving] < self.log_errors[moving]
        suspects = [*moving[solution.looks_real][:SUSPECTS], *moving[heights_in_doubt][-SUSPECTS:]]
        for i in set(suspects):
            self._require_positive(i)

    def _differences(self, rows: Integers) -> Complexes:
        """From these nodes to all the nodes and then to their conjugates; 1 for a node's own pair."""
        differences = self.leading[rows, None] - _with_conjugates(self.leading)
        differences += self.trailing[rows, None]
        differences -= _with_conjugates(self.trailing)
        count = len(self.nodes)
        cancelled = np.abs(differences) < NOISE * np.abs(self.leading[rows, None])  # beyond a sum of two doubles
        _set_own(cancelled, rows, False)
        with ctx.workprec(LIMB):
            for row, j in np.argwhere(cancelled).tolist():
                other = self.nodes[j] if j < count else self.nodes[j - count].conjugate(exact=True)
                differences[row, j] = complex(self.nodes[rows[row]] - other)
        _set_own(differences, rows, 1)
        return differences

    def _measure_spacings(self, moved: Integers) -> None:
        distances = np.abs(self._differences(moved)[:, : len(self.nodes)])
        farthest = distances.max()
        distances[np.arange(len(moved)), moved] = np.inf
        if not NEAREST < distances.min() <= farthest < FARTHEST:
            raise StalledError
        self.log_spacings = np.minimum(self.log_spacings, np.log2(distances.min(axis=0)))
        self.log_spacings[moved] = np.log2(distances.min(axis=1))

    def _weights(self, moving: Integers, differences: Complexes, heights: list[arb]) -> Complexes:
        """The residues of f / (the product over all the nodes), in each node's own coordinate."""
        values = self._values(moving.tolist())
        with ctx.workprec(2 * LIMB):
            lead = acb(0, self.series.leading_coefficient() << self.series.degree())
            mantissas, exponents = split([value / (lead * height * height) for value, height in zip(values, heights)])
        products, powers = _products(differences)
        return scale(mantissas / products, np.minimum(exponents - powers, MAX_WEIGHT_EXPONENT))

    def _values(self, wanted: list[int]) -> list[acb]:
        """f at these nodes, to VALUE_BITS."""
        values = []
        for i in wanted:
            bits = self.precisions[i]
            while True:
                value = self._value(self.nodes[i], bits)
                accuracy = value.rel_accuracy_bits()
                # A value that cancels far beyond the node's last move is at a root, where any small value will do.
                if accuracy >= VALUE_BITS or bits > self.precisions[i] + 2 * self.series.height_bits() + 4 * LIMB:
                    break
                bits += LIMB * (1 + bits // (LIMBS_PER_RAISE * LIMB))
            cancelled = bits - min(max(accuracy, VALUE_BITS), bits)
            self.precisions[i] = LIMB * math.ceil((cancelled + GAIN + VALUE_BITS) / LIMB)
            values.append(value)
        return values

    def _value(self, x: acb, bits: int) -> acb:
        if bits not in self.rounded:
            self.rounded[bits] = _Rounded(self.series, bits)
        return self.rounded[bits](x)

    def _require_positive(self, i: int) -> None:
        centre = self.nodes[i].real
        value = self._value(acb(centre), self.precisions[i]).real
        if value < 0 and value.rel_accuracy_bits() > VALUE_BITS // 2:
            raise NegativeError(centre)


class _Rounded:
    """A Chebyshev series at a precision. With x = (w + 1/w)/2, it is the mean of a polynomial's values at w and 1/w."""

    def __init__(self, series: fmpz_poly, bits: int) -> None:
        lead = series.leading_coefficient().bit_length()
        dropped = max(0, min(series.height_bits() - bits, lead - bits + SLACK))
        self.polynomial = fmpz_poly([c >> dropped for c in series.coeffs()])
        self.half_unit = arb((1, dropped - 1))
        self.bits = bits
        self.is_exact = dropped == 0

    def __call__(self, x: acb) -> acb:
        with ctx.workprec(self.bits):
            radical = ((x - 1) * (x + 1)).mid().sqrt()
            w = x + radical
            inverse = x - radical
            total = self.polynomial(w) + self.polynomial(inverse)
            if self.is_exact:
                return total * self.half_unit
            # What the rounding of the coefficients leaves out is about the greatest power of w or of its inverse.
            size = max(abs(complex(w)), abs(complex(inverse)))
            doubt = arb(0, (1, math.ceil(self.polynomial.degree() * math.log2(size)) + 2))
            return (total + acb(doubt, doubt)) * self.half_unit


def _starting_points(series: fmpz_poly) -> Complexes:
    """Every other point of the rings about [-1, 1], spread over their upper halves."""
    points = []
    for first, last, stretch in rings(series):
        if stretch > math.log(FARTHEST) - 1:
            raise StalledError
        phase = 2 * ((0.3 + 0.382 * first) % 1) + 0.001  # keeps the rings out of step, and off the real line
        turns = [(k - first + phase) / (last - first) % 1 for k in range(first, last) if k % 2 == 0]
        points += [complex(stretch, math.pi * turn) for turn in turns]
    return np.cosh(np.array(points))


def _with_conjugates(numbers: Complexes) -> Complexes:
    return np.concatenate([numbers, numbers.conj()])


def _set_own(matrix: Complexes | NDArray[np.bool_], nodes: Integers, value: float) -> None:
    """In the row of each node, the entries for that node and for its conjugate."""
    rows = np.arange(len(nodes))
    matrix[rows, nodes] = value
    matrix[rows, nodes + matrix.shape[1] // 2] = value


def _products(matrix: Complexes) -> tuple[Complexes, Integers]:
    """The product of each row, as a mantissa and a binary exponent."""
    matrix, powers = normalise(matrix)
    exponents = powers.sum(axis=1)
    while matrix.shape[1] > 1:
        matrix, powers = normalise(np.multiply.reduceat(matrix, np.arange(0, matrix.shape[1], FACTORS), axis=1))
        exponents += powers.sum(axis=1)
    return matrix[:, 0], exponents


def _solve(differences: Complexes, moving: Integers, weights: Complexes, heights: Reals) -> PairedRoots:
    """Steps on G(u) = (u² + 1) R + w (u + i) + w̄ (u - i), where R is 1 plus the secular terms of the other pairs.

    The unknown is the offset d = u - i.
    """
    count = len(moving)
    if count < differences.shape[1] // 2:  # a node that stays has no term, and no pull on the others
        differences = differences[:, np.concatenate([moving, moving + differences.shape[1] // 2])]
    residues = _with_conjugates(weights * heights)
    sizes = np.abs(residues)
    offsets: Complexes = np.zeros(count, dtype=np.complex128)
    errors = np.zeros(count)
    looks_real = np.zeros(count, dtype=bool)
    unsettled = np.ones(count, dtype=bool)
    for _ in range(MAX_STEPS):
        for rows in blocks(np.flatnonzero(unsettled), 2 * count):
            d = offsets[rows]
            h = heights[rows]
            w = weights[rows]
            from_nodes = differences[rows] + (d * h)[:, None]
            pushes = np.reciprocal(from_nodes - _with_conjugates(heights * offsets))
            pulls = np.reciprocal(from_nodes, out=from_nodes)
            _set_own(pushes, rows, 0)
            _set_own(pulls, rows, 0)
            total = 1 + pulls @ residues
            bulk = 1 + np.abs(pulls) @ sizes
            repulsion = pulls.sum(axis=1) - pushes.sum(axis=1)
            own = d * (d + 2j)
            value = own * total + w * (d + 2j) + w.conj() * d
            slope = 2 * (d + 1j) * total + 2 * w.real - (pulls * (own * h)[:, None] * pulls) @ residues
            noise = NOISE * (np.abs(own) * bulk + np.abs(w) * (2 + 2 * np.abs(d)))
            step, is_real = _step(value / (slope + value * h * repulsion), 1 + d.imag)
            moves = np.isfinite(step) & (np.abs(value) > noise)
            offsets[rows] = np.where(moves, d + step, d)
            looks_real[rows] = moves & is_real
            unsettled[rows] = moves & (np.abs(step) > CONVERGED * np.abs(d))
            # A short step is no sign of a root if another node, or the real line, held it back.
            has_arrived = moves & ~unsettled[rows] & ~is_real & (np.abs(value) < 2 * np.abs(step * slope))
            errors[rows] = 2 * np.where(has_arrived, noise, np.maximum(noise, np.abs(value))) / np.abs(slope)
        if not unsettled.any():
            break
    # An error as large as the move means that R was mere noise, and then the root could be anywhere.
    errors = np.where(CLEAR_OF_NOISE * errors > np.abs(offsets), np.maximum(errors, 2), errors)
    return PairedRoots(offsets, np.maximum(errors, NEAREST * NOISE), looks_real)


def _step(newton: Complexes, height: Reals) -> tuple[Complexes, NDArray[np.bool_]]:
    """The move to the upper root of the real quadratic q that has q/q' = `newton` at a point of this height.

    If the roots of q are real, the move is to above their midpoint, by half their distance. The second array says so.
    """
    across = -height * newton.real / (height - newton.imag)
    growth = -2 * height * newton.imag - 2 * across * newton.real - across * across  # of the square of the height
    square = height * height + growth
    new_height = np.sqrt(np.abs(square))
    up = np.where(square > 0, growth / (new_height + height), new_height - height)
    step = across + 1j * up
    # Where the quadratic is ill-determined, Aberth's own step serves, reflected into the upper half-plane.
    plain = -newton / (1 - newton / (2j * height))
    plain = np.where(height + plain.imag > 0, plain, plain.conj() - 2j * height)
    is_wild = ~(np.abs(step) <= WILD * np.abs(newton))
    step = np.where(is_wild, plain, step)
    step.imag = np.maximum(step.imag, FLATTEST - height)
    return step, (square < 0) | is_wild
