"""Responses from plain matrix products."""

import functools
import math

import numpy as np


def unitary(phases, convention, theta):
    """Plain 2 by 2 products, from the definitions."""
    a, s = math.cos(theta / 2), math.sin(theta / 2)
    if convention == "pulse":
        factors = [np.array([[a, -1j * s * np.exp(-1j * p)], [-1j * s * np.exp(1j * p), a]]) for p in phases[::-1]]
    else:
        signal = {"wx": [[a, 1j * s], [1j * s, a]], "reflection": [[a, s], [s, -a]], "sarkar-yoder": [[a, -s], [s, a]]}
        angles = [-p / 2 for p in phases[::-1]] if convention == "sarkar-yoder" else phases
        factors = [m for p in angles for m in (np.array(signal[convention]), np.diag(np.exp([1j * p, -1j * p])))][1:]
    return functools.reduce(np.matmul, factors)


def entry_at(phases, convention, entry, x):
    u = unitary(phases, convention, 2 * math.asin(math.sqrt(x)) if entry == "transition" else 2 * math.acos(x))
    return {"transition": abs(u[1, 0]) ** 2, "real": u[0, 0].real, "imag": u[0, 0].imag, "survival": abs(u[0, 0]) ** 2}[
        entry
    ]
