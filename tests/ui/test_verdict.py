"""The verdict against the charts beside it."""

import re

import numpy as np
import pytest

from malaria_dash import Scenario, critical_values
from malaria_dash.analysis.equilibria import equilibria, established
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.exchange.link import Link
from malaria_dash.models import MODELS
from malaria_dash.simulation.run import trajectory
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.model import page
from malaria_dash.ui.model.ending import ending_of
from malaria_dash.ui.model.sentences import outcome
from malaria_dash.ui.model.tab import form_from
from malaria_dash.ui.respond import respond
from tests.client import SHORT_STUDY
from tests.helpers import every_preset
from tests.ui.test_replies import edited, opened, text, words

SEASON = {"strength": 3, "peaks": [8]}
SHARE = r"([\d.]+)%"


def layout(reply, chart):
    return reply["updates"][f"chart-{chart}"]["figure"]["layout"]


@every_preset
@pytest.mark.parametrize("season", [None, SEASON], ids=["level", "seasonal"])
def test_the_sentence_gives_the_level_at_which_the_run_ends(name, preset, season):
    scenario = Scenario(name, preset, season=season)
    shown = page.read_page(MODELS[name], form_from(Link(name, scenario), name))
    said = outcome(shown.summary, ending_of(shown.run, scenario))
    days = scenario.days - (np.arange(365) + 0.5 if season and scenario.days >= 365 else np.zeros(1))
    ending = 100 * trajectory(scenario, days, warm=True)["prevalence"].mean()
    stated = re.search(rf"(?:ends at|averages) {SHARE}|no malaria", said) or re.search(
        rf"at {SHARE} (?:mean )?prevalence", said
    )
    assert stated or "dies out" in said
    assert ending == pytest.approx(float((stated and stated[1]) or 0), rel=0.07, abs=0.1)
    assert ("over the year" in said) == bool(season and "dies out" not in said)
    assert (shown.summary is shown.summary.at_mean) == (not season)


def test_vaccine_stages_gives_both_levels_and_each_figure_once():
    reply = opened(Scenario("vaccine_stages"))
    assert "25% prevalence in the long run, though this run ends at 21%." in text(reply, "verdict")
    assert text(reply, "numbers") == "R0 = Rc1.52Endemic prevalence24.9%"
    assert text(reply, "critical") == "Rc = 1 and elimination at0.000509"
    assert {label["text"] for label in layout(reply, "people")["annotations"]} == {
        "Susceptible",
        "Latent",
        "Infectious",
    }


def test_a_season_moves_the_verdict_the_mark_and_the_value_to_try():
    assert "dies out" in text(
        opened(Scenario("vaccine_stages", parameters={"vaccination_rate": 3e-4}, season=SEASON)), "verdict"
    )
    scenario = Scenario("vaccine_stages", season=SEASON)
    reply, edge = opened(scenario), critical_values(scenario, "vaccination_rate", seasonal=True).elimination
    assert reply["marks"]["p-vaccination_rate"] == pytest.approx(edge)
    value = re.search(
        r"data-value': '([^']+)", str(reply["updates"]["verdict"]["children"][-1].to_plotly_json())
    )[1]
    assert edge < float(value) < 1.01 * edge
    tried = respond(
        {key: reply[key] for key in ("tab", "texts", "good", "shown")}
        | {"action": {"name": "try", "value": value}}
    )
    assert "dies out" in text(tried, "verdict")


@pytest.mark.parametrize(
    ("view", "charts"),
    [
        ("overview", ["plane", "branches"]),
        ("sweep", ["sweep", "numbers"]),
        ("subunits", ["subunits"]),
        ("sensitivity", ["elasticities", "prevalence-elasticities"]),
    ],
)
def test_charts_at_the_yearly_mean_or_before_the_changes_say_so(view, charts):
    change = [{"day": 365, "parameters": {"vaccination_rate": 0.01}}]
    for season, changes in ((None, change), (SEASON, None)):
        reply = opened(Scenario("vaccine_stages", season=season, changes=changes), view=view)
        for chart in charts:
            title = layout(reply, chart)["xaxis"]["title"]["text"]
            assert ("yearly mean" in title, "the changes" in title) == (bool(season), bool(changes))


def test_a_point_at_the_yearly_mean_does_not_claim_to_be_the_seasonal_one():
    reply = opened(Scenario("vaccine_stages", season=SEASON))
    for chart in ("plane", "branches"):
        labels = [label["text"] for label in layout(reply, chart)["annotations"]]
        assert "Here, with no seasons" in labels and "You are here" not in labels, chart


def test_a_cycle_that_cannot_be_found_is_owned_up_to(monkeypatch):
    def fail(*_):
        raise NoCycle

    monkeypatch.setattr(page, "summarise_in_season", fail)
    reply = opened(Scenario("spitr", season=SEASON))
    assert "leave out the seasons" in text(reply, "remarks") and "Seasonal" not in text(reply, "numbers")


def test_the_fate_after_a_change_follows_the_season():
    change = [{"day": 365, "parameters": {"vaccination_rate": 3e-4}}]
    remarks = text(opened(Scenario("vaccine_stages", changes=change, season=SEASON)), "remarks")
    assert re.search(r"Rc is 0\.9\d+ and malaria dies out. The run's last year averages", remarks)


def test_a_start_below_the_tipping_point_is_said_to_fade():
    fading = text(opened(Scenario("resistance", "fig-4.6")), "verdict")
    assert "holds, at 93% prevalence. This run ends at 0.53%: it starts below the tipping point" in fading
    climbing = text(opened(Scenario("resistance", "fig-4.6", initial={"Ir": 3e6}, days=30)), "verdict")
    assert "93% prevalence in the long run, though this run ends at" in climbing


@pytest.mark.parametrize("day", [0, 20, 70_000], ids=["on day 0", "in the run", "after the run"])
def test_the_tipping_point_is_explained_with_a_change_too(day):
    value = {
        "mosquito_death": 0.5 if day > 20 else Scenario("resistance", "fig-4.6").parameters["mosquito_death"]
    }
    reply = opened(Scenario("resistance", "fig-4.6", changes=[{"day": day, "parameters": value}]))
    assert "below the tipping point, and fades" in text(reply, "verdict") + text(reply, "remarks")


def test_a_campaign_that_pushes_malaria_below_the_tipping_point_is_said_to():
    usual = Scenario("vaccine_stages", "bistable")
    held = established(equilibria(usual)).state

    def remarks(last_day):
        rates = {100: 2.0, last_day: usual.parameters["mosquito_death"]}
        changes = [{"day": day, "parameters": {"mosquito_death": rate}} for day, rate in rates.items()]
        return text(opened(Scenario("vaccine_stages", "bistable", initial=held, changes=changes)), "remarks")

    assert "still holds" in remarks(101) and "tipping point" not in remarks(101)
    assert "still holds" in remarks(9000) and "below the tipping point, and fades" in remarks(9000)


def test_a_study_gives_the_outcomes_after_a_change_as_its_bands_do():
    change = [{"day": 365, "parameters": {"vaccination_rate": 0.1, "biting_rate": 0.2}}]
    reply = opened(Scenario("vaccination", changes=change), **SHORT_STUDY)
    said = words(run_job({key: reply[key] for key in ("tab", "texts", "good")}, lambda share: None))
    assert said.startswith("With the changes, from day 365: of 50 draws, malaria persists in 0% and dies out")
    assert "Before the changes: malaria persists in 100%" in said
    assert "every draw the same “Biting rate”" in said


def test_the_seasonal_outcome_stands_when_the_critical_value_is_not_found(monkeypatch):
    monkeypatch.setattr("malaria_dash.analysis.critical.out_of_time", lambda: True)
    reply = opened(Scenario("vaccine_stages", parameters={"vaccination_rate": 3e-4}, season=SEASON))
    assert "dies out" in text(reply, "verdict")
    assert "was not worked out" in text(reply, "verdict")
    assert text(reply, "critical").endswith("unknown")


@pytest.mark.parametrize(
    ("lever", "edit"),
    [
        ("vaccination_rate", {"p-biting_rate": "0.9"}),
        ("vaccination_rate", {"p-biting_rate": "9", "present": "on"}),
        ("mosquito_death", {"p-biting_rate": "0.03"}),
    ],
)
def test_the_levers_slider_follows_its_threshold_and_holds_still_when_dragged(lever, edit):
    key = f"p-{lever}"
    before = opened(Scenario("vaccination"), lever=lever, present=edit.get("present", "off"))
    reply = edited(before, edit)
    track = reply["updates"][f"track-{key}"]
    low, high = (track[f"data-{end}"] * track["data-step"] for end in ("first", "last"))
    assert low < reply["marks"][key] < high and track != before["updates"][f"track-{key}"]
    assert reply["shown"] == before["shown"]
    assert f"track-{key}" not in edited(reply, {key: "500"})["updates"]
