"""Interpolation by the first barycentric formula, which is backward stable at any nodes (Higham, 2004).

Long products are kept as a mantissa and an exponent, so that none overflows.
"""

from collections.abc import Iterator

import numpy as np

from certqsp.numerics.peaks import Array, Indices

# Heuristics.
BLOCK = 2**16  # differences that are held at once, so that they stay in the cache
FACTORS = 8  # that are multiplied before an exponent is split off
LARGEST_EXPONENT = 600  # a value beyond 2 to this power is cut off


class Nodes:
    """Distinct nodes, at most 8,000 of them."""

    def __init__(self, nodes: Array) -> None:
        self.nodes = nodes
        mantissas = np.empty(len(nodes))
        exponents = np.empty(len(nodes), dtype=np.intp)
        for block, differences in self._differences(nodes):
            differences[differences == 0] = 1
            mantissas[block], exponents[block] = _products(differences)
        self._exponent = int(exponents.min()) if len(nodes) else 0
        self.weights = np.ldexp(1 / mantissas, self._exponent - exponents)
        """Those of the divided difference, times a power of 2."""

    def _differences(self, points: Array) -> Iterator[tuple[slice, Array]]:
        """A row for each point of a block, padded with ones to a multiple of FACTORS."""
        count = len(self.nodes)
        width = (count // FACTORS + 1) * FACTORS
        height = BLOCK // width + 1
        for start in range(0, len(points), height):
            block = slice(start, start + height)
            differences = np.empty((len(points[block]), width))
            differences[:, count:] = 1
            np.subtract(points[block, None], self.nodes, out=differences[:, :count])
            yield block, differences

    def interpolate(self, values: Array, points: Array) -> Array:
        """At the points, the polynomial of least degree that has these values at the nodes."""
        found = np.zeros(len(points))
        if not len(self.nodes):
            return found
        shares = self.weights * values
        with np.errstate(all="ignore"):
            for block, differences in self._differences(points):
                mantissas, exponents = _products(differences)
                sums = np.reciprocal(differences, out=differences)[:, : len(shares)] @ shares
                found[block] = np.ldexp(mantissas * sums, np.minimum(exponents - self._exponent, LARGEST_EXPONENT))
        places = np.minimum(np.searchsorted(self.nodes, points), len(self.nodes) - 1)
        return np.where(self.nodes[places] == points, values[places], found)


def _products(rows: Array) -> tuple[Array, Indices]:
    mantissas, exponents = np.frexp(rows.reshape(len(rows), FACTORS, -1).prod(axis=1))
    mantissa, exponent = np.frexp(mantissas.prod(axis=1))
    return mantissa, exponents.sum(axis=1) + exponent
