"""All the complex roots of a square-free polynomial, by Aberth's method on a secular equation.

With distinct nodes z_j, the roots of f are those of 1 + sum w_j / (x - z_j), where
w_j = f(z_j) / (lead prod (z_j - z_k)). Only the values f(z_j) need high precision. The equation is solved in
hardware floats for the offsets x - z_j, its solutions become the next nodes, and each such round gains up
to 50 bits, however close together the roots are.
"""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from flint import acb, acb_poly, arb, ctx, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.rationals import magnitude

Array = Any
BLOCK = 2**15  # matrix entries handled at a time, to stay in the cache
ISOLATED = 2.0**-34  # an error this small beside the distance to the next root ends the search


def separate(f: fmpz_poly) -> list[tuple[acb, arb]] | None:
    """Each root, approximately, with its distance to the nearest other; None if the floats did not suffice."""
    nodes, bits = _starting_points(f), 64 + f.degree()
    values = [acb(0)] * len(nodes)
    moving = list(range(len(nodes)))
    kind: Any = np.complex128
    with np.errstate(all="ignore"):
        for _ in range(200 + f.degree()):
            bits = _evaluate(f, nodes, values, moving, bits)
            solved = _round(f, nodes, values, kind)
            if solved is None and kind is np.complex128 and np.finfo(np.longdouble).maxexp > 1024:
                kind = np.clongdouble
                solved = _round(f, nodes, values, kind)
            if solved is None:
                return None
            offsets, gaps, errors = solved
            moving = np.flatnonzero(errors > ISOLATED * gaps).tolist()
            if not moving:
                return [(z, _from_float(gap)) for z, gap in zip(nodes, gaps)]
            for i in moving:
                step = acb(_from_float(offsets[i].real), _from_float(offsets[i].imag))
                with ctx.workprec(64 + min(max(0, _size(nodes[i]) - _size(step)), 2**15)):
                    nodes[i] = (nodes[i] + step).mid()
    return None


def _starting_points(f: fmpz_poly) -> list[acb]:
    """Points on ellipses about [-1, 1], sized by the Newton polygon of the Chebyshev coefficients."""
    n = f.degree()
    sizes = [(k, math.log(int(abs(c)))) for k, c in enumerate(chebyshev_series(fmpq_poly(f)).numer()) if c]
    hull = [(0, max(size for _, size in sizes))]
    for k, size in sizes:
        while len(hull) > 1:
            (i, u), (j, v) = hull[-2:]
            if (v - u) * (k - i) > (size - u) * (j - i) + 1e-9:
                break
            hull.pop()
        if k:
            hull.append((k, size))
    points = []
    with ctx.workprec(53):
        for (i, u), (j, v) in pairwise(hull):
            stretch = max((u - v) / (j - i), 1 / n)
            angles = (2 * math.pi * (k + 0.3 + 0.382 * i) / (j - i) for k in range(j - i))
            points += [acb(stretch, angle).cosh().mid() for angle in angles]
    return points


def _evaluate(f: fmpz_poly, nodes: list[acb], values: list[acb], wanted: list[int], bits: int) -> int:
    """Put f at the wanted nodes into `values`, to 55 bits. Returns the precision to start from next time."""
    start, needs = bits, []
    while wanted:
        with ctx.workprec(bits):
            found = acb_poly(f).evaluate([nodes[i] for i in wanted], "iter")
        short = []
        for i, value in zip(wanted, found):
            values[i], accuracy = value, value.rel_accuracy_bits()
            if accuracy < 55 and not value.is_zero():
                short.append(i)
            else:
                needs.append(max(64, bits - accuracy + 55))
        wanted, bits = short, bits + max(128, bits // 4, bits - start)
    return int(sorted(needs)[len(needs) * 7 // 8]) + 56


def _round(f: fmpz_poly, nodes: list[acb], values: list[acb], kind: Any) -> tuple[Array, Array, Array] | None:
    """The offsets to better nodes, the gaps between the nodes, and the sizes of the w_j."""
    n, room = len(nodes), np.finfo(kind).maxexp - 120
    differences = _differences(nodes, kind)
    with ctx.workprec(80):
        mantissas, exponents = _split([value / f[n] for value in values], kind)
    gaps = np.empty(n, dtype=mantissas.real.dtype)
    for rows in _blocks(np.arange(n), n):
        block = differences[rows]
        sizes = np.abs(block)
        sizes[np.arange(len(rows)), rows] = np.inf
        gaps[rows] = sizes.min(axis=1)
        sizes[np.arange(len(rows)), rows] = 1
        fractions, powers = np.frexp(sizes)
        block *= fractions / sizes
        exponents[rows] -= powers.sum(axis=1)
        for start in range(0, n, 512):
            product = mantissas[rows] / block[:, start : start + 512].prod(axis=1)
            power = np.frexp(np.abs(product))[1]
            mantissas[rows], exponents[rows] = _scale(product, -power), exponents[rows] + power
    weights = _scale(mantissas, np.maximum(exponents, -4 * room))
    if not np.isfinite(weights).all() or exponents.max() > room or -np.frexp(gaps)[1].min() > room:
        return None
    return _solve(differences, weights, np.abs(weights) > ISOLATED * gaps), gaps, np.abs(weights)


def _solve(differences: Array, weights: Array, unsettled: Array) -> Array:
    """Aberth steps on F_i(d) = w_i + d (1 + sum over j != i of w_j / (z_i - z_j + d))."""
    n, noise = len(weights), 16 * np.finfo(weights.dtype).eps
    offsets = np.zeros_like(weights)
    for _ in range(60):
        for rows in _blocks(np.flatnonzero(unsettled), n):
            d, diagonal = offsets[rows], (np.arange(len(rows)), rows)
            to_nodes = differences[rows] + d[:, None]
            pull = np.reciprocal(to_nodes)
            push = np.reciprocal(to_nodes - offsets)
            pull[diagonal] = push[diagonal] = 0
            terms = pull * weights
            total = 1 + terms.sum(axis=1)
            value = weights[rows] + d * total
            slope = total - d * np.einsum("ij,ij->i", terms, pull)
            step = 1 / (slope / value + (pull - push).sum(axis=1))
            bulk = np.abs(terms.view(terms.real.dtype)).sum(axis=1)
            moves = np.isfinite(step) & (np.abs(value) > noise * (np.abs(d) * (1 + bulk) + np.abs(weights[rows])))
            offsets[rows] = np.where(moves, d - step, d)
            unsettled[rows] = moves & (np.abs(step) > noise * np.abs(d))
    return offsets


def _differences(nodes: list[acb], kind: Any) -> Array:
    """z_i - z_j with small relative error, and 1 on the diagonal."""
    leading = _to_floats(nodes, kind)
    with ctx.workprec(80):
        rests = [z - acb(_from_float(v.real), _from_float(v.imag)) for z, v in zip(nodes, leading)]
        trailing = _to_floats(rests, kind)
        differences = np.empty((len(nodes), len(nodes)), dtype=kind)
        for rows in _blocks(np.arange(len(nodes)), len(nodes)):
            block = (leading[rows, None] - leading) + (trailing[rows, None] - trailing)
            block[np.arange(len(rows)), rows] = np.inf
            i, j = np.nonzero(np.abs(block) < 2.0**-50 * np.abs(leading))
            block[i, j] = _to_floats([nodes[a] - nodes[b] for a, b in zip(rows[i], j)], kind)
            block[np.arange(len(rows)), rows] = 1
            differences[rows] = block
    return differences


def _blocks(rows: Array, width: int) -> list[Array]:
    count = max(1, BLOCK // width)
    return [rows[start : start + count] for start in range(0, len(rows), count)]


def _size(z: acb) -> int:
    return max(magnitude(z.real), magnitude(z.imag))


def _split(numbers: list[acb], kind: Any) -> tuple[Array, Array]:
    """Mantissas and binary exponents."""
    exponents = [0 if z.is_zero() else _size(z) for z in numbers]
    mantissas = [complex(z * arb((1, -e))) for z, e in zip(numbers, exponents)]
    return np.array(mantissas, dtype=kind), np.array(exponents, dtype=np.int64)


def _to_floats(numbers: list[acb], kind: Any) -> Array:
    if kind is np.complex128:
        return np.array([complex(z) for z in numbers], dtype=kind)
    return _scale(*_split(numbers, kind))


def _scale(numbers: Array, exponents: Array) -> Array:
    powers = np.clip(exponents, -(2**30), 2**30).astype(np.int32)
    return np.ldexp(numbers.real, powers) + 1j * np.ldexp(numbers.imag, powers)


def _from_float(value: Any) -> arb:
    if isinstance(value, float):
        return arb(value)
    mantissa, exponent = np.frexp(value)
    return arb((int(np.ldexp(mantissa, 64)), int(exponent) - 64))
