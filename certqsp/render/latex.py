"""A confirmed proof as a LaTeX document whose body can be pasted in as an appendix."""

import shlex
from collections.abc import Iterator
from typing import Any

from certqsp.render import latex_claims, latex_signs
from certqsp.render.latex_notation import CUT, paragraph, text
from certqsp.render.outline import Part, parts
from certqsp.verbs.rules import rules_in
from certqsp.verbs.verifying import Verification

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
    "complement": "a complementary polynomial",
    "descartes": "Descartes' rule of signs on subintervals",
    "factor": "exact division by squares",
    "grid": "Taylor polynomials with bounded remainders on a grid",
    "jump": "a jump of the target",
    "mirror": "the symmetry $p(x) + p(1-x) = 1$",
    "sos": "a sum of squares",
    "spectral": "a spectral factor",
    "sturm": "Sturm's theorem",
    "unitary": "the unitarity of the sequence",
}


def appendix(proof: dict[str, Any], answer: Verification, file_name: str | None) -> str:
    """The document for a proof that the checker has confirmed, with the answer that it gave."""
    every = parts(proof)
    claims = list(zip(every[:MAX_CLAIMS], _names(every)))
    blocks = [r"\section{Certified " + ("statement}" if answer.verdict == "proved" else "refutation}")]
    about = proof.get("about", {})
    blocks += [paragraph(f"{key.title()}: {text(about[key])}") for key in ("name", "source") if about.get(key)]
    heading = len(blocks)
    blocks.append(r"\subsection*{Statement}")
    for position, (part, name) in enumerate(claims, 1):
        blocks += [rf"\paragraph{{Claim {position}.}}\leavevmode"] * (len(claims) > 1)
        blocks += latex_claims.subject(part.claim["polynomial"], name) if "polynomial" in part.claim else []
        blocks += latex_claims.member(part, name) if "member" in part.claim else []
        blocks += latex_claims.statement(part, name) or ["This claim is given in the checker's words only, below."]
    if len(every) > MAX_CLAIMS:
        blocks.append(f"The proof makes {len(every) - MAX_CLAIMS} more claims.")
    blocks += [r"\subsection*{Evidence}", *_evidence(claims), *_verification(answer, file_name)]
    if any(CUT in block or r"\langle" in block for block in blocks):
        blocks.insert(
            heading,
            "A number with an ellipsis is cut off after the digits shown, and angle brackets stand for what is "
            "left out. All other numbers are exact. The statements are about the full values, which are in the "
            "proof file or follow from it by exact arithmetic.",
        )
    return PREAMBLE + "\n".join(blocks) + ENDING


def _names(claims: list[Part]) -> Iterator[str]:
    """p for the first polynomial, and p_2, p_3, ... for the others."""
    names: dict[int, str] = {}
    for part in claims:
        count = len(names) + 1
        yield names.setdefault(id(part.subject), f"p_{{{count}}}" if names else "p") if part.subject else "p"


def _evidence(claims: list[tuple[Part, str]]) -> list[str]:
    blocks: list[str] = []
    for position, (part, name) in enumerate(claims, 1):
        if len(claims) > 1:
            blocks.append(rf"\paragraph{{Claim {position}.}}\leavevmode")
        is_plain = name == "p" and part.is_exact and "derivative" not in part.claim
        if part.subject and is_plain and "below" in part.evidence:
            blocks += latex_signs.membership(part.subject.exact.to_powers(), part.get("class"), part.evidence)
        else:
            blocks += ([] if part.holds else latex_claims.witness(part, name)) or [_described(part)]
    return blocks


def _described(part: Part) -> str:
    if "conditions" in part.evidence:
        count = sum(len(part.evidence[key]["points"].value) for key in ("conditions", "errors"))
        return (
            f"The proof file holds a weighted sum of the values at {count} points. For a member within that error "
            "the sum would be greater than it can be for any member of that degree."
        )
    used = set(rules_in(part.evidence.without("also").value))
    if methods := [words for rule, words in RULES.items() if rule in used]:
        return f"The evidence in the proof file uses {'; '.join(methods)}."
    return "The checker confirms this by direct computation."


def _verification(answer: Verification, file_name: str | None) -> list[str]:
    name = file_name or "proof.json"
    command = f"certqsp verify {shlex.quote('./' + name if name.startswith('-') else name)}"
    lines = [text(line.strip()) for line in answer.statement[:MAX_LINES]]
    lines += [f"and {len(answer.statement) - MAX_LINES} more lines"] * (len(answer.statement) > MAX_LINES)
    blocks = [
        r"\subsection*{Verification}",
        "The command" if file_name else "With the proof saved under this name, the command",
        _quoted([text(command)]),
        "checks the proof file without any search, and confirms:",
        _quoted(lines),
        "The result rests on that checker and on exact integer arithmetic" + (", and on" if answer.rests_on else "."),
    ]
    return blocks + [_quoted([text(item) for item in answer.rests_on[:MAX_LINES]])] * bool(answer.rests_on)


def _quoted(lines: list[str]) -> str:
    return "\\begin{quote}\\raggedright\\small\n" + "\\par\n".join(lines) + "\n\\end{quote}"
