"""Proved phases beside the unproved ones of nlft-qsp and qsppack, and claims about long lists."""

import json
from importlib.util import find_spec

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from benchmarks.harness import FOLDER, MissingError, Run, certqsp, grows, python, row, times_as_fast

DEGREES = (10_000, 100_000)
TAIL = 12  # times the cube root of the degree: past the frequency by this much, Bessel's functions are below 1e-18
READING = ("--convention", "qsppack", "--basis", "chebyshev")

PEER = """
import sys, time
import numpy as np
import {module}
c = np.load(sys.argv[1])
start = time.perf_counter()
{call}
print(time.perf_counter() - start)
"""
# qsppack's grid is 8 to 16 times the degree; at degree 10,000, half of that leaves an error of 1e-7.
PEERS = {
    "nlft-qsp": ("nlft_qsp", "nlft_qsp.ChebyshevQSPPhaseFactors.solve(c.tolist())"),
    "qsppack": ("qsppack", "qsppack.solve(c[::2], 0, {'method': 'NLFT', 'N': 2 ** (len(c).bit_length() + 3)})"),
}
SIMULATION = """
import time
import numpy as np, nlft_qsp
from scipy.special import jv
start = time.perf_counter()
orders = np.arange(0, {degree} + 1, 2)
c = np.zeros({degree} + 1)
c[::2] = 1.2 * (-1) ** (orders // 2) * jv(orders, 60000)
c[0] /= 2
nlft_qsp.ChebyshevQSPPhaseFactors.solve(c.tolist())
print(time.perf_counter() - start)
"""


def cosine(degree: int) -> NDArray[np.float64]:
    """The Chebyshev coefficients of cos(tx)/2, for about the highest t that an even degree resolves."""
    frequency = round(degree - TAIL * degree ** (1 / 3))
    with ctx.workprec(128):
        angles = (arb.pi() * j / degree for j in range(2 * degree))
        values = [float((frequency * angle.cos()).cos()) / 2 for angle in angles]
    coefficients = np.fft.rfft(values).real / degree
    coefficients[[0, -1]] /= 2
    coefficients[1::2] = 0
    return coefficients


def peer_seconds(name: str, repeat: int) -> float:
    """Of the call alone, without the start of Python, the imports and the reading."""
    module, call = PEERS[name]
    if find_spec(module) is None:
        raise MissingError(f"{name} is not installed")
    runs = (python(PEER.format(module=module, call=call), "cosine.npy") for _ in range(repeat))
    return min(float(run.output.split()[-1]) for run in runs)


def finding() -> None:
    for degree, repeat in zip(DEGREES, (3, 1)):
        np.save(FOLDER / "cosine.npy", cosine(degree))
        ours = certqsp("phases", "cosine.npy", *READING, "-o", "proof.json")
        peers = {name: peer_seconds(name, repeat) for name in PEERS}
        row(
            f"`phases` for a cosine of degree {degree:,}",
            f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB",
            "; ".join(f"{name}, {seconds:.2f} s" for name, seconds in peers.items()),
            times_as_fast(ours.seconds, min(peers.values())),
        )


def designed_and_realised(target: str, *options: str) -> tuple[Run, Run]:
    design = ("approximate", target, "--class", "bounded", "--error", "1e-8", *options, "--json", "-o", "design.json")
    return certqsp(*design, repeat=1), certqsp("phases", "design.json", "-o", "proof.json", repeat=1)


def simulation() -> None:
    """From the formula to proved angles, beside Bessel's series of the same degree and its unproved angles."""
    if find_spec("nlft_qsp") is None:
        raise MissingError("nlft-qsp is not installed")
    design, angles = designed_and_realised("0.6*cos(60000x)")
    theirs = float(python(SIMULATION.format(degree=json.loads(design.output)["degree"])).output.split()[-1])
    megabytes = max(design.megabytes, angles.megabytes)
    row(
        "`0.6*cos(60000x)` to 1e-8, from the formula to angles",
        f"design {design.seconds:.2f} s, angles {angles.seconds:.2f} s, {megabytes:.0f} MB",
        f"SciPy's `jv` and nlft-qsp, {theirs:.2f} s",
        times_as_fast(design.seconds + angles.seconds, theirs),
    )


def near_the_bound() -> None:
    design, angles = designed_and_realised("1", "--on", "0.0025:1", "--parity", "odd")
    label = f"`phases` for a sign design of 1e-8, degree {json.loads(design.output)['degree']:,}"
    peer = f"its design, {design.seconds:.2f} s"
    row(label, f"{angles.seconds:.2f} s", peer, times_as_fast(angles.seconds, design.seconds))


def with_room() -> None:
    """The cosine's phases against its coefficients, within an error that they meet with ease."""
    seconds = []
    for degree in DEGREES:
        np.save(FOLDER / "cosine.npy", cosine(degree))
        certqsp("phases", "cosine.npy", *READING, "--save", "phases.npy", repeat=1)
        claim = ("--on", "-1:1", "--target", "cosine.npy", "--error", "1e-9")
        seconds.append(certqsp("bound", "phases.npy", *READING, *claim, "-o", "proof.json", repeat=1).seconds)
    short, long = seconds
    row("`bound --error` for 100,001 phases", f"{long:.2f} s", f"itself for 10,001, {short:.2f} s", grows(short, long))


def growth() -> None:
    """Small random wx phases, against their own response as Chebyshev coefficients of twelve places."""
    seconds, reading = {}, ["--convention", "wx", "--entry", "imag", "--basis", "chebyshev"]
    for count in (1000, 10_000):
        np.savetxt(FOLDER / "phases.txt", np.random.default_rng(count).standard_normal(count) / count**0.5 / 4)
        output = certqsp("response", "phases.txt", *reading, "--digits", 12, "--json", repeat=1).output
        (FOLDER / "target.txt").write_text("\n".join(json.loads(output)["coefficients"]))
        ours = certqsp("bound", "phases.txt", *reading, "--on", "-1:1", "--target", "target.txt", "-o", "proof.json")
        seconds[count] = ours.seconds
    ratio = grows(seconds[1000], seconds[10_000])
    row("distance for 10,000 phases", f"{seconds[10_000]:.2f} s", f"itself for 1,000, {seconds[1000]:.2f} s", ratio)


SECTIONS = [finding, simulation, near_the_bound, with_room, growth]
