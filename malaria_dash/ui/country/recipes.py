"""How each scenario was made, in sentences: its table, its rules and its edits."""

from malaria_dash.exchange.controls.scenarios import ScenarioAsRead, Scenarios
from malaria_dash.language import _
from malaria_dash.ui.country.rule_words import described
from malaria_dash.ui.planning.wording import districts


def recipe(scenarios: Scenarios, read: ScenarioAsRead) -> list[str]:
    """In the order in which they apply."""
    scenario, said = read.scenario, []
    if read.matched:
        planned = len({entry.district for entry in scenario.table})
        said.append(_("A table of plans for {}").format(districts(planned)) + ".")
    said += [f"{described(rule, scenarios.inputs.calendar)}." for rule in scenario.rules]
    if edited := len({entry.district for entry in scenario.edits}):
        said.append(_("Edited: {}.").format(districts(edited)))
    return said or [_("Carrying on as now") + "."]
