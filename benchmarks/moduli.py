"""`bounded` and `circle` at high degree, beside one FLINT product of the input with its reverse."""

import time

import numpy as np
from flint import fmpz_poly

from benchmarks.harness import FOLDER, certqsp, grows, row, two_digits
from certqsp.numerics.spectral_factor import highest_peak, squared_modulus


def random_input(name: str, degree: int, margin: float) -> np.ndarray:
    """Gaussian coefficients, scaled so that the greatest modulus is 1 - margin."""
    rng = np.random.default_rng(degree)
    p = rng.standard_normal(degree + 1)
    if name == "bounded":
        top = highest_peak(p, (1, -1))[0]
    else:
        p = p + 1j * rng.standard_normal(degree + 1)
        top = highest_peak(squared_modulus(p), (1,))[0] ** 0.5
    return p * ((1 - margin) / top)


def product_seconds(p: np.ndarray) -> float:
    """The best of three products of the real parts, as integers of 53 bits, with their reverse."""
    whole = [int(v) for v in np.ldexp(p.real / np.abs(p.real).max(), 53)]
    forward = fmpz_poly(whole)
    backward = fmpz_poly(whole[::-1])
    times = []
    for _ in range(3):
        start = time.perf_counter()
        forward * backward
        times.append(time.perf_counter() - start)
    return min(times)


def measure(name: str, p: np.ndarray, repeat: int) -> tuple[float, str]:
    """The seconds that the command takes, and all its figures as text."""
    np.save(FOLDER / "p.npy", p)
    basis = ["--basis", "chebyshev"] if name == "bounded" else []
    ours = certqsp("certify", "p.npy", "--class", name, *basis, "-o", "proof.json", repeat=repeat)
    size = (FOLDER / "proof.json").stat().st_size / len("\n".join(map(repr, p.view(float).tolist())))
    return ours.seconds, f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB, proof {size:.1f} times the input as text"


def rows(name: str) -> None:
    _, figures = measure(name, random_input(name, 10**4, 1e-6), repeat=1)
    row(f"`{name}`, degree 10,000, margin 1e-6", figures, "", "")

    p = random_input(name, 10**5, 1e-3)
    seconds, figures = measure(name, p, repeat=3)
    product = product_seconds(p)
    ratio = f"takes {two_digits(seconds / product)} products"
    row(f"`{name}`, degree 100,000, margin 1e-3", figures, f"one FLINT product, {product:.3f} s", ratio)

    longer, figures = measure(name, random_input(name, 10**6, 1e-3), repeat=1)
    row(f"`{name}`, degree 1,000,000, margin 1e-3", figures, "itself at 100,000", grows(seconds, longer))


def bounded() -> None:
    rows("bounded")


def circle() -> None:
    rows("circle")


SECTIONS = [bounded, circle]
