"""From a polynomial as it was given to what the search and the proof need."""

from dataclasses import KW_ONLY, replace
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import chebyshev_series, to_polynomial
from certqsp.algebra.boxes import Balls
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import short_text
from certqsp.checker.records import Record
from certqsp.errors import InputError, argument
from certqsp.model.inputs import Given
from certqsp.reading import Formula, Loaded, load, read_interval, read_number, read_polynomial
from certqsp.reading.objects.scalars import is_instance

PULSE_OPTIONS = ("area", "flip", "columns")
SERIES_FROM = 1000  # a heuristic: the degree from which the checker is slow to leave the powers of x


class Source(Record):
    """A polynomial with the options that say how to read it and how far to trust its digits."""

    polynomial: Any
    _: KW_ONLY
    select: str | None = None
    basis: str | None = None
    descending: bool = False
    parity: str | None = None
    rounded: bool = False
    tolerance: object = None
    convention: str | None = None
    entry: str | None = None
    unit: str | None = None
    reduced: str | None = None
    vary: str | None = None
    varied_by: str = "vary"
    """The option that said so."""
    area: object = None
    flip: object = None
    columns: object = None

    @property
    def is_expression(self) -> bool:
        """Whether it is a formula in a variable, with no phases beside it, and no convention says otherwise."""
        if self.convention is not None or isinstance(self.polynomial, Given):
            return False
        return isinstance(content := self.loaded.content, Formula) and content.phases is None

    @property
    def is_phases(self) -> bool:
        """Whether the options or the input itself say that it is a list of phases."""
        if self.convention is not None:
            return True
        described = [name for name in ("entry", "unit", "reduced", *PULSE_OPTIONS) if getattr(self, name)]
        if not isinstance(self.polynomial, Given) and not self.is_expression:
            from certqsp.reading.angles import is_stated_as_phases

            if is_stated_as_phases(self.loaded, bool(described)):
                return True
        if described:
            raise InputError(f"{argument(described[0])} describes phases, and needs {argument('convention')}")
        return False

    @property
    def is_widened(self) -> bool:
        return self.rounded or self.tolerance is not None

    @cached_property
    def loaded(self) -> Loaded:
        """The selected part of the input. It is read once, since standard input cannot be read again."""
        if self.convention != "pulse" and self.vary is None and self.columns is None:
            return load(self.unwrapped, select=self.select)
        from certqsp.reading.pulses.rows import load_pulses

        return load_pulses(self.unwrapped, self.select, self.columns, self.convention)

    def read(self) -> Given:
        if isinstance(self.polynomial, Given):
            return self.polynomial
        return read_polynomial(self.loaded, basis=self.basis, descending=self.descending, parity=self.parity)

    @property
    def unwrapped(self) -> Any:
        return (
            self.polynomial.proof if is_instance(self.polynomial, "certqsp.api.result", "Result") else self.polynomial
        )

    def as_proved_angles(self) -> "Source":
        """If it is a proof with angles beside its polynomial, those are meant."""
        if self.convention is not None or self.vary is not None or isinstance(self.polynomial, Given):
            return self
        phases = getattr(self.loaded.content, "phases", None)
        if phases is None:
            return self
        return replace(self, polynomial=self.loaded, convention=dict(phases.stated).get("convention"))

    def for_target(self, target: object, select: str | None) -> "Source":
        """The options that describe pulses are the input's alone."""
        return replace(self, polynomial=target, select=select, vary=None, area=None, flip=None, columns=None)

    def without_options(self) -> "Source":
        return replace(
            self, polynomial=self.loaded, select=None, columns=None, basis=None, descending=False, parity=None
        )

    def refuse_list_options(self) -> None:
        """For a target that is no list of coefficients."""
        if self.basis or self.descending or self.parity:
            raise InputError(
                f"{argument('basis')}, {argument('descending')} and {argument('parity')} describe"
                " a list of coefficients, which the target is not"
            )

    def is_inexact(self, given: Given) -> bool:
        """Whether the input may stand for many polynomials, or for an irrational one."""
        return self.is_widened or given.radii is not None or has_constants(given)

    def radius(self) -> fmpq | None:
        if self.tolerance is None:
            return None
        if self.rounded:
            raise InputError(f"{argument('rounded')} and {argument('tolerance')} exclude each other")
        if (radius := read_number(self.tolerance, argument("tolerance"))) < 0:
            raise InputError(f"{argument('tolerance')} must not be negative")
        return radius

    def leeway(self) -> str:
        """Where the phases that a widened source stands for lie."""
        radius = self.radius()
        return "within the printed digits" if radius is None else f"within {short_text(radius)} of those given"


def read_domain(on: object) -> list[Stretch]:
    return [Stretch(*read_interval(item)) for item in listed_intervals(on)]


def listed_intervals(on: Any) -> list[object]:
    """One interval or several, as they are written."""
    several = isinstance(on, list | tuple) and all(
        isinstance(item, list | tuple) or (isinstance(item, str) and ":" in item) for item in on
    )
    if several and not on:
        raise InputError(f"{argument('on')} needs at least one interval")
    return list(on) if several else [on]


def is_circle(on: object) -> bool:
    """Whether the option names the unit circle, which stands alone."""
    items = list(on) if isinstance(on, list | tuple) else [on]
    named = [item for item in items if isinstance(item, str) and item.strip().lower() == "circle"]
    if named and len(items) > 1:
        raise InputError("the circle does not go with intervals")
    return bool(named)


def has_constants(given: Given) -> bool:
    return given.constants is not None or given.formula is not None


def require_real(given: Given, task: str) -> None:
    if given.is_laurent:
        raise InputError(f"the input has negative powers, and {task} takes a polynomial")
    if given.imaginary is not None:
        k = next(k for k, value in enumerate(given.imaginary) if value)
        raise InputError(f"coefficient {k} is complex, and {task} takes real coefficients")


def require_undisguised(given: Given) -> None:
    """On the unit circle |z|² is 1, and not z²."""
    if given.is_disguised:
        raise InputError(
            "not a polynomial on the unit circle: abs, roots and inverse functions of the variable"
            " are cancelled only where it is real"
        )


def require_exact(given: Given, task: str) -> None:
    require_real(given, task)
    if any(given.radii or ()):
        raise InputError(f"{task} takes exact coefficients, not balls")
    if has_constants(given):
        raise InputError(f"{task} takes exact rational coefficients, not irrational constants")


def exact_polynomial(given: Given, task: str) -> fmpq_poly:
    """The polynomial in powers of x, for a task that takes only exact real coefficients."""
    require_exact(given, task)
    return to_polynomial(given.values, given.basis)


def as_short_series(given: Given) -> Given:
    """A long, exact and real expression in the Chebyshev basis, if its numbers are far shorter there."""
    is_expanded = given.basis == "monomial" and len(given.values) > SERIES_FROM
    if not is_expanded or given.inexact or given.imaginary or given.radii or given.is_laurent:
        return given
    powers = to_polynomial(given.values, given.basis)
    if powers.numer().height_bits() < powers.degree() // 2:
        return given
    if 2 * max(powers.numer()(end).bit_length() for end in (1, -1)) > powers.numer().height_bits():
        return given  # these values are sums of the series' numbers
    series = chebyshev_series(powers)
    if 2 * series.numer().height_bits() >= powers.numer().height_bits():
        return given
    description = f"{given.description}, converted to the chebyshev basis"
    return replace(given, basis="chebyshev", values=series.coeffs(), half_units=None, description=description)


def printed_digits(given: Given) -> Balls:
    """The polynomials that round to the given decimals."""
    if given.radii is not None or has_constants(given):
        raise InputError(
            f"{argument('rounded')} is for decimals, not for balls or irrational constants; see {argument('tolerance')}"
        )
    if given.half_units is None and given.inexact == "float":
        raise InputError(
            f"binary floats have no printed digits for {argument('rounded')}; give"
            f" their accuracy as {argument('tolerance')}"
        )
    if given.half_units is None:
        raise InputError(
            f"{argument('rounded')} needs the decimals to be the coefficients"
            f" themselves; expand, or use {argument('tolerance')}"
        )
    return Balls(given.basis, list(given.values), list(given.half_units))


def within_tolerance(given: Given, centres: list[fmpq], radius: fmpq) -> Balls:
    """The zeros that a parity-reduced list left out stay exact."""
    absent = {"even": 1, "odd": 0}.get(given.parity or "")
    radii = given.radii or [fmpq(0)] * len(centres)
    return Balls(given.basis, centres, [r if k % 2 == absent else r + radius for k, r in enumerate(radii)])
