"""`rounded` and `tolerance` ask whether some numbers near the given ones pass. A report must not read as if all did."""

from dataclasses import replace

from certqsp.algebra.rationals import short_text
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source
from certqsp.errors import argument


def leeway(source: Source) -> str:
    """Where the numbers that a widened source stands for lie."""
    radius = source.radius()
    return "within the printed digits" if radius is None else f"within {short_text(radius)} of those given"


def noting_some(
    result: Result, source: Source, numbers: str, *, takes_balls: bool, takes_angle_error: bool = False
) -> Result:
    """With a line on what was asked. `takes_balls` is whether the same claim can be made of all numbers in balls."""
    if not (source.is_widened and result):
        return result
    where = "the printed digits" if source.rounded else "the tolerance"
    asked = f"whether some {numbers} within {where} pass, not whether all do, so this shows no robustness"
    if takes_balls:
        asked += "; to ask about all, write each number as value±radius instead"
    if takes_angle_error:
        asked += f", or give {argument('angle_error')}"
    return replace(result, notes={"asked": asked} | result.notes)
