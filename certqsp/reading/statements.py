"""What a source states about a list, in keys beside it or in comments above it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from certqsp.algebra.bases import BASES
from certqsp.checker.sequences.conventions import REDUCED, UNITS
from certqsp.checker.sequences.entries import ENTRIES
from certqsp.errors import InputError
from certqsp.model.tools import CONVENTION_NAMES
from certqsp.reading.columns import Wanted
from certqsp.reading.messages import quote
from certqsp.reading.names import UNIT_WORDS
from certqsp.reading.objects.scalars import Digits
from certqsp.reading.patterns import deferred
from certqsp.reading.table import Content, Group, Stored, Table

_OPENING_LENGTH = 10_000  # characters that are searched for comments
_ORDERS = ("ascending", "descending")
_KNOWN: dict[str, Collection[str]] = {
    "convention": CONVENTION_NAMES,
    "entry": ENTRIES,
    "unit": UNITS,
    "reduced": REDUCED,
}
_POWER = deferred("-?[0-9]{1,9}")
_SCALE = deferred(r"[0-9]{1,30}(?:/[0-9]{1,30}|(?:\.[0-9]{1,30})?(?:e[-+]?[0-9]{1,3})?)")
_ONE = deferred(r"1(?:\.0*)?")
_COMMENTS = deferred(r"(?:[ \t]*+(?:[#%][^\n]*+)?\n)*+")
_STATEMENT = deferred(r"[#%,;] *+(\w++) *+[:=] *+([\w.-]++) *+(?=[\n,;])")


def _plain(key: str, value: object) -> tuple[str, str | None]:
    """The key and its text, in the spelling of the options."""
    key = "unit" if key.lower() == "units" else key.lower()
    if not isinstance(value, str):
        return key, None
    word = value.strip().lower().replace("_", "-")
    return key, UNIT_WORDS.get(word, word) if key == "unit" else word


def is_convention(word: str | None) -> bool:
    return word in CONVENTION_NAMES


def in_comments(text: str) -> dict[str, str]:
    """Opening lines such as "# convention: wx". A comment is free text, so only known words count."""
    comments = _COMMENTS.match(text, 0, _OPENING_LENGTH)
    return _known(_STATEMENT.findall(comments[0] if comments else ""))


def is_among(comment: str, said: Mapping[str, str]) -> bool:
    """Whether a comment says nothing but what `in_comments` found."""
    pairs = [re.fullmatch(r" *+(\w++) *+[:=] *+([\w.-]++) *+", piece) for piece in re.split("[,;]", comment)]
    return all(pair and _plain(pair[1], pair[2]) in said.items() for pair in pairs)


def in_column(name: str, cells: Sequence[str]) -> dict[str, str]:
    """A column such as "unit", with one word in every row."""
    said = [_known([(name, cell)]) for cell in set(cells) if cell]
    if any(statement != said[0] for statement in said):
        raise InputError(f"the column {quote(name)} must say the same in every row")
    return said[0] if said else {}


def _known(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    plain = (_plain(*pair) for pair in pairs)
    return {key: word for key, word in plain if word is not None and _is_known(key, word)}


def _is_known(key: str, word: str) -> bool:
    if key == "shift":
        return bool(_POWER.fullmatch(word))
    if key == "scale":
        return scale_text(word) is not None
    known: dict[str, Collection[str]] = {**_KNOWN, "basis": BASES, "order": _ORDERS}
    return word in known.get(key, ())


def design_shift(content: Content) -> int:
    """The power of z that a saved design on the circle states; 0 for any other source."""
    if isinstance(content, Group):
        return shift_in(content.members)
    if isinstance(content, Stored):
        return shift_in(content.attributes)
    return content.design_shift if isinstance(content, Table) else 0


def angles_shift(content: Content) -> int:
    """The same for gqsp angles, which a proof holds beside its polynomial."""
    if isinstance(content, Table) and content.phases is not None:
        return content.phases.design_shift
    return design_shift(content)


def design_scale(content: Content) -> str | None:
    """The text of the factor by which a saved design, or its proof, says that it differs from its target."""
    value: object = None
    if isinstance(content, Group | Stored):
        value = (content.members if isinstance(content, Group) else content.attributes).get("scale")
    elif isinstance(content, Table):
        value = content.design_scale
    return scale_text(value)


def scale_text(value: object) -> str | None:
    """None unless it is a positive number other than 1."""
    text = value.text if isinstance(value, Digits) else str(value)
    return text if _SCALE.fullmatch(text) and not _ONE.fullmatch(text) else None


def shift_in(record: Mapping[str, object]) -> int:
    value = record.get("shift")
    if isinstance(value, Digits):
        value = value.text
    if type(value) is int or (isinstance(value, str) and _POWER.fullmatch(value)):
        return int(value)
    return 0


def stating(table: Table, said: Mapping[str, object]) -> Table:
    """The table with what its own text says, whether it is to be read as coefficients or as phases."""
    table = with_statements(table, [said], "coefficients")[0]
    table = with_statements(table, [said], "phases")[0]
    scale = scale_text(said.get("scale")) or table.design_scale
    return replace(table, design_shift=shift_in(said) or table.design_shift, design_scale=scale)


def with_statements(table: Table, records: Sequence[Mapping[str, object]], wanted: Wanted) -> tuple[Table, list[str]]:
    """The table with what the records say about it, and the keys that said it. Earlier records prevail."""
    used = []
    said: dict[str, str] = {}
    for record in records:
        for name, value in record.items():
            if (statement := _statement(name, value, wanted)) is not None:
                said.setdefault(*statement)
                used.append(name)
    if wanted == "phases":
        return replace(table, stated=tuple((said | dict(table.stated)).items())), used
    basis = said.get("basis", table.basis)
    if "basis" in said and (basis not in BASES or table.basis not in (None, basis)):
        raise InputError(f'"basis" must be {table.basis or "one of " + ", ".join(BASES)}')
    return replace(table, basis=basis, order=said.get("order", table.order)), used


def _statement(name: str, value: object, wanted: Wanted) -> tuple[str, str] | None:
    key, word = _plain(name, value)
    if wanted == "phases":
        if key == "reduced" and value is True:
            raise InputError(f'"reduced" must say how the list was reduced: one of {", ".join(REDUCED)}')
        return (key, word) if key in _KNOWN and word is not None else None
    if key == "basis" and value is not None and not isinstance(value, Stored):
        return key, word or ""
    if word is not None and word in _ORDERS:
        return "order", word
    if key in _ORDERS and isinstance(value, bool):
        opposite = "ascending" if key == "descending" else "descending"
        return "order", key if value else opposite
    return None
