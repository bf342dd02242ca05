"""Encodings and proofs for the tests of circuits, and what their blocks should be, from plain linear algebra."""

import os
from functools import cache

import numpy as np
import pytest

import certqsp
from support.matrix_products import entry_at


def library(name):
    return __import__(name) if os.environ.get("CERTQSP_REQUIRE_TOOLS") else pytest.importorskip(name)


def random_unitary(size, seed=0):
    generator = np.random.default_rng(seed)
    return np.linalg.qr(generator.normal(size=(size, size)) + 1j * generator.normal(size=(size, size)))[0]


def block(matrix, zeros):
    """The qubits are counted from the most significant."""
    qubits = len(matrix).bit_length() - 1
    index = tuple(0 if qubit in zeros else slice(None) for qubit in range(qubits))
    size = 2 ** (qubits - len(zeros))
    return matrix.reshape([2] * 2 * qubits)[index + index].reshape(size, size)


def hermitian_encoding(is_own_inverse):
    """On two qubits, of which the first is the ancilla."""
    basis = random_unitary(2, seed=3)
    x = np.array([0.8, -0.35])
    a, b = (basis @ np.diag(values) @ basis.conj().T for values in (x, np.sqrt(1 - x**2)))
    reflection = np.block([[a, b], [b, -a]])
    twist = np.block([[np.eye(2), np.zeros((2, 2))], [np.zeros((2, 2)), random_unitary(2, seed=4)]])
    return reflection if is_own_inverse else twist @ reflection


def of_eigenvalues(f, matrix):
    values, vectors = np.linalg.eig(matrix)
    return vectors @ np.diag(f(values)) @ np.linalg.inv(vectors)


def of_singular_values(f, matrix, is_odd):
    left, values, right = np.linalg.svd(matrix)
    return (left if is_odd else right.conj().T) @ np.diag([f(x) for x in values]) @ right


@cache
def any_phases(convention, entry, count):
    """A proof about phases without any symmetry, and their response by matrix products."""
    phases = np.random.default_rng(count).uniform(-3, 3, count)
    proof = certqsp.response(phases, convention=convention, entry=entry, digits=6)
    return proof, lambda x: entry_at(phases, convention, entry, x)


def is_near(ours, theirs, error=1e-11):
    return np.abs(ours - theirs).max() < error
