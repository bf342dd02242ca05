"""The hints with which the checker in statements.v confirms a formula on the whole line, as text."""

import textwrap
from collections.abc import Sequence

from flint import fmpq

from certqsp.errors import present
from certqsp.model.real_formulas import Formula
from certqsp.prove.signs.cell_decomposition import SignEvidence, decompose
from certqsp.render.coq.syntax import WIDTH


def _big(n: object) -> str:
    return f"({n})%bigZ"


def point_text(x: fmpq) -> str:
    return f"({x.p}, {x.q})%bigZ"


def _fact_text(fact: SignEvidence) -> str:
    root, rest = ("; ".join(_big(c // g.numer().content()) for c in g.numer().coeffs()) for g in (fact.root, fact.rest))
    return f"Known [{root}] [{rest}] [{'; '.join(map(point_text, fact.cuts))}]"


def evidence_text(formula: Formula, landmarks: Sequence[fmpq]) -> str:
    """A term of the type `evidence`. The landmarks are cuts that are known to be needed."""
    cells = list(decompose(formula, landmarks))
    facts = [f"[{'; '.join(map(_fact_text, cell.facts))}]" for cell in cells]
    bounded = "; ".join(
        f"({known}, {point_text(present(cell.interval.high))})" for known, cell in zip(facts, cells[:-1])
    )
    return "\n  ".join(
        textwrap.wrap(f"([{bounded}], {facts[-1]})", WIDTH, break_long_words=False, break_on_hyphens=False)
    )
