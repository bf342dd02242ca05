"""Published figures against proved enclosures, and both in words."""

import re
from fractions import Fraction
from typing import NamedTuple

from certqsp.algebra.rationals import decimal_text, exact_text, from_fraction, round_down, round_up, to_fraction
from certqsp.api.result import Enclosure
from certqsp.auditing.claims_files import Claim
from certqsp.auditing.orders import order_words
from certqsp.isolation import isolated
from certqsp.reading import read_number

SHOWN_DIGITS = 6
_DECIMAL = re.compile(r"[-+]?(?=.*[.eE])(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?")


class Printed(NamedTuple):
    """The values that round to a printed figure. An integer or a fraction stands for itself alone."""

    lower: Fraction
    upper: Fraction
    digits: int

    def agrees(self, proved: Enclosure) -> bool | None:
        """None if the enclosure is too wide to tell."""
        if self.lower <= proved.lower and proved.upper <= self.upper:
            return True
        return False if proved.upper < self.lower or self.upper < proved.lower else None


@isolated()
def read_figure(name: str, text: str) -> Printed:
    value = to_fraction(read_number(text, f"published.{name}"))
    if not (match := _DECIMAL.fullmatch(text)):
        return Printed(value, value, SHOWN_DIGITS)
    whole, places, exponent = match.groups("0")
    half = Fraction(10) ** (int(exponent) - len(places)) / 2
    return Printed(value - half, value + half, max(1, len((whole + places).lstrip("0"))))


def enclosure_words(name: str, proved: Enclosure, digits: int) -> str:
    """The enclosure, rounded outwards."""
    if proved.lower == proved.upper:
        text = exact_text(from_fraction(proved.lower)) if isinstance(proved.lower, Fraction) else str(proved.lower)
        if len(text) <= digits + 8:
            return f"{name} = {text}"
    lower, upper = (
        decimal_text(outwards(from_fraction(end), digits)) if isinstance(end, Fraction) else str(end)
        for end, outwards in zip(proved, (round_down, round_up))
    )
    return f"{name} in [{lower}, {upper}]"


def class_words(name: str) -> str:
    return {"bounded": "bounded", "circle": "bounded on the circle"}.get(name, f"in {name}")


def claimed_words(claim: Claim) -> tuple[str, ...]:
    """What the claim asserts, with its numbers as they were written."""
    given = claim.arguments
    words: list[str] = []
    if claim.function == "certify":
        words.append(class_words(given["class"]))
        if "order" in given:
            words.append(order_words(given["order"]))
    elif claim.function == "bound":
        relations = {"min": "minimum >=", "max": "maximum <=", "error": "error <=", "infidelity": "infidelity <="}
        words += [f"{relation} {given[key]}" for key, relation in relations.items() if key in given]
    elif claim.function:
        sizes = (f"{key} {given[key]}" for key in ("degree", "length", "error", "tolerance") if key in given)
        words += filter(None, [claim.function.replace("_", " "), ", ".join(sizes)])
    if claim.function in ("certify", "bound") and words and (given.get("rounded") or "tolerance" in given):
        words[-1] += f" for some numbers within {given.get('tolerance', 'the digits')}"
    return (*words, *(f"{name} {text}" for name, text in claim.published.items()))
