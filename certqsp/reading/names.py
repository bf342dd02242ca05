"""What the name of a column, a key or a variable says about its numbers."""

import re
from collections.abc import Collection

LONGEST_HEADING = 200  # characters; no more of a name is matched, so that a huge cell costs no time

COEFFICIENT = "co?eff?s?|coeffici?ents?"
_PHASE = "phases?|phis?|φ|ϕ|phiset|angset|azimuth|azimuthal"
_ANGLE = "angles?"
_ENDS_IN_PHASE = f".* ({_PHASE}|{_ANGLE})( deg| rad)?"
_PART = "re|real|im|imag|imaginary"
_ERROR = "err|errors?|residuals?|tol|tolerance|std|sigma"
_DIAGNOSTIC = f"{_ERROR}|history|initial|guess|count|num"
_PULSE = "flip|tip|nutation|areas?|durations?|rabi|detunings?"
# Beside phases these describe pulses too, but alone they could be anything.
_MAYBE_PULSE = "thetas?|θ|beta|β|amplitudes?|amp|lengths?|widths?|times?|t|dt|tau|τ|delays?|offsets?|axis|rotations?"


def _holding(words: str) -> str:
    return f"(.* )?({words})( .*)?"


def _without(words: str) -> str:
    return f"(?!{_holding(words)}$)"


# The first pattern that fits gives the role.
_ROLES = {
    "remark": _holding(_DIAGNOSTIC)
    + "|comments?|notes?|remarks?|labels?|description|source|units?|unnamed [1-9][0-9]*",
    "row": rf"|rows?|no|nr|number|id|line|unnamed 0|{_without('by')}(.* )?(index|idx)"
    f"|(pulse|step|slice|segment|phase|angle|{COEFFICIENT}) (no|nr|number|id)",
    "pulse": _without(f"{_PHASE}|{COEFFICIENT}") + _holding(f"{_PULSE}|pulse angles?|pulse lengths?"),
    "phase": f"({_PHASE}|{_ANGLE})( .*)?|{_without(COEFFICIENT)}({_ENDS_IN_PHASE}|{_holding('phases|angles')})",
    "power": r"(powers?|degrees?|deg|exponents?|orders?)( .*)?",
    "symbol": r"[ijklmn]|terms?",
    "point": r"xs?",
    "value": r"ys?|f|fx|f x|values?|target",
    "imaginary": _holding("im|imag|imaginary"),
    "radius": r"rad|radius|radii",
    "coefficient": _holding(COEFFICIENT) + "|(re|real)( parts?)?",
}
INDEX_ROLES = ("power", "symbol", "row")
UNIT_WORDS = dict.fromkeys(("deg", "degs", "degree", "degrees"), "degrees") | dict.fromkeys(
    ("rad", "radian", "radians"), "radians"
)


def words_of(name: str, longest: int = LONGEST_HEADING) -> str:
    """The words of "chebCoeffs" or "Phase (°)", in lower case with one space between them."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:longest].replace("°", " deg "))
    return re.sub(r"[\W_]+", " ", spaced.lower()).strip()


def role(name: str) -> str | None:
    words = words_of(name)
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


def is_plain(name: str) -> bool:
    """Whether the name says coefficients or phases, and nothing else."""
    return bool(re.fullmatch(f"{COEFFICIENT}|phases|angles", words_of(name)))


def mentions_polynomial(name: str) -> bool:
    """Too little to choose it by, since it may hold the polynomial's values."""
    return bool(re.fullmatch(_holding("poly|polynomial|expression|formula"), words_of(name)))


def mentions_phases(name: str) -> bool:
    """As "phases" does, and also "initial_phases", which is never chosen among others."""
    return bool(re.fullmatch(_ROLES["phase"], words_of(name)))


def names_an_error(name: str) -> bool:
    return bool(re.fullmatch(_holding(_ERROR), words_of(name)))


def is_only_an_angle(name: str) -> bool:
    """Beside a column of phases, an "angle" is that of the rotation."""
    return role(name) == "phase" and not re.fullmatch(_holding(_PHASE), words_of(name))


def describes_pulses(name: str) -> bool:
    """Whether a list of this name, standing beside phases, gives the size or the direction of each pulse."""
    if role(name) is None:
        return bool(re.fullmatch(_holding(_MAYBE_PULSE), words_of(name)))
    return role(name) == "pulse" or is_only_an_angle(name)


def must_hold_numbers(name: str) -> bool:
    """Whether a column of this name may not be passed over when it holds only words."""
    return role(name) in ("coefficient", "phase", "pulse", "value", "imaginary") or describes_pulses(name)


def _stem(name: str) -> list[str]:
    return re.sub(rf"\b({_PART}|parts?|{COEFFICIENT})\b", "", words_of(name)).split()


def is_imaginary_part(name: str, of: str, among: Collection[str]) -> bool:
    """As "p_im" is of "p_re". One that has no such partner among the names is the imaginary part of any list."""
    if role(name) != "imaginary" or role(of) in ("imaginary", *INDEX_ROLES):
        return False
    partners = [other for other in among if role(other) != "imaginary" and _stem(other) == _stem(name)]
    return not _stem(name) or not partners or _stem(of) == _stem(name)


def is_real_part(name: str, among: Collection[str]) -> bool:
    """Whether it is the "Re(c)" of an "Im(c)"."""
    is_real = re.fullmatch(_holding("re|real"), words_of(name))
    return bool(is_real) and any(role(other) == "imaginary" and _stem(other) == _stem(name) for other in among)


def unit_in(name: str) -> str | None:
    """The unit in a name such as "phase (deg)" or "phi/pi"."""
    start = name[:LONGEST_HEADING].lower()
    if re.search(r"(/ *|(units|multiples)[ _]of[ _]|over[ _])(pi|π)\b|[(\[] *(pi|π) *[)\]]", start):
        return "pi"
    words = words_of(name).split()
    if len(words) < 2 or not re.fullmatch(_holding(f"{_PHASE}|{_ANGLE}"), " ".join(words)):
        return None
    return UNIT_WORDS.get(words[-1])  # Only at the end: "phases_degree_21" gives the degree of the polynomial.
