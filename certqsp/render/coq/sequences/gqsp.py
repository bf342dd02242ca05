"""The polynomial of gqsp angles: on the unit circle, and folded onto [-1, 1]; and exact ones on the circle."""

from collections.abc import Callable, Sequence
from functools import partial

from gmpy2 import mpq

from certqsp.checker.language.terms import ExactPolynomial, GqspEntry, OnLine
from certqsp.checker.sequences.gqsp import multiplied_out
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES
from certqsp.model.real_formulas import NotExportable
from certqsp.render.coq.sequences.lists import Numbers, Rough, identifier, require_count
from certqsp.render.coq.subjects import CoqSubject, EnclosedPart
from certqsp.render.coq.values import floats

MAX_ROTATIONS = 2001
MAX_AROUND = 501  # rotations, for a series in the argument of z, which is over three times as long
BITS_PER_SQUARING = 2  # heuristic
ASYMMETRY_BITS = 256
HALF_TURN = mpq(22, 7)
FULL_TURN = "(-22 # 7) (22 # 7)"
FILES = ("constants", "circle_polynomials")


def _angles(entry: GqspEntry, name: str) -> list[Numbers]:
    if entry.radii:
        raise NotExportable("it is about all the angles within some radii, not one list")
    require_count(len(entry.angles[0]), MAX_ROTATIONS, "rotations")
    return [Numbers(f"{name}_{angle}", trees, entry.unit) for angle, trees in zip(ANGLE_NAMES, entry.angles)]


def _data(entry: GqspEntry, name: str) -> str:
    lists = _angles(entry, name)
    return _defined(name, lists, f"U00 ({identifier(entry.convention.name)} {' '.join(one.name for one in lists)} z)")


def _working(entry: GqspEntry, name: str) -> str:
    convention = identifier(entry.convention.name)
    return _enclosed(name, _angles(entry, name), f"run (gates_of_{convention} {{}})", f"{convention}_right")


def _defined(name: str, lists: Sequence[Numbers], body: str) -> str:
    return "\n".join([*(numbers.definition for numbers in lists), f"Definition {name} (z : C) : C := {body}."])


def _enclosed(name: str, lists: Sequence[Numbers], column: str, theorem: str) -> str:
    """The column has a gap for the series of the lists. The theorem says that its top is near the function."""
    series = " ".join(numbers.series for numbers in lists)
    names = " ".join(numbers.name for numbers in lists)
    return "\n".join(
        [
            *(numbers.enclosures for numbers in lists),
            f"Definition {name}_column := {column.format(series)}.",
            f"Lemma {name}_multiplied : has_top {name} {name}_column.",
            f"Proof. apply ({theorem} {series} {names}); by_enclosures. Qed.",
        ]
    )


def on_circle(entry: GqspEntry, name: str) -> CoqSubject:
    return _around(name, len(entry.angles[0]), _data(entry, name), _working(entry, name), partial(_value, entry, 0))


def polynomial_on_circle(p: ExactPolynomial, name: str) -> CoqSubject:
    count = max(p.real.degree, p.parts[1].degree, 0) + 1
    require_count(count, MAX_AROUND, "coefficients, on the circle")
    real, imaginary = ([part[k] for k in range(count)] for part in p.in_powers())
    lists = Numbers(f"{name}_real", real), Numbers(f"{name}_imaginary", imaginary)
    data = _defined(name, lists, f"polynomial {name}_real {name}_imaginary z")
    working = _enclosed(name, lists, "of_coefficients {}", "polynomial_right")

    def value(argument: mpq) -> Rough:
        return sum(floats.mpc(a, b) * _cis(k * argument) for k, (a, b) in enumerate(zip(real, imaginary)))

    return _around(name, count, data, working, value)


def _around(name: str, count: int, data: str, working: str, value: Callable[[mpq], Rough]) -> CoqSubject:
    """Its parts are functions of the argument of z."""
    require_count(count, MAX_AROUND, "rotations, on the circle")
    proof = f"near_circle t H _ _ _ _ {name}_multiplied (near_line {FULL_TURN} t H)"
    parts = _parts(name, f"{name} (cis x)", f"{name}_around", proof, HALF_TURN, value)
    around = f"Definition {name}_around := over_circle (line {FULL_TURN}) {name}_column."
    return CoqSubject(parts, 4 * count, FILES, data, BITS_PER_SQUARING * count.bit_length(), f"{working}\n{around}")


def on_line(term: OnLine, name: str) -> tuple[CoqSubject, CoqSubject]:
    entry, shift = term.of, term.shift
    assert isinstance(entry, GqspEntry)
    if not 0 <= shift <= MAX_ROTATIONS:
        raise NotExportable(f"its shift is not between 0 and {MAX_ROTATIONS:,}")
    data, working, blur = _data(entry, name), _working(entry, name), _asymmetry(entry, shift)

    def on_side(side: str, proof: str, sign: int) -> CoqSubject:
        z = f"({side}_point x)"
        parts = _parts(
            f"{name}_{side}",
            f"{name} {z} / cpower {z} {shift}",
            f"(over_segment {shift} {name}_column)",
            f"near_segment _ _ {shift} {side}_point t ({proof} eq_refl) {name}_multiplied H",
            mpq(1),
            lambda x: _value(entry, shift, sign * floats.acos(x)),
        )
        return CoqSubject(parts, len(entry.angles[0]), FILES, data, working=working, blur=blur)

    return on_side("upper", "or_introl", 1), on_side("lower", "or_intror", -1)


def _asymmetry(entry: GqspEntry, shift: int) -> mpq:
    """The sum over k of how far the coefficients of z^(shift + k) and of z^(shift - k) differ."""
    steps = range(1, max(shift, len(entry.angles[0])) + 1)
    parts = multiplied_out(entry, ASYMMETRY_BITS).in_powers()
    return sum((abs(p[shift + k] - (p[shift - k] if k <= shift else 0)) for p in parts for k in steps), mpq(0))


def _parts(
    name: str, value: str, series: str, proof: str, end: mpq, rough: Callable[[mpq], Rough]
) -> tuple[EnclosedPart, EnclosedPart]:
    """The proof is of `c_near series t value`, given H, that t is in [-1, 1]."""

    def part(k: int, word: str, of: Callable[[Rough], Rough]) -> EnclosedPart:
        return EnclosedPart(
            f"{name}_{word.lower()}",
            definition=f"Definition {name}_{word.lower()} (x : R) : R := {word} ({value})%C.",
            series=f"{('fst', 'snd')[k]} {series}",
            proof=f"intros t H. exact (proj{k + 1} ({proof})).",
            low=-end,
            high=end,
            value=lambda x: of(rough(x)),
        )

    return part(0, "Re", lambda z: z.real), part(1, "Im", lambda z: z.imag)


def _value(entry: GqspEntry, shift: int, argument: Rough) -> Rough:
    theta, phi, lam = (numbers.in_radians() for numbers in _angles(entry, "p"))
    z = _cis(argument)
    top, bottom = 1 / z, floats.mpc(0)
    for angle, after, before in zip(*entry.convention.to_motlagh_wiebe(theta, phi, lam, floats.const_pi())):
        sine, cosine = floats.sin_cos(angle)
        top *= z * _cis(before)
        top, bottom = _cis(after) * (cosine * top + sine * bottom), sine * top - cosine * bottom
    return top / z**shift


def _cis(angle: Rough) -> Rough:
    return floats.exp(floats.mpc(0, angle))
