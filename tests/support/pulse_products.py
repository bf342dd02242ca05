"""Profiles of pulses from matrix exponentials in doubles."""

import numpy as np

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])


def product(pulses, error=0.0, detuning=0.0):
    """Each pulse is its duration, its phase in radians and, if they are not 1 and 0, its Rabi rate and its detuning."""
    u = np.eye(2)
    for pulse in pulses:
        duration, phase, rate, offset = (*pulse, *(1, 0)[len(pulse) - 2 :])
        hamiltonian = (rate * (1 + error) * (X * np.cos(phase) + Y * np.sin(phase)) + (offset + detuning) * Z) / 2
        energies, states = np.linalg.eigh(hamiltonian)
        u = states @ np.diag(np.exp(-1j * duration * energies)) @ states.conj().T @ u
    return u


def profile(pulses, vary, entry, x):
    u = product(pulses, error=x) if vary == "amplitude" else product(pulses, detuning=x)
    if entry == "transition":
        return abs(u[1, 0]) ** 2
    return abs(np.trace(product(pulses).conj().T @ u)) ** 2 / 4
