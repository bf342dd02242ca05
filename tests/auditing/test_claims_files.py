"""Claims files, their outcomes and their reports."""

import json
import re
from xml.etree import ElementTree

import click
import pytest
from locations import ROOT
from rich.cells import cell_len
from support.claims_files import FALSE, TRUE, write

import certqsp
from certqsp.auditing.calls import FUNCTIONS
from certqsp.auditing.claims_files import find_claims
from certqsp.auditing.schema import SIGNATURES
from certqsp.render.audits import audit_table, junit_xml

VAGUE = 'input = "(4 +/- 0.1)x - (4 +/- 0.1)x^2"; class = "Q"'
CUBIC = 'input = "x - x^3"; on = "0:1"'  # its maximum is 0.38490017...


@pytest.fixture
def run(tmp_path):
    return lambda *claims, **options: certqsp.audit(write(tmp_path / "claims.toml", *claims), **options)


def test_the_catalogue(tmp_path):
    audit = certqsp.audit(ROOT / "proofs", jobs=2, proofs=tmp_path)
    assert audit, audit_table(audit)
    for finding in audit.results:
        assert finding.source and certqsp.verify(finding.proofs[0]).verdict == finding.expect
    numbers = {number for finding in audit.results for number in re.findall(r"^\w+ (\d\.\d+)", finding.name)}
    paper = {f"{section}.{k}" for section, last in ((1, 5), (2, 16), (3, 6)) for k in range(1, last + 1)}
    assert paper - numbers == {"1.2", "2.1"}  # definitions with nothing to decide
    assert paper <= set(re.findall(r"\d\.\d+", (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")))
    assert {claim.function for claim in find_claims([ROOT / "proofs"])} == set(SIGNATURES) == set(FUNCTIONS)


@pytest.mark.parametrize(
    ("claims", "status", "verdict"),
    [
        ([TRUE, f'{FALSE}; expect = "refuted"'], 0, "proved"),
        ([TRUE, VAGUE], 3, "undecided"),
        ([VAGUE, f'{TRUE}; expect = "refuted"'], 1, "refuted"),
        (['input = "x +"; class = "P"', FALSE, VAGUE], 2, "refuted"),
    ],
)
def test_statuses(cli, tmp_path, claims, status, verdict):
    write(tmp_path / "a.toml", *claims)
    done = cli("audit", ".", "--json", "--junit", "report.xml")
    assert (done.returncode, done.json["verdict"], "message" in done.json) == (status, verdict, status == 2)
    cases = ElementTree.parse(tmp_path / "report.xml").findall("testsuite/testcase")
    assert len(cases) == len(claims)
    for case, result in zip(cases, done.json["results"]):
        tag = {"ok": "system-out", "unexpected": "failure"}.get(result["outcome"], "error")
        assert (case.get("name"), case[0].tag) == (result["name"], tag)


@pytest.mark.parametrize(
    ("keys", "outcome", "verdict"),
    [
        ("published.maximum = 0.3849; published.minimum = 0", "ok", "proved"),
        ("published.maximum = 0.384900179459750509673", "ok", "proved"),
        ("published.maximum = 3.84900e-1", "ok", "proved"),
        ("published.maximum = 0.3849000", "unexpected", "refuted"),
        ("published.maximum = 0", "unexpected", "refuted"),
        ('published.maximum = 0.384; expect = "refuted"', "ok", "refuted"),
        ('published.maximum = 0.385; expect = "refuted"', "unexpected", "proved"),
        ("published.maximum = 0.38490018; digits = 2", "undecided", "undecided"),
        ("max = 0.5; published.maximum = 0.39", "unexpected", "refuted"),
        ('max = 0.3; expect = "refuted"; published.maximum = 0.385', "ok", "refuted"),
        ('max = 0.3; expect = "refuted"; published.maximum = 0.39', "unexpected", "refuted"),
        ('max = 0.5; expect = "refuted"; published.maximum = 0.39', "unexpected", "refuted"),
    ],
)
def test_published_figures(run, keys, outcome, verdict):
    (finding,) = run(f"{CUBIC}; {keys}").results
    assert (finding.outcome, finding.verdict) == (outcome, verdict)


def test_figures_are_of_the_numbers_as_written(run):
    phases = 'input = [0, 104.5, 313.4, 313.4, 104.5]; unit = "degrees"; convention = "pulse"; on = "0:1"'
    distance = f'{phases}; target = "(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8"; published.error = 0.0; digits = 5'
    written, rounded = run(distance, f"{distance}; rounded = true; error = 1e-9").results
    assert rounded.outcome == "ok" and rounded.details["error"] == written.details["error"]
    assert float(rounded.details["error"]["lower"]) > 1e-5


def test_laurent_polynomials_as_tables(run):
    assert run('build = "constructible"; a = {1 = 0.5, -1 = 0.5}; b = {1 = "0.5j", -1 = "-0.5j"}; c = 0; d = 0')


def test_floats_keep_their_digits(run):
    rounded = 'input = [0, 3.66667, -36.4444, 119.111, -142.222, 56.8889]; class = "P"; rounded = true'
    longer = re.sub(r"\.\d+", r"\g<0>000", rounded)
    audit = run(rounded, longer, 'input = [0, 0.34, 0, 0.5_6, 0, 0.1]; class = "bounded"')
    assert [finding.verdict for finding in audit.results] == ["proved", "refuted", "proved"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (f'{TRUE}; expcet = "refuted"', 'claim 1: unknown key "expcet"; did you mean "expect"?'),
        (f'{TRUE}; expect = "refute"', 'did you mean "refuted"?'),
        (f"{CUBIC}; maximum = 1", 'did you mean "published.maximum"?'),
        (f"{CUBIC}; published.maximun = 1", 'did you mean "maximum"?'),
        ('build = "decompose"', "unknown build"),
        (CUBIC, "nothing is asserted"),
        (f"{TRUE}; max = 1", '"max" does not go with "class"'),
        (f'{TRUE}; rounded = "no"', "true or false"),
        (f"{CUBIC}; max = true", "must be a number"),
        (f"{CUBIC}; published.error = 0.1", 'needs a "target"'),
        (f"{CUBIC}; published.maximum = nan", "published.maximum"),
        (f"{TRUE}; published.maximum = 1.0", "yields no maximum"),
        (f'{TRUE}; file = "p.txt"', "exclude each other"),
        ('class = "P"', '"input" or "file" is missing'),
        ('input = "p.txt"; class = "P"', 'write file = "p.txt"'),
        ('file = "x"; class = "P"', "x: no such file"),
        ('file = "."; class = "P"', "not a regular file"),
        ('input = [2020-01-01]; class = "P"', "list of numbers"),
    ],
)
def test_a_broken_claim_leaves_the_others(run, keys, message):
    broken, sound = run(keys, TRUE).results
    assert (broken.outcome, broken.verdict, sound.outcome) == ("broken", None, "ok") and message in broken.summary


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no claims found"),
        ("[[claims]]", 'did you mean "claim"?'),
        ("[claim]", "[[claim]]"),
        ("[[claim]]\nname = ", "not TOML"),
        ('format = "certqsp-claims/2"\nnovel = 1', "certqsp-claims/1"),
        ('[[claim]]\ninput = "x"\nclass = "P"', '"name" is missing'),
        ("a = " + "[" * 5000, "nested"),
    ],
    ids=range(7),
)
def test_a_broken_file_leaves_the_others(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    write(tmp_path / "deeper" / "b.toml", TRUE)
    broken, sound = certqsp.audit([tmp_path, tmp_path / "deeper"]).results
    assert (broken.outcome, sound.outcome) == ("broken", "ok") and message in broken.summary


def test_finding_no_claim_is_an_error(cli, tmp_path):
    (tmp_path / "pyproject.toml").write_text("[project]")
    for path, message in ((".", "no claims found"), ("absent", "no such file")):
        done = cli("audit", path)
        assert done.returncode == 2 and message in done.stderr


def test_files_are_beside_the_claims_and_text_is_text(cli, tmp_path):
    for name, text in {"x": "x^2", "p": "x^2", "in/p": "x", "in/-": "x"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    claims = [f'{key} = "{text}"; class = "P"' for key, text in (("input", "x"), ("file", "p"), ("file", "-"))]
    claims += ['file = "p"; on = "0:1"; target = "x"; error = 0', 'input = "-"; class = "P"']
    write(tmp_path / "in" / "a.toml", *claims)
    results = cli("audit", "in", "--json", stdin="x").json["results"]
    assert [result["outcome"] for result in results] == ["ok"] * 4 + ["broken"]


def test_kept_proofs(run, tmp_path):
    kept = tmp_path / "kept" / "here"
    audit = run(f'name = "../Größe/1"; source = "A. Author"; {CUBIC}; max = 1', f'name = "?"; {FALSE}', proofs=kept)
    assert sorted(path.name for path in kept.iterdir()) == ["claim-.json", "grosse-1.figures.json", "grosse-1.json"]
    assert json.loads((kept / "grosse-1.json").read_text())["about"] == {"name": "../Größe/1", "source": "A. Author"}
    assert all(certqsp.verify(path, against="x - x^3").valid for path in audit.results[0].proofs)
    assert audit.results[0].proved == ("maximum in [0.3849, 0.384901]",)


def test_nothing_is_overwritten(run, cli, tmp_path):
    assert "same name" in run(f'name = "a"; {TRUE}', f'name = "a"; {TRUE}').results[1].summary
    with pytest.raises(certqsp.InputError, match="both be kept"):
        run(f'name = "A b"; {TRUE}', f'name = "a-b"; {TRUE}', proofs=tmp_path)
    (tmp_path / "p.json").write_text("[0, 1]")
    with pytest.raises(certqsp.InputError, match="overwrite an input"):
        run('name = "p"; file = "p.json"; class = "P"', proofs=tmp_path)
    assert "overwrite an input" in cli("audit", ".", "--junit", "claims.toml").stderr


def test_text_stays_text(run):
    name = "[red]<a>&\\u001b[2J\\u0000\\n"
    audit = run(f'name = "{name}"; source = "\\u0007"; {FALSE}', f'name = "{"位相" * 40}"; {CUBIC}; max = 0.3')
    shown = r"[red]<a>&\x1b[2J\x00\n"
    assert ElementTree.fromstring(junit_xml(audit)).find("testsuite/testcase").get("name") == shown
    for width in (80, 120):
        lines = click.unstyle(audit_table(audit, width)).split("\n")
        assert any(shown[:16] in line for line in lines) and all(line.isprintable() for line in lines)
        assert max(cell_len(line) for line in lines if not line.endswith(".toml")) <= width


def test_a_stray_byte_leaves_the_accents_of_other_lines_alone(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_bytes(b"# 90\xb0\n" + '[[claim]]\nname = "Gilyén"\ninput = "x"\nclass = "P"\n'.encode())
    assert [claim.name for claim in find_claims([path])] == ["Gilyén"]
    path.write_bytes(path.read_bytes().replace("é".encode(), b"\xe9"))
    assert [claim.name for claim in find_claims([path])] == ["Gilyén"]
