"""A question with its subject, as a verb's arguments pose it."""

from certqsp.arguments.polynomial import Source
from certqsp.checker.records import Record
from certqsp.prove.question import Question
from certqsp.subjects.subject import Subject


class Posed(Record):
    source: Source
    subject: Subject
    question: Question
    reading: str
    """How the input was read."""
    target: str | None = None
    """And the target."""
    may_mean_phases: bool = False
    """Whether the target of some phases is a bare list that nothing describes, which was read as coefficients."""
