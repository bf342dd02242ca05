"""The enclosed extremes of a shaped pulse, beside sampling it in doubles, which proves nothing."""

import numpy as np

from benchmarks.harness import FOLDER, certqsp, grows, python, row, times_as_fast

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


def _write_gaussian(count: int) -> None:
    """A Bruker shape, cut off at 1% of its peak, with a slow chirp."""
    t = np.linspace(-1, 1, count)
    slices = "".join(f"{100 * 0.01 ** (s * s):.6e}, {30 * s * s:.6e}\n" for s in t)
    (FOLDER / "gaussian.shape").write_text(f"##NPOINTS= {count}\n##XYPOINTS= (XY..XY)\n{slices}##END=\n")


def shapes() -> None:
    seconds = {}
    for count in (1000, 4000):
        _write_gaussian(count)
        ours = certqsp("bound", "gaussian.shape", "--area", 180, "--vary", "detuning", "--on", "-3:3", "--digits", 6)
        sampled = python(SAMPLING, "gaussian.shape", repeat=3)
        seconds[count] = ours.seconds
        peer = f"NumPy at 1,001 points, {sampled.seconds:.2f} s"
        row(f"a shape of {count:,} slices", f"{ours.seconds:.2f} s", peer, times_as_fast(ours.seconds, sampled.seconds))
    row("the same", "", "itself for 1,000", grows(seconds[1000], seconds[4000]))


SECTIONS = [shapes]
