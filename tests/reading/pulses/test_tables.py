"""Tables of pulses in the forms that people write and tools export."""

import json
import math

import pytest
from locations import CASES
from support.pulse_products import profile

import certqsp
from certqsp import InputError

QUARTER = math.pi / 2
LEVITT = [(QUARTER, 0), (2 * QUARTER, QUARTER), (QUARTER, 0)]
TURNED = [(QUARTER, 0), (2 * QUARTER, QUARTER), (QUARTER, 2 * QUARTER), (QUARTER / 2, -QUARTER)]
WEAKER = [(QUARTER, 0), (4 * QUARTER, QUARTER, 0.5), (QUARTER, 0)]
SHAPE = "##TITLE= t\n##DATA TYPE= Shape Data\n##NPOINTS= 3\n##XYPOINTS= (XY..XY)\n{}\n##END=\n"
SLICES = "8.0E01, 0.0E00\n40, 90 $$ weaker\n0, 0"

# Each is a duration in µs, a phase, a Rabi rate in units of 2 per µs, and a detuning in the same unit.
SEGMENTS = [(1.0, 0.3, 1.0, 0.0), (0.5, 2.5, 0.4, 0.25), (0.7, 0.0, 0.0, 0.0), (0.2, -2.0, 0.7, -0.1), (0.3, 0, 1, 0)]


def is_read_as(pulses, source, **options):
    """Detuning tells apart whatever amplitude does, and also the lengths of the pulses."""
    for entry in ("transition", "fidelity"):
        result = certqsp.bound(source, "0.3:0.3", convention="pulse", vary="detuning", entry=entry, **options)
        assert float(result.minimum.lower) == pytest.approx(profile(pulses, "detuning", entry, 0.3), abs=1e-11)
    return True


@pytest.mark.parametrize(
    "text",
    [
        "90x 180y 90-x 45-y",
        "90(0) 180(90) 90(180) 45(-90)",
        "90°x, 180°y, 90°−x, 45°−y",
        "90_x 180_y 90_{-x} 45_-y",
        "90(x)-180(y)-90(-x)-45(270)",
        "90X – 180Y – 90-X – 90/2(-90)",
        "90x180y90-x45-y",
        "90_0 180_90 90_180 45_-90",
        "90₀180₉₀90₁₈₀45₋₉₀",
        "(90)x (180°)_y (90)_{-x} (45)-y",
        "90x 180y 90x̄ 45ȳ",
        "90x 180y # and back\n90-x 45-y",
        ["90x", "180y", "90-x", "45(270)"],
        b"# inversion\r\n90x\r\n180y\r\n90-x\r\n45-y\r\n",
    ],
)
def test_notation(text):
    assert is_read_as(TURNED, text)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("phase,area\n0,90\n90,180\n0,90", {"unit": "degrees"}),
        ("area, phase\n90,0\n180,90\n90,0", {"unit": "degrees"}),
        ("Flip angle (°);Phase (°)\n90;0\n180;90\n90;0", {}),
        ("area,phase\n90°,0\n180°,90°\n90°,0", {}),
        ("phase,area\nx,pi/2\ny,pi\n+X,pi/2", {}),
        ("name,angle,axis\nfirst,90°,x\nsecond,180°,y\nthird,90°,x", {}),
        ({"area": "pi/2", "phases": [0, "pi/2", "pi/2", 0]}, {}),
        ("flip angle (deg)  phase (deg)\n90 0\n180 90\n90 0", {}),
        ("label,area,phase\nfirst,pi/2,0*pi\nsecond,pi,pi/2\nthird,pi/2,0", {}),
        ("area/pi\tphase [deg]\n0.5\t0\n1\t90\n0.5\t0", {}),
        ("theta (pi),phi (pi)\n1/2,0\n1,1/2\n1/2,0", {}),
        ("# unit: degrees\nn,area,phase,detuning,note\n1,90,0,0,a b\n2,180,90,0,c d\n3,90,0,0,e f", {}),
        ("pulse,area_deg,phase_deg\n1,90,0\n2,180,90\n3,90,0", {}),
        ("area,phase\npi/2,0\npi,pi/2\npi/2,0", {}),
        ("area,phase,duration\n90,0,5\n180,90,10\n90,0,5", {"unit": "degrees"}),
        ("duration,phase\n5,0\n10,90\n5,0", {"unit": "degrees", "area": 360}),
        ("area,phase\n7,7\n90,0\n180,90\n90,0", {"unit": "degrees", "select": "[1:]"}),
        ({"areas": [QUARTER, math.pi, QUARTER], "phases": [0, QUARTER, 0]}, {}),
        ({"unit": "pi", "run": {"areas": [0.5, 1, 0.5], "phases": [0, 0.5, 0]}}, {}),
        ([{"area": 90, "phase": 0}, {"area": 180, "phase": 90}, {"area": 90, "phase": 0}], {"unit": "degrees"}),
    ],
)
def test_columns(source, options):
    assert is_read_as(LEVITT, source, **options)


def test_a_weaker_pulse_lasts_longer():
    assert is_read_as(WEAKER, "area,phase,amplitude\n90,0,20\n180,90,10\n90,0,20", unit="degrees")
    assert is_read_as(WEAKER, "area,phase,duration\npi/2,0,1\npi,pi/2,4\npi/2,0,1")
    assert is_read_as([(QUARTER, 0), (QUARTER, QUARTER, 0.5), (QUARTER, 0, 0)], SHAPE.format(SLICES), area=135)


def exported(layout, kind, scale=1):
    """As Open Controls writes it. `scale` raises the stated maximum above the greatest rate."""
    durations, phases, rates, detunings = zip(*SEGMENTS)
    columns = {"detuning": [2e6 * d for d in detunings], "duration": [1e-6 * t for t in durations]}
    if layout == "cylindrical":
        columns |= {"rabi_rates": [r / scale for r in rates], "azimuthal_angles": phases}
    else:
        columns["amplitude_x"] = [r * math.cos(phase) / scale for r, phase in zip(rates, phases)]
        columns["amplitude_y"] = [r * math.sin(phase) / scale for r, phase in zip(rates, phases)]
    if kind == "json":
        return json.dumps(columns | {"name": "test", "maximum_rabi_rate": 2e6 * scale})
    columns["maximum_rabi_rate"] = [2e6 * scale] * len(SEGMENTS)
    return "\n".join(",".join(map(str, row)) for row in [list(columns), *zip(*columns.values())])


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("kind", ["csv", "json"])
@pytest.mark.parametrize("layout", ["cylindrical", "cartesian"])
def test_open_controls(layout, kind, scale):
    assert is_read_as([(2 * t, *rest) for t, *rest in SEGMENTS], exported(layout, kind, scale))


@pytest.mark.parametrize(
    ("source", "options", "complaint"),
    [
        (CASES / "flip_phase.csv", {}, "unit of the pulses' areas"),
        ("area,phase (deg)\n1,0\n2,90", {}, "unit of the pulses' areas"),
        ("area (deg),phase\n90,0\n180,1", {}, "unit of the pulses' phases"),
        ("area (turns),phase (deg)\n1,0\n2,90", {}, "turns"),
        ("area,phase\npi/2,0\npi,90", {"unit": "degrees"}, "multiple of π"),
        ("area,phase (rad)\n90,0\n180,1", {"unit": "degrees"}, "both in"),
        ("area,phase\n1,0\n2,1", {"unit": "rz"}, "unit of pulses"),
        ("90,0\n180,90\n90,0", {"unit": "degrees"}, "header"),
        ("Winkel,phase\n90,0\n180,90", {"unit": "degrees"}, '"Winkel" cannot be modelled'),
        ({"A": [90, 180], "phases": [0, 90]}, {"unit": "degrees"}, '"A" cannot be modelled'),
        ("area,phase,detuning\n90,0,0\n180,90,5", {"unit": "degrees"}, '"detuning" cannot be modelled'),
        ("area,phase,delay\n90,0,1\n180,90,1", {"unit": "degrees"}, 'how long "delay" is'),
        ({"phases": [0, 1, 0], "delays": [1, 2]}, {}, '"delays" must be a list with a number for each'),
        ({"phases": [0, 1], "axis": ["x", "z"]}, {}, '"axis" cannot be modelled'),
        ({"phases": [0, 1], "theta": 2}, {}, '"theta" must be a list'),
        ({"phases": [0, 1], "areas": None}, {}, '"areas" must be a list'),
        ({"phases": [0, 1], "areas": "90 180"}, {}, '"areas"'),
        ([{"phase": 0, "qubit": "one"}, {"phase": 1, "qubit": "two"}], {}, '"qubit" cannot be modelled'),
        ("area,phase,type\n90,0,pulse\n180,0,delay", {"unit": "degrees"}, '"type" cannot be modelled'),
        ("area,phase,count\n90,0,2\n180,90,1", {"unit": "degrees"}, '"count" cannot be modelled'),
        ("area,phase,power\n90,0,1\n180,90,2", {"unit": "degrees"}, '"power" cannot be modelled'),
        ("initial area,phase\n90,0\n180,90", {"unit": "degrees"}, '"initial area" cannot be modelled'),
        ("area,phase,n\n90,0,2\n180,90,3", {"unit": "degrees"}, "from 0 or 1"),
        ("area,phase (rad)\n90°,0\n180°,90°", {}, "90°"),
        ("0 120 0", {}, "unit of the pulses' phases"),
        ("area,phase\npi/2,0\npi,104.5", {}, "unit of the pulses' phases"),
        ("area phase duration\n90 1\n180 2", {"unit": "degrees"}, "2 entries under 3 names"),
        ({"|A|": [90, 180], "phases": [0, 1]}, {}, "cannot be modelled"),
        ({"*": [90, 180], "phases": [0, 1]}, {}, "cannot be modelled"),
        ("area,phase\n90,0\n1e30,90", {"unit": "degrees"}, "area of pulse 2 is undefined, or above"),
        ("0, exp(999)", {}, "phase of pulse 2 is undefined, or above"),
        ("area,phase,amplitude\n1,90,0,5", {"unit": "degrees"}, "4 entries under 3 names"),
        ("phase area\nx", {}, "one column"),
        ("##JCAMP-DX= 5.00\n100, 0", {"area": 90}, "XY..XY"),
        ("area,flip,phase\n90,1,0\n180,2,90", {"unit": "degrees"}, "keep one"),
        ("area,phase,amplitude,duration\n90,0,1,1\n180,90,1,2", {"unit": "degrees"}, "fix the third"),
        ("area,phase,amplitude\n90,0,1\n180,90,0", {"unit": "degrees"}, "pulse 2 must be positive"),
        ("n,area,phase\n2,90,0\n1,180,90", {"unit": "degrees"}, "in order"),
        ("area,phase\n90,0\n-180,90", {"unit": "degrees"}, "pulse 2 has a negative area"),
        ("area,phase\n90,0\n,90", {"unit": "degrees"}, "line 3"),
        ("area,phase\n90,0\n1+2j,90", {"unit": "degrees"}, "real number"),
        ("0,90\n90,180\n0,90", {"unit": "degrees"}, "add the header"),
        ("Winkel,phase\n90,0", {"unit": "degrees"}, "add the header"),
        ("area phase\n90,0\n180,90", {"unit": "degrees"}, "one column"),
        (SHAPE.format("0, 100\n180, 100\n0, 100"), {"area": 90}, "amplitude comes first"),
        ("90x 180y", {"unit": "radians"}, "both in"),
        ("90x 180y", {"area": 270}, "own areas"),
        ("pi/2(0) pi(pi/2)", {}, "always in degrees"),
        ("180(0) 360(3*acos(-1/4))", {}, "plain numbers"),
        ("90x -180y", {}, "pulse"),
        (CASES / "inversion.shape", {}, "`area`"),
        (CASES / "inversion.shape", {"area": 0}, "positive"),
        (CASES / "inversion.shape", {"area": "2*pi"}, "multiple of π"),
        (SHAPE.format("100, 0\n100, 90"), {"area": 90}, "NPOINTS"),
        (SHAPE.format("100, 0\n100\n1, 1"), {"area": 90}, "line 6"),
        (SHAPE.format("0, 0\n0, 0\n0, 0"), {"area": 90}, "amplitude 0"),
        (SHAPE.format(SLICES) * 2, {"area": 90}, "second shape"),
        ("##XYDATA= (X++(Y..Y))\n1\n2", {"area": 90}, "XY..XY"),
        (CASES / "bb1_segments.csv", {"unit": "degrees"}, "in radians"),
        (CASES / "bb1_segments.json", {"select": "[:2]"}, "read whole"),
        (exported("cylindrical", "csv", 0.5), {}, "above 1"),
        (exported("cartesian", "json").replace("amplitude_y", "amplitude_z"), {}, "amplitude_z"),
        (exported("cartesian", "csv").replace("detuning", "comment"), {}, 'need "detuning"'),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_what_cannot_be_modelled_is_refused_by_name(source, options, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.bound(source, "0:0.1", convention="pulse", vary="detuning", **options)


def test_arithmetic_stays_arithmetic():
    assert certqsp.certify("3x-2x") and certqsp.certify("2x - 1x") and certqsp.certify("1x")


def test_what_is_passed_over_is_named():
    table = "area,phase,comment\n90,0,go on\n180,90,stop"
    result = certqsp.bound(table, "0:0.1", convention="pulse", unit="degrees", vary="amplitude", min=0)
    assert 'ignoring "comment"' in result.reading
