"""The enclosed extremes of a shape, and of a table on a rectangle, beside sampling in doubles."""

import numpy as np

from benchmarks.harness import FOLDER, certqsp, grows, python, row, times_as_fast

SHAPE = ("bound", "gaussian.shape", "--area", 180, "--vary", "detuning", "--digits", 6)
SAMPLING = """
import sys
import numpy as np
amplitude, phase = np.loadtxt(sys.argv[1], delimiter=",").T
duration = np.pi / amplitude.sum() * amplitude.max()
x = np.linspace(-3, 3, 1001)
a, b = np.ones_like(x, complex), np.zeros_like(x, complex)
for rate, angle in zip(amplitude / amplitude.max(), np.radians(phase)):
    half = duration * np.hypot(rate, x) / 2
    weight = duration / 2 * np.sinc(half / np.pi)
    c, d = np.cos(half) - 1j * weight * x, -1j * weight * rate * np.exp(1j * angle)
    a, b = c * a - d.conj() * b, d * a + c.conj() * b
print(np.max(abs(b) ** 2))
"""
ON_GRID = """
import sys
import numpy as np
error, detuning = np.meshgrid(*[np.linspace(-0.1, 0.1, 1001)] * 2)
a, b = np.ones_like(error, complex), np.zeros_like(error, complex)
for phase in np.radians([float(word) for word in sys.argv[1:]]):
    half = np.pi * np.hypot(1 + error, detuning) / 2
    weight = np.pi / 2 * np.sinc(half / np.pi)
    c, d = np.cos(half) - 1j * weight * detuning, -1j * weight * (1 + error) * np.exp(1j * phase)
    a, b = c * a - d.conj() * b, d * a + c.conj() * b
print(np.min(abs(b) ** 2))
"""
PHASES = (0, 67.5, 315, 82.5, 60, 277.5, 15, 277.5, 60, 82.5, 315, 67.5, 0)  # an inversion against both errors


def _write_gaussian(count: int) -> None:
    """A Bruker shape, cut off at 1% of its peak, with a slow chirp."""
    t = np.linspace(-1, 1, count)
    slices = "".join(f"{100 * 0.01 ** (s * s):.6e}, {30 * s * s:.6e}\n" for s in t)
    (FOLDER / "gaussian.shape").write_text(f"##NPOINTS= {count}\n##XYPOINTS= (XY..XY)\n{slices}##END=\n")


def shapes() -> None:
    seconds = {}
    for count in (1000, 4000):
        _write_gaussian(count)
        ours = certqsp(*SHAPE, "--on", "-3:3")
        sampled = python(SAMPLING, "gaussian.shape", repeat=3)
        seconds[count] = ours.seconds
        peer = f"NumPy at 1,001 points, {sampled.seconds:.2f} s"
        row(f"a shape of {count:,} slices", f"{ours.seconds:.2f} s", peer, times_as_fast(ours.seconds, sampled.seconds))
    row("the same", "", "itself for 1,000", grows(seconds[1000], seconds[4000]))
    wide = certqsp(*SHAPE, "--on", "-100:100", repeat=1).seconds
    row("the same on −100:100", f"{wide:.2f} s", "itself on −3:3", grows(seconds[4000], wide))


def rectangle() -> None:
    table = " ".join(f"180({phase})" for phase in PHASES)
    ours = certqsp("bound", table, "--amplitude", "10%", "--detuning", "10%")
    sampled = python(ON_GRID, *map(str, PHASES), repeat=3)
    peer = f"NumPy at 1,001 × 1,001 points, {sampled.seconds:.2f} s"
    row("13 pulses on ±10% × ±10%", f"{ours.seconds:.2f} s", peer, times_as_fast(ours.seconds, sampled.seconds))


SECTIONS = [rectangle, shapes]
