"""Parameters as curves in time, for many runs at once."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values
from malaria_dash.simulation.season import Season, seasonal_factor

LEVEL, SLOPE, AMPLITUDE, DECAY = range(4)


class Schedule(NamedTuple):
    """Time is cut into pieces at `edges`. A time `s` into a piece, a varying parameter is

        level + slope·s + amplitude·exp(−decay·s),

    times the season if it is seasonal. Steps, ramps, decaying nets and trends are all of this form.
    """

    edges: np.ndarray  # (pieces,), starting at 0
    constants: np.ndarray  # (runs, parameters)
    varying: np.ndarray  # (curves,): positions among the parameters
    seasonal: np.ndarray  # (curves,): which of them follow the season
    curves: np.ndarray  # (runs, pieces, curves, 4)
    bumps: np.ndarray  # (runs, peaks, 3)

    @property
    def runs(self) -> int:
        return len(self.constants)

    def select(self, runs: slice) -> "Schedule":
        return self._replace(constants=self.constants[runs], curves=self.curves[runs], bumps=self.bumps[runs])


def build_schedule(
    model: Model,
    values: Values,
    edges: Sequence[float] | np.ndarray = (0.0,),
    curves: Mapping[str, np.ndarray] | None = None,
    seasons: Sequence[Season] = (),
) -> Schedule:
    """Values, `curves` of shape (runs, pieces, 4) and `seasons` each hold one entry, or one for each run."""
    names, curves = list(model.parameters), dict(curves or {})
    runs = max(len(seasons), *(np.size(values[name]) for name in names), *map(len, curves.values()))
    constants = np.empty((runs, len(names)))
    for column, name in enumerate(names):
        constants[:, column] = values[name]
    seasonal = model.mosquito_numbers if seasons else ()
    varying = [name for name in names if name in curves or name in seasonal]
    stacked = np.zeros((runs, len(edges), len(varying), 4))
    for position, name in enumerate(varying):
        if name in curves:
            stacked[:, :, position] = curves[name]
        else:
            stacked[:, :, position, LEVEL] = constants[:, names.index(name), None]
    bumps = np.empty((runs, len(seasons[0].peaks) if seasons else 0, 3))
    if seasons:
        bumps[:] = [season.bumps() for season in seasons]
    return Schedule(
        np.array(edges, dtype=float),
        constants,
        np.array([names.index(name) for name in varying], dtype=np.int64),
        np.array([name in seasonal for name in varying], dtype=bool),
        stacked,
        bumps,
    )


def schedule_of(scenario: Scenario, samples: Mapping[str, np.ndarray] | None = None) -> Schedule:
    """The scenario's changes as steps. `samples` replace values of day 0, with an entry for each run."""
    values: Values = opening_values(scenario) | dict(samples or {})
    later = sorted((change for change in scenario.changes if change["day"] > 0), key=lambda c: c["day"])
    edges = sorted({0.0, *(change["day"] for change in later)})
    curves: dict[str, np.ndarray] = {}
    for change in later:
        for name, value in change["parameters"].items():
            if name not in curves:
                curves[name] = np.zeros((np.size(values[name]), len(edges), 4))
                curves[name][:, :, LEVEL] = np.reshape(values[name], (-1, 1))
            curves[name][:, edges.index(change["day"]) :, LEVEL] = value
    seasons = [scenario.season] if scenario.season else []
    return build_schedule(model_of(scenario), values, edges, curves, seasons)


def values_on(model: Model, schedule: Schedule, days: np.ndarray) -> dict[str, np.ndarray]:
    """Each parameter, with a shape that broadcasts to (runs, days)."""
    names = list(model.parameters)
    values = {name: schedule.constants[:, column, None] for column, name in enumerate(names)}
    if not len(schedule.varying):
        return values
    piece = np.searchsorted(schedule.edges, days, side="right") - 1
    elapsed = days - schedule.edges[piece]
    season = seasonal_factor(schedule.bumps, days)
    for position, column in enumerate(schedule.varying):
        level, slope, amplitude, decay = np.moveaxis(schedule.curves[:, piece, position], -1, 0)
        curve = level + slope * elapsed + amplitude * np.exp(-decay * elapsed)
        values[names[column]] = curve * season if schedule.seasonal[position] else curve
    return values
