"""Run by test_declarations.py, in an interpreter whose catalogue also has made_up/school.py."""

import io
import math

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Rule, Setting, allocate, best_plan, estimate_burden, evaluate
from malaria_dash.cli import main
from malaria_dash.exchange.link import decode
from tests.planning.samples import MEASURES
from tests.ui import pages
from tests.ui.test_country_replies import Page

SETTING = Setting(season={"strength": 2, "peaks": [8]}, under_fives=0.2119)
ONLY_IT = {name: 0 for name in MEASURES if name != "school_drugs"}


def test_it_is_checked():
    assert "school_drugs" in MEASURES
    for bad in ({"school_drugs": 80}, {"school_rounds": 4}, {"school_drug": "lng"}):
        with pytest.raises(ValueError, match=next(iter(bad))):
            Plan(**bad)


def test_it_has_a_cost_at_its_exact_ages():
    plan = Plan(school_drugs=0.5, school_drug="long", school_rounds=2)
    result = estimate_burden(SETTING, plan, 1, {"long_drug_price": 2})
    children = 100_000 * (math.exp(-6 * 365 / 7663) - math.exp(-14 * 365 / 7663))
    assert result.ledger[["measure", "item", "unit"]].to_numpy().tolist() == [
        ["school_drugs", "long", "courses"]
    ]
    assert [result.ledger.quantity[0], result.yearly.cost[0]] == pytest.approx([children, 2 * children])


def test_it_has_an_effect_that_follows_its_product_and_its_option():
    weak = Plan(school_drugs=0.8, school_rounds=2)
    plans = Plan(), weak, Plan(school_drugs=0.8), Plan(school_drugs=0.8, school_drug="long")
    yearly = pd.concat([estimate_burden(SETTING, plan, 1).yearly for plan in plans])
    older = (yearly.cases - yearly.child_cases).to_numpy()
    assert (np.diff(older) < 0).all()
    assert older[-1] / older[0] < yearly.child_cases.iloc[-1] / yearly.child_cases.iloc[0] - 0.1


def test_the_combined_model_refuses_it_by_name():
    with pytest.raises(ValueError, match="cannot honour school_drugs"):
        evaluate(Setting(), Plan(school_drugs=0.5))
    page = pages.Page("planner", model="combined", **{"plan-0-school-drugs": "50"})
    assert "leaves out drugs at school" in page.shown and "box-now-school-drugs" not in page.shown


def test_it_has_controls_and_keys_in_a_link():
    texts = {"plan-0-school-drugs": "75", "plan-0-school-rounds": "2", "now-school-drug": "long"}
    page = pages.Page("planner", **texts).draw(**{"now-add-measure": "school_drugs"})
    for control in (
        "box-now-school-drugs",
        "box-plan-0-school-drugs",
        "plan-0-school-rounds",
        "box-long_drug_price",
    ):
        assert control in page.shown
    assert texts.items() <= decode(page.reply["link"]).controls.items()
    assert "Drugs at school (USD)" in page.draw("csv", "costs").reply["download"]["content"]
    brief = page.draw("brief", view="brief").reply["download"]["content"]
    assert "drugs at school 75% (school rounds: Two rounds)" in brief


def test_it_has_a_column_in_the_template_and_in_a_table():
    template = Page().draw("template").reply["download"]["content"]
    assert "Drugs at school (%),School drug,School rounds" in template
    assert "Columns not used" not in Page().draw("table", template.encode()).shown
    table = b"District,Population,Prevalence,IPTsc coverage,School drug\nA,50000,30%,40%,Long-acting\n"
    page = Page(years="1").draw("table", table).draw("add-rule")
    page.draw(**{"rule-0-measure": "school_drugs", "rule-0-kind": "keep"})
    assert page.run().districts()["Drugs at school (share)"][0] == 0.4


def test_it_has_a_place_in_both_searches_and_in_rules(tmp_path, capsys):
    best = best_plan(SETTING, 1e9, 1, "cases", ONLY_IT)
    assert (best.school_drugs, best.school_drug) == (0.9, "long")
    table = pd.DataFrame({"district": ["A", "B"], "population": 5e4, "prevalence": 0.3})
    plans = allocate(table, 1e9, 1, "cases", ONLY_IT, rules=[Rule("school_drugs", 0, "B")]).districts.plan
    assert [(plan.school_drugs, plan.school_drug) for plan in plans] == [(0.9, "long"), (0, None)]
    table.to_csv(path := tmp_path / "a.csv", index=False)
    ceilings = [f"--ceiling={name}=0" for name in ONLY_IT]
    assert main(["allocate", str(path), "--budget", "1e9", "--years", "1", "--aim", "cases", *ceilings]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).school_drugs.tolist() == [0.9, 0.9]
