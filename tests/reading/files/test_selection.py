"""Which list in a file is meant: names, selections, and what may never be dropped."""

import io
import json
from fractions import Fraction

import h5py
import numpy as np
import pytest
import scipy.io
from locations import CASES
from support.reading import saved

import certqsp
from certqsp.errors import InputError
from certqsp.reading import load, read_polynomial
from certqsp.reading.angles import read_angles
from certqsp.reading.targets import load_target

MEANT, OTHER = [0, 0.5, -2], [7.0, 8.0, 9.0]


def mat(**variables):
    return saved(scipy.io.savemat, variables)


def npz(**arrays):
    return saved(np.savez_compressed, **arrays)


def hdf5(datasets, **attributes):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.update(datasets)
        file.attrs.update(attributes)
    return stream.getvalue()


def cell(*items):
    array = np.empty(len(items), object)
    array[:] = [np.array(item) for item in items]
    return array


def close(enclosure, value, within=1e-8):
    return abs(enclosure.lower - Fraction(value)) < within and abs(enclosure.upper - Fraction(value)) < within


def short(value):
    return str(value)[:40] if isinstance(value, str) else type(value).__name__


@pytest.mark.parametrize(
    ("source", "select"),
    [
        ({"cheb_coeffs": MEANT, "phase_angles": OTHER}, None),
        ({"result": {"polyCoeffs": MEANT}, "history": OTHER, "coef_errors": OTHER}, None),
        ({"coef": MEANT, "response_real": OTHER, "response_imag": OTHER}, None),
        ({"c": MEANT, "warnings": [], "tags": ["a"], "degree": 2}, None),
        ({"p": np.polynomial.Polynomial(MEANT), "degree": 2}, None),
        ({"a": OTHER, "b": MEANT}, "b"),
        ({"a": OTHER, "b/c": {"d": MEANT}}, "b/c"),
        ({"3": MEANT, "5": OTHER}, "3"),
        ({"p": "x/2 - 2x^2", "a": OTHER}, "p"),
        ({"runs": [{"coef": OTHER}, {"coef": MEANT}]}, "runs/1/coef"),
        ({"rows": [{"a": 7, "b": value} for value in MEANT]}, "rows/b"),
        ({"a": OTHER, "b": [*MEANT, 5]}, "b[:3]"),
        ({"coef": [*MEANT, 5], "a": OTHER}, "[:-1]"),
        ([OTHER, MEANT], "[1]"),
        ("[0, 7, 0.5, 8, -2]", "[::2]"),
        ("7 0\n8 0.5\n9 -2", "[:,1]"),
        ("a,B c\n7,0\n8,0.5\n9,-2", "b_c"),
        ("row,c\n1,7\n2,0\n3,0.5\n4,-2", "[1:]"),
        ("coef,phases\n0,1\n0.5,1\n-2,1\n,1", "coef[:3]"),
        ("QSP phase estimation filter\n0\n0.5\n-2", None),
        (mat(c=MEANT, phases=3), None),
        ("coef,error\n0,\n0.5,n/a\n-2,1", None),
        ("k,c,comment\n0,0,\n1,0.5,\n2,-2,", None),
        (saved(np.save, np.array([[*MEANT, *[np.nan] * 97], [1] * 100])), "[0,:3]"),
        (saved(np.save, np.rec.fromarrays([OTHER, MEANT], names="a,coef")), None),
        (npz(coefs=MEANT, xs=OTHER, name="step"), None),
        (npz(OTHER=OTHER, arr_1=MEANT), "arr_1"),
        (np.load(io.BytesIO(npz(coefs=MEANT, xs=OTHER))), None),
        (mat(s={"coef": MEANT, "name": "p"}, steps=1, xs=OTHER), None),
        (mat(c=MEANT, opts={"criteria": 1e-12, "useReal": True}), None),
        (mat(c=cell(OTHER + OTHER, MEANT)), "c/{2}"),
        (mat(c=np.array([OTHER, MEANT])), "c[1,:]"),
        (mat(c=[*MEANT, 5]), "[:3]"),
        (scipy.io.loadmat(io.BytesIO(mat(s={"coef": MEANT}, steps=1))), None),
        (hdf5({"run/coefficients/odd": MEANT, "run/grid": OTHER, "eps": 0.1}), None),
        (hdf5({"a/c": OTHER, "b/c": MEANT}), "/b"),
    ],
    ids=short,
)
def test_the_coefficients_that_are_meant(source, select):
    read = read_polynomial(source, select=select)
    assert (list(map(str, read.values)), read.imaginary) == (["0", "1/2", "-2"], None)


@pytest.mark.parametrize(
    ("source", "select", "cause"),
    [
        ({"a": [1, 2], "b": {"c": [[1, 2]] * 3}}, None, r'"a" \(2 numbers\), "b/c" \(3×2 numbers\).*select=\'a\''),
        ({"coef_even": [1], "coef_odd": [2], "a": [3]}, None, "several lists"),
        ({"target_coeffs": [1], "fit": {"coeffs": [2]}}, None, "several lists"),
        ({"coefficients": None, "grid": [1, 2]}, None, "holds no numbers"),
        ({"polynomial": "x^2", "interval": [0, 1]}, None, "several lists"),
        ({"coef": 5, "grid": [0, 1]}, None, "single number"),
        (mat(k=[1, 2], grid=OTHER), None, "several lists"),
        ("x,poly\n0,1\n1,2", None, "no name says"),
        ({"x": [0, 1], "y": []}, None, "no values"),
        ({"qsp_phases": [1, 2]}, None, "marks a list of phases"),
        ({"initial_phases": [1, 2]}, None, "marks a list of phases"),
        ({"coef": [1], "phases": [2]}, "phases", "marks a list of phases"),
        ({"a": [1], "b": [2]}, "c", 'there is no "c"; the choices are "a"'),
        (mat(p="x^2", parity=1), None, "no list of numbers"),
        (mat(coef=0.5, xs=OTHER), None, "single number"),
        (npz(coef=cell([1], [1, 2]), xs=OTHER), None, "holds no numbers"),
        (hdf5({"coef": h5py.SoftLink("/nowhere"), "parity": 1}), None, "a link"),
        (npz(c=MEANT)[:-9], None, "damaged"),
        (saved(np.save, np.ones((2, 100))), None, r"shape \(2, 100\).*\[0,:\]"),
        ("x,y\n0,\n0.5,\n1,", None, 'under "y": the entry is empty'),
        ("t,f\n0,\n0.5,\n1,", None, 'under "f": the entry is empty'),
        ("x,y\n0,missing\n0.5,missing", None, 'under "y"'),
        ("x,y\n0\n0.5\n1", None, '"y" is empty'),
        ("coef,a\n1,1\n,2", None, "line 3.*empty"),
        ("1 2 3", "[:4]", "beyond the 3"),
        ("1 2 3", "[2:1]", "no numbers"),
        ("1 2 3", "[::0]", "step"),
        ("1 2 3", "[a]", "not a slice"),
        ("1 2 3", "[0,1]", "axes"),
        ("1 2 3", "coef", "without a name"),
        ("1 2 3", 3, "must be a name"),
        ("x^2", "[:2]", "expression"),
        ("0.123(4), 0.5", None, "uncertainty"),
        ("Filter([0., 1.], domain=[-1, 1], window=[-1, 1])", None, "does not tell the basis"),
        ("MyLegendre([0., 1.], domain=[-1, 1], window=[-1, 1])", None, "cannot be read"),
        ("1/2z + 1/z", None, "ambiguous"),
    ],
    ids=short,
)
def test_refusals(source, select, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(source, select=select)


@pytest.mark.parametrize("header", ["Re(c),Im(c)", "c,im", "coef,c_im", "coefficient,imag_value"])
def test_imaginary_parts_are_never_dropped(header):
    read = read_polynomial(f"{header}\n1,2\n3,4")
    assert (list(read.values), list(read.imaginary)) == ([1, 3], [2, 4])


def test_a_selected_list_keeps_what_completes_it():
    for source in ("power,a_re,a_im,b\n2,1,3,9", {"power": [2], "a_re": [1], "a_im": [3], "b": [9]}):
        read = read_polynomial(source, select="a_re")
        assert (list(read.values), list(read.imaginary)) == ([0, 0, 1], [0, 0, 3])


@pytest.mark.parametrize(
    ("source", "select"),
    [
        ({"coefficients": OTHER, "phiProc": [0, 90, 0], "basis": "chebyshev"}, None),
        ({"phases": [0, 90, 0], "theta": [0.1, 0.2]}, None),
        ({"coef": [0, 90, 0]}, "coef"),
        ({"phases": [0, 90, 0], "angles": OTHER}, "phases"),
        ("phi_0,phi_1,phi_2\n0,90,0", None),
        ("Phases for a spin flip\n0\n90\n0", None),
        ("coef,phase\n7,0\n8,90\n9,0", None),
        ("flip_angle,phase\n180,0\n180,90\n180,0", None),
        ("angle,phase,detuning\n180,0,0\n180,90,0\n180,0,0", None),
    ],
    ids=short,
)
def test_the_phases_that_are_meant(source, select):
    assert read_angles(load(source, select=select)).values == ("0", "90", "0")


@pytest.mark.parametrize(
    ("source", "select"),
    [
        *((CASES / name, None) for name in ("flip_phase.csv", "angle_phase.csv", "inversion.shape")),
        (CASES / "flip_phase.csv", "phase"),
        (CASES / "bb1_segments.json", "azimuthal_angles"),
        ("180(104.5) 360(313.4) 180(104.5) 90(0)", None),
        ("90x 180y 90x", None),
        ("pi/2(pi/2) pi(pi/4)", None),
        (["90(0)", "180(90)"], None),
        ("theta,phi\n1,0\n2,1", None),
        ("phase,detuning\n0,0.1\n1,0.1", None),
        ([{"area": 1, "phase": 0}, {"area": 2, "phase": 0}], None),
        (mat(phases=[0, 1], durations=[1, 2]), None),
    ],
    ids=short,
)
def test_areas_are_never_dropped(source, select):
    with pytest.raises(InputError, match="pulse"):
        certqsp.response(source, "pulse", select=select)


def test_coefficients_are_not_taken_for_phases():
    with pytest.raises(InputError, match="marks coefficients"):
        certqsp.response({"coefficients": [0, 0, 1]}, "wx")
    result = certqsp.response(CASES / "solver_record.json", "wx", entry="real")
    assert result.coefficients == (-1, 0, 2)


@pytest.mark.parametrize(
    "source",
    [
        {"convention": "wx", "entry": "real", "phases": [60, 0, 0], "units": "deg"},
        {"convention": "wx", "entry": "real", "run": {"phases_deg": [60, 0, 0]}},
        "# convention: wx, entry: real\nphase (°)\n60\n0\n0",
        "phase,unit,convention,entry\n60,deg,wx,real\n0,deg,wx,real\n0,deg,wx,real",
        npz(phases=[60, 0, 0], convention="wx", entry="real", unit="degrees"),
        mat(phi=[60, 0, 0], convention="wx", entry="real", unit="degrees"),
        hdf5({"angles": [60, 0, 0]}, convention="wx", entry="real", unit="degrees"),
    ],
    ids=short,
)
def test_a_file_states_its_convention(source):
    """Re U00 is cos(60°) T_2."""
    assert close(certqsp.bound(source, "0:1").minimum, -0.5)
    assert certqsp.response(source).coefficients == (Fraction(-1, 2), 0, 1)
    proof = certqsp.certify(source, "bounded")
    assert proof.verdict == "proved"
    assert certqsp.verify(proof, source)


def test_a_record_of_both_is_a_polynomial_unless_options_describe_phases():
    record = {"convention": "wx", "phases": [0, 0, 0], "coefficients": [0, 0.25]}
    assert close(certqsp.bound(record, "0:1").maximum, 0.25)
    assert close(certqsp.bound(record, "0:1", entry="real").minimum, -1)
    assert close(certqsp.bound(record, "0:1", select="phases").maximum, 1)


@pytest.mark.parametrize(
    ("source", "select"),
    [("x,f,g\n0,9,1\n1,9,3", "g"), ({"x": [0, 1], "y": [1, 3]}, None), ("y,x\n1,0\n3,1\n7,2", "[:2]")],
    ids=short,
)
def test_points_of_a_target(source, select):
    assert load_target(source, select).rows == [(0, 1), (1, 3)]


def test_a_target_has_its_own_selection(tmp_path):
    (tmp_path / "both.json").write_text(json.dumps({"a": [0, 1], "b": [0, 0.75]}))
    with pytest.raises(InputError, match="select_target='a'"):
        certqsp.bound("x", "0:1", target=tmp_path / "both.json")
    claim = 'name="n"\nfile="both.json"\ntarget-file="both.json"\non="0:1"\nselect="a"\nselect-target="b"'
    (tmp_path / "claims.toml").write_text(f"[[claim]]\n{claim}\nerror=0.25\npublished.error=0.25")
    assert certqsp.audit(tmp_path / "claims.toml")
    with pytest.raises(InputError, match="empty"):
        certqsp.bound("x", "0:1", target=CASES / "no_values.csv")


def test_a_struct_wins_over_a_scalar():
    read = read_polynomial(CASES / "workspace.mat", basis="chebyshev", parity="odd")
    assert list(read.values) == [0, 0, 0, 3, 0, 0, 0, 2]


def test_groups_in_plain_hdf5():
    result = certqsp.bound(CASES / "grouped.hdf5", "1/2:1", convention="reflection", entry="imag")
    assert close(result.minimum, -0.17351734)
    assert close(result.maximum, -0.15349253)


def test_printed_subclasses():
    assert close(certqsp.bound(CASES / "subclass_repr.txt", "-1:1").maximum, 0.95218317)
    assert read_polynomial("ChebFit([0., 1.], domain=[-1., 1.], window=[-1., 1.], symbol='x')").basis == "chebyshev"


def test_laurent_polynomials():
    read = read_polynomial(CASES / "laurent.txt")
    assert (read.shift, [8 * c for c in read.values]) == (3, [-1, 0, 2, 0, 2, 0, -1])
    for source in ("1/(2z) + z/4", {-1: 0.5, 1: 0.25}):
        read = read_polynomial(source)
        assert (read.shift, [4 * c for c in read.values]) == (1, [2, 0, 1])
    assert certqsp.certify(CASES / "laurent.txt", "circle").verdict == "proved"
    for class_name in ("P", "bounded"):
        with pytest.raises(InputError, match="negative powers"):
            certqsp.certify(CASES / "laurent.txt", class_name)


def test_published_files(corpus):
    result = certqsp.bound(corpus / "qetu_filter.txt", "0:1", convention="wx", entry="real", select="[:11]")
    assert close(result.minimum, -0.05938902)
    assert close(result.maximum, 0.87741595)
    with h5py.File(corpus / "inverse_200.hdf5") as file:
        stored = [Fraction(phase) for phase in file["angles/odd"][...]]
    assert list(map(Fraction, read_angles(corpus / "inverse_200.hdf5").values)) == stored
