"""The inverse nonlinear Fourier transform on SU(2), in doubles or in balls (Ni, Sarkar, Ying and Lin, 2025).

The transform of F_0, ..., F_n is the product, with k = 0 on the left, of the matrices

    [[1, F_k z^k], [-conj(F_k) z^-k, 1]] / sqrt(1 + |F_k|^2).

Its right column is (b, a): two polynomials in z of degree at most n, with |a|^2 + |b|^2 = 1 on the unit circle and
a(0) > 0. Polynomials are arrays of ascending coefficients, real or complex.
"""

from math import hypot
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly

from certqsp.numerics.balls import Balls, mirrored, terms
from certqsp.numerics.fourier import Coefficients, fast_length, transforms_for

SHORT_BLOCK = 128  # a heuristic: up to this many layers, stripping them one by one beats the FFT


class _Layers(NamedTuple):
    """A run of F_k, and the right column of their product."""

    sequence: Coefficients
    b: Coefficients
    a: Coefficients


def inverse_transform(b: Coefficients, a: Coefficients) -> Coefficients:
    """F_0, ..., F_(m-1), from the first m coefficients of b and of a. It is stable if a has no root in the disc."""
    kind = np.result_type(a, b)
    return _strip(b.astype(kind), a.astype(kind)).sequence


def _strip(b: Coefficients, a: Coefficients) -> _Layers:
    """Divide and conquer: find the first half of the layers, divide them out, and find the second half."""
    count = len(b)
    if count <= SHORT_BLOCK:
        return _strip_one_by_one(b, a)
    half = count // 2
    first = _strip(b[:half], a[:half])

    # On the circle, a reversed and conjugated polynomial is z^half times the conjugate.
    size = fast_length(count)
    forward, backward = transforms_for(b)
    first_b = forward(first.b, size)
    first_a = forward(first.a, size)
    mirror_b = forward(np.append(0, first.b[::-1].conj()), size)
    mirror_a = forward(np.append(0, first.a[::-1].conj()), size)

    # What wraps around in these cyclic products lands below the power `half`.
    whole_b = forward(b, size)
    whole_a = forward(a, size)
    rest_b = backward(first_a * whole_b - first_b * whole_a, size)[half:count]
    rest_a = backward(mirror_b * whole_b + mirror_a * whole_a, size)[half:count]
    second = _strip(rest_b, rest_a)

    second_b = forward(second.b, size)
    second_a = forward(second.a, size)
    return _Layers(
        np.concatenate([first.sequence, second.sequence]),
        backward(mirror_a * second_b + first_b * second_a, size)[:count],
        backward(first_a * second_a - mirror_b * second_b, size)[:count],
    )


def _strip_one_by_one(b: Coefficients, a: Coefficients) -> _Layers:
    """Each layer is the rotation that clears b(0), followed by a division of b by z.

    The same steps act on the column (1, 0), placed further along the two rows, and turn it into the layers' product.
    """
    count = len(b)
    rows = np.zeros((2, 3 * count + 1), dtype=b.dtype)
    rows[0, :count] = b
    rows[1, :count] = a
    rows[0, 2 * count] = 1
    sequence = []
    rotation = np.empty((2, 2), dtype=b.dtype)
    for _ in range(count):
        ratio = rows.item(0, 0) / rows.item(1, 0)
        sequence.append(ratio)
        cosine = 1 / hypot(1, abs(ratio))
        rotation[0, 0] = rotation[1, 1] = cosine
        rotation[0, 1] = -cosine * ratio
        rotation[1, 0] = cosine * ratio.conjugate()
        rows = rotation.dot(rows).ravel()[1:-1].reshape(2, -1)  # drops the first of b and the last of a
    return _Layers(np.array(sequence), rows[1, :count:-1].conj(), rows[0, count : 2 * count])


def precise_inverse_transform(b: Balls, a: Balls) -> Balls:
    """As `inverse_transform`, at the working precision."""
    return _strip_balls(b, a)[0]


def _strip_balls(b: Balls, a: Balls) -> tuple[Balls, Balls, Balls]:
    """As `_strip`. The product is not normalised, since only ratios count."""
    count = len(b)
    if count == 1:
        ratio = (b[0] / a[0]).mid()
        return [ratio], [ratio], [acb(1)]
    half = count // 2
    first, *column = _strip_balls(b[:half], a[:half])
    first_b, first_a = map(acb_poly, column)
    mirror_b, mirror_a = (acb_poly([acb(0), *mirrored(p)]) for p in column)
    whole_b, whole_a = acb_poly(b), acb_poly(a)
    rest_b = terms(first_a * whole_b - first_b * whole_a, half, count - half)
    rest_a = terms(mirror_b * whole_b + mirror_a * whole_a, half, count - half)
    second, *column = _strip_balls(rest_b, rest_a)
    second_b, second_a = map(acb_poly, column)
    return (
        first + second,
        terms(mirror_a * second_b + first_b * second_a, 0, count),
        terms(first_a * second_a - mirror_b * second_b, 0, count),
    )
