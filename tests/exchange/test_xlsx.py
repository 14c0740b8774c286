"""Our own writer of workbooks, read back by openpyxl."""

import io
import math

import numpy as np
import openpyxl
import pytest

from malaria_dash.exchange.xlsx.content import Column, Fact, Figure, Paragraph, Sheet, Shown, Table, Voice
from malaria_dash.exchange.xlsx.package import write_workbook


def written(*blocks, name="Sheet", **more):
    content = write_workbook([Sheet(name, blocks, **more)])
    return openpyxl.load_workbook(io.BytesIO(content))[name]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2", "@SUM(A1)", "007", " <b>&\"'é🦟 ", "#N/A", "_x0041_"])
def test_a_text_stays_the_same_text_wherever_it_stands(text):
    sheet = written(Table([Column(text, [text])]), Paragraph(text), Fact(text, text))
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s")] * 5
    assert all(cell.quotePrefix == (text[0] in "=+-@") for cell in cells)


def test_what_a_cell_cannot_hold_is_left_out():
    sheet = written(Table([Column("Name", ["a\0b\x1b\ud83e\uffffc", "🦟" * 20_000])]))
    assert sheet["A2"].value == "abc"
    assert sheet["A3"].value == "🦟" * (32_767 // 2)


@pytest.mark.parametrize("rows", [3, 4500], ids=["with addresses", "without"])
def test_numbers_keep_their_values_and_their_places_among_empty_cells(rows):
    values = np.random.default_rng(1).normal(size=rows) * 10.0 ** np.linspace(-9, 15, rows)
    gaps = [[None, "", math.nan, math.inf][row % 4] for row in range(rows)]
    sheet = written(Table([Column("Gaps", gaps), Column("Values", values), Column("Row", np.arange(rows))]))
    empty, read, numbers = zip(*sheet.iter_rows(min_row=2, values_only=True), strict=True)
    assert set(empty) == {None} and numbers == tuple(range(rows))
    assert read == pytest.approx(tuple(values), rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("value", "shown", "number_format"),
    [
        (2027, Shown.AS_IT_IS, "General"),
        (1234.56, Shown.AMOUNT, "#,##0"),
        (-0.04, Shown.AMOUNT, "0.00"),
        (3, Shown.AMOUNT, "#,##0"),
        (0.004, Shown.PRICE, "0.00###"),
        (4.6, Shown.PRICE, "0.00"),
        (Figure(0.05, Shown.SHARE), Shown.AMOUNT, "0.0%"),
    ],
)
def test_a_number_is_shown_to_suit_its_size(value, shown, number_format):
    assert written(Table([Column("Value", [value], shown)]))["A2"].number_format == number_format


def test_a_list_has_a_filter_and_its_headings_stay_in_view_and_in_print():
    table = Table([Column(f"Column {number}", [1, 2]) for number in range(28)])
    sheet = written(table, name="L'Est & <Nord>", frozen_columns=2)
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("C2", "A1:AB3", "$1:$1")
    assert sheet.page_setup.orientation == "landscape" and sheet["AB1"].value == "Column 27"


def test_a_titled_table_makes_room_for_long_words_and_large_totals():
    words, total = "Dual-ingredient nets " * 6, 1_234_567_890_123
    table = Table([Column("Change", [words, "Total"]), Column("Cost", [total, total])], totals=[-1])
    sheet = written(Paragraph("Title", Voice.TITLE), table, Paragraph("A note"))
    assert [row[0] for row in sheet.values] == ["Title", None, "Change", words, "Total", "A note"]
    assert sheet.freeze_panes == "A4" and sheet["B5"].font.bold and not sheet["B4"].font.bold
    lines = len(words) / sheet.column_dimensions["A"].width
    assert sheet["A4"].alignment.wrap_text and sheet.row_dimensions[4].height > 12 * lines > 12
    assert sheet.column_dimensions["B"].width > len(f"{total:,}")
