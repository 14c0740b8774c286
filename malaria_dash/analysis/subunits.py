"""A vaccine's subunits in every combination."""

from collections.abc import Collection
from itertools import combinations

from malaria_dash.analysis.summary import Summary, summarise
from malaria_dash.simulation.scenario import Scenario, model_of, with_values


def with_subunits(scenario: Scenario, kept: Collection[str]) -> Scenario:
    switches = (off for name, off in model_of(scenario).subunits.items() if name not in kept)
    return with_values(scenario, {name: value for off in switches for name, value in off.items()})


def compare_subunits(scenario: Scenario) -> dict[tuple[str, ...], Summary]:
    """The summary of each combination, with the model's first control as the lever."""
    model = model_of(scenario)
    mixes = [mix for size in range(1, len(model.subunits) + 1) for mix in combinations(model.subunits, size)]
    return {mix: summarise(with_subunits(scenario, mix), model.controls[0]) for mix in mixes}
