"""The Country tab's replies, without a browser."""

import base64
import io
import json
import random
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from malaria_dash.currency import money
from malaria_dash.exchange.link import decode
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.planning.wording import count
from malaria_dash.ui.respond import respond
from tests.ui import pages

SAVED = Path(__file__).parents[1] / "saved/format-1-country.json"
TABLE = """Enquête 2021
Région;District;Population;Prévalence;Moustiquaires;Traitement;Saison des pluies
Nord;=Kaya <b>;1 250 000;42 %;60 %;40 %;juin - septembre
Nord;Centre;300 000;8 %;30 %;;juillet
Sud;Centre;450 000;0 %;20 %;30 %;
Sud;Tô;beaucoup;25 %;50 %;35 %;
Total;;2 000 000;;;;
""".encode("cp1252")
QUICK = {
    "years": "1",
    "ceiling-larval": "0",
    "ceiling-vaccination": "0",
    "count-treatment": "on",
    "first-year": "2027",
}


def square(name, left):
    ring = [[left, 0], [left + 1, 0], [left + 1, 1], [left, 1], [left, 0]]
    return {
        "type": "Feature",
        "properties": {"name": name},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


BORDERS = json.dumps(
    {"type": "FeatureCollection", "features": [square("=KAYA <b>", 0), square("Toh", 1)]}
).encode()


class Page(pages.Page):
    def __init__(self, **texts):
        super().__init__("country", **{"view": "allocation"} | texts)

    def run(self):
        self.attachments = self.attachments | run_job(self.request(), lambda share: None)["attachments"]
        return self.draw(view="allocation")

    def districts(self):
        content = self.draw("csv", "districts").reply["download"]["content"]
        return pd.read_csv(io.StringIO(content.removeprefix("\ufeff")))


@pytest.fixture
def page():
    return Page(**QUICK).draw("table", TABLE)


def test_it_opens_on_a_country_labelled_as_made_up():
    assert re.search("24 districts.*This country is made up.*data-map", Page().shown, re.S)


def test_a_bad_row_is_named_the_others_kept_and_a_cell_corrected(page):
    assert "in 3 districts" in page.shown and "Line 6 (Tô) is left out" in page.shown
    assert "treatment: 0% (in 1 of the rows)" in page.shown and "made up" not in page.shown
    assert "in 4 districts" in page.draw("edit-cell", "3,2,90 000").shown and "Line 6" not in page.shown
    assert "bed nets: 0%" in page.draw(**{"column-4": "ignored"}).shown


def test_an_ambiguous_column_is_asked_about_before_anything_runs():
    page = Page().draw("table", b"Name,People,Malaria prevalence\nA,50000,0.4\nB,60000,0.7\n")
    assert "shares or percentages" in run_job(page.request(), print)["problem"]
    assert "in 2 districts" in page.draw(**{"unit-2": "percent"}).shown


def test_results_downloads_and_the_brief_keep_names_as_text(page):
    table = page.run().districts()
    assert table.District.tolist() == ["'=Kaya <b>", "Centre", "Centre"] and table.Deaths[2] == 0
    assert table["Cost (USD)"].sum() <= table["Cost of carrying on (USD)"].sum() + 1
    book = openpyxl.load_workbook(
        io.BytesIO(base64.b64decode(page.draw("workbook").reply["download"]["base64"]))
    )
    assert (book["Districts"]["A2"].value, book["Districts"]["A2"].data_type) == ("=Kaya <b>", "s")
    for sheet, column in (("By region", 1), ("By measure", 4)):
        total = sum(row[column] for row in book[sheet].iter_rows(min_row=2, values_only=True))
        assert total == pytest.approx(table["Cost (USD)"].sum())
    brief = (
        page.draw("borders", BORDERS).draw("brief", view="brief", language="fr").reply["download"]["content"]
    )
    assert (
        "&lt;b&gt;" in brief and "<b>" not in brief and "Répartition du budget" in brief and "<path" in brief
    )


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_district_opens_in_the_planner_with_the_same_numbers(page, language):
    table = page.draw(net_price="2.125", **{"nets-mean": "survey"}).run().districts()
    link = page.draw("open-district", "0", language=language).reply["go"]
    opened = respond({"action": {"name": "open", "value": link}})
    request = {"texts": opened["texts"] | {"language": "en"}, "good": opened["good"]}
    content = respond(request | {"action": {"name": "csv", "value": "plans"}})["download"]["content"]
    planned = pd.read_csv(io.StringIO(content)).iloc[1]
    assert list(
        planned[["Deaths", "Cases", "Deaths averted", "Cost of the whole programme (USD)"]]
    ) == pytest.approx(list(table.loc[0, ["Deaths", "Cases", "Deaths averted", "Cost (USD)"]]))


def test_a_rule_holds_shows_its_price_and_stays_out_of_the_link(page):
    page.draw("add-rule").draw(**{"rule-0-measure": "nets", "rule-0-pick": "Nord"})
    assert page.run().districts()["Bed nets (share)"].tolist() == [0, 0, 0.2]
    assert re.search(r"The rules cost [\d,]+ deaths", page.shown)
    assert "Nord" not in str(decode(page.reply["link"])) and "Kaya" not in str(decode(page.reply["link"]))
    errors = page.draw(**{"rule-0-where": "Centre (Nor)"}).reply["errors"]
    assert "Did you mean “Centre (Nord)”" in errors["rule-0-where"]


def test_a_budget_needs_no_new_run_but_a_setting_does(page):
    assert "cannot pay for what must be kept" in page.run().draw(budget="1000").shown
    assert "The best use of $9 million" in page.draw(budget="9e6").shown
    assert "settings have changed" in page.draw(years="2").shown
    assert "The best use of $9 million" in page.draw(years="1").shown


def test_what_did_not_join_is_listed_and_can_be_matched(page):
    page.draw("edit-cell", "3,2,90000").draw("borders", BORDERS)
    assert "joined a shape: 1 of 4. Shapes with no district: Toh." in page.shown
    assert (
        "joined a shape: 2 of 4." in page.draw(**{"match-3": "1"}).shown and "no district" not in page.shown
    )


def test_a_saved_country_loads_whole(page):
    page.draw("edit-cell", "3,2,90000").draw("borders", BORDERS).draw(
        "add-rule", budget="5e6", **{"match-3": "1"}
    )
    saved = page.draw("save-country").reply["download"]["content"]
    loaded = Page().draw("open-country", saved.encode("utf-16"))
    assert (loaded.good, loaded.shown) == (page.good, page.shown)


def test_a_country_saved_in_format_1_still_opens():
    page = Page().draw("open-country", SAVED.read_bytes())
    assert json.loads(SAVED.read_text())["controls"].items() <= page.good.items() and not page.reply["errors"]
    assert "joined a shape: 2 of 4." in page.shown


@pytest.mark.parametrize(
    ("action", "content", "cause"),
    [
        ("table", b"%PDF-1.4", "not a CSV"),
        (
            "table",
            b"district,population,prevalence\n" + b"".join(b"d%d,9000,9\n" % n for n in range(5001)),
            "5,000",
        ),
        ("borders", TABLE, "GeoJSON"),
        ("open-country", BORDERS, "not a saved country"),
        ("open-country", b'{"kind": "country", "format": 99}', "newer"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_named_and_loses_nothing(page, action, content, cause):
    assert cause in page.draw(action, content).reply["notice"] and "in 3 districts" in page.shown


def test_a_table_too_long_for_a_job_is_sent_to_the_command_line():
    table = b"district,population,prevalence\n" + b"".join(b"d%d,%d,9\n" % (n, 9000 + n) for n in range(5000))
    page = Page(years="15").draw("table", table)
    assert "“malaria-dash allocate” on the command line" in run_job(page.request(), print)["problem"]


def test_forged_runs_are_refused_or_drawn_but_never_crash(page):
    key, text = page.run().attachments["runs"].split(" ", 1)
    options, *rest = json.loads(text)
    chance, problems = random.Random(1), set()
    for _ in range(40):
        damaged = bytearray(base64.b64decode(options))
        damaged[chance.randrange(len(damaged))] = 255
        forged = f"{key} {json.dumps([base64.b64encode(damaged).decode(), *rest])}"
        problems.add(
            respond(page.request() | {"attachments": page.attachments | {"runs": forged}})["problem"]
        )
    assert problems == {"", "The request is not one that this page sends."}


def test_a_cut_is_set_against_the_best_use_of_todays_budget(page):
    before = page.draw(**{"keep-treatment": "off"}).run().districts()
    assert "the cut means" not in page.shown
    after = page.draw(budget=str(round(before["Cost of carrying on (USD)"].sum() / 2))).districts()
    assert f"the cut means {count(after.Deaths.sum() - before.Deaths.sum())} more deaths" in page.shown
    assert re.search(r"leaves \$9[\d.]+ billion unspent", page.draw(budget="1e10").shown)


def test_what_is_withdrawn_and_what_is_counted_on_are_said(page):
    kaya = page.run().districts().iloc[0]
    assert f"counts on saving {money(5.84 * 0.4 * kaya['Cases averted'])} of treatment" in page.shown
    page.draw(**{"keep-treatment": "off", "keep-nets": "off"}).run().draw(budget="330000")
    assert "Treatment stops altogether in 1 district." in page.shown and "counts on saving" not in page.shown
    assert "Every measure stops in =Kaya <b>" in page.draw(budget="1000").shown
    brief = page.draw("brief", view="brief").reply["download"]["content"]
    assert re.search("<strong>[^<]*Treatment stops altogether", brief)


def test_too_small_a_budget_is_told_what_must_be_kept_and_what_would_do(page):
    page.run().draw(budget="1000")
    assert "kept: the treatment in place. That" in page.shown
    least = re.search(r"at least \$([\d,]+)", page.shown)[1].replace(",", "")
    assert least in page.shown and "The best use of" in page.draw(budget=least).shown
    page.draw(budget="1000", **{"keep-treatment": "off", "no-worse": "on"}).run()
    assert "results in every district" in page.shown and "treatment fall" not in page.shown.lower()


def test_the_map_tells_more_treatment_from_treatment_as_now(page):
    assert "more treatment" in page.run().draw(budget="1e9").shown
    assert "more treatment" not in page.draw(**{"ceiling-treatment": "40"}).run().shown


def test_borders_loaded_over_the_example_are_saved_too():
    saved = Page().draw("borders", BORDERS).draw("save-country").reply["download"]["content"]
    assert "Toh" in Page().draw("open-country", saved.encode()).shown
    saved = Page().draw("save-country").reply["download"]["content"]
    assert not Page().draw("open-country", saved.encode()).attachments.get("borders")


def test_the_single_package_is_not_said_to_change_what_a_rule_holds(page):
    page.draw("add-rule").draw(budget="1e9", **{"rule-0-measure": "nets", "rule-0-kind": "keep"}).run()
    assert "nets as the rules say" in page.shown and "nets at the ceiling" not in page.shown
    assert "Rules override it" in page.draw(**{"rule-0-where": "Sud"}).run().shown


def test_it_says_when_mda_in_place_ties_up_the_budget_or_stops():
    table = b"District,Population,Prevalence,Nets,Treatment,MDA\nA,100000,20%,50%,50%,70%"
    page = Page(**QUICK | {"count-treatment": "off"}).draw("table", table).run()
    assert "(MDA) is kept as it is, and takes" in page.shown
    assert "(MDA) is kept whole or not at all" in page.draw(budget="400000").shown
    assert "Give it a ceiling" not in page.draw(**{"ceiling-mda": "70"}).run().shown


def test_a_prevalence_that_is_estimated_or_of_other_ages_says_so():
    page = Page(**QUICK).draw("table", b"District,Population,PfPR2-10,Cases\nA,100000,20%,\nB,100000,,9000")
    assert "for other ages" in page.run().draw(colour="prevalence").shown
    surveyed, counted = page.districts().Note[:2]
    assert "ages 2 to 10" in surveyed and "rough estimate" in counted
