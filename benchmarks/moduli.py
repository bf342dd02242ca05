"""`bounded` and `circle` at high degree, beside one FLINT product: `python benchmarks/moduli.py [SECTION...]`."""

import time

import numpy as np
from flint import fmpz_poly
from harness import FOLDER, certqsp, main, row


def random_input(name: str, degree: int, margin: float) -> np.ndarray:
    """Gaussian coefficients, scaled so that the greatest modulus is 1 - margin."""
    from certqsp.numerics.spectral_factor import highest_peak, squared_modulus

    rng = np.random.default_rng(degree)
    p = rng.standard_normal(degree + 1) + (1j * rng.standard_normal(degree + 1) if name == "circle" else 0)
    top = highest_peak(p, (1, -1))[0] if name == "bounded" else highest_peak(squared_modulus(p), (1,))[0] ** 0.5
    return p * ((1 - margin) / top)


def product_seconds(p: np.ndarray) -> float:
    whole = [int(v) for v in np.ldexp(p.real / np.abs(p.real).max(), 53)]
    a, b, times = fmpz_poly(whole), fmpz_poly(whole[::-1]), []
    for _ in range(3):
        start = time.perf_counter()
        a * b
        times.append(time.perf_counter() - start)
    return min(times)


def measure(name: str) -> None:
    basis, seconds = ["--basis", "chebyshev"] if name == "bounded" else [], {}
    for degree, margin in ((10**4, 1e-6), (10**5, 1e-3), (10**6, 1e-3)):
        np.save(FOLDER / "p.npy", p := random_input(name, degree, margin))
        ours = certqsp(
            "certify", "p.npy", "--class", name, *basis, "-o", "proof.json", repeat=3 if degree == 10**5 else 1
        )
        size = (FOLDER / "proof.json").stat().st_size / len("\n".join(map(repr, p.view(float).tolist())))
        label, seconds[degree] = f"`{name}`, degree {degree:,}, margin {margin:g}", ours.seconds
        figures = f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB, proof {size:.1f} times the input as text"
        if degree == 10**5:
            peer = product_seconds(p)
            row(label, figures, f"one FLINT product, {peer:.3f} s", f"takes {ours.seconds / peer:.0f} products")
        else:
            row(
                label,
                figures,
                *(
                    ["itself at 100,000", f"grows {ours.seconds / seconds[10**5]:.1f} times"]
                    if degree > 10**5
                    else ["", ""]
                ),
            )


if __name__ == "__main__":
    main({"bounded": lambda: measure("bounded"), "circle": lambda: measure("circle")})
