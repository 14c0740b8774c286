"""PMC, MDA, IPTp and the options of other measures, on the page."""

import re

import pytest

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.exchange.link import decode
from malaria_dash.surveillance.districts.columns import find_columns
from malaria_dash.ui.planning.wording import share
from tests.ui.pages import Page
from tests.ui.test_country_replies import Page as Country

UNSUITED = "A search would not offer"


def planner(**texts):
    return Page("planner", plans="1", **{key.replace("_", "-"): text for key, text in texts.items()})


@pytest.mark.parametrize(
    ("season", "texts", "is_noted"),
    [
        ("none", {"plan_0_pmc": "60"}, False),
        ("none", {"plan_0_pmc": "60", "prevalence": "5"}, True),
        ("one", {"plan_0_pmc": "60"}, True),
        ("none", {"plan_0_chemoprevention": "60"}, True),
        ("one", {"plan_0_chemoprevention": "60"}, False),
    ],
)
def test_a_measure_is_noted_only_where_it_does_not_suit(season, texts, is_noted):
    page = planner(season=season, **texts)
    assert page.good["season"] == season and (UNSUITED in page.shown) == is_noted


def test_mass_treatment_is_shown_to_fade_even_after_the_last_year():
    bare = dict(now_nets="0", now_routine_nets="0", now_treatment="0", plan_0_nets="0", season="none")
    page = planner(**bare, prevalence="20", years="1", plan_0_mda="80")
    with_it, without = (
        estimate_burden(Setting(prevalence=0.2), Plan(mda=m), 4).yearly for m in ([0.8, 0], 0)
    )
    said = re.search(r"fades once it stops.*? has (\S+) of the cases.*?that is (\S+) by", page.shown)
    assert list(said.groups()) == [share(left) for left in (with_it.cases / without.cases)[[0, 3]]]
    assert "fades once" not in planner(**bare).shown


def test_pregnancy_is_folded_away_unless_a_plan_changes_iptp():
    for planned, applies in (("0", False), ("70", True)):
        page = planner(now_iptp="40", plan_0_iptp=planned)
        assert page.shown.count("Low birthweights averted") == 1 + applies
        assert ("birthweights" in page.draw("brief", view="brief").reply["download"]["content"]) == applies


def test_options_reach_the_link_and_the_brief():
    texts = {"plan-0-spraying": "85", "plan-0-spray": "bendiocarb", "plan-0-spray-month": "5"}
    texts |= {"now-chemoprevention": "60", "now-chemoprevention-age": "10", "now-spray-month": "as-now"}
    page = planner(**texts)
    assert texts.items() <= decode(page.reply["link"]).controls.items()
    brief = page.draw("brief", view="brief").reply["download"]["content"]
    assert "spraying with bendiocarb 85% (in May)" in brief and "chemoprevention 60% (to age 10)" in brief


@pytest.mark.parametrize(
    ("cells", "meaning"),
    [(["0.8", "0"], "spraying"), (["yes", "no"], "spraying"), (["Ficam", "no"], "spray")],
)
@pytest.mark.parametrize("heading", ["spray", "Spray"])
def test_a_column_headed_spray_is_told_by_its_cells(heading, cells, meaning):
    assert find_columns([heading], [cells], {}, []) == {meaning: 0}


def test_a_country_reads_them_from_a_table_and_notes_what_rules_force():
    table = "District;Population;Prévalence;TPIg;Insecticide PID;PID;Mois PID\n"
    table += "A;50000;5%;40%;SumiShield;85%;mai\n"
    page = Country(years="1").draw("table", table.encode()).draw("add-rule").draw("add-rule")
    for number, measure in enumerate(("pmc", "mda")):
        page.draw(**{f"rule-{number}-measure": measure, f"rule-{number}-kind": "fix"})
    page.draw("add-rule").draw(**{"rule-2-measure": "spraying", "rule-2-kind": "keep", "budget": "5000000"})
    shown = page.run().shown
    assert (
        "let perennial chemoprevention (PMC) start in 1 district" in shown and "fades once it stops" in shown
    )
    row = page.districts().iloc[0]
    assert row["Preventive treatment in pregnancy (IPTp) (share)"] == 0.4
    assert (row["Insecticide sprayed"], row["Month of spraying"]) == ("Clothianidin (SumiShield)", "May")


def test_a_country_parts_local_from_imported_cases_and_counts_low_birthweights():
    table = "District;Population;Prevalence (%);Imported (%);IRS;IRS product\n"
    table += "A;50000;5;20;85%;Fludora Fusion\nB;50000;5;0;0;\n"
    page = Country(years="1").draw("table", table.encode()).draw(budget="5000000").run()
    assert "Local cases" in page.shown
    rows = page.districts()[:2]
    assert list(rows["Local cases"] + rows["Imported cases"]) == pytest.approx(list(rows["Cases"]), abs=1)
    assert list(rows["Imported cases"] > 0) == [True, False] and all(
        rows["Low birthweights from malaria"] > 0
    )
    assert rows["Insecticide sprayed"][0] == "Clothianidin (SumiShield)"


def test_a_countrys_defaults_keep_the_capitals_of_a_measures_short_name():
    page = Country().draw("table", b"District;Population;Prevalence (%)\nA;50000;5\n").draw(view="districts")
    assert "preventive treatment in pregnancy (IPTp): 0%" in page.shown
