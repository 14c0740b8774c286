"""A model written out and loaded again is the same model."""

import json
import math
import pickle
from dataclasses import asdict
from pathlib import Path

import pytest

from malaria_dash import Scenario, critical_values, equilibria, load_model, reproduction_number, simulate
from malaria_dash.cli import main
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.model_text import to_text
from malaria_dash.exchange.python_code import to_python
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.models import MODELS
from malaria_dash.simulation.scenario import model_of
from tests.exchange.examples import ROSS, ROSS_NUMBER
from tests.helpers import error_by_peak

SAVED = Path(__file__).parents[1] / "saved"


def own_scenario():
    changes = [{"day": 30, "parameters": {"μ": 1e-4}}]
    return Scenario(load_model(ROSS), parameters={"Λ": 300}, days=90, changes=changes)


def numbers_in(value):
    if isinstance(value, dict):
        return [number for key in sorted(value) for number in numbers_in(value[key])]
    if isinstance(value, list | tuple):
        return [number for item in value for number in numbers_in(item)]
    return [] if isinstance(value, str) else [math.inf if value is None else float(value)]


def findings(scenario):
    states = [(e.prevalence, e.stable, dict(e.state)) for e in equilibria(scenario)]
    critical = asdict(critical_values(scenario, model_of(scenario).axes[0]))
    return numbers_in([reproduction_number(scenario), states, critical])


@pytest.mark.parametrize("write", [to_text, to_sbml])
@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.delays])
@pytest.mark.slow
def test_a_built_in_model_comes_back_the_same(name, write):
    original, model = Scenario(name), MODELS[name]
    copy = load_model(write(original))
    scenario = Scenario(copy)
    for part in ("compartments", "parameters", "controls", "strains", "mosquito_numbers", "days_per_unit"):
        assert getattr(copy, part) == getattr(model, part)
    assert findings(scenario) == pytest.approx(findings(original), rel=1e-6, abs=1e-9)
    ours, theirs = simulate(scenario), simulate(original)
    assert list(ours) == list(theirs)
    assert error_by_peak(ours, theirs, list(theirs)) < 1e-6


def test_delays_are_refused():
    with pytest.raises(ValueError, match="true delays"):
        to_text(MODELS["vaccine_stages"])


@pytest.mark.parametrize("write", [to_text, to_sbml])
@pytest.mark.parametrize("name", ["pi", "N", "time", "mu", "season", "own"])
def test_awkward_names_come_back(name, write):
    text = ROSS.replace("N", "H").replace("gamma", name).replace("g*Im", "if(a > 0, max(g, a/9), 1)*Im")
    scenario = Scenario(load_model(text), parameters={"c": 0.6})
    again = Scenario(load_model(write(scenario)))
    assert again.parameters == pytest.approx(dict(scenario.parameters))
    assert reproduction_number(again) == pytest.approx(2 * ROSS_NUMBER)


def test_a_scenario_carries_its_text():
    scenario = own_scenario()
    assert Scenario(**scenario.to_dict()) == scenario == pickle.loads(pickle.dumps(scenario))
    assert scenario_file.from_json(scenario_file.to_json(scenario)) == scenario
    assert scenario != Scenario(**scenario.to_dict() | {"text": ROSS + "time: years"})


def test_saved_files_and_links_open():
    assert scenario_file.from_json((SAVED / "format-1-own.json").read_bytes()) == own_scenario()
    opened = link.decode((SAVED / "format-1-own.link").read_text())
    assert (opened.tab, opened.scenario) == ("own", own_scenario())


@pytest.mark.parametrize("change", [{"text": None}, {"text": 3}, {"model": "spitr"}])
def test_text_and_model_must_agree(change):
    with pytest.raises(ValueError, match="text"):
        scenario_file.from_document(scenario_file.to_document(own_scenario()) | change)


def test_the_python_export_quotes_the_text():
    scenario = Scenario(load_model(ROSS + '# """\'\'\' \\\n# \x00 \\N"); raise SystemExit #'), days=9)
    names = {}
    exec(to_python(scenario, "Λ"), names)
    assert names["scenario"] == scenario


def test_commands_take_a_models_file(tmp_path, capsys):
    path = tmp_path / "ross.txt"
    path.write_text(ROSS.replace("infected: I, Im", "z = 1"), encoding="utf-16")
    assert main(["analyse", str(path), "--infected", "I,Im", "--set", "c=0.6"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["reproduction_number"] == pytest.approx(2 * ROSS_NUMBER)
    assert "Nothing uses z" in printed.err
    assert main(["run", str(path)]) == 2 and "infected" in capsys.readouterr().err
    assert main(["run", "spitr", "--people", "S"]) == 2 and "--people" in capsys.readouterr().err


def test_analyse_notes_what_bears_on_rc(tmp_path, capsys):
    path = tmp_path / "ross.txt"
    path.write_text(ROSS.replace("gamma + μ", "gamma + μ + δ") + "δ = 5 × 10−5", encoding="utf-8")
    assert main(["analyse", str(path)]) == 0
    said = capsys.readouterr().err
    for words in (
        "note: Counted as a new infection: S -> I",
        "note: Counted as births of people: into S, at N*μ.",
        "note: Counted as deaths of mosquitoes: from Sm, at Sm*g; from Im, at Im*g.",
        "is read as 5e-5",
        "warning: Line 6: People vanish from I",
        "Rc is that of its size on day 0",
        "The start follows g, Λ",
    ):
        assert words in said
