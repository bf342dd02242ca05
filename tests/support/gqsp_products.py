"""The top left entry of generalised QSP, from plain matrix products."""

import numpy as np

POINTS = np.exp(1j * np.linspace(0.1, 6, 23))


def rotation(theta, phi, lam):
    cos, sin = np.cos(theta), np.sin(theta)
    return np.array([[np.exp(1j * (lam + phi)) * cos, np.exp(1j * phi) * sin], [np.exp(1j * lam) * sin, -cos]])


def top_left(angles, z=POINTS):
    """For an array of shape (3, d + 1), at each of the points."""
    first, *others = (rotation(*column) for column in np.transpose(angles))
    column = np.outer(first[:, 0], np.ones(len(z)))
    for matrix in others:
        column = matrix @ np.array([z * column[0], column[1]])
    return column[0]


def random_angles(count, seed=0):
    return np.random.default_rng(seed).uniform(-3, 3, (3, count))
