"""Results as NumPy objects, and saved numbers that read back with their meaning."""

import json
import math
from fractions import Fraction
from importlib.metadata import version

import numpy as np
import pytest

import certqsp
from certqsp import Enclosure, InputError

ENDINGS = [".npy", ".csv", ".json", ".txt"]
SMOOTH_STEP = "10x^3 - 15x^4 + 6x^5"


def test_a_step_evaluates_well_where_its_powers_do_not():
    result = certqsp.step("1/20", degree=101, method="bernstein")
    tail = sum(math.comb(101, k) * 0.6**k * 0.4 ** (101 - k) for k in range(51, 102))
    assert result.polynomial(0.6) == pytest.approx(tail, abs=1e-14)
    assert list(result.polynomial.domain) == [0, 1]
    assert result.basis == result.to_json()["basis"] == "monomial"


def test_a_response_is_a_series_on_the_interval_of_its_entry():
    series = certqsp.response([0, 0, 0, 0], "wx", entry="real").polynomial
    assert list(series.domain) == [-1, 1]
    assert list(series.coef) == [0, 0, 0, 1]


def test_small_conveniences():
    assert float(Enclosure(Fraction(1, 4), Fraction(3, 4))) == 0.5
    assert float(Enclosure(Fraction(1), math.inf)) == math.inf
    assert certqsp.__version__ == version("certqsp")
    assert certqsp.certify("x").polynomial is None


@pytest.mark.parametrize("ending", ENDINGS)
def test_saved_coefficients_read_back(tmp_path, ending):
    path = tmp_path / f"p{ending}"
    result = certqsp.step("1/10", degree=5, method="bernstein", save=path)
    assert certqsp.bound(path, "0:1", target=SMOOTH_STEP, error=0)
    if ending != ".json":
        assert list(np.load(path) if ending == ".npy" else np.loadtxt(path)) == list(result.polynomial.coef)
    with pytest.raises(InputError, match="contradicts"):
        certqsp.certify(path, basis="bernstein")
    with pytest.raises(InputError, match=r"not (a list of )?phases"):
        certqsp.response(path, "wx")


@pytest.mark.parametrize("ending", ENDINGS)
def test_saved_phases_read_back(tmp_path, ending):
    path = tmp_path / f"a{ending}"
    result = certqsp.phases(SMOOTH_STEP, "pulse", save=path)
    assert certqsp.bound(path, "0:1", target=SMOOTH_STEP, error="1e-12")
    if ending == ".json":
        assert json.loads(path.read_text())["phases"] == list(result.angles)
    with pytest.raises(InputError, match="contradicts"):
        certqsp.response(path, "wx")
    with pytest.raises(InputError, match="phases"):
        certqsp.phases(path)


def test_a_bad_path_is_refused_and_a_refutation_saves_nothing(tmp_path):
    source = tmp_path / "p.txt"
    source.write_text("0 2")
    for path, words in [("p.mat", "ends in"), ("no/p.npy", "does not exist"), ("p.txt", "overwrite")]:
        with pytest.raises(InputError, match=words):
            certqsp.phases(source, save=tmp_path / path)
    assert certqsp.phases(source, save=tmp_path / "a.npy").verdict == "refuted"
    assert list(tmp_path.iterdir()) == [source]


def test_a_claims_file_saves_only_into_its_own_folder(tmp_path):
    claim = '[[claim]]\nname = "{0}"\nbuild = "step"\ngap = "1/10"\ndegree = 5\nsave = "{0}"\n'
    (tmp_path / "saved").mkdir()
    (tmp_path / "c.toml").write_text(claim.format("p.npy") + claim.format("../p.npy"))
    assert [finding.outcome for finding in certqsp.audit(tmp_path / "c.toml").results] == ["ok", "broken"]
    assert list(tmp_path.rglob("*.npy")) == [tmp_path / "saved" / "p.npy"]


@pytest.mark.parametrize("ending", [".csv", ".txt"])
@pytest.mark.parametrize(("polynomial", "convention"), [("x/2 - x^3/4", "pennylane-qsvt"), ("(1+z+i*z^2)/4", "gqsp")])
def test_saved_text_that_is_cut_short_is_refused(tmp_path, ending, polynomial, convention):
    path = tmp_path / f"angles{ending}"
    certqsp.phases(polynomial, convention=convention, save=path)
    assert certqsp.response(path)
    whole = path.read_bytes()
    for length in range(len(whole)):
        with pytest.raises(InputError):
            certqsp.response(whole[:length], convention)
