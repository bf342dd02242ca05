"""The words that can change what a list of numbers means, wherever they stand: in a name, a title or a comment."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from certqsp.model.tools import CONVENTION_NAMES
from certqsp.reading.names import COEFFICIENT, LONGEST_HEADING, words_of
from certqsp.reading.patterns import deferred

LONGEST_TEXT = 2000  # characters of one title, comment or value that are searched


class Meaning(NamedTuple):
    option: str
    value: str | None
    """None for what no option can say."""
    stated: str
    """The words that say it of the list."""
    mentioned: str = ""
    """The words that leave it open: the title "Chebyshev polynomial" stands over powers of x as well."""


def _basis(value: str | None, names: str) -> Meaning:
    stated = (
        f"(?:{names}) (?:{COEFFICIENT}|basis|series|expansion)|(?:{COEFFICIENT}|basis) (?:in )?(?:the )?(?:{names})"
    )
    return Meaning("basis", value, stated, names)


def _parity(word: str) -> Meaning:
    terms = f"(?:{COEFFICIENT}|terms|powers|orders|degrees)"
    return Meaning(
        "parity", word, "", f"{word} (?:[a-z]+ )?{terms}|(?:{COEFFICIENT}|parity|only) {word}|{word} (?:only|parity)"
    )


def _unit(value: str | None, names: str) -> Meaning:
    link = "(?:(?:are|is|given|listed|all|in|units|multiples|of) )*"
    return Meaning(
        "unit",
        value,
        f"(?:phases?|phis?|angles|units?) {link}(?:{names})(?! [0-9])",
        f"(?:in|units of|multiples of) (?:{names})|^(?:{names})$",
    )


_CHEBYSHEV = "t?s?cheb[a-z]*|tschebyscheff"
_TERM = "(?:power|degree|order|term|coefficient)s?"
MEANINGS = (
    _basis("monomial", "monomials?"),
    Meaning("basis", "monomial", "power basis"),
    _basis("chebyshev", f"(?<!shifted )(?:{_CHEBYSHEV})"),
    Meaning("basis", "chebyshev", "", r"t 2?[jkn](?: 1)? x|^t [jkn]$"),
    _basis("shifted-chebyshev", f"shifted (?:{_CHEBYSHEV})"),
    _basis("bernstein", "bernstein|b[eé]zier"),
    _basis(None, "legendre|hermite|laguerre|jacobi(?! anger)|gegenbauer|zernike"),
    Meaning("basis", None, f"second kind|2nd kind|(?:{_CHEBYSHEV}) ?u", r"[up] 2?[jkn](?: 1)? x|^u [jkn]$"),
    Meaning(
        "order",
        "descending",
        f"descending|decreasing {_TERM}|(?:highest|leading) (?:{_TERM} )?first|constant (?:term )?last"
        f"|high(?:est)? (?:{_TERM} )?to low(?:est)?|order desc",
        "polyfit|polyval|poly1d|reversed|reverse order|order reverse",
    ),
    Meaning(
        "order",
        "ascending",
        f"ascending|increasing {_TERM}|(?:lowest|constant) (?:{_TERM} )?first|low(?:est)? (?:{_TERM} )?to high(?:est)?",
    ),
    _parity("even"),
    _parity("odd"),
    _unit("degrees", "degs?|degrees"),
    _unit("radians", "rad|radians?"),
    _unit("pi", "pi|π"),
    _unit(None, "turns?|cycles|revolutions|mrad|gon|2 ?pi|2 ?π"),
    *(Meaning("convention", name, f"{words_of(name)} convention") for name in CONVENTION_NAMES),
)
# Such a text may tell where the numbers came from, or map them to another interval.
_QUALIFIED = deferred(r"\b(?:not|no|non|from|convert[a-z]*|conversion|instead|than|was|were|before|or|halved)\b")
_INTERVAL = deferred(
    r"\b(?:domain|window)\b|[\[(] *(?!-1[.0]* *, *1[.0]* *[\])])-?[0-9.]+ *, *[0-9.]+ *[\])]|2 ?x ?- ?1"
)


def meanings_in(text: str) -> Iterator[tuple[Meaning, bool]]:
    """Each meaning that the text touches on, and whether it states it plainly."""
    words = words_of(text, LONGEST_TEXT)
    for meaning in MEANINGS:
        if meaning.stated and re.search(rf"\b(?:{meaning.stated})\b", words):
            yield meaning, not _QUALIFIED.search(words)
        elif meaning.mentioned and re.search(rf"\b(?:{meaning.mentioned})\b", words):
            yield meaning, False


def names_an_interval(text: str) -> bool:
    """Other than [-1, 1], so that a Chebyshev series may be in another variable."""
    return bool(_INTERVAL.search(text[:LONGEST_TEXT].lower()))


_FACTOR = deferred(r"(?<![\w. ]) *+(?:×|[x*/]|times) *+(?:1e[-+]?[0-9]|10[\^⁻²³⁶⁹]|1000)|[(\[]%[)\]]")


def names_a_factor(name: str) -> bool:
    """As "coefficient (×10⁻³)" does."""
    return bool(_FACTOR.search(re.sub(r"(?<=[^\W\d]) ?(?=[×*/]|x ?1)", "(", name[:LONGEST_TEXT])))


def is_scale(name: str) -> bool:
    """Of a list that may hold a factor for each number of another."""
    return bool(re.fullmatch("(?:scal(?:e|ing) ?)?factors?|scal(?:es?|ing)|prefactors?|multipliers?", words_of(name)))


class TermLabel(NamedTuple):
    """The label of one number: x³, T_3(x) or c3."""

    family: str
    """A basis, or else the letters of the label."""
    degree: int


_SCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "0123456789" * 2, "$\\ ")
_POWER_WORDS = {"1": 0, "const": 0, "constant": 0, "linear": 1, "quadratic": 2, "cubic": 3, "quartic": 4, "quintic": 5}
_POWER = deferred(r"[xzλ]|[^\W\d_]\.?(?:\^|\*\*)[({]?([0-9]{1,7})[)}]?")
LABEL = deferred(
    r"(?!(?:sqrt|exp|log|ln|erfc?|(?:a|arc)?(?:sin|cos|tan)h?)\b)([^\W\d_]++\*?)_?[(\[{]?([0-9]{1,7})[)\]}]?"
    r"(\([^()]*+\))?"
)
OTHER_FAMILIES = ("U", "P", "L", "H", "He", "B")


def read_term(cell: str) -> TermLabel | None:
    label = re.sub("(?<=[^\\W\\d_])(?=[⁰¹²³⁴-⁹])", "^", cell[:LONGEST_HEADING]).translate(_SCRIPTS)
    if (word := label.lower().removesuffix("term")) in _POWER_WORDS:
        return TermLabel("monomial", _POWER_WORDS[word])
    if power := _POWER.fullmatch(label):
        return TermLabel("monomial", int(power[1] or 1))
    if not (match := LABEL.fullmatch(label)) or re.search(r"[^\W\d_] +[0-9]", cell[:LONGEST_HEADING]):
        return None
    letters, variable = match[1], re.sub(r"[^\W\d_]", "x", match[3] or "(x)").replace("*", "")
    families = {("T", "(x)"): "chebyshev", ("T", "(2x-1)"): "shifted-chebyshev", ("T*", "(x)"): "shifted-chebyshev"}
    unknown = letters if match[3] is None else f"{letters}{match[3]}"
    return TermLabel(families.get((letters, variable), unknown), int(match[2]))


_TOTAL = "(?:grand )?totals?|sum|summe|gesamt|somme|suma|totale|totaal|итого|合计|合計|합계|mean|average|avg|σ"
_SUMMARY = f"{_TOTAL}|sub ?total|median|min|max|minimum|maximum|std|stdev|norm|net|overall"


def is_total(cell: str) -> bool:
    return bool(re.fullmatch(f"(?:{_TOTAL})(?: [a-z]+){{0,3}}", words_of(cell))) or cell == "∑"


def is_summary(cell: str) -> bool:
    return is_total(cell) or bool(re.fullmatch(_SUMMARY, words_of(cell)))
