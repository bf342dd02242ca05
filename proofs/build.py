"""Rebuild the proofs in this folder: `python proofs/build.py`."""

import sys
from pathlib import Path

import certqsp

CASES = {
    # Sarkar and Yoder, "Density theorems with applications in quantum signal processing"
    "identity": ("x", "P"),
    "parabola": ("x(1-x)", "Q"),
    "bernstein-5": ("10x^3 - 15x^4 + 6x^5", "P"),
    "bernstein-9": ("126x^5 - 420x^6 + 540x^7 - 315x^8 + 70x^9", "P"),
    "bernstein-3": ("3x^2 - 2x^3", "P"),
    "bernstein-7": ("35x^4 - 84x^5 + 70x^6 - 20x^7", "P"),
    "ripple-5": ("x (4x - 1)^2 (33 - 64x + 32x^2)/9", "P"),
    # Composite pulses and amplitude amplification
    "bb1": ("(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8", "P"),
    "broadband-7": ("1 - (1-x)^7", "P"),
    **{f"grover-{n}": (f"(1 - T_{n}(1 - 2x))/2", "P" if n % 2 else "Q") for n in (2, 3, 4, 5)},
}


def build(folder: Path) -> None:
    for name, (polynomial, class_name) in CASES.items():
        for method in ("sturm", "sos"):
            result = certqsp.certify(polynomial, class_name, method=method)
            result.save(folder / f"{name}.{method if result else 'refuted'}.json")


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
