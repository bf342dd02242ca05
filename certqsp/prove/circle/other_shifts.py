"""Whether a polynomial that is far from its target is near that target times a power of z. It is only a guess."""

import numpy as np
from flint import acb, ctx

from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.model.bridge import Field, Polynomial, complex_value, read_complex_tree
from certqsp.model.claims import Json
from certqsp.numerics.circle_fit import Complex

# Heuristics.
FEWEST_SAMPLES = 256
LONGEST = 2**14  # coefficients
VALUE_BITS = 64
MUCH_NEARER = 1 / 4
CLEARLY_NEARER = 0.99


def better_shift(p: tuple[Polynomial, Polynomial], target: Json, shift: int) -> int | None:
    """The k for which p is much nearer to z^(shift + k) times the target, by the peak of their correlation."""
    if max(part.degree for part in p) >= LONGEST or (sampled := _sampled(p, target, shift)) is None:
        return None
    z, h, f = sampled
    with np.errstate(all="ignore"):
        peak = int(np.argmax(np.abs(np.fft.fft(h * f.conj()))))
        k = peak if peak <= len(z) // 2 else peak - len(z)
        is_nearer = np.abs(h - z**k * f).max() < MUCH_NEARER * np.abs(h - f).max()
    return k if is_nearer else None


def is_nearer_when_shifted(p: tuple[Polynomial, Polynomial], target: Json, shift: int, k: int) -> bool:
    """Whether p is clearly nearer to z^(shift + k) times the target than to z^shift times it, in the mean square."""
    if (sampled := _sampled(p, target, shift)) is None:
        return False
    z, h, f = sampled
    with np.errstate(all="ignore"):
        shifted, plain = (np.nansum(np.abs(h - g) ** 2) for g in (z**k * f, f))
    return bool(shifted < CLEARLY_NEARER * plain)


def _sampled(p: tuple[Polynomial, Polynomial], target: Json, shift: int) -> tuple[Complex, Complex, Complex] | None:
    """Points of the circle, with the values there of p and of z^shift times the target. None if those overflow."""
    length = max(part.degree for part in p) + 1
    count = max(FEWEST_SAMPLES, 2 ** (2 * length).bit_length())
    z = np.exp(2j * np.pi * np.arange(count) / count)
    with np.errstate(all="ignore"):
        try:
            return z, _polynomial_values(p, count), z**shift * _target_values(target, count)
        except OverflowError:
            return None


def _polynomial_values(p: tuple[Polynomial, Polynomial], count: int) -> Complex:
    real, imaginary = p
    folded = np.zeros(count, complex)
    for k in range(max(real.degree, imaginary.degree) + 1):
        folded[k % count] += complex(real[k], imaginary[k])
    return np.fft.ifft(folded, norm="forward")


def _target_values(target: Json, count: int) -> Complex:
    if "formula" not in target:
        return _polynomial_values(read_complex_polynomial(Field(target, "target")).in_powers(), count)
    tree = read_complex_tree(Field(target["formula"], "target"))
    with ctx.workprec(VALUE_BITS):
        return np.array([complex(complex_value(tree, (acb(2 * j) / count).exp_pi_i())) for j in range(count)])
