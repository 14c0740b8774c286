"""Small files of our own, in the layouts that real ones have."""

import io
import math
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_dash.cli import main
from malaria_dash.errors import InputError
from malaria_dash.surveillance.series.reader import Choices, Reader


def read(content, **choices):
    found = Reader(content.encode() if isinstance(content, str) else content, Choices(**choices)).read()
    return [
        (row.start, row.end, None if math.isnan(row.value) else row.value)
        for row in found.table().itertuples()
    ]


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def column_of(periods):
    return "period;cases\n" + "".join(
        f"{p};{v}\n" for p, v in zip(periods.split("|"), ("7", "NA", "1250"), strict=True)
    )


MONTHS = [
    ("2023-01-01", "2023-01-31", 7),
    ("2023-02-01", "2023-02-28", None),
    ("2023-03-01", "2023-03-31", 1250),
]


@pytest.mark.parametrize(
    "periods",
    [
        "2023-01-01|2023-02-01|2023-03-01",
        "2023-01-31T00:00:00Z|2023-02-28T00:00:00Z|2023-03-31T00:00:00Z",
        "15/01/2023|15/02/2023|15/03/2023",
        "1/31/23|2/28/23|3/31/23",
        "44927|44958|44986",
        "202301|202302|202303",
        "2023-01|2023-02|2023-03",
        "01/2023|02/2023|03/2023",
        "2023M01|2023M02|2023M03",
        "Jan-23|Feb-23|Mar-23",
        "January 2023| FEBRUARY  2023 |march 2023",
        "janvier 2023|février 2023|mars 2023",
        "janv.-23|févr.-23|mars-23",
        "2023|2023.083|2023.167",
        "2023,04|2023,13|2023,21",
        "2023.01|2023.02|2023.03",
        "1 Jan 2023|1 Feb 2023|1 Mar 2023",
        "20230101|20230201|20230301",
    ],
)
def test_months_however_spelt(periods):
    assert read(column_of(periods)) == MONTHS


@pytest.mark.parametrize(
    ("periods", "first", "last_day"),
    [
        ("2023W9|2023W10|2023W11", ("2023-02-27", "2023-03-05"), "2023-03-19"),
        ("2020-W53|2021-W01|2021-W02", ("2020-12-28", "2021-01-03"), "2021-01-17"),
        ("2007-01-03|2007-01-10|2007-01-17", ("2007-01-03", "2007-01-09"), "2007-01-23"),
        ("2023Q1|2023Q2|2023Q3", ("2023-01-01", "2023-03-31"), "2023-09-30"),
        ("2023-03-31|2023-06-30|2023-09-30", ("2023-01-01", "2023-03-31"), "2023-09-30"),
        ("2021|2022|2023", ("2021-01-01", "2021-12-31"), "2023-12-31"),
        ("2023.0|2023.25|2023.5", ("2023-01-01", "2023-03-31"), "2023-09-30"),
    ],
)
def test_other_periods(periods, first, last_day):
    rows = read(column_of(periods))
    assert (rows[0][:2], rows[-1][1], [row[2] for row in rows]) == (first, last_day, [7, None, 1250])


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("Month,Year,Cases\nJan,2023,7\nFeb,2023,\nMar,2023,1250\nTotal,,1257\nSource: clinic\n", {}),
        ("Année\tMois\tCas\n2023.0\t1\t7\n\t2\tn/a\n\t3\t1 250\n", {}),
        (
            (
                'Report,"Malaria, confirmed"\nUpdated,2025-04-15\n\n month , cases'
                ' \n\n2023-03,"1,250"\n2023-01, 7\n2023-02,-\n'
            ),
            {},
        ),
        ("sep=;\nmois;cas\n;(n)\n2023-01;7,0\n2023-02;;\n2023-03;1.250,0\n", {}),
        ("2023-01,7\n2023-02,\n2023-03,1250\n", {}),
        (",month,cases\n0,2023-01,7\n1,2023-02,\n2,2023-03,1250\n", {}),
        (
            "start,end,value\n2023-01-01,2023-01-31,7\n2023-02-01,2023-02-28,\n2023-03-01,2023-03-31,1250\n",
            {},
        ),
        (
            (
                "periodid,periodname,periodcode,perioddescription,Cases North,Cases"
                " South\n202301,Jan-23,202301,,7,1\n202302,Feb-23,202302,,,2\n202303,Mar-23,202303,,1250,3\n"
            ),
            {"value": "north"},
        ),
        ("month,North,South,Total\n2023-01,3,4,7\n2023-02,,,0\n2023-03,1250,,1250\n", {"add_up": True}),
        (
            (
                "place,month,n\nA,2023-01,3\nB,2023-01,4\nA,2023-02,NA\nB,2023-02,NA\nA,2023-03,250\nb"
                " ,2023-03,1000\n"
            ),
            {"add_up": True},
        ),
        (
            "district,Jan-23,Feb-23,Mar-23,Total\nSégou,7,,1250,1257\nMopti,1,2,3,6\n",
            {"where": {"District": "segou"}},
        ),
        ("Year,Jan,Feb,Mar\n2023,7,,1250\n", {}),
        (
            workbook(
                notes=[["Read me"]],
                data=[
                    ["Cases"],
                    [],
                    ["month", "n"],
                    [datetime(2023, 1, 1), 7],
                    [date(2023, 2, 1)],
                    [date(2023, 3, 1), 1250],
                ],
            ),
            {},
        ),
    ],
    ids=range(13),
)
def test_layouts(content, choices):
    assert read(content, **choices) == MONTHS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_encodings_and_separators(encoding, separator):
    rows = [
        "région,mois,cas",
        "Ségou,janvier 2023,7",
        "Ségou,février 2023,",
        "Ségou,mars 2023,1250",
        "Mopti,mars 2023,1",
    ]
    assert (
        read("\r\n".join(rows).replace(",", separator).encode(encoding), where={"région": "Ségou"}) == MONTHS
    )


def test_a_column_for_each_year():
    wide = (
        '\ufeff"Source","Made up",\n\n"Country Name","Country'
        ' Code","2000","2001",\n"A","AAA","220.85","",\n"B","BBB","1.5","2.5",\n'
    )
    assert read(wide, where={"Country Name": "A"}) == [
        ("2000-01-01", "2000-12-31", 220.85),
        ("2001-01-01", "2001-12-31", None),
    ]
    assert [row[2] for row in read("Month,2022,2023\nJan,1,3\nFeb,2,4\n")] == [1, 2, 3, 4]


def test_counts_that_look_like_years_stay_counts():
    assert [row[2] for row in read("year,n\n2020,2015\n2021,1990\n2022,2044\n")] == [2015, 1990, 2044]


AMBIGUOUS_DATES = "date,n\n03/04/2023,1\n03/05/2023,2\n03/06/2023,3\n"


def test_an_answer_settles_what_was_ambiguous():
    assert [read(AMBIGUOUS_DATES, dates=order)[0][0] for order in ("day-first", "month-first")] == [
        "2023-04-01",
        "2023-03-04",
    ]
    assert read("month;n\n2023-01;1.250\n2023-02;2.500\n", decimal="comma")[0][2] == 1250


def packed_tightly():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(21_000_000))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (AMBIGUOUS_DATES, "03/04/2023 may have the day or the month first"),
        ("month;n\n2023-01;1.250\n2023-02;2.500\n", "may be 1.25 or 1250"),
        ("month,cases,deaths\n2023-01,5,0\n2023-02,6,1\n", "Which column holds the values"),
        ("month,place,n\n2023-01,A,5\n2023-01,B,6\n2023-02,A,1\n2023-02,B,2\n", "Which “place”"),
        ("onset,reported,n\n2023-01,2023-04,5\n2023-02,2023-05,6\n", "Which column holds the period"),
        ("Title\n\nmonth,n\n2023-01,5\n2023-02,-6\n", "Row 5, column “n”: “-6” is negative"),
        ("month,n\n2023-01,5\n2023-02,6\n2023-01,7\n", "Rows 2 and 4"),
        ("month,n\n2023-01,5\n2023-02,<5\n2023-03,1\n", "Row 3.*is not a number"),
        ("month,n\n2023-01,5\n2023-13,6\n2023-03,1\n", "Row 3 has “2023-13”"),
        ("month,n\n2023-01,5\n2023-02,1,234\n", "Row 3 has more values"),
        ('month,n\n2023-01,"5\n2023-02,6\n', "line 2 is never closed"),
        ("periodid,periodcode\n202301,202301\n202302,202302\n", "No column holds numbers"),
        (workbook(a=[["2023-01", 1]], b=[["2023-01", 2]]), "Which sheet"),
        (workbook(a=[["2023-01", 1]])[:900], "damaged workbook"),
        (packed_tightly(), "unpacks to more than the limit of 20 MB"),
        (bytes(20_000_001), "larger than the limit of 20 MB"),
        ("\n\n", "empty"),
    ],
    ids=range(17),
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_workbook_that_openpyxl_warns_of_is_read_in_silence():
    plain = zipfile.ZipFile(io.BytesIO(workbook(data=[["month", "n"], ["2023-01", 7]])))
    extension, saved = b'<extLst><ext uri="unknown"/></extLst></worksheet>', io.BytesIO()
    with zipfile.ZipFile(saved, "w") as extended:
        for name in plain.namelist():
            extended.writestr(name, plain.read(name).replace(b"</worksheet>", extension))
    with pytest.warns(UserWarning, match="extension is not supported"):
        openpyxl.load_workbook(saved)
    assert read(saved.getvalue()) == MONTHS[:1]


def test_reading_a_workbook_does_not_silence_other_threads(monkeypatch):
    load, elsewhere = openpyxl.load_workbook, []

    def load_while_another_thread_warns(*arguments, **options):
        with ThreadPoolExecutor() as pool:
            elsewhere.append(pool.submit(warnings.warn, "Another request's warning"))
        return load(*arguments, **options)

    monkeypatch.setattr(openpyxl, "load_workbook", load_while_another_thread_warns)
    read(workbook(data=[["month", "n"], ["2023-01", 7]]))
    with pytest.raises(UserWarning, match="Another request"):  # warnings are errors in tests
        elsewhere[0].result()


CELLS = (
    "|NA|month|year|end|week|place|Jan|Total|2023|2024|2023.5|202301|2023W53|1/2/23|2023-01-31|2023-02-30"
    "|45000|7|-1|1,234|2.5|x|2019/20|01/23|W1|Dec|2023.02|n 2023|n 2024|5%"
)


@settings(max_examples=1500)
@given(st.lists(st.lists(st.sampled_from(CELLS.split("|")), max_size=4), max_size=6), st.booleans())
def test_any_table_is_read_in_order_or_refused(rows, add_up):
    try:
        found = read("\n".join(map(";".join, rows)), add_up=add_up)
    except InputError:
        return
    assert (
        found
        and found == sorted(found, key=lambda row: row[0])
        and all(start <= end for start, end, _ in found)
    )


def test_the_command_prints_the_series_and_names_the_option_to_use(tmp_path, capsys):
    (path := tmp_path / "cases.csv").write_text("month,A,B\n2023-01,7,1\n2023-02,,2\n")
    assert main(["data", str(path)]) == 2 and "--value COLUMN" in capsys.readouterr().err
    assert main(["data", str(path), "--value", "A"]) == 0
    assert capsys.readouterr().out == "start,end,value\n2023-01-01,2023-01-31,7\n2023-02-01,2023-02-28,\n"
