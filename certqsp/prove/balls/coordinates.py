"""Coordinates in which the polynomials of a box that may meet some conditions fill a round region.

Printed digits can fix a polynomial to 1e-17 in one direction and leave it free by 1e20 in another, which no
program in doubles can handle. Here the box's radii and the bounds at Chebyshev nodes together define an
ellipsoid. Its axes are found in high precision, and a linear program in those axes is well scaled.
"""

from collections.abc import Sequence

from flint import arb, arb_mat, fmpq, fmpq_mat

from certqsp.algebra.bases import basis_values
from certqsp.algebra.boxes import Balls, dot
from certqsp.algebra.rationals import magnitude
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.prove.question import Question

Equation = tuple[list[fmpq], fmpq]


GUARD_BITS = 192  # a heuristic, as is the room that working_bits adds for the condition of the axes


def unit_vector(k: int, size: int) -> list[fmpq]:
    return [fmpq(1 if j == k else 0) for j in range(size)]


def working_bits(box: Balls) -> int:
    sizes = [magnitude(r) for r in box.radii if r]
    largest = max(0, *sizes, *(magnitude(c) for c in box.centres))
    return GUARD_BITS + 3 * box.degree + 2 * largest + 2 * max(0, -min(sizes))


class Flat:
    """The solutions of some equations in the coefficients that the box leaves free."""

    def __init__(self, box: Balls, equations: Sequence[Equation]) -> None:
        self.box = box
        order = sorted((k for k, r in enumerate(box.radii) if r), key=lambda k: -box.radii[k])
        table = [[*(row[k] for k in order), value - dot(row, box.centres)] for row, value in equations]
        reduced, rank = fmpq_mat(table).rref() if table else (fmpq_mat(0, 0), 0)
        rows = reduced.tolist()[:rank]
        leads = [next(j for j, entry in enumerate(row) if entry) for row in rows]
        self.is_empty = len(order) in leads
        places = [j for j in range(len(order)) if j not in leads]
        self.free = [order[j] for j in places]
        # For each dependent coefficient: its offset from the centre is the constant less a sum over the free offsets.
        self.dependent = {
            order[j]: ([row[i] for i in places], row[-1]) for j, row in zip(leads, rows) if j < len(order)
        }

    def coefficients(self, offsets: Sequence[fmpq]) -> list[fmpq]:
        moves = dict(zip(self.free, offsets)) | {k: c - dot(row, offsets) for k, (row, c) in self.dependent.items()}
        return [centre + moves.get(k, 0) for k, centre in enumerate(self.box.centres)]

    def directions(self) -> fmpq_mat:
        """A column for each free coefficient: what raising it by 1 does to all of them."""
        rows = [
            [-entry for entry in self.dependent[k][0]] if k in self.dependent else [int(k == j) for j in self.free]
            for k in range(len(self.box.centres))
        ]
        return fmpq_mat(rows)

    def leverage(self) -> fmpq:
        """How many of its own radii a dependent coefficient can move when the free ones move by theirs."""
        radii = self.box.radii
        moves = (
            sum(abs(a) * radii[j] for a, j in zip(row, self.free)) / radii[k] for k, (row, _) in self.dependent.items()
        )
        return max([fmpq(len(self.free)), *moves])

    def vanishes(self, row: list[fmpq], value: fmpq) -> bool:
        """Whether an equation holds for all the solutions."""
        if dot(row, self.coefficients([fmpq(0)] * len(self.free))) != value:
            return False
        return not self.free or not any((fmpq_mat([row]) * self.directions()).entries())


class Axes:
    """coefficients = origin + matrix v, where the ellipsoid is the unit ball of v. Uses the working precision."""

    def __init__(self, flat: Flat, question: Question) -> None:
        box = flat.box
        directions = arb_mat(flat.directions())
        bands = [(region, b) for region, b in question.regions if region.is_bounded and b.is_bounded]
        points = [x for region, _ in bands for x in chebyshev_points(region, box.degree + 4)[1:-1]]
        allowed = {x: question.allowed(x).finite_ends for x in points}
        self.nodes = [(x, (ends[1] - ends[0]) / 2) for x, ends in allowed.items() if len(set(ends)) == 2]
        self.varying = [k for k, r in enumerate(box.radii) if r]
        rows = [[e / half for e in basis_values(box.basis, box.degree, arb(x))] for x, half in self.nodes]
        rows += [[arb(1 / box.radii[k] if j == k else 0) for j in range(box.degree + 1)] for k in self.varying]
        aims = [sum(allowed[x], fmpq(0)) / 2 / half for x, half in self.nodes] + [
            box.centres[k] / box.radii[k] for k in self.varying
        ]
        gauges = arb_mat(rows)
        start = column(flat.coefficients([fmpq(0)] * len(flat.free)))
        self.matrix, self.gauges = orthonormal(gauges, directions)
        """The gauges' first rows are the values at the nodes over their half-widths."""
        self.origin = (start + self.matrix * (self.gauges.transpose() * (column(aims) - gauges * start))).mid()


def orthonormal(gauges: arb_mat, directions: arb_mat) -> tuple[arb_mat, arb_mat]:
    """Directions that span the same space, and the gauges' values on them, whose columns are orthonormal."""
    scaled = (gauges * directions).mid()
    matrix = (directions * _inverse_root(scaled.transpose() * scaled)).mid()
    return matrix, (gauges * matrix).mid()


def column(values: Sequence[fmpq | arb | float]) -> arb_mat:
    return arb_mat(len(values), 1, [arb(value) for value in values])


def _inverse_root(gram: arb_mat) -> arb_mat:
    """An upper triangular W with W^T gram W = 1, by Cholesky's method on rows."""
    rows = gram.mid().tolist()
    size = gram.nrows()
    for i in range(size):
        root = abs(rows[i][i]).sqrt()
        rows[i] = [arb(0)] * i + [(entry / root).mid() for entry in rows[i][i:]]
        for j in range(i + 1, size):
            factor = rows[i][j]
            rows[j][j:] = [a - factor * b for a, b in zip(rows[j][j:], rows[i][j:])]
    identity = arb_mat([[int(i == j) for j in range(size)] for i in range(size)])
    return arb_mat(rows).solve(identity, algorithm="approx")
