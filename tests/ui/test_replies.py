"""The dashboard's replies, without a browser."""

import json

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from malaria_dash import Scenario
from malaria_dash.exchange.link import Link, encode
from malaria_dash.models import MODELS
from malaria_dash.papers import SOURCES
from malaria_dash.ui.model.captions import address_of
from malaria_dash.ui.respond import respond
from tests.helpers import every_model, every_preset, far_scenarios


def opened(scenario, **controls):
    reply = respond(
        {"action": {"name": "open", "value": encode(Link(scenario.model, scenario, controls=controls))}}
    )
    assert not reply["problem"] and "notice" not in reply
    return respond({key: reply[key] for key in ("tab", "texts", "good", "shown")})


def words(node):
    if isinstance(node, dict):
        return words(node.get("props", node).get("children"))
    return "".join(map(words, node)) if isinstance(node, list) else node or ""


def text(reply, id_):
    return words(json.loads(to_json_plotly(reply["updates"][id_])))


@every_preset
def test_default_axes_show_the_crossing(name, preset):
    updates = opened(Scenario(name, preset))["updates"]
    contours, branches = (
        {trace.get("name") for trace in updates[f"chart-{c}"]["figure"]["data"]}
        for c in ("plane", "branches")
    )
    assert {"Rc = 1", "You are here"} <= contours
    assert {"Disease-free, stable", "Disease-free, unstable", "You are here"} <= branches


@every_model
@pytest.mark.slow
def test_any_valid_values_draw(model):
    random = np.random.default_rng(2)
    for scenario in far_scenarios(model, 25, spread=100, zeros=0.2):
        lever, partner = random.choice(list(model.parameters), 2)
        scale, against = random.choice(["linear", "log"]), random.choice(["value", "number"])
        reply = opened(scenario, lever=lever, partner=partner, scale=scale, against=against)
        assert not {"nan", "inf"} & set(
            " ".join(text(reply, id_) for id_ in ("verdict", "numbers", "remarks")).split()
        )


@pytest.mark.parametrize(
    ("scenario", "lever", "sentence"),
    [
        (
            Scenario("vaccination"),
            "vaccination_rate",
            (
                "Malaria persists, at 25% prevalence. Vaccinating 0.835% of susceptible people a day would"
                " end it."
            ),
        ),
        (Scenario("vaccination"), "biting_rate", "Lowering “Biting rate” to 0.138 per day would end it."),
        (
            Scenario("vaccination", "with-vaccine"),
            "vaccination_rate",
            "this run ends at 0.14%. It could hold with “Vaccination rate” below 0.00835",
        ),
        (Scenario("vaccination", "with-vaccine"), "biting_rate", "“Biting rate” above 0.267"),
        (Scenario("prophylaxis"), "coverage", "alone cannot end it: Rc gets no lower than 3.27."),
        (
            Scenario("prophylaxis", "bistable"),
            "mosquito_death",
            "not enough: established malaria holds, at 37% prevalence. Raising",
        ),
    ],
)
def test_verdict(scenario, lever, sentence):
    assert sentence in text(opened(scenario, lever=lever), "verdict")


def test_remarks_name_the_winner_and_a_shrunken_population():
    assert "the resistant strain wins" in text(opened(Scenario("resistance", "drug-pressure")), "remarks")
    assert "from 100,000 to 16,200" in text(opened(Scenario("spitr", "bistable")), "remarks")


def test_empty_start_is_refused_at_the_field_just_changed():
    reply = opened(Scenario("immunity"))
    refused = respond({"tab": "immunity", "texts": reply["texts"] | {"start-Sm": "0"}, "good": reply["good"]})
    assert list(refused["errors"]) == ["start-Sm"] and refused["link"] == reply["link"]


def test_a_link_with_a_typed_axis_end_opens_again():
    reply = respond({"tab": "vaccination", "texts": {"axis-vaccination_rate-low": "0.5"}})
    assert "notice" not in respond({"action": {"name": "open", "value": reply["link"]}})


@pytest.mark.parametrize(
    ("scenario", "remark"),
    [
        (Scenario("vaccination", initial={"I": 0, "S": 1}), "starts with no infection"),
        (
            Scenario("vaccination", changes=[{"day": 0, "parameters": {"recovery": 0.01}}]),
            "overrides “Recovery rate”",
        ),
        (Scenario("vaccine_stages", "table-1", days=3650), "longer than this run"),
    ],
)
def test_a_run_that_differs_from_the_verdict_says_why(scenario, remark):
    assert remark in text(opened(scenario), "remarks")


def edited(reply, edits):
    return respond({key: reply[key] for key in ("tab", "good", "shown")} | {"texts": reply["texts"] | edits})


@pytest.mark.parametrize("control", ["sweep", "sweep-output", "partner", "pinned"])
def test_a_papers_caption_goes_when_the_chart_is_another(control):
    source, exhibit = next(
        (source, exhibit)
        for source in SOURCES
        for exhibit in source.exhibits
        if control in exhibit.link.controls or (control == "pinned" and exhibit.link.pinned)
    )
    reply = respond({"action": {"name": "open", "value": address_of(source, exhibit)}})
    other = {"sweep-output": "total_infections", "pinned": ""}.get(control, "human_death")
    assert exhibit.name in text(edited(reply, {"scale": "log"}), "caption")
    assert text(edited(reply, {control: other}), "caption") == ""


@every_preset
def test_a_presets_note_goes_with_any_edit(name, preset):
    reply = opened(Scenario(name, preset), view="fit", preset=preset)
    assert text(reply, "preset-note") == MODELS[name].presets[preset].note
    assert text(edited(reply, {"days": "77"}), "preset-note").startswith("Edited from")
