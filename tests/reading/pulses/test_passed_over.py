"""Areas that stand elsewhere than in a list beside the phases are never dropped."""

import io

import h5py
import numpy as np
import pytest
from scipy.io import savemat

import certqsp

PHASES = [0, 90, 0]
AREAS = [90, 180, 90]
AS_PHASES = {"convention": "wx"}
AS_PULSES = {"convention": "pulse"}
VARIED = {"convention": "pulse", "vary": "amplitude"}


def matlab(variables):
    stream = io.BytesIO()
    savemat(stream, variables)
    return stream.getvalue()


def hdf5(datasets, **attributes):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.update(datasets)
        file["phases"].attrs.update(attributes)
    return stream.getvalue()


def least(source, options, select=None):
    return certqsp.bound(source, "0.1:0.1", unit="degrees", select=select, **options).minimum


@pytest.mark.parametrize("options", [AS_PHASES, AS_PULSES, VARIED])
@pytest.mark.parametrize(
    "source",
    [
        {"phases": PHASES, "pulses": {"areas": AREAS}},
        {"phases": PHASES, "timing": {"durations": [1, 2]}},
        {"phases": PHASES, "areas": {"values": AREAS, "unit": "deg"}},
        {"phases": {"values": PHASES}, "areas": {"values": AREAS}},
        {"sequence": {"phases": PHASES}, "areas": AREAS},
        {"phases": PHASES, "pulses": [{"area": area} for area in AREAS]},
        {"phases": PHASES, "areas": {"1": 90, "2": 180, "3": 90}},
        {"phases": PHASES, "durations": "1 2 1"},
        {"phases": PHASES, "settings": {"theta": AREAS}},
        {"phases": PHASES, "settings": {"detuning": 0.1}},
        matlab({"phases": PHASES, "s": {"areas": AREAS}}),
        matlab({"phases": PHASES, "areas": np.array([[90], [180], [90]], dtype=object)}),
        hdf5({"phases": PHASES, "g/areas": AREAS}),
        hdf5({"phases": PHASES}, areas=AREAS),
    ],
    ids=lambda source: str(source)[:60] if isinstance(source, dict) else "file",
)
def test_what_describes_the_pulses_is_refused(source, options):
    with pytest.raises(certqsp.InputError, match="may describe the pulses"):
        least(source, options)


@pytest.mark.parametrize(
    ("others", "options"),
    [({"theta": [90, 180]}, AS_PULSES), ({"pw": [90, 180]}, VARIED), ({"settings": {"area": 90}}, VARIED)],
)
def test_what_might_be_the_areas_is_refused_only_for_pulses(others, options):
    source = {"phases": PHASES} | others
    assert least(source, AS_PHASES) == least(PHASES, AS_PHASES)
    with pytest.raises(certqsp.InputError, match="remove"):
        least(source, options)


@pytest.mark.parametrize("options", [AS_PHASES, AS_PULSES, VARIED])
def test_a_solvers_record_and_other_sequences_are_passed_over(options):
    record = {"phases": PHASES, "run": {"duration": 1.2, "detuning": 0, "history": [3, 2, 1]}}
    two = {"plain": {"phases": PHASES}, "levitt": {"phases": PHASES, "areas": AREAS}}
    assert least(record, options) == least(two, options, "plain") == least(PHASES, options)
