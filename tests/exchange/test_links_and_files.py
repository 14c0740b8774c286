import base64
import io
import json
import zlib
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from malaria_dash import Scenario, reproduction_number
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link, decode, encode
from malaria_dash.exchange.scenario_file import from_json, to_document, to_json
from malaria_dash.exchange.tables import to_csv
from malaria_dash.models import MODELS
from malaria_dash.ui.model.scenario_form import read_scenario, texts_of
from malaria_dash.ui.respond import respond

SAVED = Path(__file__).parents[1] / "saved"


@st.composite
def scenarios(draw):
    model = draw(st.sampled_from(list(MODELS.values())))
    values = {name: st.floats(p.valid.low, p.valid.high) for name, p in model.parameters.items()}
    for first, second in model.shared_limits:
        values[second] = st.floats(0, 1 / model.parameters[first].valid.high)
    changed = st.fixed_dictionaries(
        {}, optional={n: v for n, v in values.items() if n not in model.latencies}
    ).filter(bool)
    change = st.fixed_dictionaries({"day": st.floats(0, 73000), "parameters": changed})
    season = st.fixed_dictionaries(
        {
            "strength": st.floats(0, 5),
            "peaks": st.lists(st.floats(0.5, 12.5), min_size=1, max_size=2),
            "balance": st.floats(0, 1),
        }
    )
    return Scenario(
        model.name,
        parameters=draw(st.fixed_dictionaries(values)),
        initial={name: draw(st.floats(1e-9, model.starting_range.high)) for name in model.compartments},
        days=draw(st.floats(1, 73000)),
        changes=draw(st.lists(change, max_size=3, unique_by=lambda c: c["day"])),
        season=draw(st.none() | season),
    )


@given(scenarios(), st.dictionaries(st.text(), st.text()))
def test_link_file_and_controls_round_trip_exactly(scenario, controls):
    link = Link(scenario.model, scenario, scenario, controls)
    assert decode("https://example.org/malaria/" + encode(link)) == link
    assert from_json(to_json(scenario)) == scenario
    assert read_scenario(MODELS[scenario.model], Form(texts_of(scenario), {})) == scenario


def test_file_and_link_of_format_1_still_open():
    scenario = from_json((SAVED / "format-1.json").read_bytes())
    assert reproduction_number(scenario) == pytest.approx(0.611164616)
    assert (scenario.days, scenario.changes[0]["day"], scenario.season.peaks) == (2000, 365, (4, 10.5))
    address = (SAVED / "format-1.link").read_text()
    link, reply = decode(address), respond({"action": {"name": "open", "value": address}})
    assert (link.scenario, link.pinned.parameters["vaccination_rate"]) == (scenario, 0.06)
    assert "notice" not in reply and link.controls.items() <= reply["good"].items()


@pytest.mark.parametrize("name", ["planner", "burden", "sweep", "sensitivity", "fit"])
def test_saved_links_to_other_views_open_whole(name):
    address = (SAVED / f"format-1-{name}.link").read_text()
    controls, reply = decode(address).controls, respond({"action": {"name": "open", "value": address}})
    assert len(controls) > 5 and controls.items() <= reply["good"].items()
    assert "notice" not in reply and not reply["errors"] and not reply["problem"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_file_saved_again_loads_the_same(encoding):
    assert from_json(to_json(Scenario("spitr")).replace("\n", "\r\n").encode(encoding)) == Scenario("spitr")


def edited(**fields):
    return json.dumps(to_document(Scenario("spitr")) | fields)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (edited()[:-20], "not valid JSON: .* line 1"),
        (b"\xff\xd8\xff\xe0", "not readable"),
        ("[" * 100_000, "not readable"),
        (edited(format=2), "newer"),
        (edited(format=None), "needs “format”"),
        (edited(model="spit"), "Did you mean “spitr”"),
        (edited(dayz=3), "Did you mean “days”"),
        (edited(parameters={"recovery": 1}), "lacks these parameters: protection_rate"),
        ('{"days": 1, "days": 2}', "given twice"),
    ],
    ids=range(10),
)
def test_bad_file_names_the_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        from_json(content)


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (encode(Link("spitr"))[:-5], "cut short"),
        ("#section", "damaged"),
        ("#v3.abc", "newer"),
        ("#v1." + base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode(), "limit of 1 MB"),
    ],
    ids=range(4),
)
def test_bad_link_names_the_cause(link, cause):
    with pytest.raises(ValueError, match=cause):
        decode(link)


def test_text_in_a_csv_stays_text():
    table = pd.read_csv(
        io.BytesIO(to_csv(pd.DataFrame({"=A1": ["@x", "a,b"], "n": [-1.5, 2]}), {"Rc": 2.0}).encode())
    )
    assert table["'=A1"].tolist() == ["'@x", "a,b"] and table.n.tolist() == [-1.5, 2]
