"""Does some polynomial of a box meet a claim's conditions? Finds one, or weighted points that rule all out."""

from collections.abc import Sequence

from flint import ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import X, to_polynomial
from certqsp.algebra.boxes import Balls, PinnedBox
from certqsp.errors import UndecidedError
from certqsp.prove.balls.candidates import decide_candidate
from certqsp.prove.balls.coordinates import Equation, Flat, unit_vector, working_bits
from certqsp.prove.balls.cutting_planes import BoxProgram, FoundMember
from certqsp.prove.balls.no_member import Obstruction, at_some_point
from certqsp.prove.question import Question

__all__ = ["FoundMember", "Obstruction", "search_box"]

MAX_DEGREE = 400  # a heuristic limit on the time
UNSETTLED = (
    "the search ended with neither a polynomial that passes nor a proof that none does;"
    " one cause of that is a claim that can be met only at the very edge of the coefficients' leeway"
)


def search_box(box: Balls, question: Question) -> FoundMember | Obstruction:
    section = PinnedBox(box, question.pinned)
    if weights := section.obstruction():
        used = {x: weight for (x, _), weight in zip(question.pinned, weights) if weight}
        return Obstruction(list(used), list(used.values()))
    if obstruction := at_some_point(box, question):
        return obstruction
    example = section.example()
    draft = decide_candidate(to_polynomial(example, box.basis), question)
    if draft.holds:
        return FoundMember(example, draft)
    if box.degree > MAX_DEGREE:
        raise UndecidedError(f"the search among polynomials within given digits stops at degree {MAX_DEGREE}")
    pinned = [(row, value) for row, (_, value) in zip(section.rows, question.pinned)]
    forced = _forced_equations(box, question, pinned)
    witnesses = [] if draft.witness is None else [draft.witness]
    systems = [forced, pinned] if len(forced) > len(pinned) else [pinned]
    with ctx.workprec(working_bits(box)):
        for equations in systems:
            flat = Flat(box, equations)
            if flat.is_empty:
                continue
            if found := BoxProgram(flat, section, question, witnesses).run(may_refute=equations is pinned):
                return found
    raise UndecidedError(UNSETTLED)


def _forced_equations(box: Balls, question: Question, equations: list[Equation]) -> list[Equation]:
    """Add what a member of P or Q must meet exactly, and so with no margin.

    Its degree has the parity of the class, and it leaves its values at 0 and 1 with an odd power.
    """
    if question.of is None:
        return equations
    n = box.degree
    equations = list(equations)
    basis = [to_polynomial(unit_vector(k, n + 1), box.basis) for k in range(n + 1)]
    places: list[tuple[list[fmpq_poly], Sequence[int], int]] = [
        (basis, range(n, 0, -1), question.of.parity),
        (basis, range(1, n + 1), 1),
        ([e(1 - X) for e in basis], range(1, n + 1), 1),
    ]
    for polynomials, powers, parity in places * 2:  # twice, as an equation at one place can force another elsewhere
        for power in powers:
            equation = ([e[power] for e in polynomials], fmpq(0))
            if not Flat(box, equations).vanishes(*equation):
                if power % 2 == parity:
                    break
                equations.append(equation)
    return equations
