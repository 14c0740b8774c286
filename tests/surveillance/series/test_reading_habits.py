"""The habits of spreadsheets, DHIS2 and reporting calendars that invite a silent misreading."""

import pytest

from malaria_dash import Scenario
from malaria_dash.errors import InputError
from malaria_dash.fitting.fit import fit
from malaria_dash.surveillance.series.reader import Choices, Reader
from tests.surveillance.series.test_reading_files import MONTHS, column_of, read

FINANCIAL = "Year,Nov,Dec,Jan\n{},1,2,3\n{},4,5,6\n"
INDICATORS = "Data,Period,Unit,Value\n" + "".join(
    f"{data},20230{month},{unit},{value}\n"
    for data, value in (("Tested", 100), ("Confirmed", 20))
    for unit in "AB"
    for month in (1, 2)
)


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (column_of("01/23|02/23|03/23"), {}),
        (column_of("2022-12-31T21:00:00Z|2023-01-31T21:00:00Z|2023-02-28T21:00:00Z"), {}),
        (
            "Year,2023,People,50000\nMonth,Cases,Remarks\nJan-23,7\nFeb-23,\nMar-23,1250\nSource: DHIS2, MoH",
            {},
        ),
        ("S/No,Year,Reporting month,n\n1,2023,1,7\n2,2023,2,\n3,2023,3,1250\n", {}),
        ("unit,Cases January 2023,Cases February 2023,Cases March 2023\nBo,7,,1250\n", {}),
        (
            "District,Month,n\nA,2023-01,7\n,2023-02,\n,2023-03,1250\nB,2023-01,1\n,2023-02,2\n,2023-03,3\n",
            {"where": {"District": "A"}},
        ),
        (
            "Month,A,,B\n,Tested,Positive,Tested,Positive\n2023-01,9,7,1,1\n2023-02,,,2,2\n2023-03,1300,1250,3,3\n",
            {"value": "A Positive"},
        ),
        ("Place,Jan-23,Feb-23,Mar-23\nAll Saints,3,,1000\nB,4,,250\nNational,7,,1250\n", {"add_up": True}),
        ("period,value,lastupdated\n202301,7,2024-02-03\n202302,,2024-02-04\n202303,1250,2024-02-05\n", {}),
        (
            "Month,Cases 2023,Cases 2024,Deaths 2023,Deaths 2024\nJan,7,,1,\nFeb,,,1,\nMar,1250,,2,\n",
            {"value": "Cases", "where": {"year": "2023"}},
        ),
        ("Year,Month,Cases\n,,Gulu,Lira\n2023,1,7,1\n2023,2,,2\n2023,3,1250,3\n", {"value": "Gulu"}),
        ("Place,Jan-23,Feb-23,Mar-23\nMean Chey,3,,1000\nB,4,,250\nCambodia,7,,1250\n", {"add_up": True}),
        (
            "Ward,Month,n\n1,2023-01,3\n2,2023-01,4\n1,2023-02,\n2,2023-02,\n1,2023-03,1\n2,2023-03,1249\n",
            {"add_up": True},
        ),
    ],
    ids=range(13),
)
def test_reads_as_a_clean_file_does(content, choices):
    assert read(content, **choices) == MONTHS


@pytest.mark.parametrize(
    ("content", "first", "last"),
    [
        (
            "District,2020,2021\nBo,25100,31200\n",
            ("2020-01-01", "2020-12-31", 25100),
            ("2021-01-01", "2021-12-31", 31200),
        ),
        (
            "Month,2022,2023\nJan,2000,1990\nFeb,2001,1991\n",
            ("2022-01-01", "2022-01-31", 2000),
            ("2023-02-01", "2023-02-28", 1991),
        ),
        (
            FINANCIAL.format("2019/20", "2020/21"),
            ("2019-11-01", "2019-11-30", 1),
            ("2021-01-01", "2021-01-31", 6),
        ),
        (
            column_of("July 2019 - June 2020|July 2020 - June 2021|July 2021 - June 2022"),
            ("2019-07-01", "2020-06-30", 7),
            ("2021-07-01", "2022-06-30", 1250),
        ),
        (
            column_of("2023SunW1|2023SunW2|2023SunW3"),
            ("2023-01-01", "2023-01-07", 7),
            ("2023-01-15", "2023-01-21", 1250),
        ),
        (
            column_of("2023-S01|2023-S02|2023-S03"),
            ("2023-01-02", "2023-01-08", 7),
            ("2023-01-16", "2023-01-22", 1250),
        ),
        (
            column_of("2022S1|2022S2|2023S1"),
            ("2022-01-01", "2022-06-30", 7),
            ("2023-01-01", "2023-06-30", 1250),
        ),
        (
            column_of("2014W53|2015W1|2015W2"),
            ("2014-12-28", "2015-01-03", 7),
            ("2015-01-11", "2015-01-17", 1250),
        ),
        ("Week,2020,2021\n52,1,3\n53,2,\n", ("2020-12-21", "2020-12-27", 1), ("2021-12-27", "2022-01-02", 3)),
        (
            "Year,Q1,Q2\n2022,1,2\n2023,3,4\n",
            ("2022-01-01", "2022-03-31", 1),
            ("2023-04-01", "2023-06-30", 4),
        ),
        (
            "District,2022,,2023\n,Jan,Feb,Jan,Feb\nBo,1,2,3,4\n",
            ("2022-01-01", "2022-01-31", 1),
            ("2023-02-01", "2023-02-28", 4),
        ),
        (
            "Month,2021,2022,2023 YTD\nJan,1,2,3\n",
            ("2021-01-01", "2021-01-31", 1),
            ("2023-01-01", "2023-01-31", 3),
        ),
    ],
    ids=range(12),
)
def test_calendars_and_wide_tables(content, first, last):
    rows = read(content)
    assert (rows[0], rows[-1]) == (first, last)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (column_of("2003-04|2004-05|2005-06"), "financial year"),
        (FINANCIAL.format(2019, 2020), "financial year"),
        (column_of("21-01-01|21-02-01|21-03-01"), "year first or last"),
        ("Month,n\n" + "".join(f"2021-01-0{day},5\n" for day in range(1, 8)), "should be months"),
        ("Submitted,Month,n\n2023-02-05,2023-01,1\n2023-03-05,2023-02,2\n", "Which column holds the period"),
        ("Month,A,B,Population\n2023-01,1,2,900\n2023-02,3,4,900\n", "different things"),
        ("Month,Cases\n2023-01,1.201\n2023-02,1.350\n", "may be 1.201 or 1201"),
        (INDICATORS, "Which “Data”"),
    ],
    ids=range(8),
)
def test_asks_or_names_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, add_up=True)


def test_summing_one_column_leaves_the_question_about_another():
    with pytest.raises(InputError, match="Which “Data”"):
        read(INDICATORS, summed=["Unit"])
    assert [row[2] for row in read(INDICATORS, summed=["Unit"], where={"Data": "Confirmed"})] == [40, 40]


@pytest.mark.parametrize(
    ("heading", "values", "kind"),
    [
        ("Cases", "4 5 6 7.5 8", "counts"),
        ("API per 1,000", "4 5", "rate"),
        ("n", "1.234 5 6", "rate"),
        ("Per 100000", "4 5", "other"),
        ("Cases/100,000", "4 5", "other"),
        ("Cases per 100k", "4 5", "other"),
        ("Casos por 1000", "4 5", "rate"),
        ("n", "4% 5%", "other"),
    ],
)
def test_what_the_values_are(heading, values, kind):
    rows = "".join(f"2023-0{month},{value}\n" for month, value in enumerate(values.split(), 1))
    found = Reader(f'Month,"{heading}"\n{rows}'.encode(), Choices()).read()
    assert (found.kind, found.value.tolist()) == (kind, [float(v.rstrip("%")) for v in values.split()])
    if kind == "other":
        with pytest.raises(InputError, match="Only counts"):
            fit(Scenario("vaccination"), found)


def test_a_unit_in_the_years_headings_counts():
    assert Reader(b"District,TPR (%) 2021,TPR (%) 2022\nGulu,30,40\n", Choices()).read().kind == "other"


def test_a_yearly_survey_keeps_its_month():
    surveys = "Date,Positive,Tested\n2015-10-15,5,50\n2016-10-15,6,50\n2017-10-15,7,50\n"
    assert read(surveys, tested="Tested")[0] == ("2015-10-01", "2015-10-31", 5)
