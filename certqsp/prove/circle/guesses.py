"""What doubles suggest of a polynomial that is far from its target: another power of z, or another factor."""

from dataclasses import replace

import numpy as np
from flint import acb, ctx, fmpq

from certqsp.algebra.rationals import decimal_exponent, decimal_text, from_float, round_to
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.terms import ExactPolynomial, Expression
from certqsp.errors import present
from certqsp.model.conversions import to_checker
from certqsp.model.enclosures import parts_of
from certqsp.model.evidence import complex_powers
from certqsp.numerics.circle_fit import Complex
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.question import Question
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.subject import Variant

Parts = tuple[Powers, Powers]

# Heuristics.
FEWEST_SAMPLES = 256
LONGEST = 2**14  # coefficients
VALUE_BITS = 64
MUCH_NEARER = 1 / 4
CLEARLY_NEARER = 0.99
NOISE = 1e-12  # of a sampled value
FACTOR_DIGITS = 16
LARGEST_TARGET = 1e100  # its square, and the inverse of that, must fit in a double
TELLING = 4  # a rescaled target must be this many times the error, or nearly any small response would meet it


@np.errstate(all="ignore")
def better_shift(p: Parts, question: Question) -> int | None:
    """The k for which p is much nearer to z^k times the question's target, by the peak of their correlation."""
    if _length(p) > LONGEST:
        return None
    z, h, f = _sampled(p, question)
    peak = int(np.argmax(np.abs(np.fft.fft(h * f.conj()))))
    k = peak if peak <= len(z) // 2 else peak - len(z)
    return k if np.abs(h - z**k * f).max() < MUCH_NEARER * np.abs(h - f).max() else None


@np.errstate(all="ignore")
def is_nearer_when_shifted(p: Parts, question: Question, k: int) -> bool:
    """Whether p is clearly nearer to z^k times the question's target than to that itself, in the mean square."""
    z, h, f = _sampled(p, question)
    shifted, plain = (np.nansum(np.abs(h - g) ** 2) for g in (z**k * f, f))
    return bool(shifted < CLEARLY_NEARER * plain)


def sampled_gap(p: Parts, question: Question, count: int) -> tuple[Complex, Complex]:
    """That many points of the circle, and p less the question's target there."""
    return _points(count), _values(p, count) - _target_values(question, count)


class CircleScreen:
    """Holds the readings of some angles against a distance, at points of the circle."""

    joint = ", and "
    is_blind = False

    def __init__(self, angles: GqspAngles, question: Question) -> None:
        self.question = question
        self.target = present(question.circle_target)
        self.error = float(min(present(question.error), fmpq(int(LARGEST_TARGET))))
        self.bits = angles.precisions(question.digits, question.error, question.bounds)[0]
        count = FEWEST_SAMPLES
        if isinstance(f := self.target.term, ExactPolynomial):
            count = _count(2 * (abs(question.shift) + max(angles.degree + 1, _length(f.in_powers()))))
        self.f = _target_values(question, count)
        self.sampled: dict[tuple[str, ...], Complex] = {}

    def _values(self, variant: Variant) -> Complex:
        assert isinstance(variant.like, GqspAngles)
        if (key := tuple(variant.changes)) not in self.sampled:
            self.sampled[key] = _values(parts_of(variant.like.near(self.bits)), len(self.f))
        return self.sampled[key]

    @np.errstate(all="ignore")
    def passes(self, variant: Variant, factor: complex = 1) -> bool:
        return not (np.abs(self._values(variant) - factor * self.f) > self.error + NOISE).any()

    def rescaled(self, variant: Variant) -> tuple[str, Question] | None:
        """A formula may be negated, and a polynomial multiplied by a short factor, perhaps a complex one."""
        f = self.target.term
        if isinstance(f, Expression):
            return (
                self._asking("-1", {"formula": ["neg", self.target.stated["formula"]]})
                if self.passes(variant, -1)
                else None
            )
        if (factor := self._factor(self._values(variant))) in (None, (1, 0)):
            return None
        u, v = present(factor)
        words = f"{decimal_text(v)}j" if v else ""
        if u:
            words = decimal_text(u) + ("+" if v > 0 else "") + words
        a, b = to_checker(u), to_checker(v)
        real, imaginary = f.in_powers()
        return self._asking(words, complex_powers(real * a - imaginary * b, real * b + imaginary * a))

    def _asking(self, words: str, stated: dict[str, object]) -> tuple[str, Question]:
        return words, replace(self.question, circle_target=CircleTarget(stated, self.target.name))

    def _factor(self, p: Complex) -> tuple[fmpq, fmpq] | None:
        """The shortest that fits, near the one with the least mean square error."""
        f = self.f
        is_moderate = 1 / LARGEST_TARGET <= np.abs(f).max() <= LARGEST_TARGET
        if not is_moderate or np.sqrt(np.mean(np.abs(p) ** 2)) <= TELLING * self.error:
            return None
        best = complex(np.vdot(f, p) / np.vdot(f, f))
        for places in range(FACTOR_DIGITS if best else 0):
            unit = fmpq(10) ** (decimal_exponent(from_float(abs(best))) - places)
            u, v = (round_to(from_float(part), unit) for part in (best.real, best.imag))
            if np.abs(p - complex(float(u), float(v)) * f).max() <= self.error + NOISE:
                return u, v
        return None


def _length(p: Parts) -> int:
    return max(part.degree for part in p) + 1


def _count(length: int) -> int:
    return max(FEWEST_SAMPLES, 2 ** (2 * length).bit_length())


def _points(count: int) -> Complex:
    return np.exp(2j * np.pi * np.arange(count) / count)


def _sampled(p: Parts, question: Question) -> tuple[Complex, Complex, Complex]:
    """Points of the circle, with the values there of p and of the target."""
    count = _count(_length(p))
    return _points(count), _values(p, count), _target_values(question, count)


@np.errstate(all="ignore")
def _values(p: Parts, count: int) -> Complex:
    """All are NaN if a coefficient overflows."""
    real, imaginary = p
    folded = np.zeros(count, complex)
    try:
        for k in range(_length(p)):
            folded[k % count] += complex(real[k], imaginary[k])
    except OverflowError:
        folded[:] = np.nan
    return np.fft.ifft(folded, norm="forward")


@np.errstate(all="ignore")
def _target_values(question: Question, count: int) -> Complex:
    """With its power of z."""
    f = present(question.circle_target).term
    if isinstance(f, ExactPolynomial):
        values = _values(f.in_powers(), count)
    else:
        with ctx.workprec(VALUE_BITS):
            values = np.array([complex(complex_value(f.tree, (acb(2 * j) / count).exp_pi_i())) for j in range(count)])
    return _points(count)[np.arange(count) * question.shift % count] * values
