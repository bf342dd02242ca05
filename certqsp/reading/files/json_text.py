"""JSON text, with every digit kept."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance, too_deep
from certqsp.reading.messages import quote
from certqsp.reading.objects.scalars import Digits
from certqsp.reading.patterns import deferred
from certqsp.reading.table import Content, Group, Part, Table

_OPENING_LENGTH = 2**16  # characters in which the first key must stand
_OBJECT = deferred(r"""\s*+\[?\s*+\{\s*+(["'])[^\n"']*+\1\s*+:""")
_STRING_OR_EXTRA = deferred(r'("(?:[^"\\\n]|\\.)*+"?)|(?://|#|```).*+|/\*(?s:.*?)(?:\*/|\Z)|,(?=\s*+[\]}])')


def read_json(text: str, budget: Allowance) -> Content | None:
    """The content of a JSON object or list of objects; None for other text.

    A plain JSON list is also a list as Python prints it, and is read as one.
    """
    if "{" not in text or ":" not in text:
        return None
    if not _OBJECT.match(text) and not _OBJECT.match(_relaxed(text[:_OPENING_LENGTH])):
        return None
    comments = []
    try:
        try:
            document = _parse(text)
        except json.JSONDecodeError:
            text = text if '"' in text else text.replace("'", '"')
            document = _parse(_relaxed(text))
            comments = [match[0].strip("/#* \n") for match in _STRING_OR_EXTRA.finditer(text) if match[0][0] in "/#"]
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: damaged JSON: {error.msg}") from None
    except RecursionError:
        raise too_deep() from None
    from certqsp.reading.objects.containers import read_object  # an expression passes through here too

    content = read_object(document, budget)
    if isinstance(content, Table) and content.proof is not None:
        return replace(content, proof=_as_for_the_checker(text))
    if comments and isinstance(content, Table | Group):
        parts = tuple(Part(f"the comment {quote(words)}", words) for words in comments)
        return replace(content, passed_over=(*content.passed_over, *parts))
    return content


def _as_for_the_checker(text: str) -> Mapping[str, Any] | None:
    """A proof with its integers as such. None if only a relaxed reading finds one."""
    try:
        document = json.loads(text)
    except ValueError:
        return None
    return document if isinstance(document, dict) and "claim" in document else None


def _relaxed(text: str) -> str:
    """The text with spaces for comments and trailing commas."""
    return _STRING_OR_EXTRA.sub(lambda match: match[1] or re.sub("[^\n]", " ", match[0]), text)


def _parse(text: str) -> object:
    return json.loads(text, parse_float=Digits, parse_int=Digits, parse_constant=Digits, object_pairs_hook=_unique)


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError(f"the key {quote(key)} occurs twice in one object")
        mapping[key] = value
    return mapping
