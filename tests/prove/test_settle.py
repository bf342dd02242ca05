"""The loop takes the strategy that suits a question, and does not fall back unseen."""

import pytest
from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, UNIT, Stretch
from certqsp.checker.language.classes import BOUNDED, CIRCLE, P
from certqsp.errors import InternalError, UndecidedError
from certqsp.model.pulse_tables import Pulses
from certqsp.prove.question import Answer, Question
from certqsp.prove.settle import STRATEGIES, settle
from certqsp.prove.targets import Target
from certqsp.reading import read_polynomial
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases, SomePhases
from certqsp.subjects.polynomial import IrrationalPolynomial, RationalPolynomial
from certqsp.subjects.pulses import PulseProfile

HALF = fmpq(1, 2)
CUBIC = RationalPolynomial(read_polynomial("3x - 4x^3"))
SIGNAL = Phases(("0", "0"), "wx", "real")  # its response is x
DECIMALS = Phases(("0.1", "0.3"), "wx", "real")  # its response is x cos(0.4), about 0.92106x
ANGLES = GqspAngles((("0.3", "0.5"), ("0.2", "0.1"), ("0", "0")))
X = Target({"basis": "monomial", "coefficients": ["0", "1"]}, "x")


def at_most(high, on=UNIT):
    return Question([on], Stretch(None, high), digits=4)


def steps_of(subject, question):
    """The strategies that did some work, and the answer."""
    names = []

    def watched(strategy):
        def run(*arguments):
            names.append(strategy.__name__)
            answer = strategy(*arguments)
            if answer is None:
                names.pop()
            return answer

        return run

    return names, settle(subject, question, [watched(strategy) for strategy in STRATEGIES])


@pytest.mark.parametrize(
    ("subject", "question", "strategies"),
    [
        (RationalPolynomial(read_polynomial("x")), Question(of=P), "by_halves"),
        (CUBIC, Question(modulus_of=BOUNDED), "by_modulus"),
        (CUBIC, at_most(fmpq(1)), "by_enclosures"),
        (IrrationalPolynomial(read_polynomial("x/sqrt(2)")), at_most(fmpq(1)), "exactly_first"),
        (IrrationalPolynomial(read_polynomial("x/pi")), at_most(fmpq(1)), "exactly_first by_boxes"),
        (DECIMALS, at_most(fmpq(93, 100)), "by_enclosures"),
        (DECIMALS, Question(basis="monomial", digits=9), "exactly_first by_multiplying_out"),
        (Phases(("0.1", "0.2", "0.3", "0.4"), "wx"), Question(of=P), "exactly_first by_unitarity"),
        (SomePhases(DECIMALS, (fmpq(1, 20),) * 2, "nearby"), at_most(fmpq(91, 100)), "by_moving_phases"),
        (SIGNAL, Question([SEGMENT], target=X, error=fmpq(0), digits=4), "exactly_first"),
        (SIGNAL, at_most(HALF, Stretch(fmpq(0), HALF)), "by_enclosures exactly_last"),
        (Phases(("0",) * 4096, "wx", "imag"), Question([SEGMENT], target=X, error=fmpq(2), digits=4), "with_room"),
        (ANGLES, Question(modulus_of=CIRCLE), "by_modulus"),
        (ANGLES, Question(other=ANGLES, error=HALF, digits=4), "by_enclosures"),
    ],
)
def test_a_true_claim_takes_the_shortest_way(subject, question, strategies):
    names, answer = steps_of(subject, question)
    assert answer.holds
    assert names == strategies.split()


def test_the_precision_rises_for_a_near_miss():
    pulse = PulseProfile(Pulses(("180",), "degrees", ("0",), "degrees"), "amplitude", "transition")
    on = [Stretch(fmpq(0), HALF)]  # the probability falls to exactly 1/2
    loose, tight = (settle(pulse, Question(on, Stretch(HALF - fmpq(1, 2**k), None))) for k in (20, 100))
    assert loose.holds and tight.holds
    assert loose.draft.evidence["bits"] < 100 < tight.draft.evidence["bits"]


def test_the_last_reason_is_given():
    def giving_up(reason):
        def strategy(subject, question):
            raise UndecidedError(reason)

        return strategy

    assert settle(CUBIC, Question(), [giving_up("first"), giving_up("last"), lambda *_: None]) == Answer(reason="last")


def test_a_question_that_no_strategy_takes_is_a_fault():
    with pytest.raises(InternalError):
        settle(ANGLES, Question(of=P))
