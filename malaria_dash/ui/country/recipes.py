"""How each scenario was made, in sentences: its table, its rules and its edits."""

from malaria_dash.exchange.controls.scenarios import ScenarioAsRead, Scenarios
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.country.rule_words import described
from malaria_dash.ui.planning.wording import districts, measure_name


def recipe(scenarios: Scenarios, read: ScenarioAsRead) -> list[str]:
    """In the order in which they apply."""
    scenario, said = read.scenario, []
    if read.matched:
        planned = len({entry.district for entry in scenario.table})
        said.append(_("A table of plans for {}").format(districts(planned)) + ".")
        said += _on_yes(read.matched.yes_measures, read.when_yes)
    said += [f"{described(rule, scenarios.inputs.calendar)}." for rule in scenario.rules]
    if edited := len({entry.district for entry in scenario.edits}):
        said.append(_("Edited: {}.").format(districts(edited)))
    return said or [_("Carrying on as now") + "."]


def _on_yes(measures: list[str], when_yes: dict[str, float]) -> list[str]:
    """The costs hang on these coverages, and the table does not give them."""
    own = {name: when_yes[name] for name in measures if name in when_yes}
    usual = {name: MEASURES[name].search.ceiling for name in measures if name not in own}
    sentences = {
        _("A yes was set to: {}."): own,
        _("A yes takes our default, or what is in place if that is higher: {}."): usual,
    }
    return [
        sentence.format(
            ", ".join(f"{measure_name(Plan(), name)} {percent(shares[name], 3)}" for name in shares)
        )
        for sentence, shares in sentences.items()
        if shares
    ]
