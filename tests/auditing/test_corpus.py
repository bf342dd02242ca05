"""Other people's published numbers, through `audit`."""

import json

import certqsp

EVEN, ODD = (f'basis = "chebyshev"; parity = "{parity}"' for parity in ("even", "odd"))
REFLECTION, WX = (f'convention = "{name}"; entry = "real"' for name in ("reflection", "wx"))
LEGENDRE = 'on = "-1:1"; target = "(5*x^3-3*x)/2"'
SURVIVAL = 'entry = "survival"; on = "7/100:1"'

COEFFICIENTS = [
    ("30_0.1", f'{EVEN}; class = "bounded"; published.maximum = 0.707107'),
    ("5000_0.005", f'{EVEN}; class = "bounded"; published.maximum = 0.707107'),
    ("xodd_10_6", f'{ODD}; class = "bounded"'),
    ("xodd_10_6", f'{ODD}; on = "1/10:1"; target = "1/(40*x)"; published.error = 8.9808e-7'),
    (
        "xodd_30_6",
        f'{ODD}; on = "1/30:1"; target = "1/(120*x)"; error = 1e-6; expect = "refuted"; published.error = 1.0014e-6',
    ),
    ("x_20_14", 'basis = "chebyshev"; class = "bounded"; expect = "refuted"'),
    ("x_20_14", 'basis = "chebyshev"; on = "-1:-1"; published.minimum = 1.00000000000000000354'),
]
PHASES = [
    ("pennylane_quintic", f'{REFLECTION}; on = "-1:1"; target = "x-x^3/2+x^5/3"; published.error = 3.617e-9'),
    ("pennylane_legendre3", f"{REFLECTION}; {LEGENDRE}; published.error = 1.444e-9"),
    ("pennylane_legendre3", f"{WX}; {LEGENDRE}; published.error = 0.3849"),
    ("pyqsp_erf23", f'{WX}; on = "-1:1"; target = "erf(2*x)"; published.error = 0.005390'),
    ("sign19", f'{WX}; on = "1/5:1"; min = 0.88113; max = 0.94303'),
    ("pyqsp_fixed_point21", f'convention = "wx"; {SURVIVAL}; published.minimum = 0.01692'),
]


def audited(folder, rows, **options):
    claims = (
        f'[[claim]]\nname = "row {k}"\nfile = {json.dumps(str(file))}\n{keys.replace("; ", chr(10))}\n'
        for k, (file, keys) in enumerate(rows)
    )
    (folder / "corpus.toml").write_text("".join(claims))
    audit = certqsp.audit(folder, **options)
    assert [(f.name, f.summary) for f in audit.results if f.outcome != "ok"] == []
    assert len(audit.results) == len(rows)
    return audit.results


def test_coefficients(corpus, tmp_path):
    findings = audited(tmp_path, [(corpus / f"qsppack_coef_{name}.mat", keys) for name, keys in COEFFICIENTS], jobs=2)
    assert [finding.details["degree"] for finding in findings] == [60, 10000, 125, 125, 373, 780, 780]


def test_phases(corpus, tmp_path):
    audited(tmp_path, [(corpus / f"{name}.phases.txt", keys) for name, keys in PHASES])


def test_phases_that_need_a_selection_or_a_unit(corpus, tmp_path):
    inverse = 'select = "angles/odd"; convention = "reflection"; entry = "imag"; on = "1/200:1"; target = "-1/(1600*x)"'
    gates = 'convention = "pennylane-qsvt"; unit = "rz"; on = "1/4:1"'
    first_eleven = 'select = "[:11]"; convention = "qsppack"; on = "0:1"'
    extremes = "published.minimum = {}; published.maximum = {}"
    rows = [
        (corpus / "inverse_200.hdf5", f"{inverse}; published.error = 0.0012559"),
        (corpus / "rz_fixed_point.angles.txt", f"{gates}; {extremes.format('0.88764900', '0.90663012')}"),
        (corpus / "qetu_filter.txt", f"{first_eleven}; {extremes.format('-0.05938902', '0.87741595')}"),
    ]
    audited(tmp_path, rows)


def test_files_that_carry_their_own_reading(corpus, tmp_path):
    target = f'on = "-1:1"; target-file = {json.dumps(str(corpus / "nlft_cheb_poly.json"))}; error = 1e-9'
    rows = [
        (corpus / "nlft_cheb_poly.json", 'class = "bounded"'),
        (corpus / "nlft_poly.json", 'class = "circle"'),
        (corpus / "nlft_cheb_phases.json", f"{WX}; {target}"),
        (corpus / "nlft_qsvt_phases.json", f"{REFLECTION}; {target}"),
    ]
    audited(tmp_path, rows)


def test_the_fixed_point_list_is_mislabelled(corpus, tmp_path, cli):
    labelled, padded = corpus / "pyqsp_fixed_point21.phases.txt", tmp_path / "padded.txt"
    padded.write_text("\n".join(["0", *labelled.read_text().split(), "0"]))
    rows = [
        (labelled, f'convention = "wx"; {SURVIVAL}; min = 0.7499; expect = "refuted"'),
        (padded, f'convention = "reflection"; {SURVIVAL}; min = 0.7499; published.minimum = 0.74999997'),
    ]
    as_labelled, mended = audited(tmp_path, rows)
    assert "reflection" in as_labelled.hints[0] and not mended.hints
    table = " ".join(cli("audit", "corpus.toml").stdout.split())
    assert f"hint: {as_labelled.hints[0]}" in table and "minimum in [0.0169" in table
