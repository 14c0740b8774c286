"""Districts that start from their cases, in the Planner and in a table."""

import io

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Setting, allocate, estimate_burden
from malaria_dash.exchange.controls import country
from malaria_dash.exchange.controls.adoption import CHEAPEST, Adoption
from malaria_dash.exchange.controls.setting import FROM_FIT, situation_texts
from malaria_dash.exchange.form import Form
from malaria_dash.planning.burden_model import monthly_cases
from malaria_dash.planning.search import LAST_LOCAL_CASES, Target
from malaria_dash.surveillance.districts.grid import read_grid
from malaria_dash.ui.planner.inputs import read_inputs
from tests.planning.samples import situation
from tests.ui.pages import Page

INCIDENCE_ONLY = b"""District,Year,Population,Incidence per 1000
Abeko,2024,210000,412.5
Dusala,2024,145000,230.1
Kintoro,2024,98000,88.4
"""
MIXED = b"""District,Population,Prevalence,Cases,Deaths,Incidence per 100k,imported,prevalence_ages,Nets
Surveyed,100000,20,,,5000,,2-10,50
Counted,100000,,200,300,,30,,0
Rated,200000,,,,46000,,,50
Free,50000,,0,,,,,50
Blank,70000,,,,,,,50
Garbled,80000,,12x,,100,,,50
"""


def setting_of(page):
    return read_inputs(Form(page.texts, page.good)).setting


def table_of(content):
    return country.read_inputs(Form({}, {}), read_grid(content))


def test_each_step_of_the_adjustment_is_shown_and_the_last_is_started_from():
    page = Page("planner", known="cases", confirmed="38,000", tested="76000", presumed="6000")
    page.draw(reporting="82", care_seeking="50")
    for shown in ("38,000", "41,000", "50,000", "100,000", "WHO band: moderate transmission"):
        assert shown in page.shown
    assert (setting_of(page).prevalence, setting_of(page).cases) == (None, pytest.approx(100_000))
    assert "Adjusted for reporting: 50,000" in page.draw(view="brief").shown
    assert "unsure-cases" in page.draw(view="sure").shown and "unsure-prevalence" not in page.shown
    assert setting_of(page.draw(known="prevalence")) == setting_of(Page("planner"))
    assert setting_of(page.draw(known="cases")).cases == pytest.approx(100_000)


@pytest.mark.parametrize(
    ("key", "text", "blamed", "cause"),
    [
        ("tested", "100", "tested", "More cases are confirmed (200) than people were tested (100)"),
        ("tested", "0", "tested", "cannot be zero"),
        ("presumed", "5", "tested", "needs the number of people tested"),
        ("reporting", "0", "reporting", "reporting rate of zero"),
        ("care_seeking", "0", "care_seeking", "nobody sought"),
        ("confirmed", "0", "confirmed", "nothing to start from"),
        ("confirmed", "", "confirmed", "Enter the year's"),
        ("imported", "100", "imported", "every case is imported"),
    ],
)
def test_bad_input_names_its_cause_and_loses_nothing(key, text, blamed, cause):
    page = Page("planner", known="cases", confirmed="200", imported="30")
    before = dict(page.texts)
    page.draw(**{key: text})
    assert cause in page.reply["errors"][blamed]
    assert page.texts == before | {key: text}
    assert setting_of(page).imported == 0.3


def test_imported_cases_are_parted_from_local_ones_only_where_there_are_any():
    page = Page("planner", known="cases", confirmed="200")
    assert "Local cases" not in page.shown
    page.draw(imported="30")
    assert "chart-local-cases" in page.shown and "chart-imported-cases" in page.shown
    assert "Local cases in the last year" in page.shown and "mports would still leave" in page.shown
    assert "local cases to 10 a year" in page.draw(view="target", **{"burden-target": LAST_LOCAL_CASES}).shown
    adoption = Adoption(Plan(spraying=0.8, name=CHEAPEST), Target(LAST_LOCAL_CASES, 40))
    assert "local cases to 40 a year" in page.draw("adopt", adoption.code).draw(view="brief").shown


def test_the_page_says_where_the_model_departs_from_the_users_figures():
    page = Page("planner", known="cases", confirmed="200", imported="33")
    assert "as nets age, so it has" in page.shown and "high for so few cases" in page.shown
    page.draw(deaths="1", **{"last-campaign": str(int(page.texts["first-year"]) - 1)})
    assert "as nets age, so it has" not in page.shown and "high for so few cases" not in page.shown
    assert "poorly known" in page.draw(confirmed="120000").shown


def test_a_fit_says_that_it_replaces_a_start_from_cases():
    page = Page("planner", known="cases", confirmed="200").draw(known="prevalence", **{FROM_FIT: "on"})
    assert "replaced yours" in page.reply["replaced"]


def monthly_file(cases):
    months = pd.period_range("2023-01", periods=len(cases), freq="M").astype(str)
    columns = {"Month": months, "Tested": 3 * cases, "Confirmed cases": cases}
    return pd.DataFrame(columns).to_csv(index=False).encode()


def test_a_monthly_file_gives_the_last_years_cases_and_the_season_of_breeding():
    page = Page("planner", known="cases", confirmed="60000", presumed="9", reporting="100")
    page.draw(**{"season-peak1": "3", "season-strength": "2"})
    cases = monthly_cases(situation(setting_of(page), 1))
    cases = np.tile((60_000 * cases / cases.sum()).round(), 3)[:27]
    page.draw(**{"season-peak1": "8", "confirmed": "5"}).draw("monthly-cases", monthly_file(cases))
    found = setting_of(page)
    assert cases.argmax() + 1 > 3
    assert (found.season.peaks[0], found.season.strength) == pytest.approx((3, 2), abs=0.25)
    assert (found.cases, float(page.texts["tested"])) == (cases[-12:].sum(), 3 * cases[-12:].sum())
    assert "April 2024 to March 2025" in page.reply["replaced"]
    assert "replaced your confirmed cases and presumed cases" in page.reply["replaced"]


@pytest.mark.parametrize(("cases", "cause"), [(np.ones(11), "twelve months"), (np.zeros(12), "no cases")])
def test_a_monthly_file_that_is_refused_changes_nothing(cases, cause):
    page = Page("planner", known="cases", confirmed="60000")
    before = dict(page.texts)
    assert cause in page.draw("monthly-cases", monthly_file(cases)).reply["notice"]
    assert page.texts == before


def test_a_table_of_incidence_alone_gives_districts_that_start_from_it():
    inputs = table_of(INCIDENCE_ONLY)
    districts = inputs.question.districts
    assert inputs.ready and "start from their cases: 3 of 3" in " ".join(inputs.doubts)
    assert [each.setting.incidence for each in districts] == pytest.approx([412.5, 230.1, 88.4])
    for each in districts:
        modelled = estimate_burden(each.setting, Plan(), 1).before.child_prevalence
        assert each.setting.prevalence is None and each.prevalence == pytest.approx(modelled, rel=0.25)


def test_each_row_starts_from_the_first_level_that_it_has():
    inputs = table_of(MIXED)
    surveyed, counted, rated, free = inputs.question.districts
    assert (surveyed.setting.prevalence, surveyed.setting.prevalence_ages) == (0.2, (2, 10))
    assert surveyed.setting.cases is None
    assert (counted.setting.cases, counted.setting.deaths, counted.setting.imported) == (200, None, 0.3)
    assert rated.setting.cases == 92_000 and "poorly known" in rated.caveat
    assert free.malaria_free
    blank, garbled = inputs.faults.values()
    assert "no cases or incidence" in blank and "12x" in garbled


def test_a_district_opens_in_the_planner_with_the_same_setting():
    inputs = table_of(MIXED)
    for district in inputs.question.districts[:3]:
        texts = situation_texts(inputs.country.situation(district), inputs.calendar, [])
        assert setting_of(Page("planner", **texts)) == district.setting


def test_allocate_takes_prevalence_cases_or_incidence_row_by_row():
    rows = "district,population,prevalence,cases,incidence\nA,1e5,0.2,,\nB,1e5,,9000,\nC,1e5,,,90"
    cases = allocate(pd.read_csv(io.StringIO(rows)), budget=0, years=1).districts.cases
    surveyed = estimate_burden(Setting(prevalence=0.2), Plan(), 1).yearly.cases[0]
    assert cases.tolist() == pytest.approx([surveyed, 9000, 9000], rel=0.02)
