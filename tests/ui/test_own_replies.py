"""The Your model tab's replies, without a browser."""

import base64
import re

import pytest

from malaria_dash import Scenario, load_model, reproduction_number
from malaria_dash.exchange.link import decode
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.exchange.scenario_file import to_json
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.model import fitted_values
from malaria_dash.ui.own.editor import STARTS, example
from malaria_dash.ui.respond import respond
from tests.client import SHORT_STUDY
from tests.ui.pages import Page


def own(text=None):
    page = Page("own")
    return page.draw(**{"model-text": text}) if text else page


def scenario_of(page):
    return decode(page.reply["link"]).scenario


def test_the_example_has_the_rc_of_its_closed_form():
    closed_form = 3 * 0.25**2 * 0.05 * 0.2 / (0.1 * (1 / 180 + 0.002 + 0.000045))
    page = own()
    assert reproduction_number(scenario_of(page)) == pytest.approx(closed_form)
    assert "Malaria persists" in page.shown and "Counted as a new infection: S -> I" in page.shown


@pytest.mark.parametrize("name", [name for name in STARTS if name != "combined"])  # which is slow
@pytest.mark.slow
def test_a_copy_of_each_model_has_every_view_and_the_same_verdict(name):
    page = own().draw("copy-model", **{"copy-of": name})
    if name != "example":
        verdicts = (
            re.search(r"H2\(.*?className", str(r["updates"]))[0] for r in (page.reply, respond({"tab": name}))
        )
        assert len({re.sub(r"\. .*", "", verdict) for verdict in verdicts}) == 1
    for view in ("sweep", "chance", "sensitivity", "fit", "equations"):
        page.texts["chance-runs"] = "3"
        assert (page.draw(view=view).reply["problem"], page.reply["errors"]) == ("", {}), view


def test_rc_is_shown_as_a_formula_and_a_search_says_what_it_cannot_promise():
    page = own().draw(view="equations")
    assert "R_c = " in page.shown and "cannot promise" not in page.shown
    crowded = example().replace("g*Sm", "g*Sm*(Sm + Im)/30000").replace("g*Im", "g*Im*(Sm + Im)/30000")
    assert "cannot promise to find them all" in own(crowded).shown


def test_a_fault_is_shown_at_its_line_and_loses_neither_the_text_nor_the_charts():
    faulty = example().replace("- λ*S + τ*I", "- λ*S + tau*I")
    page = own().draw(**{"p-a": "0.4"}).draw(**{"model-text": faulty})
    assert re.match("Line 13: .*tau.*Did you mean “τ”", page.reply["errors"]["model-text"])
    assert page.texts["model-text"] == faulty and "data-fault='13'" in page.shown
    assert (scenario_of(page).text, scenario_of(page).parameters["a"]) == (example(), 0.4)


def test_an_edit_moves_only_the_sliders_that_it_names():
    page = own().draw(**{"p-a": "0.4", "p-g": "0.2", "lever": "ω"})
    page.draw(**{"model-text": example().replace("g = 0.1 ", "g = 0.15").replace("ω", "w")})
    assert (page.texts["p-a"], page.texts["p-g"], page.reply["errors"]) == ("0.4", "0.15", {})


def test_an_edit_keeps_the_ticks_the_choices_and_the_changes_that_it_does_not_name():
    page = own().draw("add-change", **{"next-change": "ω"}).draw("add-change", **{"next-change": "τ"})
    chosen = {"free-a": "on", "free-trend": "off", "vary-B": "on", "range-B-low": "0.1", "sweep-output": "I"}
    page.draw(view="sweep", sweep="ω", **chosen).draw(**{"model-text": example() + "spare = 1"})
    assert (page.reply["replaced"], page.texts["sweep"], len(scenario_of(page).changes)) == ("", "ω", 2)
    page.draw(**{"model-text": example().replace("ω", "w")})
    assert [list(change["parameters"]) for change in scenario_of(page).changes] == [["τ"]]
    assert page.reply["replaced"] == "The edit to the text replaced your timed changes."
    assert chosen.items() <= page.texts.items() and not page.reply["errors"]


def test_a_pin_outlasts_an_edit_of_values_but_not_of_equations():
    page = own().draw("pin").draw(**{"model-text": example().replace("a = 0.25 ", "a = 0.5 ")})
    assert "Biting rate 0.25 → 0.5" in page.shown
    page.draw(**{"model-text": page.texts["model-text"].replace("a*b*Im/N", "2*a*b*Im/N")})
    assert "Pinned" not in page.shown and "pinned run" in page.reply["replaced"]


def test_a_copy_says_so_when_it_replaces_a_typed_model_and_only_then():
    def replaced_by(name):
        return page.draw("copy-model", **{"copy-of": name}).reply["replaced"]

    page = own(example() + "# not finished: S ->\noops")
    assert replaced_by("vaccination") == "The copy replaced your model's text."
    assert replaced_by("example") == replaced_by("vaccination") == ""
    page.draw(days="100")
    assert replaced_by("vaccination") == "The copy replaced your duration."


@pytest.mark.parametrize("kind", ["text", "same text", "sbml", "scenario"])
def test_an_opened_file_is_run_as_it_is_written(kind):
    text = example() + "# Mine\n" * (kind == "text")
    saved = Scenario(load_model(text))
    content = {"sbml": to_sbml(saved), "scenario": to_json(saved)}.get(kind, text).encode()
    page = own().draw(**{"p-a": "0.5", "season": "one"}).draw("add-change").draw(**{"model-text": "oops"})
    opened = scenario_of(page.draw("load" if kind == "scenario" else "open-model", content))
    assert dict(opened.parameters) == pytest.approx(dict(saved.parameters))
    assert (opened.season, opened.changes) == (None, ())
    assert not page.reply["errors"] and page.reply["replaced"] == (
        "The file replaced your model's text, value of “Biting rate”, season and timed changes."
    )


@pytest.mark.parametrize("fault", [{"model-text": "oops"}, {"p-a": "fast"}])
def test_nothing_but_the_text_is_handed_over_while_there_is_a_fault(fault):
    page = own().draw(**fault)
    for action in ("link", "sbml", "save", "python"):
        reply = page.draw(action).reply
        assert "would not hold what you typed" in reply["notice"] and not {"download", "copy"} & set(reply)
    reply = page.draw("save-text").reply
    assert reply["download"]["content"] == page.texts["model-text"] and "as it is typed" in reply["notice"]


def test_a_saved_text_has_the_sliders_values_in_its_own_lines():
    text = example().replace("S(0) = 9900", "S(0) = 10000 - I").replace("B = 0.45 ", "B = 0.4 + # In\n 0.05 ")
    page = own(text)
    assert page.draw("save-text").reply["download"]["content"] == text and "notice" not in page.reply
    page.draw(**{"p-b": "0.125", "p-B": "1/3", "start-I": "5", "start-R": "7", "days": "99", "season": "one"})
    saved = page.draw("save-text").reply["download"]["content"]
    assert [line for line in saved.splitlines() if line not in text.splitlines()] == [
        "# This text does not hold the season.",
        "b = 0.125 in 0..1 # Chance that a bite infects a person",
        "B = 1/3   # In",
        "# Human births",
        "S(0) = 9900",
        "I(0) = 5",
        "R(0) = 7",
        "days: 99",
    ]
    assert "cannot hold the season" in page.reply["notice"]


def test_a_saved_text_runs_the_same_where_a_start_has_no_line():
    page = own(ROSS).draw(**{"p-a": "0.2", "start-S_h": "0.5"})
    saved, run = Scenario(load_model(page.draw("save-text").reply["download"]["content"])), scenario_of(page)
    assert (saved.parameters, saved.initial) == (run.parameters, run.initial)


def fit_of_the_example(is_vague):
    model = load_model(example())
    return fitted_values.offer(Scenario(model, parameters={"Λ": 4321.987}), Scenario(model), is_vague)


def test_a_vague_fits_warning_goes_wherever_its_values_do():
    warning = "that they give are not estimates"
    assert warning not in own().draw("take-fit", fit_of_the_example(False)).shown
    page = own().draw("take-fit", fit_of_the_example(True)).draw(**{"p-τ": "0.01"})
    assert warning in str(respond({"action": {"name": "open", "value": page.reply["link"]}})["updates"])
    assert warning in page.draw("csv", "people").reply["download"]["content"]
    saved = page.draw("save-text").reply["download"]["content"]
    assert warning in saved and "Λ = 4322  " in saved
    assert warning not in page.draw("preset").shown and "fit-vague" not in page.texts


def test_a_fit_is_taken_after_an_edit_only_if_the_equations_are_the_same():
    page = own(example() + "# A note").draw(**{"p-Λ": "10"}).draw("take-fit", fit_of_the_example(False))
    assert page.reply["replaced"] == "The fit replaced your value of “Mosquito births”."
    page = own(example().replace("a*b*Im/N", "2*a*b*Im/N")).draw("take-fit", fit_of_the_example(False))
    assert "other equations" in page.reply["notice"] and page.texts["p-Λ"] == "3000"


def test_links_and_files_carry_the_text_and_the_sliders():
    page = own(example().replace("Biting rate", "Bites")).draw(**{"p-a": "0.4", "season": "one"}).draw("pin")
    opened = respond({"action": {"name": "open", "value": page.reply["link"]}})
    assert (opened["tab"], decode(opened["link"])) == ("own", decode(page.reply["link"]))
    saved = page.draw("save").reply["download"]["content"].encode()
    assert scenario_of(own().draw("load", saved)) == scenario_of(page)
    elsewhere = {"tab": "spitr", "action": {"name": "load", "value": base64.b64encode(saved).decode()}}
    assert respond(elsewhere) == {"redirect": "own"}


def test_our_sbml_loads_at_once_and_anothers_after_questions():
    ours = to_sbml(Scenario(load_model(example().replace("a = 0.25", "a = 0.5"))))
    expected = reproduction_number(scenario_of(own().draw("open-model", ours.encode())))
    assert expected == pytest.approx(4 * reproduction_number(scenario_of(own())))

    page = own().draw("open-model", re.sub("<annotation>.*?</annotation>", "", ours, flags=re.S).encode())
    assert "Which species are people" in page.shown and scenario_of(page).text == example()
    kinds = ["people", "people infected", "people", "mosquitoes", "mosquitoes infected"]
    assert (
        "cannot be used"
        in page.draw("use-sbml", **{f"species-{n}": "people" for n in range(5)}).reply["notice"]
    )
    page.draw("use-sbml", **{f"species-{n}": kind for n, kind in enumerate(kinds)})
    assert (
        reproduction_number(scenario_of(page)) == pytest.approx(expected)
        and "Which species" not in page.shown
    )


def test_a_season_asks_for_the_line_that_it_needs():
    page = own(example().replace("mosquito numbers: Λ", "")).draw(season="one")
    assert "“mosquito numbers: Λ”" in page.reply["errors"]["season"]


def test_labels_stay_text_in_every_chart_and_formula():
    page = own(re.sub("# [A-Z].*", "# <b>[x](y)</b> %{y}", example()))
    drawn = [
        str(page.draw(view=view).reply["updates"])
        for view in ("overview", "sweep", "chance", "sensitivity", "equations")
    ]
    study = run_job(page.draw(**SHORT_STUDY | {"sobol-base": "128"}).request(), lambda share: None)
    figures = [found for shown in drawn for found in re.findall(r"figure=\{.*?className", shown, re.S)]
    assert len(figures) >= 8 and all("<b>[x]" not in figure for figure in figures)
    assert "&lt;b&gt;" in str(study) and "&lt;b&gt;" in figures[2]
    assert not re.search(r"Markdown\([^)]*\[x\]", drawn[-1])


ROSS = """people: x
mosquitoes: y
infected: x, y
dx/dt = m*a^2*y*(1 - x) - x/D - r*x
dy/dt = a*x*(1 - y) - g*y
m = 2
a = 0.3
D = 100
r = 0.01
g = 0.1
x(0) = 0.01
"""


@pytest.mark.parametrize("edits", [{"sweep": "g"}, {"sweep": "D"}, {"sweep": "g", "sweep-g": "0; 0.1"}])
def test_a_sweep_survives_a_value_at_which_rc_has_none(edits):
    page = own(ROSS).draw(view="sweep", **edits)
    assert (page.reply["problem"], page.reply["errors"]) == ("", {})


def test_a_model_opens_though_only_its_control_ends_an_infection():
    page = own(ROSS.replace(" - x/D", "") + "controls: r")
    assert page.reply["problem"] == "" and "Malaria persists" in page.shown


def test_a_start_that_is_a_formula_follows_the_sliders_until_it_is_set():
    page = own(example().replace("Sm(0) = 30000", "Sm(0) = Λ/g"))
    assert page.draw(**{"p-g": "0.2"}).texts["start-Sm"] == "15000" and "start follows Λ, g" in page.shown
    assert page.draw("try", "0.5", lever="g").texts["start-Sm"] == "6000"
    assert page.draw(**{"start-Sm": "7"}).draw(**{"p-g": "0.3"}).texts["start-Sm"] == "7"
    saved = to_json(
        Scenario(load_model(page.texts["model-text"]), parameters={"g": 0.4}, initial={"Sm": 30000})
    )
    assert own().draw("load", saved.encode()).texts["start-Sm"] == "30000"


def test_our_sbml_brings_its_season_and_changes():
    changes = [{"day": 30, "parameters": {"τ": 0.01}}]
    saved = Scenario(load_model(example()), season={"strength": 1, "peaks": [3]}, changes=changes)
    opened = scenario_of(own().draw("open-model", to_sbml(saved).encode()))
    assert (opened.season, opened.changes) == (saved.season, saved.changes)


def test_a_parameter_named_share_has_a_tick_of_its_own():
    page = own(example().replace("τ", "share")).draw(view="fit")
    assert "free-model.share" in page.shown and "free-share" in page.shown


def test_malaria_that_drains_a_population_has_no_steady_level_rather_than_none():
    shown = own(example().replace("B - ", "μ*N - ").replace("τ + μ)", "τ + μ + 0.0001)")).shown
    assert "no steady level, as a population keeps shrinking or growing" in shown
    assert "Dd('not steady')" in shown and "Dd('none')" not in shown
