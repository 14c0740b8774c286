"""What the buttons of a model's tab do."""

from dataclasses import asdict

from malaria_dash.analysis.equilibria import few_infections
from malaria_dash.errors import InputError
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.python_code import to_python
from malaria_dash.models.types import Model
from malaria_dash.numerals import exact, significant
from malaria_dash.simulation.scenario import MOST_CHANGES, Scenario
from malaria_dash.ui.model import fitted_values, scenario_form
from malaria_dash.ui.model.chance import settings as chance
from malaria_dash.ui.model.page import Page, read_page
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen, fingerprint

_REFUSALS = {  # by action
    "link": "The link was not copied",
    "python": "The code was not copied",
    "save": "The scenario was not saved",
    "sbml": "The SBML was not exported",
}


def adopt(form: Form, scenario: Scenario, preset: str = "") -> None:
    """Put a whole scenario in the controls. The preset only sets the ranges and the lever shown first."""
    preset = preset or scenario_form.nearest_preset(scenario)
    form.forget(*scenario_form.PREFIXES, *(("lever", "partner") if preset != form.good.get("preset") else ()))
    if scenario.text and scenario.text != form.good.get(scenario_form.TEXT):
        form.forget("")  # they spoke of another model
    if scenario.text:
        form.put({scenario_form.TEXT: scenario.text})
    form.put(scenario_form.texts_of(scenario) | {"preset": preset, "loaded": fingerprint(scenario)})
    form.earlier = dict(form.good)  # none of this is an edit to be followed


def load(form: Form, action: Action) -> None:
    if action.name == "load":
        adopt(form, scenario_file.from_json(action.content()))


def edit(model: Model, form: Form, action: Action) -> None:
    if action.name == "preset":
        preset = form.choice("preset", model.presets, "district")
        chance.forget_usual_people(model, form)
        form.forget(
            "lever", "partner", "axis-", "sweep", "range-", "vary-", "loaded", *scenario_form.PREFIXES
        )
        form.put(scenario_form.texts_of(Scenario(model, preset)))
    elif action.name == "take-fit":
        fitted_values.take(model, form, action.value)
    elif action.name == "new-draw":
        chance.draw_again(form)
    elif action.name == "unpin":
        form.put({"pinned": ""})
    elif action.name == "remove-change":
        count = scenario_form.change_count(model, form)
        if action.value in map(str, range(count)):
            form.remove_row("change", int(action.value), count)
            form.put({"changes": str(count - 1)})
    elif action.name in ("pin", "start", "add-change", "try"):
        # These read a copy, so that a bad entry is reported once, by the drawing that follows.
        _edit_from(read_page(model, Form(form.texts, form.good)), form, action)


def _edit_from(page: Page, form: Form, action: Action) -> None:
    scenario, rows = page.scenario, int(page.form.numbers["changes"])
    if action.name == "pin":
        form.put({"pinned": scenario_file.to_json(scenario)})
    elif action.name == "try":
        on_day_zero = [
            r
            for r in range(rows)
            if page.form.numbers[f"change-{r}-day"] == 0 and page.form.good[f"change-{r}-name"] == page.lever
        ]
        form.texts |= dict.fromkeys(
            [f"p-{page.lever}", *(f"change-{row}-value" for row in on_day_zero)], action.value
        )
    elif action.name == "start":
        endemic = page.summary.established
        if action.value == "endemic" and not endemic:
            raise InputError("There is no stable endemic level at these values, so the start is unchanged.")
        state = endemic.state if endemic and action.value == "endemic" else few_infections(scenario)
        form.put({f"start-{name}": exact(significant(size, 7)) for name, size in state.items()})
        if form.good.get("view") == "chance":
            chance.make_room_for_an_infection(page.model, form)
    elif len(scenario.changes) >= MOST_CHANGES:
        raise InputError(f"A run takes at most {MOST_CHANGES} changes.")
    else:
        name = form.choice("next-change", scenario_form.changeable(page.model))
        latest = max((change["day"] for change in scenario.changes), default=0)
        day = min(round(latest + max(scenario.days - latest, 0) / 2), scenario.days)
        row = {"name": name, "day": exact(day), "value": exact(scenario.parameters[name])}
        form.put({f"change-{rows}-{part}": text for part, text in row.items()} | {"changes": str(rows + 1)})


def fault_in(form: Form) -> str:
    """Why the scenario that was run is not the one on the page, if it is not."""
    keys = (scenario_form.TEXT, *scenario_form.PREFIXES)
    return next((error for key, error in form.errors.items() if key.startswith(keys)), "")


def export(screen: Screen, page: Page, action: Action) -> None:
    name = page.model.name
    if action.name in _REFUSALS and (fault := fault_in(page.form)):
        raise InputError(f"{_REFUSALS[action.name]}, as it would not hold what you typed. {fault}")
    if action.name == "save":
        screen.download(f"{name}.json", scenario_file.to_json(page.scenario), "application/json")
    elif action.name == "sbml":
        from malaria_dash.exchange.sbml import to_sbml  # libSBML is large, and seldom needed

        screen.download(f"{name}.xml", to_sbml(page.scenario), "application/xml")
    elif action.name == "python":
        by_chance = asdict(chance.read(page)) if page.form.good.get("view") == "chance" else None
        screen.extras["copy"] = to_python(page.scenario, page.lever, by_chance)
