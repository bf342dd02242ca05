"""`export --to coq`: what it writes compiles, says what the proof says, and stops compiling when it is made false."""

import json
import os
import re
import shutil
import subprocess

import pytest
from families import X, bernstein_step, fixed_point, grover, random_sequence
from locations import CASES

import certqsp
from certqsp import InputError, bound, certify, export, step
from certqsp.algebra.bases import BASES, to_coefficients

SMOOTH = "10x^3 - 15x^4 + 6x^5"
PART_3, LAST_LINE = "(* Part 3", "Print Assumptions certified.\n"
STANDARD = ("Uint63.", "PrimInt63.", "ClassicalDedekindReals.", "FunctionalExtensionality.")
HOSTILE = ['*) Axiom bad : False. (* "', "(*)", '"', "(*", "(**))", "é\x00\n\x1b\u202e\ud800 *", "(" * 200 + "*" * 200]


@pytest.fixture
def coqc(tmp_path):
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("CERTQSP_REQUIRE_TOOLS") else pytest.skip)("coqc is not installed")

    def compile_text(text, name="Exported.v"):
        (tmp_path / name).write_text(text, encoding="ascii")
        return subprocess.run(["coqc", name], cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300)

    return compile_text


def coq(proof):
    return export(proof, "coq").text


def theorem(text):
    """The statement, on one line and without comments."""
    stated = text.partition("Theorem certified :")[2].partition(".\nProof.")[0]
    return " ".join(re.sub(r"\(\*.*?\*\)", "", stated).split())


def together(texts):
    """One file with the checker once, and a module for each text."""
    modules = (
        f"Module {name}.\n{text[text.index(PART_3) :].removesuffix(LAST_LINE)}End {name}.\n"
        for name, text in texts.items()
    )
    return next(iter(texts.values())).partition(PART_3)[0] + "".join(modules)


def assert_only_standard_axioms(done):
    assert (done.returncode, done.stderr) == (0, "")
    heading, *names = re.findall(r"^\S+", done.stdout, re.MULTILINE)
    assert heading == "Axioms:" and names and all(name.startswith(STANDARD) for name in names)


def listed(p, basis="monomial"):
    return [str(c) for c in to_coefficients(p, basis)]


def memberships():
    yield from (certify(listed(bernstein_step(9), basis), basis=basis) for basis in BASES)
    yield from (certify(listed(grover(6)), method=method) for method in ("sturm", "descartes", "sos"))
    yield from (certify(listed(p)) for p in (random_sequence(21), random_sequence(8), fixed_point(7)))
    yield from (certify("x"), certify("0"), certify(SMOOTH, "P-strict"), certify("x - x^2", "Q-strict"))
    yield certify(listed(X * (1 - X) * ((X * X + 1) ** 2 / 7)), "Q-strict")
    yield from (certify("3x^2 - 2x^3"), certify("x^2", "Q"), certify("4x - 4x^2", "Q-strict"))
    yield certify("x (1 - x) (2x^2 - 1)^2", "Q-strict")
    yield certify(listed(grover(5)), "P-strict")
    yield from (certify("4x^3 - 3x", "bounded"), certify("x - x^3", "bounded"), certify("3x - 3x^3", "bounded"))
    yield certify("0.333x + 0.333x^2 + 0.333x^3", rounded=True)
    yield certify(f"x (1 - x) * {7**2000}/{7**2000 + 2}")


def unusual_evidence():
    """A scale, and roots over a number field. In the last, no rational factor changes sign on the interval."""
    yield from (CASES / "coq_scale.json", CASES / "field_root.json")
    proof = json.loads((CASES / "field_root.json").read_text())
    # x (8x² - 8x + 1) has the roots 1/2 ± √2/4
    proof["claim"]["polynomial"]["coefficients"] = ["0", "1", "-8", "8"]
    lower_root, upper_root = ([["-1/2", sign + "1/4"], ["1"]] for sign in ("", "-"))
    proof["evidence"] |= {"factor": lower_root, "cofactor": upper_root, "interval": ["1/10", "9/10"]}
    yield proof


def ranges():
    yield bound("x^2 - 2", ["-inf:-2", "3/2:inf", "5:5"], min=0)
    yield from (bound("(x^2 - 2)^2", "-inf:inf", min=0), bound("x^3", "-1:2", min=-1, max=8))
    yield from (bound("x^3", "-1:2", max=7), bound("3", "0:1", min=3, max=3), bound("x", "-inf:inf", min=0))
    yield from (bound("x^3 - x", "-1:1"), bound("x^4 - x", "-inf:inf"))


def distances():
    yield from (step("1/20", degree=9, method=method) for method in ("optimal", "bernstein", "iterate"))
    yield from (bound("x^3", "-1:1", target="3x/4"), bound("x^3", "-1:1", target="3x/4", error="1/5"))
    formulas = ["abs(x - 1/2)", "sign(x - 1/3)", "1/(1 + x^2)", "min(x, 1 - x, 1/3)", "max(x^3, 1/8) - (x + 2)^-2"]
    formulas += ["T_3(1/(x - 2))", "-abs((x^2 - x + 1/3)^2 (3x - 1))", "x/(x^2 - x + 26/100)"]
    yield from (bound("x^2 - x/3", "0:1", target=formula) for formula in formulas)
    yield bound("0", "-inf:inf", target="x/(1 + x^2)", error="1/2")


@pytest.mark.parametrize(
    "results",
    [*(pytest.param(kind, marks=pytest.mark.slow_coq) for kind in (memberships, unusual_evidence, ranges)), distances],
)
def test_every_kind_compiles_from_standard_axioms(coqc, results):
    texts = {f"Case{k}": coq(result) for k, result in enumerate(results())}
    everything = ", ".join(f"{name}.certified" for name in texts)
    assert_only_standard_axioms(coqc(f"{together(texts)}Definition all := ({everything}).\nPrint Assumptions all.\n"))


def test_theorems_read_like_the_definitions():
    in_p = "forall x : R, (x <= 0 -> p x <= 0) /\\ (0 <= x <= 1 -> 0 <= p x <= 1) /\\ (1 <= x -> 1 <= p x)"
    assert theorem(coq(certify(SMOOTH))) == f"({in_p})"
    assert theorem(coq(certify("3x^2 - 2x^3"))) == f"(~ ({in_p}))"
    assert theorem(coq(certify("x - x^2"))).endswith("(1 <= x -> p x <= 0))")
    assert "(0 < x < 1 -> 0 < p x < 1)" in theorem(coq(certify(SMOOTH, "P-strict")))
    assert theorem(coq(certify("x", "bounded"))).startswith("(forall x : R, -1 <= x <= 1 -> Rabs (p x) <= 1)")
    assert theorem(coq(bound("x", "1/2:inf", min=0))) == "(forall x : R, 1 / 2 <= x -> 0 <= p x)"
    assert ":=\n    10 * x ^ 3\n  + -15 * x ^ 4\n  + 6 * x ^ 5." in coq(certify(SMOOTH))
    assert "3 / 4 * T 1 x\n  + 1 / 4 * T 3 x." in coq(certify("0, 3/4, 0, 1/4", basis="chebyshev"))


def test_a_step_gives_membership_and_error_and_names_what_it_leaves_out():
    result = export(step("1/20", degree=5), "coq")
    assert "1 <= x -> 1 <= p x" in theorem(result.text)
    assert "0 <= x <= 9 / 20 \\/ 11 / 20 <= x <= 1 -> Rabs (p x - f x) <= 311966171 / 1000000000" in result.text
    assert len(result.omitted) == 1 and "(* Not proved here: claim 1.2 (approximation)" in result.text


def test_a_changed_coefficient_no_longer_compiles(coqc):
    done = coqc(coq(certify(SMOOTH)).replace("-15 * x ^ 4", "-16 * x ^ 4"))
    assert done.returncode != 0 and "Axioms" not in done.stdout


def test_false_theorems_fail_at_qed(coqc):
    changes = [
        (certify(SMOOTH), "10 * x ^ 3\n  + -15 * x ^ 4", "11 * x ^ 3\n  + -16 * x ^ 4"),
        (certify("4x - 4x^2"), "0 <= p x <= 1", "0 <= p x < 1"),
        (certify("4x^3 - 3x", "bounded"), "4 * x ^ 3", "4000001 / 1000000 * x ^ 3"),
        (certify("2x - x^2", "P"), "2 * x\n  + -1 * x ^ 2", "1 * x"),
        (bound("(x^2 - 2)^2", "-inf:inf", min=0), "0 <= p x", "0 < p x"),
        (bound("x", "0:1", target="abs(x - 1/2)", error="1/2"), "0 <= x <= 1", "-1 / 1000 <= x <= 1"),
        (step("1/20", degree=5), "311966171", "311966169"),
        (step("1/20", degree=5, method="bernstein"), "30 * x ^ 2", "31 * x ^ 2"),
    ]
    texts = {}
    for k, (result, old, new) in enumerate(changes):
        text = coq(result)
        assert old in text
        texts[f"Case{k}"] = text.replace(old, new).replace(f"Qed.\n\n{LAST_LINE}", "Fail Qed. Abort.\n")
    done = coqc(together(texts))
    assert (done.returncode, done.stderr) == (0, "")


def test_hostile_names_stay_comments(coqc):
    proof = certify(SMOOTH).proof
    texts = [coq(proof | {"about": {"name": name, "source": name[::-1]}}) for name in HOSTILE]
    headings = [text.partition("(* Parts 1")[0] for text in texts]
    for heading in headings:
        assert '"' not in heading and re.findall(r"\(\*|\*\)", heading) == ["(*", "*)"] * 3
    assert not re.search("Admitted|admit|Axiom|Parameter", coq(proof))
    assert_only_standard_axioms(coqc("".join(headings) + texts[0], "Reals.v"))


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: bound("x", "0:1", target="erf(x)"), "uses erf"),
        (lambda: bound("x", "-1:1", target="sign(x) exp(x)"), "smooth only where 0 < Rabs x"),
        (lambda: bound("x", "-inf:inf"), "unbounded"),
        (lambda: certify("x^301"), "to degree 300"),
        (lambda: bound("x/10^20001", "0:1", max=1), "20,000 digits"),
        (lambda: certify("0, 0", convention="wx"), "phases"),
        (lambda: certify("0.50x + 0.20x^3", "P", rounded=True), "box"),
    ],
)
def test_a_claim_that_cannot_be_exported_is_told_why(make, reason):
    with pytest.raises(InputError, match=reason):
        coq(make())


def test_the_library_writes_whole_or_not_at_all(tmp_path):
    proof, path = certify(SMOOTH).proof, tmp_path / "Smooth.v"
    invalid = export(proof | {"evidence": {}}, "coq", output=path)
    assert not invalid and invalid.message and not path.exists()
    result = export(proof, "coq", output=path, timeout=60)
    assert isinstance(result, certqsp.Export) and result.message is None and path.read_text() == result.text
    with pytest.raises(InputError, match="overwrite"):
        export(path, "coq", output=path)


def test_the_command(cli, tmp_path):
    proof = certify(SMOOTH).proof
    (tmp_path / "p.json").write_text(json.dumps(proof))
    (tmp_path / "bad.json").write_text(json.dumps(proof | {"evidence": {}}))
    assert cli("export", "-", "--to", "coq", stdin=json.dumps(proof)).stdout == coq(proof)
    done = cli("export", "p.json", "--to", "coq", "-o", "my-proof.v", "--json")
    assert (done.returncode, done.json["verdict"]) == (0, "proved") and "coqc will refuse" in done.json["message"]
    assert (tmp_path / "my-proof.v").read_text() == coq(proof)
    for status, *arguments in [
        (1, "bad.json", "--to", "coq"),
        (2, "missing.json", "--to", "coq"),
        (2, "p.json", "--to", "lean"),
        (3, "p.json", "--to", "coq", "--timeout", "0.001"),
    ]:
        done = cli("export", *arguments, "-o", "Out.v")
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", 1)
    assert not (tmp_path / "Out.v").exists()


def test_comments_use_the_checkers_names():
    result = export(CASES / "two_called_p.json", "coq")
    assert result.statement == ("0 <= p on [0, 0]", "p2 is in P")
    assert "(* let p2 be the polynomial of degree 13 and digest 7a5159f3a8151c58 *)\nDefinition p2 " in result.text


def test_a_polynomial_keeps_its_bernstein_form():
    assert "1 * 3 * x ^ 2 * (1 - x)" in coq(certify("0 0 1 1", basis="bernstein"))
