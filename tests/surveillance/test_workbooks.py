"""What a workbook holds that its cells do not show."""

import io
import re
import zipfile
from pathlib import Path

import pytest

from malaria_dash.errors import InputError
from malaria_dash.surveillance.cells import read_sheets
from malaria_dash.surveillance.districts.grid import read_grid
from tests.surveillance.series.test_reading_files import workbook

FORMULAS = workbook(Data=[["District", "Population"], ["Aba", "=1+1"], ["Bo", "=2+2"], ["Dili", 0]])


def rewritten(content, *changes):
    source, saved = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name in source.namelist():
            text = source.read(name).decode()
            for pattern, replacement in changes:
                text = re.sub(pattern, replacement, text)
            archive.writestr(name, text)
    return saved.getvalue()


def stored(value):
    return r"<v ?/>|<v></v>", value


@pytest.mark.parametrize(
    "changes",
    [[], [stored("")], [stored("<v>0</v>")], [(r' r="\w+"', "")]],
    ids=["empty", "none", "0", "no r"],
)
def test_formulas_with_no_stored_value_are_blank_and_named(changes):
    grid = read_grid(rewritten(FORMULAS, *changes))
    assert [cells[1] for _line, cells in grid.rows] == ["", "", 0]
    assert "B2, B3. Open the workbook" in grid.notes[0]["en"] and "B2, B3. Ouvrez" in grid.notes[0]["fr"]


@pytest.mark.parametrize(
    ("changes", "cells"),
    [
        ([stored("<v>2</v>")], ["Aba", 2]),
        ([stored("<v>0</v>"), (' fullCalcOnLoad="1"', "")], ["Aba", 0]),
        ([("><f>", ' t="str"><f>')], ["Aba"]),
    ],
)
def test_a_stored_value_needs_no_note_even_if_zero_or_empty(changes, cells):
    sheet = read_sheets(rewritten(FORMULAS, *changes))["Data"]
    assert (sheet.rows[1][1], sheet.notes) == (cells, [])


def test_a_workbook_of_nothing_but_formulas_says_why_it_is_empty():
    with pytest.raises(InputError, match=r"no stored value .* A12, …"):
        read_sheets(workbook(Data=[["=1"]] * 30))


def test_hidden_rows_are_read_and_named_unless_they_are_empty():
    plain = workbook(Data=[["District", "Cases"], ["Aba", 7], ["Bo", 9], [" "]], Other=[["a"]])
    sheets = read_sheets(rewritten(plain, ('(<row r="[24]")', r'\1 hidden="1"')))
    old = read_sheets((Path(__file__).parent / "hidden-row.xls").read_bytes())
    assert sheets["Data"] == old["Data"] and len(old["Data"].rows) == 3 and not sheets["Other"].notes
    assert "hidden rows (no. 2)" in old["Data"].notes[0]["en"]


def test_escaped_line_breaks_leave_names():
    names = ["Aba_x000D_", "Bo_x000d_\nNord", "plot_x0001_a"]
    for content in (workbook(Data=[names]), ",".join(f'"{name}"' for name in names).encode()):
        (sheet,) = read_sheets(content).values()
        assert sheet.rows == [(1, ["Aba", "Bo Nord", "plot_x0001_a"])]


def test_a_strict_workbook_reads_as_the_usual_kind_does():
    usual = (Path(__file__).parent / "series/cases/years-over-indicators.xlsx").read_bytes()
    strict = [
        (
            r"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006",
            r"purl.oclc.org/ooxml/\1",
        ),
        ("<workbook ", '<workbook conformance="strict" '),
    ]
    assert read_sheets(rewritten(usual, *strict)) == read_sheets(usual)
    dated = rewritten(workbook(Data=[[7, "=1"]]), ('t="n"><v>7', 't="d"><v>2023-01-31T00:00:00'), *strict)
    sheet = read_sheets(dated)["Data"]
    assert sheet.rows == [(1, ["2023-01-31"])] and "B1" in sheet.notes[0]["en"]
