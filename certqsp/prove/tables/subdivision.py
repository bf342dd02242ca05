"""Branch and bound for the least value of a polynomial in two variables, on the checker's Bernstein cells."""

from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from certqsp.checker.pulses.rectangles import Cell, halves

MOST_SUMS = 5 * 10**7  # for one side of a claim: the checker's budget allows some more than twice as many

Corner = tuple[fmpq, fmpq]  # each from 0 to 1


class _Piece(NamedTuple):
    least: int
    path: str
    """From the whole: 0 for each lower half, and 1 for each upper one."""
    cell: Cell
    start: Corner
    stop: Corner


class Subdivision:
    """The least value is between `lower` and about `upper`, which is taken at `corner`."""

    def __init__(self, whole: Cell) -> None:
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
        if least <= self.upper:  # no other is ever halved
            heappush(self._open, _Piece(least, path, cell, start, stop))

    def refine(self) -> None:
        """Halve the cell with the least coefficient."""
        least, path, cell, start, stop = heappop(self._open)
        way = self._ways[path] = _way(cell, least)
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


def _way(cell: Cell, least: int) -> str:
    """That in which the coefficients curve most at the least one: it is below the polynomial by about so much."""
    i = next(i for i, row in enumerate(cell) if least in row)
    j = cell[i].index(least)
    m, n = len(cell) - 1, len(cell[0]) - 1
    in_amplitude = i * (m - i) * n * (cell[i - 1][j] + cell[i + 1][j] - 2 * least) if 0 < i < m else -1
    in_detuning = j * (n - j) * m * (cell[i][j - 1] + cell[i][j + 1] - 2 * least) if 0 < j < n else -1
    return "a" if in_amplitude >= in_detuning else "d"
