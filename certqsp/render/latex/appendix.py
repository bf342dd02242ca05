"""A confirmed proof as a LaTeX document whose body can be pasted in as an appendix."""

import shlex

from certqsp.api.verify import Verification
from certqsp.checker.language.facts import Membership, NoApproximation, NoTable
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.render.latex import definitions, sign_arguments, statements
from certqsp.render.latex.notation import is_abridged, paragraph, text, whole_text
from certqsp.render.outline import Outline, Section
from certqsp.report.rules import rules_in

MAX_CLAIMS = 12
MAX_LINES = 40

PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb}
\begin{document}
\appendix
% The appendix starts here. It defines no commands and needs only amsmath and amssymb.
"""
ENDING = """
% The appendix ends here.
\\end{document}
"""
RULES = {
    "arcs": "enclosures of the target on arcs of the circle",
    "coefficients": "the sum of the differences of the coefficients",
    "complement": "a complementary polynomial",
    "descartes": "Descartes' rule of signs on subintervals",
    "bernstein": "Bernstein coefficients on the cells of a subdivision of the rectangle",
    "factor": "exact division by squares",
    "grid": "Taylor polynomials with bounded remainders on a grid",
    "interpolant": "the target's Chebyshev interpolant, with a bound on a Bernstein ellipse",
    "jump": "a jump of the target",
    "laurent": "the target's Laurent series, with Cauchy's estimate for its tail",
    "mirror": "the symmetry $p(x) + p(1-x) = 1$",
    "sos": "a sum of squares",
    "spectral": "a spectral factor",
    "sturm": "Sturm's theorem",
    "triangle": "the triangle inequality, on two of the claims before it",
    "unitary": "the unitarity of the sequence",
}
ABRIDGED = (
    "A number with an ellipsis is cut off after the digits shown, and angle brackets stand for what is "
    "left out. All other numbers are exact. The statements are about the full values, which are in the "
    "proof file or follow from it by exact arithmetic."
)


def appendix(proof: Outline, answer: Verification, file_name: str | None) -> str:
    """The document for a proof that the checker has confirmed, with the answer that it gave."""
    parts = proof.parts[:MAX_CLAIMS]
    body = [r"\subsection*{Statement}"]
    for part in parts:
        body += _heading(part, parts)
        for item in part.introduced:
            body += definitions.introduce(item, part)
        body += statements.statement(part.fact, part.names)
    if len(proof.parts) > len(parts):
        body.append(f"The proof makes {len(proof.parts) - len(parts)} more claims.")
    if conventions := definitions.conventions([item for part in parts for item in part.introduced]):
        body += [r"\subsection*{Conventions}", *conventions]
    body.append(r"\subsection*{Evidence}")
    for part in parts:
        body += [*_heading(part, parts), *_evidence(part)]
    body += _verification(answer, file_name)

    what = "statement" if answer.verdict == "proved" else "refutation"
    head = [rf"\section{{Certified {what}}}"]
    head += [
        paragraph(f"{key.title()}: {text(proof.about[key])}") for key in ("name", "source") if proof.about.get(key)
    ]
    if any(map(is_abridged, body)):
        head.append(ABRIDGED)
    return PREAMBLE + "\n".join(head + body) + ENDING


def omitted(proof: Outline) -> tuple[str, ...]:
    """The claims that the document only counts."""
    reason = f"the appendix states the first {MAX_CLAIMS} claims"
    return tuple(f"claim {part.label} ({part.kind}): {reason}" for part in proof.parts[MAX_CLAIMS:])


def _heading(part: Section, parts: list[Section]) -> list[str]:
    return [rf"\paragraph{{Claim {part.label}.}}\leavevmode"] if len(parts) > 1 else []


def _evidence(part: Section) -> list[str]:
    match part.core:
        case Membership(ExactPolynomial() as p, of, holds=True) if _has_rational_halves(part):
            return sign_arguments.membership(p.real.to_powers(), definitions.symbol(part.names[p]), of, part.evidence)
    return _number_field(part) + (statements.witness(part) or [_described(part)])


def _has_rational_halves(part: Section) -> bool:
    return "below" in part.evidence and "field" not in part.evidence


def _number_field(part: Section) -> list[str]:
    if "field" not in part.evidence:
        return []
    degree = len(part.evidence["field"]["modulus"].value) - 1
    if degree == 1:
        return ["The arithmetic is exact, in the rationals."]
    return [
        rf"The arithmetic is exact. The proof file gives a real root $\alpha$ of a polynomial of degree {degree}, and "
        r"each constant as a polynomial in $\alpha$."
    ]


def _described(part: Section) -> str:
    if isinstance(part.fact, NoTable):
        return (
            "The proof file holds weights on some amplitude errors, and a matrix which shows, by unitarity, that the "
            "weighted sum over them is too small for every such table."
        )
    if isinstance(part.fact, NoApproximation) and "points" in part.evidence:
        count = len(part.evidence["points"].value)
        return (
            "The proof file holds a polynomial of that parity and degree that is above and below the allowed values "
            f"in turn at {count} points of $[0, 1]$. Its difference from $g$ would have too many zeros."
        )
    if isinstance(part.fact, NoApproximation) and part.fact.degree is not None:
        count = sum(len(part.evidence[key]["points"].value) for key in ("conditions", "errors"))
        return (
            f"The proof file holds a weighted sum of the values at {count} points. For a member within that error "
            "the sum would be greater than it can be for any member of that degree."
        )
    used = set(rules_in(part.evidence.value))
    if methods := [words for rule, words in RULES.items() if rule in used]:
        return f"The evidence in the proof file uses {'; '.join(methods)}."
    return "The checker confirms this by direct computation."


def _verification(answer: Verification, file_name: str | None) -> list[str]:
    name = file_name or "proof.json"
    command = f"certqsp verify {shlex.quote('./' + name if name.startswith('-') else name)}"
    blocks = [
        r"\subsection*{Verification}",
        "The command" if file_name else "With the proof saved under this name, the command",
        _quoted([text(command)]),
        "checks the proof file without any search, and confirms:",
        _quoted(_first_lines(answer.statement)),
    ]
    rests_on = "The result rests on that checker and on exact integer arithmetic"
    if not answer.rests_on:
        return [*blocks, f"{rests_on}."]
    return [*blocks, f"{rests_on}, and on", _quoted(_first_lines(answer.rests_on))]


def _first_lines(lines: tuple[str, ...]) -> list[str]:
    shown = [whole_text(line) for line in lines[:MAX_LINES]]
    if len(lines) > MAX_LINES:
        shown.append(f"and {len(lines) - MAX_LINES} more lines")
    return shown


def _quoted(lines: list[str]) -> str:
    return "\\begin{quote}\\raggedright\\small\n" + "\\par\n".join(lines) + "\n\\end{quote}"
