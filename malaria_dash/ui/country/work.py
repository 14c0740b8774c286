"""What the Country tab's views are drawn from."""

from dataclasses import dataclass
from typing import Any

from dash import html

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.place import read_nation
from malaria_dash.exchange.controls.scenarios import SCENARIO, Scenarios
from malaria_dash.exchange.form import Form
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.runs import Runs
from malaria_dash.ui.country.documents import is_example
from malaria_dash.ui.page.screen import Screen


@dataclass(frozen=True, eq=False)
class Work:
    form: Form
    scenarios: Scenarios
    compared: ComparedPlans | None  # None until every scenario has been run in every district
    runs: Runs | None  # the allocation's, if they were made for these settings
    left_out: dict[int, str]  # why the model cannot run a district, by the index of its row
    cautions: list[str]  # on the table and the scenarios, for whatever is handed in

    @property
    def inputs(self) -> Inputs:
        return self.scenarios.inputs

    @property
    def country_name(self) -> str:
        """Nothing, unless one has been chosen for a table that is not made up."""
        nation = read_nation(self.form.last_good())
        return nation.name if nation and not is_example(self.form) else ""

    @property
    def chosen(self) -> int:
        """The scenario that is open, as a comparison numbers them. There, carrying on is 0."""
        return open_scenario(self.form, len(self.scenarios.each)) + 1

    @property
    def choices(self) -> dict[str, str]:
        """The options of the control that opens a scenario."""
        return {str(number): each.name for number, each in enumerate(self.scenarios.each)}


def open_scenario(form: Form, count: int) -> int:
    """From 0. It is the same in every view."""
    if form.texts.get(SCENARIO, "") not in map(str, range(count)):
        form.put({SCENARIO: "0"})
    return int(form.read(SCENARIO, "0", str))


def say(screen: Screen, finding: str, rest: str = "", *buttons: Any) -> None:
    """The sentence at the top of the page."""
    screen.text("verdict", [html.H2([html.Strong(finding), " ", rest]), *buttons])
