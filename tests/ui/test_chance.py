"""The Chance view of a model's tab, without a browser."""

import base64
import io
import re

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Scenario, outbreak_chance, simulate_by_chance
from malaria_dash.exchange.link import Link, decode, encode
from malaria_dash.models import MODELS
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.own.editor import example
from malaria_dash.ui.page.screen import components_in
from malaria_dash.ui.respond import respond, warm_up
from tests.ui.pages import Page


@pytest.fixture(scope="module", autouse=True)
def compiled():
    """As a server does when it starts. Compiling would use up a request's time."""
    warm_up()


def chance(tab="vaccination", preset="district", **texts):
    texts = {"runs": "20"} | texts
    own = ("runs", "people", "imported", "mosquitoes", "seed")
    keyed = {f"chance-{k}" if k in own else k.replace("_", "-", 1): text for k, text in texts.items()}
    return Page(tab, view="chance", preset=preset, **keyed)


def part(page, id_):
    nodes = components_in(page.reply["updates"]["page"]["children"])
    return next((node for node in nodes if getattr(node, "id", "") == id_), None)


def words(node):
    if isinstance(node, list):
        return "".join(map(words, node))
    return node if isinstance(node, str) else words(node.children)


def said(page):
    assert (page.reply["problem"], page.reply["errors"]) == ("", {})
    return " ".join(map(words, part(page, "chance-said").children))


def curve(page, chart, name):
    trace = next(trace for trace in part(page, f"chart-{chart}").figure["data"] if trace["name"] == name)
    return [
        np.frombuffer(base64.b64decode(a["bdata"]), "<f4") if "bdata" in a else a
        for a in map(trace.get, "xy")
    ]


def data(page, chart):
    return pd.read_csv(io.StringIO(page.draw("csv", chart).reply["download"]["content"]))


@pytest.mark.slow
@pytest.mark.parametrize("tab", [*MODELS, "own"])
def test_the_first_visit_shows_runs_that_end_and_runs_that_do_not_with_no_job(tab):
    page = Page(tab, view="chance")
    ended = re.match(r"In a village of \d+, malaria ends within 10 years in (\d+) of 100 runs", said(page))
    assert 5 < int(ended[1]) < 95 and not page.reply["job"]
    assert curve(page, "ended", "Ended")[1][-1] == pytest.approx(int(ended[1]) / 100)
    [here] = curve(page, "outbreak", "You are here")[1]
    assert f"starts an outbreak {here:.0%} of the time" in said(page)


def test_it_says_what_python_finds_and_its_link_gives_the_same_runs():
    page = chance(people="150", seed="7", p_vaccination_rate="0.004")
    scenario = Scenario("vaccination", parameters={"vaccination_rate": 0.004})
    sizes = {"people": 150, "mosquitoes": 555}  # the preset has 3.7 for each person
    ended = simulate_by_chance(scenario, runs=20, seed=7, at=[0], **sizes).ended.dropna()
    assert f"in {len(ended)} of 20 runs, typically" in said(page)
    assert f"outbreak {outbreak_chance(scenario, **sizes)['I']:.0%} of the time" in said(page)
    assert words(part(page, "chance-folded")) == "20 runs, seed 7, 555 mosquitoes"
    opened = respond({"action": {"name": "open", "value": page.reply["link"]}})
    figure = str(part(page, "chart-runs").figure)
    assert figure in str(opened["updates"])
    assert decode(page.draw("new-draw").reply["link"]).controls["chance-seed"] == "8"
    assert figure not in page.shown


NONE_INFECTED = {"start_I": "0", "start_S": "1"}
FADING = {"p_vaccination_rate": "0.05"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (FADING, ["ends within 10 years in all 20 runs, typically after", "always fades"]),
        (
            FADING | {"people": "1 million", "days": "90"},
            ["population of 1 million", "takes longer than this"],
        ),
        (
            {"people": "6000", "days": "365"},
            ["In a town of 6,000, malaria is still there after 1 year in all 20"],
        ),
        ({"runs": "1"} | FADING, ["ends within 10 years in the one run, "]),
        (NONE_INFECTED, ["nothing is imported, so malaria never begins", "starts an outbreak 68%"]),
        ({"people": "20"}, ["never begins", "it rounds to none. Try 100 people."]),
        (
            NONE_INFECTED | {"imported": "3"},
            ["and 3 imports a year, malaria is present after 10 years in all 20"],
        ),
        (
            FADING | {"imported": "1"},
            ["with 1 import a year, malaria first pauses", "on the last day, it is present"],
        ),
        (FADING | {"imported": "200"}, ["without a pause in all 20 runs", "but for the imports"]),
        (
            {"changes": "1", "change-0-day": "9"},
            ["Before the changes, one imported", "follow the timed changes"],
        ),
    ],
)
def test_the_sentence_is_right_in_every_regime(texts, expected):
    sentence = said(chance(**texts))
    assert all(piece in sentence for piece in expected), sentence


def test_with_imports_the_charts_say_that_an_end_is_a_pause_and_the_equations_have_none():
    page = chance(imported="1", **FADING)
    once, on_the_day = (curve(page, "ended", name)[1] for name in ("At least once", "On the day"))
    assert (np.diff(once) >= 0).all() and (on_the_day <= once).all() and on_the_day[-1] < once[-1]
    assert f"present in {round(20 * (1 - on_the_day[-1]))} of 20 runs" in said(page)
    assert "leaves out the imports" in str(part(page, "chart-runs").figure)
    assert "leaves out the imports" not in chance().shown


def test_a_models_own_imports_make_an_end_a_pause_too():
    text = example().replace("dI/dt = ", "dI/dt = 0.1 + ")
    page = Page("own", view="chance", **{"model-text": text, "chance-runs": "10", "p-a": "0.05"})
    assert "with the model's imports, malaria first pauses" in said(page)


def test_where_malaria_is_bistable_one_import_fades_yet_the_runs_hold():
    page = chance("prophylaxis", "bistable", days="3650", people="500")
    assert "still there after 10 years in all 20 runs" in said(page)
    assert "One imported infection fades, yet established malaria holds." in said(page)
    [here], [level] = curve(page, "outbreak", "You are here")
    stretch = part(page, "chart-outbreak").figure["layout"]["shapes"][0]
    assert level == 0 and min(stretch["x0"], stretch["x1"]) < here < max(stretch["x0"], stretch["x1"])


def test_the_python_code_makes_the_runs_on_screen():
    page, names = chance(seed="7", people="120", imported="0.5"), {}
    exec(page.draw("python").reply["copy"], names)
    assert f"in {names['runs'].ended.count()} of 20 runs" in said(page)
    assert "by_chance" not in page.draw("python", view="overview").reply["copy"]


def test_each_strain_has_its_own_chance():
    sentence = said(chance("resistance", p_clearance="0.05", people="100"))
    assert (
        "resistant strain starts an outbreak 63% of the time, and one of the sensitive strain always fades"
        in sentence
    )
    assert "the resistant strain rounds to nobody at the start. Try 1,000 people." in sentence


def test_the_first_village_holds_the_strain_that_spreads_best():
    sentence = said(chance("resistance", "drug-pressure"))
    assert sentence.startswith("In a village of 1,000") and "rounds to nobody" not in sentence


def test_the_village_follows_a_preset_unless_the_user_sized_it():
    assert chance("resistance").draw("preset", preset="drug-pressure").texts["chance-people"] == "1000"
    page = chance("resistance", people="300")
    assert page.draw("preset", preset="drug-pressure").texts["chance-people"] == "300"


def test_a_new_start_enlarges_a_village_that_cannot_hold_it_and_shrinks_none():
    page = chance("spitr", people="100").draw("start", "endemic")
    assert page.texts["chance-people"] == "100" and not page.reply["replaced"]
    people = int(page.draw("start", "few").texts["chance-people"])
    assert f"now {people:,} people" in page.reply["replaced"] and "nobody is infected" not in said(page)
    assert int(page.draw("start", "endemic").texts["chance-people"]) == people > 100


def test_runs_that_never_took_off_are_not_passed_off_as_elimination():
    page = chance()
    assert "start from 1 infection, which can fade before malaria takes hold" in said(page)
    assert "takes hold" not in said(page.draw("start", "endemic"))


def test_runs_that_end_after_an_epidemic_are_not_said_to_have_faded():
    sentence = said(chance("resistance", "fig-4.5"))
    assert "takes hold" not in sentence and "whenever infections are few" in sentence


def test_a_season_in_which_every_import_fades_has_words_for_its_months():
    page = chance(season="one", **FADING)
    assert "In every month, one imported infection fades" in str(part(page, "chart-months").figure)
    assert not data(page, "months")["Chance of an outbreak"].dropna().any()


def test_with_a_season_the_chance_is_by_month_and_ends_at_the_seasonal_threshold():
    page = chance("spitr", season="one", season_strength="3")
    sentence, months = (
        said(page),
        data(page, "months").set_index("Month of arrival")["Chance of an outbreak"].dropna(),
    )
    assert (
        f"from {months.min():.0%} in {months.idxmin()} to {months.max():.0%} in {months.idxmax()}" in sentence
    )
    scenario = Scenario("spitr", season={"strength": 3, "peaks": [5]})
    assert months["June"] == pytest.approx(outbreak_chance(scenario, 167)["I"], abs=0.01)
    table = data(page, "outbreak")
    figures = table.set_index("summary")["summary value"]
    threshold = float(figures[figures.index.str.startswith("seasonal threshold", na=False)].iloc[0])
    lever, chances = (table.iloc[:, column].dropna() for column in (0, 1))
    assert ((chances > 0) == (lever < threshold * (1 - 1e-9))).all() and figures["seed"] == "1"


def test_a_large_study_is_a_job_while_the_chance_of_an_outbreak_stays_live():
    page = chance(runs="2000", days="7300")
    key = page.reply["job"]["key"]
    assert said(page).startswith("One imported infection starts") and part(page, "chart-runs") is None
    assert page.draw(**{"p-vaccination_rate": "0.004"}).reply["job"]["key"] != key
    assert "68%" not in said(page)
    page.draw(present="on")
    assert part(page, "job-runs") is not None and part(page, "chart-outbreak") is not None


def test_a_job_gives_the_sentence_and_charts_that_the_view_would(monkeypatch):
    page, shares = chance(), []
    sentence, table = said(page), page.draw("csv", "ended").reply["download"]["content"]
    monkeypatch.setattr("malaria_dash.ui.model.chance.view.MOST_SECONDS_AT_ONCE", 0)
    result = run_job(page.draw().request(), shares.append)
    assert sentence.partition(". ")[0] in str(result["children"]) and shares
    assert result["tables"]["ended"] == table and result["key"] == page.reply["job"]["key"]


def test_a_study_too_long_for_a_job_is_refused_with_the_limit():
    page = chance(runs="2000", days="73000", people="1e6", p_mosquito_death="30", p_biting_rate="20")
    assert "over the limit of 600 seconds" in said(page) and not page.reply["job"]
    assert said(page).startswith("One imported infection starts an outbreak")
    assert "limit of 600 seconds" in page.draw("csv", "runs").reply["notice"]


def test_a_model_that_cannot_be_taken_as_events_is_refused_in_this_view_only():
    page = Page("own", view="chance", **{"model-text": example().replace("Sm ->: g*Sm", "Sm ->: g*Sm + g")})
    assert "goes on when Sm is empty" in page.shown and "Malaria persists" in page.shown
    assert not page.reply["problem"] and "stage" in page.draw(present="on").shown
    assert "Chance needs" not in page.draw(present="off", view="overview").shown


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("people", "0", "The number of people must be from 1"),
        ("people", "10.5", "whole number"),
        ("imported", "-1", "Imported infections must be"),
        ("runs", "5000", "from 1 to 2000"),
        ("mosquitoes", "many", "The number of mosquitoes must be a number"),
    ],
)
def test_a_bad_entry_gets_a_message_at_its_field(key, text, message):
    page = chance(days="100").draw(**{f"chance-{key}": text})
    assert message in page.reply["errors"][f"chance-{key}"] and part(page, "chart-runs").figure["data"]


def test_it_is_presented_with_its_sentence():
    link = encode(
        Link("spitr", Scenario("spitr"), controls={"view": "chance", "present": "on", "chance-runs": "9"})
    )
    stage = list(
        components_in(respond({"action": {"name": "open", "value": link}})["updates"]["page"]["children"])
    )
    assert [name for node in stage if (name := getattr(node, "data-chart", ""))] == ["runs", "outbreak"]
    assert "of 9 runs" in words(next(node for node in stage if getattr(node, "id", "") == "stage-finding"))
