"""Other files of each kind that cases/ shows one of."""

import json

import pytest

from malaria_dash.errors import InputError
from malaria_dash.surveillance.series.reader import Choices, Reader
from tests.surveillance.series.test_reading_cases import CASES
from tests.surveillance.series.test_reading_files import MONTHS, read


def reader_of(content, **choices):
    reader = Reader(content.encode() if isinstance(content, str) else content, Choices(**choices))
    reader.read()
    return reader


@pytest.mark.parametrize(
    ("spellings", "start", "end"),
    [
        ("20040315", "2004-03-15", "2004-03-15"),
        ("2004W10|W10 2004|Week 10 2004|Week 10 - 2004-03-01 - 2004-03-07", "2004-03-01", "2004-03-07"),
        ("2015WedW5|Week 5 2015-01-28 - 2015-02-03", "2015-01-28", "2015-02-03"),
        ("2015ThuW6", "2015-02-05", "2015-02-11"),
        ("2015SatW7", "2015-02-14", "2015-02-20"),
        ("2015SunW8|2015 Sun W8", "2015-02-22", "2015-02-28"),
        ("2019BiW1|Bi-Week 1 - 2018-12-31 - 2019-01-13|Bi-Week 1 2019", "2018-12-31", "2019-01-13"),
        ("200402B|March - April 2004|mars à avril 2004|2004-03/2004-04", "2004-03-01", "2004-04-30"),
        ("2004S2|July - December 2004|2º semestre 2004|H2 2004", "2004-07-01", "2004-12-31"),
        ("2004AprilS2|October 2004 - March 2005", "2004-10-01", "2005-03-31"),
        ("2004NovS1|November 2003 - April 2004", "2003-11-01", "2004-04-30"),
        ("2004NovQ2", "2004-02-01", "2004-04-30"),
        ("2004April|Apr 2004-Mar 2005", "2004-04-01", "2005-03-31"),
        ("2004July|julho de 2004 a junho de 2005", "2004-07-01", "2005-06-30"),
        ("2004Oct|Oct 2004 to Sep 2005", "2004-10-01", "2005-09-30"),
        ("26/12/2016 - 01/01/2017|26 Dec - 1 Jan 2017|20161226_20170101", "2016-12-26", "2017-01-01"),
        ("2-8 Jan 2017|du 2 au 8 janvier 2017|Jan 2, 2017 to Jan 8, 2017", "2017-01-02", "2017-01-08"),
        ("Pagume 2015|ጳጉሜ 2015", "2023-09-06", "2023-09-11"),
        ("Hamle 2013 - Sene 2014", "2021-07-08", "2022-07-07"),
        ("2019 MIS|DHS 2019|2019*|2019-20 DHS", "2019-01-01", "2019-12-31"),
    ],
)
def test_a_period_by_code_and_by_name(spellings, start, end):
    for spelling in spellings.split("|"):
        assert read(f"period;cases\n{spelling};7\n") == [(start, end, 7)], spelling


@pytest.mark.parametrize(
    "heading", ["WeekEnding", "week_end", "W/E", "Fin de semaine", "Data final", "weekenddate"]
)
def test_a_heading_that_says_ending_is_believed(heading):
    assert read(f"{heading},n\n2017-01-08,1\n2017-01-15,2")[0] == ("2017-01-02", "2017-01-08", 1)


@pytest.mark.parametrize(
    ("text", "choices", "rows"),
    [
        ("FY,Month,n\n2019/20,May,1\n2019/20,Jun,2\n2020/21,Dec,3\n2020/21,Jan,4", {},
         {"2020-05-01": 1, "2020-06-01": 2, "2020-12-01": 3, "2021-01-01": 4}),
        ("Month,2019-20,2020-21\nDec,1,3\nJan,2,4", {},
         {"2019-12-01": 1, "2020-01-01": 2, "2020-12-01": 3, "2021-01-01": 4}),
        (",2019/20\nplace,Nov,Dec,Jan,Total\nA,1,2,3,6", {},
         {"2019-11-01": 1, "2019-12-01": 2, "2020-01-01": 3}),
        ("Year,Q1,Q3\n2019/20,1,2", {"year_start": "july"}, {"2019-07-01": 1, "2020-01-01": 2}),
        ("Year,n\nFY2019,1\nFY2020,2", {"year_start": "october", "year_label": "end"},
         {"2018-10-01": 1, "2019-10-01": 2}),
        ("Year,Hamle,Nehase,Meskerem\n2014,1,2,3", {"year_label": "end"},
         {"2021-07-08": 1, "2021-08-07": 2, "2021-09-11": 3}),
        ("code,name,n\n201401.0,Meskerem,1\n201402.0,Tikimt,2", {}, {"2021-09-11": 1, "2021-10-11": 2}),
        ("Year (E.C.),Month,n\n2014,1,1\n2014,2,2", {}, {"2021-09-11": 1, "2021-10-11": 2}),
        ("Ano,Janeiro,Fevreiro,Março,Abriu\n2019,1,2,3,4", {},
         {"2019-01-01": 1, "2019-02-01": 2, "2019-03-01": 3, "2019-04-01": 4}),
        ("p,2016,2016,2017,2017\n,Tested,Cases,Tested,Cases\nA,9,1,8,2", {"value": "Cases"},
         {"2016-01-01": 1, "2017-01-01": 2}),
        ("year,n\n2016,1 200 [900-1 500]\n2017 (provisional),12 ± 3", {},
         {"2016-01-01": 1200, "2017-01-01": 12}),
        ("onset,sex,result\n2021-01-05,F,Positive\n2021-01-06,M,Negative\n2021-03-09,M,Positive",
         {"where": {"result": "Positive"}, "length": "month"},
         {"2021-01-01": 1, "2021-02-01": 0, "2021-03-01": 1}),
        ("month,sex,cases\n2021-01,F,4\n2021-01,M,5\n2021-02,F,1\n2021-02,M,1", {"add_up": True},
         {"2021-01-01": 9, "2021-02-01": 2}),
        ("month,Patient visits\n2020-01,40\n2020-02,50", {}, {"2020-01-01": 40, "2020-02-01": 50}),
        ("year,age,parasite rate\n2020,2-10,4\n2021,2-10,5", {}, {"2020-01-01": 4, "2021-01-01": 5}),
        ("id,date\n1,2021-01-05\n2,2021-01-05\n3,2021-01-12", {}, {"2021-01-04": 2, "2021-01-11": 1}),
        ("name,id,n\nWeek 1 2019,2019WedW1,1\nWeek 2 2019,2019WedW2,2", {},
         {"2019-01-02": 1, "2019-01-09": 2}),
        ("Year,Semester,n\n2019,1,5\n2019,2,6", {}, {"2019-01-01": 5, "2019-07-01": 6}),
        ("month,A,B,Total\n2021-01,1,2,3", {"add_up": True, "totals": "keep"}, {"2021-01-01": 6}),
    ],
)  # fmt: skip
def test_layouts(text, choices, rows):
    assert {start: value for start, _, value in read(text, **choices)} == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Year,Jan,Feb,Mar\n2019/20,1,2,3", "In which month does it start"),
        ("Year,Apr,May,Jun\n2019/20,1,2,3", "In which month does it start"),
        ("Fiscal year,n\n2019,1\n2020,2", "In which month does it start"),
        (",2019,,,2020\np,Nov,Dec,Jan,Nov,Dec,Jan\nA,1,2,3,4,5,6", "start in 2019, or end in it"),
        ("p,,2016,,2017\n,Tested,Cases,Tested,Cases\nA,9,1,8,2", "over the first of its columns"),
        ("Year,May,Sep,Jui,Nov\n2019,1,2,3,4", "“Jui” stands among the periods"),
        ("pe,n\nBaisakh 2078,1\nJestha 2078,2\nAshadh 2078,3", "Nepali calendar"),
        ("pe,n\n207801,1\n207802,2", "Nepali calendar"),
        ("pe,n\nMuharram 1443,1\nSafar 1443,2\nRabi al-Awwal 1443,3", "Islamic calendar"),
        ("Year,n\n2563,1\n2564,2", "Thai Buddhist calendar"),
        ("month,A,B\n2023-01,5,20.5\n2023-02,6,21.7", "different things"),
        ("month,Nord,Pluie\n2023-01,5,20\n2023-02,6,21", "different things"),
        ("month,Chuva,Umidade\n2023-01,5,20\n2023-02,6,21", "different things"),
        ("month,Units,n\n2023-01,per 1000,2\n2023-02,per 100000,3", "different units"),
        ("date,age,result\n2021-01-05,4,Positive\n2021-01-06,9,Negative", "Which “result”"),
        ('{"rows": 1}', "not from DHIS2's analytics"),
    ],
)
def test_asks_or_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, add_up=True)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("year;Cas pour 100 000 habitants\n2019;4\n2020;5", "per 100,000"),
        ("year;Casos por 100 mil\n2019;4\n2020;5", "per 100,000"),
        ("year;Casos por mil\n2019;4\n2020;5", "per 1,000"),
        ("year;Cases (thousands)\n2019;4\n2020;5", "thousands or millions"),
        ("year;Cases (x1000)\n2019;4\n2020;5", "thousands or millions"),
        ("year;Cases;Source\n2019;4;Prevalence survey\n2020;5;Prevalence survey", "counts"),
        ("year;Cases (95% CI)\n2019;4 (3-5)\n2020;5 (4-6)", "counts"),
        ("year;Units;n\n2019;Number;4.5\n2020;Number;5.5", "counts"),
        ("year;Series;n\n2019;Deaths per million;4\n2020;Deaths per million;5", "per 1,000,000"),
        ("Incidence per 10,000\nyear;n\n2019;4.5\n2020;5.5", "per 10,000"),
        ("year;n\n;(%)\n2019;4.5\n2020;5.5", "per cent"),
    ],
)
def test_a_unit_is_found_wherever_it_stands(text, unit):
    assert reader_of(text).facts["Unit"] == unit


def test_an_old_workbook_keeps_its_dates_errors_and_percentages():
    content = (CASES / "old-workbook.xls").read_bytes()
    assert read(content, value="Cases") == MONTHS
    assert [row[2] for row in read(content, value="Share")] == [12.5, 25, 1.234]
    assert reader_of(content, value="Share").facts["Unit"] == "per cent"
    with pytest.raises(InputError, match="If it is damaged"):
        read(content[:700])


@pytest.mark.parametrize(("name", "start"), [("January 2014", "2014-01-01"), ("Meskerem 2014", "2021-09-11")])
def test_analytics_json(name, start):
    names = {"x": "Cases", "a": "Bo", "b": "Kono", "201401": name}
    document = {
        "headers": [{"name": key} for key in ("dx", "pe", "ou", "value")],
        "metaData": {"items": {key: {"name": text} for key, text in names.items()}},
        "rows": [["x", "201401", "a", "1.250"], ["x", "201401", "b", "3.0"]],
    }
    assert read(json.dumps(document), where={"Organisation unit": "Bo"})[0][::2] == (start, 1.25)


def test_whatever_is_left_out_is_named():
    text = "Report\nplace,Jan-23,Feb-23,Target,Total\nA,1,2,9,3\nB,3,4,9,7\nTotal,4,6,18,10"
    assert reader_of(text, where={"place": "B"}).facts == {
        "First period": "2023-01-01 to 2023-01-31",
        "Last period": "2023-02-01 to 2023-02-28",
        "Length of a period": "month (28 to 31 days)",
        "Unit": "counts",
        "Total": "7",
        "Left out": "row 1 (titles or tags); rows 3, 5 (not chosen); columns “Target”, “Total”",
    }


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("week,n\nWeek ending 8 Jan 2017,1\nWeek ending 15 Jan 2017,2", "2017-01-02", "2017-01-08"),
        ("site,W/E 08/01/2017,W/E 15/01/2017\nA,1,2", "2017-01-02", "2017-01-08"),
        ("Cases by week ending\nDate,n\n2017-01-08,1\n2017-01-15,2", "2017-01-02", "2017-01-08"),
        ("Quarter ending,n\nMar 2019,1\nJun 2019,2", "2019-01-01", "2019-03-31"),
        ("Year ending,n\nJun 2019,1\nJun 2020,2", "2018-07-01", "2019-06-30"),
        ("site,Year ended June 2019,Year ended June 2020\nA,1,2", "2018-07-01", "2019-06-30"),
    ],
)
def test_ending_is_believed_wherever_it_stands(text, start, end):
    assert read(text)[0] == (start, end, 1)


def test_a_year_ending_in_june_is_not_the_calendars():
    with pytest.raises(InputError, match="financial year"):
        read("Year ending June,n\n2019,1\n2020,2")


@pytest.mark.parametrize(
    ("heading", "yes", "no"), [("RDT", "+", "-"), ("Result", "1", "0"), ("Malaria", "Yes", "No")]
)
def test_patients_who_tested_negative_are_not_counted_unasked(heading, yes, no):
    text = f"date,age,{heading}\n2019-01-02,4,{yes}\n2019-01-03,5,{no}\n2019-01-09,7,{yes}"
    with pytest.raises(InputError, match=f"Which “{heading}”"):
        read(text)
    assert [row[2] for row in read(text, where={heading: yes})] == [1, 1]


def test_totals_are_not_counted_as_patients():
    assert [row[2] for row in read("Month,Patient number\n2019-01,40\n2019-02,55")] == [40, 55]
    with pytest.raises(InputError, match="No column holds numbers"):
        read("Month,Sex,No\n2019-01,M,4\n2019-01,F,3\n2019-02,M,5\n2019-02,F,5", add_up=True)


@pytest.mark.parametrize(
    ("first", "last", "meant"), [("Jan", "Xmas", "december"), ("Genn", "Dec", "january")]
)
def test_the_twelfth_month_is_asked_about(first, last, meant):
    text = f"Year,{first},Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,{last}\n2019{',5' * 12}"
    word = (last if first == "Jan" else first).lower()
    reader = Reader(text.encode(), Choices())
    with pytest.raises(InputError, match="Which month is it"):
        reader.read()
    assert word in reader.spelling.taken
    assert len(read(text, months={word: meant})) == 12
    assert len(read(text, months={word: "none"})) == 11


def test_a_column_for_each_survey():
    rows = read("Region,2010 DHS,2015-16 DHS,MIS 2019\nA,1,2,3")
    assert [(start[:4], value) for start, _, value in rows] == [("2010", 1), ("2015", 2), ("2019", 3)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Fiscal Year,Week,n\n2019,1,1\n2019,2,2", "Give each week its calendar year"),
        ("EFY,Month,n\n2012,Hamle,1\n2012,Nehase,2\n2012,Meskerem,3", "start in 2012, or end in it"),
        ("Year,Month,n\n2078,Baisakh,1\n2078,Jestha,2", "Nepali calendar"),
        ("pe,n\n201411,1\n201412,2\n201413,3\n201501,4", "Ethiopian 13th month"),
    ],
)
def test_another_kind_of_year_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("heading", ["Annual", "Anual", "YTD", "Manual"])
def test_a_column_after_december_is_no_misspelt_january(heading):
    text = f"Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,{heading}\n2019{',5' * 12},60"
    facts = reader_of(text).facts
    assert (facts["Total"], facts["Left out"]) == ("60", f"column “{heading}”")


@pytest.mark.parametrize(
    "text", ["No,Date,Age\n1,2019-01-02,4\n1,2019-02-03,5", "Month,Age,Sex\n2019-01,4,M\n2019-02,5,F"]
)
def test_ages_are_never_read_as_cases(text):
    assert reader_of(text).facts["Total"] == "2"
