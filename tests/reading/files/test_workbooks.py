"""Workbooks: a sheet means what the same table means as text, and what a cell hides or garbles is refused."""

import datetime
import io
import re
import sys
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from openpyxl.comments import Comment

import certqsp
from certqsp import InputError
from certqsp.reading import read_polynomial

SMOOTH = [["power", "coefficient"], [2, 3], [3, -2]]


def workbook(rows, change=None, **others):
    book = openpyxl.Workbook()
    for name, cells in {"Sheet": rows, **others}.items():
        sheet = book[name] if name in book else book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    if change:
        change(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def edited(data, pattern, replacement):
    """With other XML than openpyxl writes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return stream.getvalue()


def formatted(code, *cells):
    def change(book):
        for cell in cells:
            book["Sheet"][cell].number_format = code

    return change


def values(data, **options):
    return [Fraction(str(value)) for value in read_polynomial(data, **options).values]


@pytest.mark.parametrize(
    "rows",
    [
        SMOOTH,
        [[0], [0], [3], [-2]],
        [[0, 0, 3, -2]],
        [["3x^2 - 2x^3"]],
        [["My polynomial"], [], *([None, None, *row] for row in SMOOTH)],
        [["coefficient", "note"], [0, 'a; "b"'], [0, None], ["6/2", "two\nlines"], [-2, "c, d"]],
        [["# order: descending"], [-2], [3], [0], [0]],
        [["coefficient", "date"], *([c, datetime.date(2020, 1, 2)] for c in (0, 0, 3, -2))],
    ],
)
def test_layouts(rows):
    assert values(workbook(rows)) == [0, 0, 3, -2]


def test_a_number_is_the_decimal_that_was_typed_whatever_the_cell_shows():
    data = workbook([[0.1], [0.123456], [1e-20], [0.5]], formatted("0.00", "A1", "A2", "A3"))
    data = edited(data, b">0.1<", b">0.10000000000000001<")
    assert values(data) == [Fraction(text) for text in ("0.1", "0.123456", "1e-20", "0.5")]


def test_final_zeros_that_a_cell_shows_count_as_printed_digits():
    rows = [[0.1], [0.9]]
    assert certqsp.certify(workbook([[0.1], [1.04]], formatted("0.000", "A1", "A2")), rounded=True).verdict == "refuted"
    assert values(workbook(rows, formatted("0.000", "A1", "A2"))) == values(workbook(rows))


def test_a_table_of_pulses_with_its_unit_in_the_format():
    rows = [["area", "phase"], [90, 0], [180, 90], [90, 0]]
    data = workbook(rows, formatted('0"°"', "A2", "A3", "A4", "B2", "B3", "B4"))
    claim = {"on": "-0.1:0.1", "vary": "amplitude"}
    assert certqsp.bound(data, convention="pulse", **claim).minimum == certqsp.bound("90x 180y 90x", **claim).minimum


def test_percentages():
    data = workbook([["coefficient"], [0.25], [0.75]], formatted("0%", "A2", "A3"))
    assert values(data) == [Fraction(1, 4), Fraction(3, 4)] and "percentages" in read_polynomial(data).description
    with pytest.raises(InputError, match=r"50 or 0\.5"):
        values(workbook([["coefficient (%)"], [0.25], [0.75]], formatted("0%", "A2", "A3")))


def test_several_sheets_need_a_selection():
    data = workbook(SMOOTH, coefficients=[["a", "b"], [7, 5], [3, 6]], Empty=[])
    with pytest.raises(InputError, match=r'"Sheet" .*"coefficients" \(a sheet\); name one, as in .select=.Sheet'):
        values(data)
    with pytest.raises(InputError, match='no sheet "other"'):
        values(data, select="other")
    with pytest.raises(InputError, match="select='coefficients/a'"):
        values(data, select="coefficients")
    assert values(data, select="Sheet") == [0, 0, 3, -2]
    assert values(data, select="coefficients/b") == values(data, select="coefficients[:,1]") == [5, 6]
    assert '"coefficients"' in read_polynomial(data, select="Sheet").description


def test_a_claims_file_and_a_target_select_a_sheet(tmp_path):
    (tmp_path / "p.xlsx").write_bytes(workbook(SMOOTH, Other=[[0], [2]]))
    (tmp_path / "c.toml").write_text('[[claim]]\nname = "p"\nfile = "p.xlsx"\nselect = "Sheet"\non = "0:1"\nmax = 1\n')
    assert certqsp.audit(tmp_path / "c.toml").results[0].outcome == "ok"
    assert certqsp.bound("2x", "0:1", target=tmp_path / "p.xlsx", select_target="Other", error=0)


def test_what_is_passed_over_is_named():
    def change(book):
        book["Old"].sheet_state = "hidden"
        book["Sheet"]["B2"].comment = Comment("from the fit", "")

    data = workbook(SMOOTH, change, Old=[[0], [2]])
    read = read_polynomial(data)
    assert list(read.values) == [0, 0, 3, -2] and '"Old"' in read.description and "comments" in read.description
    assert values(data, select="Old") == [0, 2]


def test_a_formula_needs_a_calculated_result():
    data = workbook([[0], [0], [3], ["=1-A3"]])
    with_result = edited(data, rb"</f><v ?/>|</f><v></v>", b"</f><v>-2</v>")
    calculated = rb'fullCalcOnLoad="1"'
    assert values(edited(with_result, calculated, b"")) == [0, 0, 3, -2]
    for stale in (data, with_result, edited(data, calculated, b"")):
        with pytest.raises(InputError, match="cell A4 has a formula that was never calculated"):
            values(stale)


@pytest.mark.parametrize(
    ("rows", "change", "words"),
    [
        ([[datetime.date(2020, 1, 2)], [1], [2]], None, "cell A1 holds a date"),
        ([[0], [1], ["#DIV/0!"]], None, "cell A3 holds the error"),
        ([[0], [None], [1]], None, "line 2: the entry is empty"),
        ([[True], [0], [1]], None, "line 1"),
        ([[0], [2], [1]], formatted('0" kHz"', "A1", "A2", "A3"), "line"),
        (SMOOTH, lambda book: book["Sheet"].row_dimensions.group(3, hidden=True), "cell A3 is in a hidden row"),
        (SMOOTH, lambda book: book["Sheet"].column_dimensions.group("B", "D", hidden=True), "B1 is in a hidden column"),
        ([], None, "no numbers"),
    ],
)
def test_refusals(rows, change, words):
    with pytest.raises(InputError, match=words):
        values(workbook(rows, change))


def test_sizes_are_not_trusted():
    data = workbook([[0], [0], [3], [-2]])
    assert values(edited(data, b'ref="A1:A4"', b'ref="A1:A2"')) == [0, 0, 3, -2]
    wide = b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (k, k) for k in range(5, 400))
    for bad, words in [
        (edited(data, b"</sheetData>", wide + b"</sheetData>"), "passes the limit"),
        (edited(data, b"</sheetData>", b" " * 2**26 + b"</sheetData>"), "passes the limit"),
        (edited(data, b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'), "XML entities"),
        (edited(data, b"</sheetData>", b""), "damaged"),
        (data[:-30], "damaged"),
    ]:
        with pytest.raises(InputError, match=words):
            values(bad)


def test_without_the_library_the_error_says_what_to_install(monkeypatch):
    data = workbook(SMOOTH)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"certqsp\[xlsx\]"):
        values(data)
