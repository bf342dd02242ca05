"""Branch and bound for the least value of a polynomial in two variables, on the checker's Bernstein cells."""

from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from certqsp.checker.pulses.rectangles import Cell, halves

MOST_SUMS = 5 * 10**7  # for one side of a claim: the checker's budget allows some more than twice as many

Corner = tuple[fmpq, fmpq]  # each from 0 to 1


class _Piece(NamedTuple):
    least: int
    """Its least coefficient, or the floor if that is greater."""
    best: int
    """Its least value at a corner."""
    path: str
    """From the whole: 0 for each lower half, and 1 for each upper one."""
    cell: Cell
    start: Corner
    stop: Corner


class Subdivision:
    """The least value is between `lower` and about `upper`, which is taken at `corner`.

    Nothing is asked below the floor. Where a whole curve reaches it, the search so follows one cell down, not all.
    """

    def __init__(self, whole: Cell, floor: int) -> None:
        self._floor = floor
        self.upper = whole[0][0]
        self.corner = (fmpq(0), fmpq(0))
        self._sums = 0
        self._ways: dict[str, str] = {}
        self._open: list[_Piece] = []
        self._add("", whole, self.corner, (fmpq(1), fmpq(1)))

    @property
    def lower(self) -> int:
        return self._open[0].least

    @property
    def is_spent(self) -> bool:
        return self._sums > MOST_SUMS

    def _add(self, path: str, cell: Cell, start: Corner, stop: Corner) -> None:
        for i, s in ((0, start[0]), (-1, stop[0])):
            for j, t in ((0, start[1]), (-1, stop[1])):
                if cell[i][j] < self.upper:
                    self.upper, self.corner = cell[i][j], (s, t)
        least = min(map(min, cell))
        best = min(cell[i][j] for i in (0, -1) for j in (0, -1))
        if least <= max(self.upper, self._floor):  # no other is ever halved
            heappush(self._open, _Piece(max(least, self._floor), best, path, cell, start, stop))

    def refine(self) -> None:
        """Halve the cell with the least coefficient."""
        _, _, path, cell, start, stop = heappop(self._open)
        way = self._ways[path] = _way(cell, len(path))
        m, n = len(cell), len(cell[0])
        self._sums += m * n * ((m if way == "a" else n) // 2 + 4) + 1000
        s, t = (start[0] + stop[0]) / 2, (start[1] + stop[1]) / 2
        lower, upper = halves(cell, way)
        self._add(path + "0", lower, start, (s, stop[1]) if way == "a" else (stop[0], t))
        self._add(path + "1", upper, (s, start[1]) if way == "a" else (start[0], t), stop)

    def tree(self) -> str:
        letters, waiting = [], [""]
        while waiting:
            path = waiting.pop()
            letters.append(self._ways.get(path, "."))
            waiting += [path + "1", path + "0"] if path in self._ways else []
        return "".join(letters)


def _way(cell: Cell, depth: int) -> str:
    """That in which the coefficients curve most at the least one: it is below the polynomial by about so much."""
    least = min(map(min, cell))
    i = next(i for i, row in enumerate(cell) if least in row)
    j = cell[i].index(least)
    m, n = len(cell) - 1, len(cell[0]) - 1
    in_amplitude = i * (m - i) * n * (cell[i - 1][j] + cell[i + 1][j] - 2 * least) if 0 < i < m else -1
    in_detuning = j * (n - j) * m * (cell[i][j - 1] + cell[i][j + 1] - 2 * least) if 0 < j < n else -1
    if max(in_amplitude, in_detuning) < 0:  # it is at a corner
        return "a" if depth % 2 else "d"
    return "a" if in_amplitude >= in_detuning else "d"
