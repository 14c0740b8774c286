"""Curves over time. A run is worked out on many days, and thinned only to be drawn."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_dash.figures.lines import Series
from malaria_dash.models.solvable import is_linear
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.thinning import thinned
from malaria_dash.ui.model.quantities import chart_days

# The outline alone cuts up to 6% off the presets' peaks, and the loss falls with the square of the parts.
_PARTS, _COSTLY_PARTS = 4, 2


def run_days(scenario: Scenario, effective: bool = False) -> np.ndarray:
    """The chart's outline, with each step cut into parts: of a day at most, where a season drives the run.

    There are fewer if the `effective` reproduction number is wanted, and takes a matrix for each day.
    """
    outline = chart_days(scenario)
    steps = np.diff(outline)
    parts = math.ceil(steps.max()) if scenario.season else _PARTS
    if effective and not is_linear(model_of(scenario)):
        parts = _COSTLY_PARTS
    return np.append(outline[:-1, None] + steps[:, None] * (np.arange(parts) / parts), outline[-1])


def full_run(scenario: Scenario, effective: bool = False) -> Columns:
    return trajectory(scenario, run_days(scenario, effective), warm=True, effective=effective)


def for_chart(series: Sequence[Series], scenario: Scenario) -> list[Series]:
    """Curves of full runs, thinned to the same days, so that one label can give them all."""
    days = series[0].days
    kept = thinned(days, np.array([each.values for each in series]), chart_days(scenario))
    return [replace(each, days=days[kept], values=each.values[kept]) for each in series]
