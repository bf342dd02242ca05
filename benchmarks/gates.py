"""The best X gate with its proof, beside a search over the phases that proves nothing."""

import json

from benchmarks.harness import FailedError, certqsp, python, row, times_as_fast

PATIENCE = 15  # the search is stopped once it has taken so many times as long

SEARCH = """
import numpy as np
from scipy.optimize import least_squares, minimize
halves = np.pi / 2 * (1 + 0.2 * np.cos(np.linspace(0, np.pi, 61)))
cos, sin = np.cos(halves), np.sin(halves)

def residuals(phases):
    a, b = np.ones_like(halves, complex), np.zeros_like(halves, complex)
    for turn in -1j * np.exp(1j * phases):
        a, b = cos * a - sin * turn.conjugate() * b, sin * turn * a + cos * b
    return np.array([a.real, a.imag, b.real])

def errors(phases):
    return np.linalg.norm(residuals(phases), axis=0)

best = 1
for count, start in enumerate(np.random.default_rng(0).uniform(0, 2 * np.pi, (50, 13)), 1):
    fitted = least_squares(lambda phases: residuals(phases).ravel(), start, method="lm", max_nfev=3000).x
    unit = errors(fitted).max()
    within = {"type": "ineq", "fun": lambda v: v[-1] - errors(v[:-1]) / unit}
    levelled = minimize(lambda v: v[-1], np.append(fitted, 1), method="SLSQP", constraints=within).x[:-1]
    best = min(best, unit, errors(levelled).max())
    print(count, best**2, flush=True)
"""


def best_gate() -> None:
    ours = certqsp("pulses", "X", "--amplitude", "20%", "--length", 13, "--json")
    theirs = python(SEARCH, cap=PATIENCE * ours.seconds)
    proved = float(json.loads(ours.output)["infidelity"]["upper"])
    starts, sampled = (theirs.output.splitlines() or ["0 1"])[-1].split()
    if proved > 1.02 * float(sampled):
        raise FailedError(f"the search over phases reached {sampled}, and the design only {proved:.3g}")
    over = "" if theirs.finished else "over "
    row(
        "the best X gate of 13 pulses, for ±20%",
        f"{ours.seconds:.2f} s, infidelity {proved:.3g}",
        f"SciPy from 50 starts, {over}{theirs.seconds:.2f} s, {float(sampled):.3g} after {starts}",
        over + times_as_fast(ours.seconds, theirs.seconds),
    )


SECTIONS = [best_gate]
