"""What the name of a column, a key or a variable says about its numbers."""

import re

_COEFFICIENT = "co?eff?s?|coeffici?ents?|poly|polynomial"
_PHASE = "phases?|phis?|φ|ϕ|phiset|angset|azimuth|azimuthal"
_ANGLE = "angles?"
_PART = "re|real|im|imag|imaginary"
_DIAGNOSTIC = "err|errors?|residuals?|tol|tolerance|std|sigma|history|initial|guess|count|num"
_PULSE = "flip|tip|nutation|areas?|durations?|rabi|detunings?"
# Beside phases these describe pulses too, but alone they could be anything.
_MAYBE_PULSE = "thetas?|θ|beta|β|amplitudes?|amp|lengths?|widths?|times?|t|dt|tau|τ|delays?|offsets?|axis|rotations?"


def _holding(words: str) -> str:
    return f"(.* )?({words})( .*)?"


# The first pattern that fits gives the role.
_ROLES = {
    "remark": _holding(_DIAGNOSTIC) + "|comments?|notes?|remarks?|labels?|description|source|unnamed [1-9][0-9]*",
    "pulse": _holding(_PULSE) + "|pulse (angles?|lengths?)( .*)?",
    "phase": f"({_PHASE}|{_ANGLE})( .*)?|(?!{_holding(_COEFFICIENT)}$){_holding(f'{_PHASE}|{_ANGLE}')}",
    "power": r"(powers?|degrees?|deg|exponents?|orders?)( .*)?",
    "symbol": r"[ijklmn]|term",
    "row": r"|index|idx|rows?|no|nr|number|id|line|unnamed 0",
    "point": r"xs?",
    "value": r"ys?|f|fx|f x|values?|target",
    "imaginary": _holding("im|imag|imaginary"),
    "radius": r"rad|radius|radii",
    "coefficient": _holding(_COEFFICIENT) + "|(re|real)( parts?)?",
}
INDEX_ROLES = ("power", "symbol", "row")
UNIT_WORDS = dict.fromkeys(("deg", "degs", "degree", "degrees"), "degrees") | dict.fromkeys(
    ("rad", "radian", "radians"), "radians"
)


def words_of(name: str) -> str:
    """The words of "chebCoeffs" or "Phase (°)", in lower case with one space between them."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200].replace("°", " deg "))
    return re.sub(r"[\W_]+", " ", spaced.lower()).strip()


def role(name: str) -> str | None:
    words = words_of(name)
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


def is_plain(name: str) -> bool:
    """Whether the name says coefficients or phases, and nothing else."""
    return bool(re.fullmatch("co?eff?s?|coeffici?ents?|phases|angles|phi", words_of(name)))


def mentions_phases(name: str) -> bool:
    """As "phases" does, and also "initial_phases", which is never chosen among others."""
    return bool(re.fullmatch(_ROLES["phase"], words_of(name)))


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


def is_imaginary_part(name: str, of: str) -> bool:
    """As "imag" is of any list, and "p_im" is of "p_re", but "response_imag" is not of "coefficients"."""
    if role(name) != "imaginary" or role(of) == "imaginary":
        return False
    stem, other = (re.sub(rf"\b({_PART}|parts?|{_COEFFICIENT})\b", "", words_of(n)).split() for n in (name, of))
    return not stem or stem == other


def unit_in(name: str) -> str | None:
    """The unit in a name such as "phase (deg)" or "phi/pi"."""
    if re.search(r"(/ *|(units|multiples)[ _]of[ _]|over[ _])(pi|π)\b", name[:200].lower()):
        return "pi"
    if role(name) != "phase" or re.search(r"(deg|degree) [0-9]", words_of(name)):
        return None  # In "phases_degree_21" it is the degree of the polynomial.
    return next((UNIT_WORDS[word] for word in words_of(name).split() if word in UNIT_WORDS), None)
