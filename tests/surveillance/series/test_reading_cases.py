"""The made-up files in cases/, against cases/expected.json, by command and by upload."""

import base64
import io
import json
from pathlib import Path

import pandas as pd
import pytest

from malaria_dash.cli import main
from malaria_dash.ui.model.preview import SUM, read_upload

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
# DHIS2's FinancialNovemberPeriodType names a year for the one in which it ends.
EXPECTED["dhis2-november-years.csv"]["series"] = [
    [f"{year - 1}-11-01", f"{year}-10-31", value] for year, value in ((2015, 100), (2016, 107), (2017, 114))
]
SAYS = {
    "units-column.csv": "nor rates per 1,000 (the column “Units” says “Deaths per 100 Thousand”)",
    "statcompiler.csv": "neither counts nor rates per 1,000",
    "sum-of-weather.csv": "The columns hold different things",
    "bom-quoted-heading.csv": "Which “Place”?",
    "misspelt-month-heading.csv": "“Octuber” was read as October",
    "jly.csv": "“Jly” was read as July",
    "ethiopian-dhis2.csv": "read in the Ethiopian calendar",
}


def upload(content, picks):
    reply = read_upload(
        {"texts": picks, "action": {"name": "a", "value": base64.b64encode(content).decode()}}
    )
    return reply["series"] and json.loads(reply["series"]), json.dumps(reply["children"], ensure_ascii=False)


def by_command(name, options, capsys):
    status = main(["data", str(CASES / name), *options])
    printed = capsys.readouterr()
    return None if status else pd.read_csv(io.StringIO(printed.out)).to_numpy().tolist(), printed.err


def by_upload(name, options, _capsys):
    match options:
        case ["--sum"]:
            picks = {"where:distrito" if name == "line-list.csv" else "value": SUM}
        case ["--where", condition, *rest]:
            column, place = condition.split("=")
            picks = {f"where:{column}": place} | ({"value": rest[1]} if rest else {})
        case _:
            picks = {}
    series, shown = upload((CASES / name).read_bytes(), picks)
    assert all(f'"data-pick": "{key}"' in shown for key in picks), "the page does not offer this choice"
    rows = series and zip(series["start"], series["end"], series["value"], strict=True)
    return list(map(list, rows)) if rows else None, shown


@pytest.mark.parametrize("route", [by_command, by_upload])
@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_its_answer(name, route, capsys):
    rows, said = route(name, EXPECTED[name]["options"], capsys)
    if name == "line-list.csv":
        assert len(rows) == 56
        rows = [row for row in rows if row[2] != 0]
    assert rows == EXPECTED[name].get("series")
    assert name not in SAYS or SAYS[name] in said


@pytest.mark.parametrize("name", ["units-column.csv", "statcompiler.csv"])
def test_other_units_are_not_fitted(name, capsys):
    assert main(["fit", str(CASES / name), *EXPECTED[name]["options"]]) == 2
    assert "Only counts, rates per 1,000 and surveys" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "pick", "answer", "first"),
    [
        ("pe,n\n201401,1\n201402,2", "calendar", "ethiopian", ["2021-09-11", "2021-10-10"]),
        ("pe,n\n201401,1\n201402,2", "length", "week", ["2013-12-30", "2014-01-05"]),
        ("pe,n\n2023S1,1\n2023S2,2", "length", "week", ["2023-01-02", "2023-01-08"]),
        ("pe,n\n2015Nov,1\n2016Nov,2", "length", "month", ["2015-11-01", "2015-11-30"]),
        ("pe,n\n2015Nov,1\n2016Nov,2", "year_label", "start", ["2015-11-01", "2016-10-31"]),
        ("pe,n\n2023W1,1\n2023W2,2", "week_start", "sunday", ["2023-01-01", "2023-01-07"]),
        ("date,n\n2017-01-08,1\n2017-01-15,2", "date_is", "end", ["2017-01-02", "2017-01-08"]),
        ("end,n\n2017-01-08,1\n2017-01-15,2", "date_is", "start", ["2017-01-08", "2017-01-14"]),
        ("year,n\n2019/20,1\n2020/21,2", "year_start", "july", ["2019-07-01", "2020-06-30"]),
        ("year,Jan,Feb\n2019/20,1,2", "year_start", "july", ["2020-01-01", "2020-01-31"]),
        ("year,Dec,Jan\n2019,1,2", "year_label", "end", ["2018-12-01", "2018-12-31"]),
        ("date,score\n2021-01-05,4\n2021-01-05,9", "rows", "patients", ["2021-01-04", "2021-01-10"]),
        ("year,Feb,Xyz,Apr,May\n2019,1,2,3,4", "month:xyz", "january", ["2019-01-01", "2019-01-31"]),
        ("year,Jun,Jly,Aug\n2019,1,2,3", "month:jly", "january", ["2019-01-01", "2019-01-31"]),
    ],
)
def test_a_guess_is_overruled_in_the_page_and_by_a_flag(text, pick, answer, first, tmp_path, capsys):
    series, shown = upload(text.encode(), {})
    assert f'"data-pick": "{pick}"' in shown and (
        not series or [series["start"][0], series["end"][0]] != first
    )
    series, _ = upload(text.encode(), {pick: answer})
    assert [series["start"][0], series["end"][0]] == first

    (path := tmp_path / "a.csv").write_text(text)
    flag, _, word = pick.replace("_", "-").partition(":")
    rows, _ = by_command(path, [f"--{flag}", f"{word}={answer}" if word else answer], capsys)
    assert rows[0][:2] == first
