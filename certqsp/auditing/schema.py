"""What a claim may say: its keys, and the fixed list of functions that can settle it."""

import difflib
import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from certqsp.errors import InputError
from certqsp.reading.messages import quote

FORMAT = "certqsp-claims/1"
FIGURES = ("minimum", "maximum", "error", "infidelity", "widest")
COMMON_KEYS = ("name", "source", "expect", "published", "build")
FILE_KEYS = {"file": "input", "target-file": "target", "complement-file": "complement"}

_LIST = "select basis descending parity"
_SUBJECT = f"{_LIST} convention entry unit reduced columns rounded tolerance method"
_MEASURE = "weight relative complement select-complement select_complement"
_TARGET_PHASES = "target-convention target_convention target-entry target_entry target-unit target_unit"
_DATA_FILE = re.compile(r"[^\s*^()]+\.(?:txt|csv|tsv|dat|json|npy|npz|mat|h5|hdf5)", re.IGNORECASE)


class Signature(NamedTuple):
    """The keys that a function takes by position, all required, and those that it takes by name."""

    required: str
    optional: str = ""

    @property
    def accepted(self) -> list[str]:
        keys = f"{self.required} {self.optional}".split()
        return keys + [key for key, filled in FILE_KEYS.items() if filled in keys]


ASSERTIONS = {
    "certify": Signature("input class", f"order digits {_SUBJECT}"),
    "bound": Signature(
        "input",
        "on amplitude detuning gate infidelity"
        f" min max target select-target select_target error digits vary area flip angle-error angle_error"
        f" {_MEASURE} {_TARGET_PHASES} {_SUBJECT}",
    ),
}
BUILDS = {
    "step": Signature("gap", "degree error method kappa digits save"),
    "approximate": Signature("target", f"degree error class on max weight relative rescale method save {_LIST}"),
    "phases": Signature("input", f"class convention entry unit digits bits save {_LIST}"),
    "pulses": Signature("goal", "amplitude detuning suppress length infidelity pulse-area pulse_area resolution save"),
    "constructible": Signature("a b c d", "length"),
    "bernstein_approximation": Signature("target error", "class on"),
    "monotone_interpolation": Signature("input"),
    "correction": Signature("alpha beta"),
    "monotone_approximation": Signature("input error"),
    "corrected": Signature("input error"),
    "bernstein_step": Signature("degree"),
    "bernstein_step_error": Signature("degree gap"),
    "ripple": Signature("zeros"),
    "ripple_in_p": Signature("count"),
    "ripple_peaks": Signature("zeros", "digits"),
    "ripple_peak_bounds": Signature("zeros"),
    "equiripple": Signature("zeros tolerance"),
}
SIGNATURES = ASSERTIONS | BUILDS
ALL_KEYS = sorted({*COMMON_KEYS, *(key for signature in SIGNATURES.values() for key in signature.accepted)})

# Words that people reach for and that no spelling rule leads from.
_MEANT = {
    "coefficients": "input",
    "numbers": "input",
    "phases": "input",
    "polynomial": "input",
    "path": "file",
    "verdict": "expect",
    "interval": "on",
    **{figure: f"published.{figure}" for figure in ("minimum", "maximum")},
}


def require_known(word: str, known: Collection[str], what: str) -> None:
    if word in known:
        return
    near = difflib.get_close_matches(word.lower(), known, 1)
    if "input" in known and word in _MEANT:
        near = [_MEANT[word]]
    advice = f"; did you mean {quote(near[0])}?" if near else f"; expected one of {', '.join(known)}"
    raise InputError(f"unknown {what} {quote(word)}{advice}")


def _is_number(value: object) -> bool:
    return type(value) in (int, str)  # a TOML float arrives as its digits


def _is_data(value: object) -> bool:
    if isinstance(value, list | dict):
        return all(map(_is_data, value.values() if isinstance(value, dict) else value))
    return _is_number(value)


def _is_names(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, list) and all(isinstance(name, str) for name in value))


def _is_order(value: object) -> bool:
    if not isinstance(value, dict) or not value:
        return False
    return all(end in ("at_0", "at_1") and type(order) is int for end, order in value.items())


_KINDS: list[tuple[str, Callable[[object], bool], str]] = [
    ("descending rounded relative rescale", lambda value: isinstance(value, bool), "true or false"),
    ("degree digits bits length alpha beta count", lambda value: type(value) is int, "a whole number"),
    ("min max error area flip tolerance gap kappa minimum maximum", _is_number, "a number"),
    ("infidelity", _is_number, "a number"),
    ("amplitude detuning", _is_data, 'a range such as "-0.1:0.2", a half-width such as "10%", or "max"'),
    ("angle-error angle_error", _is_number, 'a number, or "max"'),
    ("suppress pulse-area pulse_area resolution", _is_number, "a number"),
    ("input target complement a b c d", _is_data, "an expression or a list of numbers"),
    ("weight", lambda value: _is_number(value) or _is_data(value), "a formula, or a number for each interval"),
    ("on", _is_data, 'an interval such as "0:1", or a list of them'),
    ("columns", _is_names, 'text such as "area,phase", or a list of names'),
    ("zeros", lambda value: isinstance(value, list) and all(map(_is_number, value)), "a list of numbers"),
    ("order", _is_order, "a table of whole numbers, as in order = { at_0 = 1, at_1 = 3 }; either may be left out"),
    ("published", lambda value: isinstance(value, dict) and bool(value), "a table, as in published.error = 1.5e-9"),
]


def require_kind(key: str, value: object) -> None:
    for keys, accepts, words in _KINDS:
        if key in keys.split():
            if not accepts(value):
                raise InputError(f"{quote(key)} must be {words}")
            break
    else:
        if not isinstance(value, str) or not value.strip():
            raise InputError(f"{quote(key)} must be text that is not empty")
    for file_key, filled in FILE_KEYS.items():
        if key == filled and isinstance(value, str) and _DATA_FILE.fullmatch(value):
            raise InputError(f"{quote(key)} is never a file; write {file_key} = {quote(value)}")


def function_for(table: dict[str, Any]) -> str:
    """The name of the function that settles this claim, whose keys are then known to suit it."""
    for key, value in table.items():
        require_known(key, ALL_KEYS, "key")
        require_kind(key, value)
    for key, value in table.get("published", {}).items():
        require_known(key, FIGURES, "published figure")
        require_kind(key, value)
    require_known(table.get("expect", "proved"), ("proved", "refuted"), "verdict")
    if "build" in table:
        require_known(table["build"], BUILDS, "build")
        name = table["build"]
        described = f"build = {quote(table['build'])}"
    elif "class" in table:
        name = "certify"
        described = '"class"'
    elif "order" in table:
        raise InputError('"order" needs a "class", P or Q')
    elif table.keys() & {"min", "max", "error", "infidelity", "published"}:
        name = "bound"
        described = "a range or a distance"
    else:
        raise InputError(
            'nothing is asserted; give "class", "min", "max", "error", "infidelity", "published" or "build"'
        )
    for key in table:
        if key not in (*COMMON_KEYS, *SIGNATURES[name].accepted):
            raise InputError(f"{quote(key)} does not go with {described}")
        if FILE_KEYS.get(key) in table:
            raise InputError(f"{quote(key)} and {quote(FILE_KEYS[key])} exclude each other")
    given = {FILE_KEYS.get(key, key) for key in table}
    for key in SIGNATURES[name].required.split():
        if key not in given:
            either = [key, *(file_key for file_key, filled in FILE_KEYS.items() if filled == key)]
            raise InputError(f"the key {' or '.join(map(quote, either))} is missing")
    if name == "bound":
        if not given & {"on", "amplitude", "detuning"}:
            raise InputError('the key "on" is missing')
        if "infidelity" in table.get("published", {}) and not given & {"vary", "amplitude", "detuning"}:
            raise InputError('published.infidelity is for a table of pulses, with "amplitude" or "detuning"')
        for figure in table.get("published", {}):
            if figure == "widest":
                if "max" not in (table.get(key) for key in ("amplitude", "detuning", "angle-error", "angle_error")):
                    raise InputError('published.widest needs an "amplitude", "detuning" or "angle-error" of "max"')
            elif (figure == "error") != ("target" in given or "complement" in given):
                raise InputError(
                    f'published.{figure} {"needs" if figure == "error" else "does not go with"} a "target"'
                )
    return name
