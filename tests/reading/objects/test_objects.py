"""Library objects, binary files and the outside corpus."""

import io
import pickle
import struct
import subprocess
import sys
import zlib
from decimal import Decimal
from fractions import Fraction

import gmpy2
import h5py
import numpy as np
import pytest
import scipy.io
import sympy
from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_poly
from numpy import polynomial as npp
from support.reading import saved, spelled

from certqsp.errors import InputError
from certqsp.model.inputs import Floats
from certqsp.reading import read_expression, read_polynomial

t, u = sympy.symbols("t u")


def mat5(compress=True, **variables):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, do_compression=compress)
    return stream.getvalue()


def mat73(**datasets):
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        for name, options in datasets.items():
            file.create_dataset(name, **options).attrs["MATLAB_class"] = np.bytes_("double")
    return stream.getvalue()


@pytest.mark.parametrize(
    "source",
    [
        [0, 0.5, -2],
        ("0", Fraction(1, 2), Decimal(-2)),
        [gmpy2.mpz(0), gmpy2.mpq(1, 2), gmpy2.mpfr(-2)],
        [np.int8(0), np.float32(0.5), sympy.Integer(-2)],
        {1: fmpq(1, 2), 2: -2},
        np.array([[0, 0.5, -2]], dtype=np.float32),
        np.array([0, 0.5, -2], dtype=np.longdouble),
        np.array([0, 0.5, -2], dtype=complex),
        np.poly1d([-2, 0.5, 0]),
        npp.Polynomial([0, 0.5, -2]),
        t / 2 - 2 * t**2,
        sympy.Poly([-2, 0.5, 0], t),
        fmpq_poly([0, 1, -4], 2),
        arb_poly([0, 0.5, -2]),
        saved(np.save, np.array([0, 0.5, -2], dtype=">f8")),
        mat5(c=[0, 0.5, -2], degree=2, name="step"),
        mat5(compress=False, c=[[0], [0.5], [-2]]),
        mat73(c={"data": [[0, 0.5, -2]]}),
        mat73(c={"data": [0, 0.5, -2], "chunks": (2,), "compression": "gzip"}),
    ],
    ids=lambda source: type(source).__name__,
)
def test_objects_of_one_polynomial(source):
    read = read_polynomial(source)
    assert (read.basis, spelled(read.values), read.imaginary) == ("monomial", "0 1/2 -2", None)
    assert read_polynomial(read) is read


def test_floats_are_exact_and_stay_arrays():
    assert spelled(read_polynomial([0.1]).values) == str(Fraction(0.1))
    assert spelled(read_polynomial(np.array([2**62 + 1])).values) == str(2**62 + 1)
    read = read_polynomial(saved(np.save, np.arange(10**6) * (1 + 2j)), descending=True, parity="odd")
    assert isinstance(read.values, Floats)
    assert (len(read.values), read.values[0], read.values[1], read.imaginary[-3]) == (2 * 10**6, 0, 999_999, 2)
    assert (read.inexact, read.half_units) == ("float", None)


def test_arb_balls():
    read = read_polynomial(arb_poly([1, arb(0.5, 0.25)]))
    assert (spelled(read.values), read.radii[0]) == ("1 1/2", 0)
    assert fmpq(1, 4) <= read.radii[1] < fmpq(251, 1000)


@pytest.mark.parametrize("kind", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"])
def test_numpy_series_agree_with_numpy(kind):
    series = getattr(npp, kind)([0.5, -1, 0.25, 2, 1.5], domain=[1, 4])
    read = read_polynomial(series)
    assert read.basis == "monomial"
    assert np.allclose([float(c) for c in read.values], series.convert(kind=npp.Polynomial).coef)


def test_objects_keep_their_basis():
    assert read_polynomial(npp.Chebyshev([1, 2])).basis == "chebyshev"
    assert read_polynomial(npp.Chebyshev([1, 2], domain=[0, 1])).basis == "shifted-chebyshev"
    for source in (npp.Chebyshev([1, 2]), fmpz_poly([1, 2]), t + 1):
        for options in ({"basis": "bernstein"}, {"descending": True}, {"parity": "odd"}):
            with pytest.raises(InputError, match=r"contradicts|does not apply"):
                read_polynomial(source, **options)


def test_sympy_trees():
    assert read_polynomial(sympy.sqrt(2) * t).formula == ("*", "x", ("sqrt", "2"))
    assert read_expression(sympy.erf(t) / t) == ("/", ("erf", "x"), "x")


def npy_header(shape):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return stream.getvalue()


def mat5_bomb():
    packed = zlib.compress(struct.pack("<II", 14, 2**31) + bytes(2**26 + 8), 1)
    return mat5()[:128] + struct.pack("<II", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: [1, None], "entry 2"),
        (lambda: [True], "True"),
        (lambda: {1, 2}, "set"),
        (lambda: iter(int, 1), "limit"),
        (lambda: np.array([1, np.nan]), "entry 2: nan"),
        (lambda: np.ma.array([1, 2], mask=[0, 1]), "masked"),
        (lambda: np.eye(3), "3 columns"),
        (lambda: t * u, "two variables"),
        (lambda: sympy.gamma(t), "gamma"),
        (lambda: pickle.dumps([1, 2]), "pickle"),
        (lambda: saved(np.save, np.array([1, "a"], dtype=object)), "pickled"),
        (lambda: saved(np.save, np.ones(4))[:-3], "damaged"),
        (lambda: npy_header((10**12,)), "limit"),
        (lambda: mat5(a=[1, 2], b=[3, 4]), 'several lists .*"a".*"b"'),
        (lambda: mat5(a="text"), "no list of numbers"),
        (lambda: mat5(a=[1, 2])[:-5], "damaged"),
        (mat5_bomb, "limit"),
        (lambda: mat73(a={"data": [1, 2]}, b={"data": [3, 4]}), "several lists"),
        (lambda: mat73(a={"shape": (10**12,), "dtype": "f8", "chunks": (8,)}), "limit"),
        (lambda: mat73(a={"data": [1, 2]})[:900], "damaged"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(make())


def test_missing_extra(monkeypatch):
    data = mat73(c={"data": [1, 2]})
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"h5py: pip install 'certqsp\[mat\]'"):
        read_polynomial(data)


def test_text_needs_no_heavy_library():
    script = (
        "import sys; from certqsp.reading import read_polynomial as r; r('x^2'); r([0.5]); r('{\"c\": [1]}');"
        "assert not {'numpy', 'sympy', 'scipy', 'h5py'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("name", "parity", "degree"),
    [
        ("30_0.1", "even", 60),
        ("5000_0.005", "even", 10000),
        ("xodd_10_6", "odd", 125),
        ("xodd_30_6", "odd", 373),
        ("x_20_14", None, 780),
    ],
)
def test_qsppack_files(corpus, name, parity, degree):
    path = corpus / f"qsppack_coef_{name}.mat"
    read = read_polynomial(path, basis="chebyshev", parity=parity)
    with h5py.File(path) as file:
        stored = file["coef"][...].ravel()
    assert len(read.values) == degree + 1
    assert np.array_equal(read.values.array[int(parity == "odd") :: 2 if parity else 1], stored)
    if parity is None:
        excess = abs(sum((-1) ** k * c for k, c in enumerate(read.values))) - 1
        assert float(excess) == pytest.approx(3.54e-18, rel=2e-3, abs=0)


def test_nlft_files(corpus):
    read = read_polynomial(corpus / "nlft_cheb_poly.json")
    assert (read.basis, spelled(read.values), read.imaginary) == ("chebyshev", "1/10 0 2/5 0 -1/5", None)
    read = read_polynomial(corpus / "nlft_poly.json")
    assert (read.basis, spelled(read.values), spelled(read.imaginary)) == ("monomial", "1/10 0 3/10", "0 1/5 0")
    with pytest.raises(InputError, match="phases"):
        read_polynomial(corpus / "nlft_qsvt_phases.json")
