"""Records, attributes and the less common layouts of binary files."""

import io
import subprocess
import sys

import numpy as np
import pytest
from locations import CASES
from support.gqsp_products import POINTS, top_left
from support.reading import saved

import certqsp
from certqsp import InputError

h5py = pytest.importorskip("h5py")

ANGLES = np.array([[0.2, -0.4, 0.1], [0.3, 0.5, 1.1], [0.25, 0, 0]])
DESCENDING = [-2.0, 3.0, 0.0, 0.0]


def hdf5(attributes=None, userblock_size=0, **dataset):
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=userblock_size) as file:
        file.create_dataset("coefficients", **dataset).attrs.update(attributes or {})
    return stream.getvalue()


def is_smooth_step(source):
    return certqsp.bound(source, "0:1", target="3x^2 - 2x^3", error=0).verdict == "proved"


def test_records_are_read_by_the_names_of_their_fields():
    shuffled = np.rec.fromarrays(ANGLES[::-1], names="lambda,phi,theta")
    for source in (CASES / "gqsp_records.npy", shuffled, saved(np.save, shuffled)):
        assert np.abs(certqsp.response(source, "gqsp").polynomial(POINTS) - top_left(ANGLES)).max() < 1e-12


def test_a_printed_tuple_of_jax_arrays():
    result = certqsp.bound(CASES / "jax_angles.txt", "circle", convention="nlft-gqsp")
    assert float(result.maximum) == pytest.approx(0.89901969, abs=1e-8)


def test_an_attribute_that_is_an_array_of_one_text():
    assert is_smooth_step(CASES / "descending.hdf5")


@pytest.mark.parametrize(
    "attributes",
    [
        {"order": "descending"},
        {"order": np.bytes_("descending")},
        {"order": ["descending"]},
        {"order": np.frombuffer(b"descending", "S1")},
        {"descending": 1},
        {"descending": True},
    ],
    ids=str,
)
def test_an_attribute_counts_however_it_is_stored(attributes):
    assert is_smooth_step(hdf5(attributes, data=DESCENDING))


def test_other_attributes_are_named_or_refused():
    assert "gain" in certqsp.bound(hdf5({"gain": 3}, data=[0.0, 0.5]), "0:1").reading
    with pytest.raises(InputError, match="scale_factor"):
        certqsp.bound(hdf5({"scale_factor": 0.5}, data=[0, 1]), "0:1")


@pytest.mark.parametrize("size", [512, 4096])
def test_a_user_block(size):
    data = hdf5(userblock_size=size, data=DESCENDING[::-1])
    assert is_smooth_step(data)
    assert is_smooth_step(b"made by a solver".ljust(size, b"\0") + data[size:])


@pytest.mark.parametrize("compression", [None, "gzip"])
def test_an_unwritten_chunk_holds_the_fill_value(compression):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.create_dataset("coefficients", (4,), "f8", chunks=(2,), compression=compression)[2:] = [3, -2]
    assert is_smooth_step(stream.getvalue())


def test_matlab_files_need_no_scipy():
    script = "import sys; sys.modules['scipy'] = None; import certqsp; assert certqsp.bound(sys.argv[1], '0:1')"
    subprocess.run([sys.executable, "-c", script, CASES / "workspace.mat"], check=True)
