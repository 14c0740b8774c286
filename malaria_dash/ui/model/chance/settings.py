"""The Chance view's controls."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.reproduction import strain_numbers
from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form, parse_whole
from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.models.flow_rates import is_human
from malaria_dash.models.structure import structure_of
from malaria_dash.models.types import Model
from malaria_dash.numerals import Range, significant
from malaria_dash.simulation.chance.heads import MOSQUITOES, PEOPLE
from malaria_dash.simulation.chance.study import IMPORTED, SEED
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.scenario_form import read_scenario
from malaria_dash.ui.page import widgets

PEOPLE_KEY, MOSQUITOES_KEY, IMPORTED_KEY = "chance-people", "chance-mosquitoes", "chance-imported"
RUNS_KEY, SEED_KEY = "chance-runs", "chance-seed"
RUNS = Range(1, 2000)  # the band needs every run at once
MOSQUITOES_PER_PERSON = 4  # where a model in shares does not say. The district presets have 3 to 5.
SMALLEST_VILLAGE = 50
_PEOPLE_SLIDER, _IMPORTED_SLIDER = (10, 2000), (0, 12)


@dataclass(frozen=True)
class Settings:
    people: int
    mosquitoes: int | None  # None where they are in proportion to the people, as in the model's start
    imported: float  # infections a year
    runs: int
    seed: int


def read(page: Page) -> Settings:
    form = page.form

    def parse_mosquitoes(text: str) -> int | None:
        return parse_whole(text, "The number of mosquitoes", MOSQUITOES) if text.strip() else None

    people = form.whole(PEOPLE_KEY, "The number of people", fewest_people(page.scenario), PEOPLE)
    for_each = page.preset.parameters.get("mosquitoes_per_human") or MOSQUITOES_PER_PERSON
    usual = None if page.model.counts_heads else math.ceil(significant(for_each * people, 12))
    return Settings(
        people,
        form.read(MOSQUITOES_KEY, "", parse_mosquitoes) or usual,
        form.number(IMPORTED_KEY, "Imported infections", 0, IMPORTED),
        form.whole(RUNS_KEY, "The number of runs", 100, RUNS),
        _seed(form),
    )


def _seed(form: Form) -> int:
    return form.whole(SEED_KEY, "The seed", 1, SEED)


def draw_again(form: Form) -> None:
    seed = _seed(form.last_good()) + 1
    form.put({SEED_KEY: str(seed if seed in SEED else 0)})


def forget_usual_people(model: Model, form: Form) -> None:
    """A village that was sized for the last preset's start may hold no infection of the next one's."""
    with suppress(InputError):
        if form.texts.get(PEOPLE_KEY) == str(fewest_people(read_scenario(model, form.as_it_was()))):
            form.forget(PEOPLE_KEY)


def make_room_for_an_infection(model: Model, form: Form) -> None:
    """After a new start, which in too small a village would round to nobody."""
    now = form.last_good()
    fewest = fewest_people(read_scenario(model, now))
    if fewest > SMALLEST_VILLAGE and now.whole(PEOPLE_KEY, "", fewest, PEOPLE) < fewest:
        form.put({PEOPLE_KEY: str(fewest)})
        form.replaced.append(f"There are now {fewest:,} people, so that the start holds a whole infection.")


def fewest_people(scenario: Scenario) -> int:
    """The smallest village whose start holds a whole infection. Chance matters most there.

    Of several strains, it must hold the one that spreads best.
    """
    model = model_of(scenario)
    present = [strain for strain in model.strains if _share_infected(scenario, strain)]
    if len(present) > 1:
        present.sort(key=strain_numbers(model, scenario.parameters).__getitem__)
    return village_holding(scenario, present[-1]) if present else SMALLEST_VILLAGE


def village_holding(scenario: Scenario, strain: str) -> int:
    needed = 1 / _share_infected(scenario, strain)
    return int(min(round_up(max(needed, SMALLEST_VILLAGE), (1, 2, 5, 10)), PEOPLE.high))


def _share_infected(scenario: Scenario, strain: str) -> float:
    """Of people, on day 0. If none is infected, it is the infected mosquitoes for each person."""
    model, start = model_of(scenario), np.array(list(scenario.initial.values()))
    of_strain = np.array([compartment.strain == strain for compartment in model.compartments.values()])
    human, infected = is_human(model), structure_of(model).infected & of_strain
    return float((start[infected & human].sum() or start[infected].sum()) / start[human].sum())


def mosquito_count(settings: Settings, scenario: Scenario) -> float:
    human, start = is_human(model_of(scenario)), np.array(list(scenario.initial.values()))
    return settings.mosquitoes or round(settings.people * start[~human].sum() / start[human].sum())


def fields(form: Form) -> Component:
    folded = [
        widgets.field(form, RUNS_KEY, "Runs", kind="long"),
        widgets.field(form, SEED_KEY, "Seed", kind="long"),
        widgets.field(form, MOSQUITOES_KEY, "Mosquitoes on day 0", kind="long", placeholder="automatic"),
    ]
    about_mosquitoes = widgets.remark(
        "The number of mosquitoes leaves the equations' curve as it is. Where there are fewer, each bites"
        " more and chance counts for more."
    )
    more = [html.Div(folded, className="boxes"), widgets.button("New draw", "new-draw"), about_mosquitoes]
    parts = [
        widgets.field(form, PEOPLE_KEY, "People", ends=_PEOPLE_SLIDER),
        widgets.field(form, IMPORTED_KEY, "Imports", "infections a year", _IMPORTED_SLIDER),
        widgets.group(html.Span(id="chance-folded"), more, kind="minor"),
    ]
    return html.Div(parts, className="chance-settings")
