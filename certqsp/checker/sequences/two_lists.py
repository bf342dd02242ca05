"""The distance between the responses of two lists of phases."""

from dataclasses import replace

from certqsp.checker.approximation.distances import check_distance
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.parts import use
from certqsp.checker.sequences.responses import Response
from certqsp.checker.statement import Distance


def check_two_lists(subject: Response, claim: Field, evidence: Field, holds: bool) -> Distance:
    """The evidence encloses the target's response. Its series becomes the target, and its radius is added to p's."""
    other = Response(claim["target"].only("phases", "convention", "entry", "unit", "reduced"), subject.bits)
    require(other.entry.variable == subject.entry.variable, "target", "the two entries have different variables")
    stored = evidence["target"]
    other.take_enclosure(Field({"enclosure": stored.value}, stored.path))

    widened = Subject(subject.field)
    widened.object = subject.object
    widened.curve = Curve(subject.curve.centre, subject.curve.radius + other.curve.radius)
    to_series = Field(claim.value | {"target": stored.without("radius").value}, claim.path)
    use("approximation")
    return replace(check_distance(widened, to_series, evidence.without("target"), holds), target=other.object)
