"""The Budget view, without a browser."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from malaria_dash import estimate_burden
from malaria_dash.exchange.controls.country import read_inputs
from malaria_dash.exchange.controls.priorities import AMOUNT, BUDGETED, PURPOSE, TARGET
from malaria_dash.exchange.controls.scenarios import read_scenarios
from malaria_dash.exchange.form import Form
from malaria_dash.planning.country import routes
from malaria_dash.planning.country.study import Study
from malaria_dash.ui.country import comparing, documents
from malaria_dash.ui.country.result import unpack_runs
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.page.screen import components_in
from tests.ui import pages

TABLE = b"""Region,District,Population,Prevalence (%),Nets (%),Treatment (%)
North,=Kaya <b>,300000,40,50,40
North,Centre,200000,12,50,30
South,Centre,100000,25,40,50
"""
PEOPLE, YEARS = 600_000, ["2027", "2028"]


def scenario(number, name, **levels):
    texts = {f"scenario-{number}-name": name, f"scenario-{number}-rules": str(len(levels))}
    for rule, (measure, level) in enumerate(levels.items()):
        parts = {"measure": measure, "kind": "fix", "conditions": "0", "level": str(level)}
        texts |= {f"scenario-{number}-rule-{rule}-{key}": text for key, text in parts.items()}
    return texts


class Page(pages.Page):
    def __init__(self, **texts):
        quick = {"first-year": "2027", "years": "2", "ceiling-larval": "0", "ceiling-vaccination": "0"}
        super().__init__("country", view="districts", **quick)
        plans = scenario(0, "Full", nets=80, spraying=85) | scenario(1, "Lean", nets=60)
        self.draw("table", TABLE).draw(scenarios="2", view="budget", **plans | texts)

    def csv(self, name):
        content = self.draw("csv", name).reply["download"]["content"].removeprefix("\ufeff")
        table = pd.read_csv(io.StringIO(content)).drop(columns=["summary", "summary value"])
        return table.dropna(how="all")

    def part(self, id_):
        return next(
            c for c in components_in(self.reply["updates"]["page"]["children"]) if getattr(c, "id", "") == id_
        )

    def says(self, id_):
        return str(self.part(id_).children)

    def cells(self, id_):
        rows = json.loads(getattr(self.part(id_), "data-table"))
        return [[cell["text"] if isinstance(cell, dict) else cell for cell in row] for row in rows]

    def fund(self, *amounts):
        texts = {f"funder-0-{year}-amount": str(a) for year, a in zip(YEARS, amounts, strict=True)}
        return self.draw(funders="1", **texts)

    def work(self):
        form = Form(self.texts, self.good, self.attachments)
        inputs = read_inputs(form, documents.grid_of(form))
        compared = comparing.compared_in(form, read_scenarios(form, inputs), may_run=False)
        return inputs, compared, unpack_runs(inputs, self.attachments.get(documents.RUNS, ""))


def line(number, name, amount, basis="year"):
    texts = {"name": name, "amount": amount, "basis": basis}
    return {"lines": str(number + 1)} | {f"line-{number}-{key}": text for key, text in texts.items()}


def totals_under(inputs, plans):
    """The cost and the deaths, from the public function for one district."""
    settings = [district.setting for district in inputs.question.districts]
    yearly = [estimate_burden(s, plan, years=2).yearly for s, plan in zip(settings, plans, strict=True)]
    return pd.concat(yearly)[["cost", "deaths"]].sum().to_numpy()


def totals_of(page, number):
    inputs, compared, _runs = page.work()
    return totals_under(inputs, [compared.study.plan(number, district) for district in range(3)])


@pytest.fixture
def page():
    return Page()


@pytest.fixture(scope="module")
def runs():
    page = Page(**{TARGET: "best"})
    assert "Find the best packages" in page.shown
    return run_job(page.request(), lambda share: None)["attachments"]


def test_every_table_sums_to_the_districts_own_costs_and_the_added_lines(page):
    page.draw(**line(0, "Training", "50k") | line(1, "Surveillance", "0.05", "person"))
    expected = totals_of(page, 1)[0] + 2 * (50_000 + 0.05 * PEOPLE)
    rows = {"measure": 4, "item": 7, "region": 3, "district": 4, "region-item": 12, "district-item": 17}
    for level, count in rows.items():
        table = page.draw(**{"costs-by": level}).csv("costs")
        assert (len(table), table["Cost, Total (USD)"].sum()) == (count, pytest.approx(expected))
        total = next(row for row in page.cells(f"costs-by-{level}") if row[0] == "Total")
        assert float(total[-1].replace(",", "")) == pytest.approx(expected, abs=1)
    assert page.csv("cost-by-year")["Total"].sum() == pytest.approx(expected)
    assert page.csv("gap").set_index("Funding (USD)")["Total"]["Cost"] == pytest.approx(expected)


def test_quantities_and_unit_prices_are_those_of_a_campaign(page):
    nets = page.draw(inflation="10", **{"costs-shown": "quantities"}).csv("costs").iloc[0]
    assert nets["Quantity, 2027"] == pytest.approx(PEOPLE / 1.8 * 1.1) and nets["Quantity, 2028"] == 0
    assert nets["Unit price (USD)"] * nets["Quantity, Total"] == pytest.approx(nets["Cost, Total (USD)"])
    assert page.cells("quantities-by-item")[1][1:] == ["nets", "366,667", "–", "366,667"]
    assert "10% a year after 2027" in page.shown and "no price yet: Rapid tests, Care of" in page.shown
    assert "no price yet: Care of" in page.draw(rapid_test_cost="0.5").shown


def test_the_sentence_gives_the_gap_and_a_short_year_behind_a_surplus(page):
    first, second = page.csv("gap").set_index("Funding (USD)").loc["Cost", YEARS]
    assert "available" not in page.says("verdict")
    assert "the gap is $300,000" in page.fund(first - 1e5, second - 2e5).says("verdict")
    assert "move between years" not in page.says("verdict")
    said = page.fund(first - 1e5, second + 5e5).says("verdict")
    assert "the surplus is $400,000" in said and "But $100,000 is lacking in 2027" in said
    assert [row[3] for row in page.cells("gap-by-year")] == [
        "Gap",
        "100,000",
        "surplus 500,000",
        "surplus 400,000",
    ]
    said = page.fund(first - 5e5, second + 1e5).says("verdict")
    assert "the gap is $400,000" in said and "it is $500,000, in 2027" in said
    assert "just what is available" in page.fund(first, second).says("verdict")


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        ("0.05", "0.05 FCFA a person"),
        ("0,125", "0.125 FCFA a person"),
        ("25 FCFA", "25 FCFA a person, or 15\xa0million"),
        ("$0.05", "30 FCFA a person"),
        ("1.125", "1,125\xa0FCFA a person"),
    ],
)
def test_an_amount_a_person_is_said_back_and_survives_a_change_of_language(page, text, understood):
    page.draw(currency="XOF", **{"exchange-rate": "600"}).draw(**line(0, "Surveillance", text, "person"))
    assert page.reply["notes"]["line-0-amount"].startswith(understood)
    before = page.work()[1].added_lines
    assert page.draw(language="fr").draw(language="en").work()[1].added_lines == before


def test_money_reruns_nothing(page, monkeypatch):
    monkeypatch.setattr(Study, "run", lambda *_: pytest.fail("the model was run"))
    verdicts = {page.says("verdict")}
    edits = [{"treatment_cost": "9"}, line(0, "", "1m"), {"currency": "NGN", "exchange-rate": "1500"}]
    verdicts |= {page.draw(**each).says("verdict") for each in edits} | {page.fund("2bn", "").says("verdict")}
    assert len(verdicts) == 5


def test_removing_a_row_can_be_undone_and_moves_the_others_up(page):
    page.fund("1m", "2m").draw("add-funder").draw(**{"funder-0-name": "GF", "funder-1-2028-amount": "7"})
    assert page.draw("remove-funder", "0").reply["replaced"] == "“GF” was removed."
    assert page.csv("gap").iloc[0].tolist() == ["Funder 1", 0, 7, 7]
    assert page.draw("remove-funder", "5").texts["funders"] == "1"
    assert page.draw("add-line").draw("remove-line", "0").reply["replaced"] == "“Added line 1” was removed."


def test_a_bad_amount_is_named_and_the_last_good_one_stands(page):
    page.fund("1m", "").fund("lots", "-5").draw(**{AMOUNT: "some"})
    assert page.reply["errors"].keys() == {"funder-0-2027-amount", "funder-0-2028-amount", AMOUNT}
    assert "Funder 1, 2027" in page.reply["errors"]["funder-0-2027-amount"]
    assert "With $1 million available" in page.says("verdict")


def test_users_text_stays_text(page):
    page.fund("1m", "").draw(**line(0, "=1+1", "5") | {"funder-0-name": "@GF"})
    assert page.csv("costs")["Item"].iloc[-1] == "'=1+1" and page.csv("gap").iloc[0, 0] == "'@GF"
    assert set(page.csv("priorities")["District"]) == {"'=Kaya <b>", "Centre (North)", "Centre (South)"}


def test_the_budget_follows_the_open_scenario_or_is_carrying_ons(page):
    assert "“Lean” costs" in page.draw(**{BUDGETED: "1"}).says("verdict") and page.texts["scenario"] == "1"
    assert "Carrying on as now costs" in page.draw(**{BUDGETED: "now"}).draw().says("verdict")
    assert "“Full” costs" in page.draw(view="comparison", scenario="0").draw(view="budget").says("verdict")


def test_the_list_lands_on_the_other_scenario_and_a_cut_is_its_reverse(page):
    extra, fewer = (totals_of(page, 1) - totals_of(page, 2)) * [1, -1]
    more = page.draw(**{BUDGETED: "1"}).csv("priorities")
    assert more.iloc[-1, -2:].tolist() == pytest.approx([extra, fewer], rel=1e-5)
    assert more["Extra cost for each death averted (USD)"].is_monotonic_increasing
    cut = page.draw(**{BUDGETED: "0"}).csv("priorities")
    assert cut["District"].tolist() == more["District"].tolist()[::-1]
    assert cut.iloc[-1, -2:].tolist() == pytest.approx([extra, fewer], rel=1e-5)
    assert "spraying" in more["What changes"][0] and "Without: indoor spraying" in cut["What changes"][0]


def test_the_gap_sets_the_request_and_an_amount_limits_it(page):
    cut, cost = page.csv("priorities"), totals_of(page, 1)[0]
    first, second = cut["Saving (USD)"][:2]
    request = page.fund(cost - first - second / 2, 0).csv("priorities")
    assert request["District"].tolist() == cut["District"][[1, 0]].tolist()
    assert request["Extra cost (USD)"].tolist() == pytest.approx([second, first])
    assert "Without: indoor spraying" in request["Before the change"][0]
    assert "taken whole" in page.shown and "spraying" in request["What changes"][0]
    assert len(page.draw(**{AMOUNT: str(round(second) + 1)}).csv("priorities")) == 1
    assert "nothing to list" in page.draw(**{AMOUNT: "10"}).shown and "next change would cost" in page.shown
    page.draw(**{AMOUNT: f"-{100 * first / cost - 0.1:.2f}%"})
    assert page.texts[PURPOSE] == "cut" and page.csv("priorities")["District"].tolist() == [
        cut["District"][0]
    ]
    assert "saves only" in page.draw(**{AMOUNT: "99%"}).shown


@pytest.mark.parametrize("is_cut", [False, True])
@pytest.mark.slow
def test_the_steps_through_the_best_packages_give_the_totals_that_they_claim(page, runs, is_cut):
    page.attachments |= runs
    inputs, compared, found = page.work()
    route = routes.towards_best(routes.from_scenario(compared, 2), inputs.question, found, is_cut)
    plans, totals = [compared.study.plan(2, district) for district in range(3)], totals_of(page, 2)
    assert max(step.turn for step in route.steps) > 1
    for step in route.steps[:6]:
        plans[step.district] = route.schedules([step])[1].plan(step.district)
        totals = totals + np.array([step.cost, -step.deaths_averted])
    assert totals_under(inputs, plans) == pytest.approx(totals, rel=1e-5)


@pytest.mark.slow
def test_a_deep_cut_takes_nets_last_and_the_allocation_buys_them_back_first(page, runs):
    page.attachments |= runs
    changes = page.draw(**{TARGET: "best", PURPOSE: "cut"}).csv("priorities")["What changes"]
    takes_nets = changes.str.contains("Without: bed nets")
    assert takes_nets.iloc[-1] and not takes_nets.iloc[0]
    page.draw(budget="1", **{TARGET: "allocation", PURPOSE: "more"})
    changes = page.csv("priorities")["What changes"]
    assert "The allocation costs" in page.shown and changes[:3].str.contains("nets").all()
    assert not changes[:3].str.contains("treatment|spraying|chemoprevention", case=False).any()


def test_a_saved_country_opens_on_the_same_budget(page):
    page.fund("1m", "2m").draw(**line(0, "Training", "50k") | {AMOUNT: "10%"})
    saved = (
        page.draw(view="comparison", scenario="1").draw("save-country").reply["download"]["content"].encode()
    )
    other = Page().draw("open-country", saved).draw(view="budget")
    assert "“Lean” costs" in page.draw(view="budget").says("verdict")
    assert [other.says(id_) for id_ in ("verdict", "next-finding")] == [
        page.says(id_) for id_ in ("verdict", "next-finding")
    ]
