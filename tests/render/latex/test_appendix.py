"""The appendix says what was proved, and pdflatex sets it within the margins."""

import os
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from locations import CASES, STORED

import certqsp
from certqsp.checker.core.polynomial import Shifted
from certqsp.checker.proof import confirm
from certqsp.checker.sequences.conventions import CONVENTIONS, REDUCED
from certqsp.render.latex import definitions
from certqsp.render.latex.appendix import appendix
from certqsp.render.latex.notation import CUT, number, text
from certqsp.render.outline import outline

BB1 = "(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8"
AWKWARD = "\\input{absent} }{ 100% ^^5cend ^^M $x_1$ #1 & ~ \n\n\x00\x1b\x7f Gilyén ε 漢 \ud800 " + "W" * 900
PULSES = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"


def document(result, name="proof.json"):
    proof = getattr(result, "proof", result)
    return appendix(outline(proof, confirm(proof)), certqsp.verify(proof), name)


@pytest.fixture
def compiled(tmp_path):
    """Compiles a document, and returns its number of pages."""
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CERTQSP_REQUIRE_TOOLS") else pytest.skip)("pdflatex is not installed")

    def run(source):
        (tmp_path / "a.tex").write_text(source, encoding="ascii")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1", timeout=60)
        assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
        return int(re.search(r"\((\d+) pages?", done.stdout)[1])

    return run


def test_sturm_tables():
    """h = (1 - x)^2 v, and the chain of v is 3x^2 - 6x + 8, x - 1, -1."""
    source = document(certqsp.certify(BB1, method="sturm"))
    plain = source.replace("{", "").replace("}", "").replace("\\\\", "")
    for row in (r"-\infty & + & - & - ", "0 & + & - & - ", "1 & + & 0 & - ", r"+\infty & + & + & - "):
        assert f"\n{row}\n" in plain
    assert r"[1, \infty) & 1 & 1 & 0" in plain
    assert "not the file's own" not in source and CUT not in source and r"certqsp\ verify\ proof" in source


def test_squares():
    source = document(certqsp.certify(BB1, method="sos"))
    assert r"w_1\,s_1(y)^2" in source and "Sturm" not in source


def test_evidence_found_again_is_marked():
    source = document(certqsp.certify(BB1, method="descartes"))
    assert "Sturm chain" in source and "not the file's own" in source


def test_witness():
    source = document(certqsp.certify("4x(1-x)(1 + 1e-300)"))
    assert r"x_0 = \frac{1}{2}" in source and "+ 10^{-300} > 1" in source and r"\emph{false}" in source
    assert "cut off after the digits shown" in source


@given(st.fractions(), st.integers(-60, 60), st.sampled_from([2, 3, 10]))
def test_a_number_is_exact_or_shows_its_leading_digits(x, exponent, base):
    x *= Fraction(base) ** exponent
    written = number(mpq(x))
    if match := re.fullmatch(r"(-?)\\frac\{(\d+)\}\{(?:2\^\{(\d+)\}|(\d+))\}", written):
        assert Fraction(int(match[1] + match[2]), 2 ** int(match[3]) if match[3] else int(match[4])) == x
        return
    pattern = r"(-?)([\d.]+(?!\^|\d))?(~)?(?:\{\\times\})?(?:10\^\{(-?\d+)\})?"
    sign, digits, cut, power = re.fullmatch(pattern, written.replace(CUT, "~")).groups()
    digits = digits or "1"
    scale = Fraction(10) ** int(power or 0)
    shown, last_place = Fraction(digits) * scale, scale / 10 ** len(digits.partition(".")[2])
    assert bool(sign) == (x < 0) and (shown <= abs(x) < shown + last_place if cut else shown == abs(x))


@given(st.text(max_size=200))
def test_text_has_no_commands_but_its_own(words):
    own = r"\\symbol\{\d+\}|\\allowbreak(\{\})?|\\ |%\n|\\[`'^~=u\"vc]\{[A-Za-z]\}"
    assert re.fullmatch(r"\\texttt\{[A-Za-z0-9+]*\}", re.sub(own, "", text(words)))


def test_names_stay_text(compiled):
    proof = certqsp.certify(BB1).proof | {"about": {"name": AWKWARD, "source": "漢" * 500}}
    source = document(proof, AWKWARD)
    assert "^^" not in source and "\\input" not in source and compiled(source) <= 5


def test_every_kind_compiles_as_a_pasted_body(compiled):
    step = certqsp.step(gap="1/10", degree=9)
    results = [
        step,
        certqsp.phases(step.proof),
        certqsp.certify(BB1, method="sos"),
        certqsp.certify("0", "Q"),
        certqsp.certify("x^3(1-x)(x^2+1)^2/9", "Q-strict"),
        certqsp.certify("x(1-x)(2x^2-1)^2", "Q-strict"),
        certqsp.certify("3x - 3x^3", "bounded"),
        certqsp.certify("0.5, 0.2j, 0.6", "circle"),
        certqsp.certify("0 3.66667 -36.4444 119.111 -142.222 56.8889", rounded=True),
        certqsp.certify("0 4.6 -4.6", rounded=True),
        certqsp.certify("(3.9 +/- 0.09)x - (3.9 +/- 0.09)x^2"),
        certqsp.certify("x/sqrt(2) + (1 - sqrt(2)/2)x^3"),
        certqsp.certify("0 0 1 1", basis="bernstein"),
        certqsp.bound("x - x^3", on="0:inf"),
        certqsp.bound("x^2", on=["-inf:-1", "1:2"], min=1),
        certqsp.bound("x", on="0:1", target="sqrt(1 + x + x^2 + x^3 + x^4 + x^5 + abs(x))^(1/3) - 2^x", error="0.1"),
        certqsp.approximate("5x(1-x)", error="0.2"),
        certqsp.response(PULSES, convention="pulse"),
    ]
    bodies = [re.search(r"% The appendix starts.*% The appendix ends", document(r), re.DOTALL)[0] for r in results]
    start = "\\documentclass[11pt]{article}\\usepackage{amsmath,amssymb}\\begin{document}\n"
    assert compiled(start + "\n\\clearpage\n".join(bodies) + "\n\\end{document}\n") <= 3 * len(results)


def test_long_numbers_and_high_degrees(compiled):
    long_numbers = certqsp.certify("x(1-x)(1 + 1/7^5900)(3 + x^2/11^4000)", method="sturm")
    ripple = Shifted.of([mpq(1, 2), *[0] * 1000, mpq(1, 2)]).to_powers()
    high_degree = certqsp.certify([Fraction(str(ripple[k])) for k in range(1002)])
    for result in (long_numbers, high_degree):
        source = document(result)
        assert result and len(source) < 20_000 and compiled(source) <= 4


def statement_of(source):
    return source.partition(r"\subsection*{Statement}")[2].partition(r"\subsection*{Evidence}")[0]


def test_only_a_genuine_proof_puts_the_phases_near_p():
    genuine = statement_of(certqsp.export(STORED / "phases.proved.json", "latex").text)
    grafted = statement_of(certqsp.export(CASES / "grafted_phases.json", "latex").text)
    near = r"The phases \$\\phi\$ are within \$[^$]*\$ of \$(\w+)\$"
    assert re.findall(near, genuine) == ["p"] and re.findall(near, grafted) == ["f"]


def test_two_polynomials_have_two_names():
    source = statement_of(certqsp.export(CASES / "two_called_p.json", "latex").text)
    assert re.findall(r"(\S+) \\in \\text\{P,", source) == ["{p_{2}}"] and r"0 \le p(x)" in source


@pytest.mark.parametrize("target, has_caveat", [("sqrt(x)", True), ("sin(x)", False), ("abs(x - 1/2)", False)])
def test_the_caveat_is_the_checkers(target, has_caveat):
    proof = certqsp.bound("x", on="0:1", target=target, error="1").proof
    (fact,) = confirm(proof).facts
    assert ("wherever $f$ is defined" in document(proof)) == fact.only_where_defined == has_caveat


def test_phases_are_decimals_and_their_convention_is_defined():
    source = document(certqsp.response("0.25, -1.2345678901234567, 1/3", convention="wx", unit="pi"))
    assert re.search(r"0\.25,\S* \n-1\.2345678901234567,\S* \n\\frac\{1\}\{3\}", source)
    assert definitions.CONVENTIONS["wx"] in source and definitions.CONVENTIONS["pulse"] not in source


def test_every_convention_and_reduction_has_a_definition():
    assert set(definitions.CONVENTIONS) == set(CONVENTIONS) and set(definitions.REDUCTIONS) == set(REDUCED)


def test_a_fact_without_a_notation_keeps_the_checkers_sentence():
    source = statement_of(certqsp.export(STORED / "constructible.proved.json", "latex").text)
    assert r"M\ is\ a\ sequence\ of\ length" in source and r"of\ the\ digest" in source
