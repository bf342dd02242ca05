"""A report says no more than its proof."""

import json
import random
import re
from dataclasses import fields, is_dataclass
from fractions import Fraction

import pytest
from gmpy2 import mpq

import certqsp
from certqsp import lemmas
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.proof import confirm
from certqsp.errors import UndecidedError, spelled_for
from certqsp.render.audits import audit_table
from certqsp.render.terminal import result_report

NUMBER = re.compile(r"(about |near x = )?(?<![\w^.])(-?\d+(?:\.\d+)?(?:e-?\d+)?(?:/\d+)?)")


def numbers_in(item):
    """Every number that the facts hold, with the degrees of their polynomials."""
    if isinstance(item, mpq | int):
        yield Fraction(int(item.numerator), int(item.denominator))
    elif isinstance(item, Polynomial):
        yield from numbers_in([item.degree, item.degree + 1, *(item[k] for k in range(item.degree + 1))])
    elif is_dataclass(item):
        yield from numbers_in([getattr(item, field.name) for field in fields(item)])
    elif isinstance(item, list | tuple):
        for part in item:
            yield from numbers_in(part)


def results(seed):
    pick = random.Random(seed)
    a = Fraction(pick.randint(11, 99), 100)
    angles = " ".join(f"{pick.uniform(-3, 3):.3f}" for _ in range(4))
    yield certqsp.certify(f"x + {9 * a} x(1-x)")
    yield certqsp.certify(f"{4 * a} x - x^2", "bounded")
    yield certqsp.certify(f"0 {float(a):.2f} 0.00 {float(1 - a):.2f}", tolerance="1e-3")
    yield certqsp.bound(f"{a} x - x^3", "0:1")
    yield certqsp.bound(f"{a} x - x^3", "0:1", max="0.1")
    yield certqsp.bound(f"{a} x", "0:1", target="sin(x)", error="0.3")
    yield certqsp.bound(angles, "0:1", convention="wx", entry="real")
    yield certqsp.response(angles, "pulse", digits=6)
    yield certqsp.phases(f"{a} x + {1 - a} x^3", "wx", digits=5)
    yield certqsp.step(a / 3, error="0.1")
    yield certqsp.step(a / 3, degree=5, method="bernstein")
    yield certqsp.approximate(f"{1 + a} x", degree=3)
    yield lemmas.ripple_peaks([a / 5, a / 3])
    yield lemmas.ripple_peak_bounds([a / 3])
    yield lemmas.correction(pick.randint(1, 3), pick.randint(1, 3))


@pytest.mark.parametrize("seed", range(3))
def test_every_figure_is_in_the_statement(seed):
    for result in results(seed):
        stated = {*numbers_in(confirm(result.proof).facts), Fraction(0), Fraction(1)}
        figures = [result.best_possible, result.radius, result.witness and result.witness.x]
        figures += [result.extra.get(key) for key in ("at", "scale", "peak")]
        figures += [*(result.coefficients or ()), *map(Fraction, result.phases or ())]
        pairs = [result.error, result.minimum, result.maximum]
        for pair in filter(None, [*pairs, *result.extra.get("peaks", ()), *result.extra.get("bounds", ())]):
            figures += pair
        assert set(figures) - {None} <= stated, result
        for label, text in result.notes.items():
            if text.endswith("(not checked)") or label == "entry":
                continue
            text = re.sub(r"(\S+) \(float\)", r"about \1", text)
            for about, digits in NUMBER.findall(text):
                slack = abs(Fraction(digits)) / 10**5 if about else 0
                assert any(abs(Fraction(digits) - number) <= slack for number in stated), (result, text, digits)


def test_a_floor_is_in_the_proof():
    for result in certqsp.approximate("2*x", error="0.1"), certqsp.approximate("2*x", degree=3):
        assert "no member of P, of any degree, is within 0.999999 of f on [0, 1]" in certqsp.verify(result).statement
        assert "0.999999" in result.summary + result.notes.get("warning", "")


def test_a_target_that_may_be_undefined():
    result = certqsp.bound("x", "0:1", target="x+sqrt(exp(x-1/3)-x-2/3-1e-30)/100", error="0.5")
    assert not result or "wherever f is defined" in result.summary
    assert "wherever f is defined" in certqsp.bound("x", "0:1", target="sqrt(sin(x))", error="0.5").summary


def test_a_hypothesis_is_in_the_summary():
    result = certqsp.certify("0, cos(1)^2, 0, sin(1)^2")
    assert result.summary == "if p(1) = 1, then p is in P."


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: certqsp.phases("x^3", "reflection"), ("|U10|²", "sin²(θ/2)")),
        (lambda: certqsp.certify("0 1 0", convention="pulse"), ("|U10|²", "sin²(θ/2)")),
        (lambda: certqsp.response("0 1 0", "wx", entry="imag"), ("Im U00", "cos(θ/2)")),
        (lambda: certqsp.bound("0 1 0", "0:1", max=2, convention="wx", entry="real"), ("Re U00", "cos(θ/2)")),
    ],
)
def test_phases_name_their_entry(make, words):
    entry = make().notes["entry"]
    assert all(word in entry for word in words)


def test_a_remark_is_marked_in_every_output():
    result = certqsp.certify("0.5 0.5")
    remark = "(class P) (not checked)"
    assert all(remark in text for text in (result_report(result), json.dumps(result.to_json()), result._repr_html_()))


def test_a_lemma_that_gives_up_is_undecided(monkeypatch):
    def give_up(*arguments):
        raise UndecidedError("it reaches only 0.3")

    monkeypatch.setattr("certqsp.construct.step.ripples.prove_properties", give_up)
    result = lemmas.ripple(["1/4"])
    assert result.verdict == "undecided" and result.notes["evidence"].endswith("(not checked)")


def test_an_audit_names_the_entry_and_spells_its_own_keys(tmp_path):
    claim = '[[claim]]\nname = "{}"\ninput = "0 1 0"\nconvention = "pulse"\non = "{}"\nmax = "1"\n'
    path = tmp_path / "claims.toml"
    path.write_text('format = "certqsp-claims/1"\n' + claim.format("a", "0:1") + claim.format("b", "0:2"))
    with spelled_for("command"):
        audit = certqsp.audit(path)
    assert "|U10|²" in audit_table(audit, 200) and "|U10|²" in audit._repr_html_()
    assert "`on` must lie within" in audit.results[1].summary
