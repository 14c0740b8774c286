"""What a fit may change, and what the model then expects in each period."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from malaria_dash.analysis.reproduction import reproduction_number
from malaria_dash.errors import InputError
from malaria_dash.fitting.likelihood import Binomial, Likelihood, NegativeBinomial
from malaria_dash.models import symbolic
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.models.types import MOST_YEARS, YEAR
from malaria_dash.simulation.compiled import solve_many
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values
from malaria_dash.simulation.schedule import AMPLITUDE, DECAY, LEVEL, build_schedule
from malaria_dash.simulation.season import STRENGTH, Season, within_year
from malaria_dash.surveillance.series.observations import Observations

FREE = {
    "mosquitoes": "Mosquito numbers",
    "trend": "A trend in them",
    "season": "The season's strength and timing",
    "share": "The reported share",
}
SEASONAL = ("strength", "peak1", "peak2", "balance")  # the season's unknowns
RUN_IN_YEARS = 8
_CALENDAR_YEAR = 365.2425
Point = Mapping[str, np.ndarray]  # each unknown's natural value, for several runs


@dataclass(frozen=True)
class Unknown:
    """The optimiser works on the logarithm of one that is `log`. Bounds and starts are natural values."""

    name: str
    label: str
    bounds: tuple[float, float]
    starts: tuple[float, float]
    log: bool = False
    unit: str = ""

    def transform(self, value: Sequence[float]) -> np.ndarray:
        return np.log(value) if self.log else np.asarray(value, dtype=float)

    def back_transform(self, x: np.ndarray) -> np.ndarray:
        return np.exp(x) if self.log else x


def key_of(parameter: str) -> str:
    """A typed model's parameter may have the name of one of the fit's own unknowns."""
    return f"model.{parameter}" if parameter in (*FREE, *SEASONAL) else parameter


def _mosquito_numbers(number: float) -> Unknown:
    """Scaled by the sliders' reproduction number, so that the search covers the threshold."""
    return Unknown(
        "mosquitoes",
        "Mosquito numbers",
        bounds=(0.1 / number, 100 / number),
        starts=(0.8 / number, 12 / number),
        log=True,
        unit="at the end, times the slider",
    )


def _trend(years: float) -> Unknown:
    steepest = min(3 / years, 0.7)
    return Unknown(
        "trend",
        "Trend in mosquitoes",
        bounds=(math.exp(-steepest), math.exp(steepest)),
        starts=(math.exp(-steepest / 3), math.exp(steepest / 3)),
        log=True,
        unit="times, each year",
    )


def _season(peaks: int) -> list[Unknown]:
    unknowns = [
        Unknown("strength", "Strength of the season", (STRENGTH.low, STRENGTH.high), (0.2, 3.5 / peaks))
    ]
    for n in range(1, peaks + 1):
        label = f"Mosquitoes' peak month {n}" if peaks > 1 else "Mosquitoes' peak month"
        unknowns.append(Unknown(f"peak{n}", label, (-math.inf, math.inf), (0.5, 12.5)))
    if peaks > 1:
        unknowns.append(Unknown("balance", "First peak's share", (0, 1), (0.3, 0.7)))
    return unknowns


def model_days(dates: np.ndarray, first_year: np.datetime64) -> np.ndarray:
    """Each calendar year counts as 365 days, so that leap days cannot shift the season."""
    return (dates - first_year.astype("datetime64[D]")).astype(
        float
    ) * YEAR / _CALENDAR_YEAR + RUN_IN_YEARS * YEAR


class Problem:
    """The model runs in from the scenario's start, with the trend held still, and then through the data."""

    def __init__(
        self, scenario: Scenario, data: Observations, free: Sequence[str], peaks: int, population: float
    ) -> None:
        self.scenario, self.data, self.population, self.peaks = scenario, data, population, peaks
        self.model, self.values = model_of(scenario), opening_values(scenario)
        first_year = data.start[0].astype("datetime64[Y]")
        self.begins, self.ends = (model_days(dates, first_year) for dates in (data.start, data.end + 1))
        if self.ends[-1] > MOST_YEARS * YEAR:
            raise InputError(f"A series may span at most {MOST_YEARS - RUN_IN_YEARS} years.")
        self.unknowns = self._unknowns(free)
        self.names = [unknown.name for unknown in self.unknowns]

    def _unknowns(self, free: Sequence[str]) -> list[Unknown]:
        number, years = reproduction_number(self.scenario), (self.ends[-1] - self.begins[0]) / YEAR
        if not number > 1e-9:
            raise InputError("Rc is zero at the sliders' values, so the model has no infections to fit.")
        scaled = [name for name in free if name in FREE and name != "share"]
        if scaled and isinstance(self.model, TypedModel) and self.model.on_idle_mosquito_numbers:
            raise InputError(self.model.on_idle_mosquito_numbers)
        if scaled and not self.model.mosquito_numbers:
            raise InputError(
                f"To fit “{FREE[scaled[0]]}”, the model must say which parameters are mosquito numbers."
            )
        found = {
            "mosquitoes": [_mosquito_numbers(number)],
            "trend": [_trend(years)],
            "season": _season(self.peaks),
            "share": [Unknown("share", "Share of infections reported", (1e-8, 1), (0.1, 0.1), log=True)],
        }
        names = {key_of(name): name for name in self.values}
        return [unknown for key in free for unknown in found.get(key) or [self._parameter(names[key])]]

    def _parameter(self, name: str) -> Unknown:
        parameter, value = self.model.parameter_at(name, self.values), self.values[name]
        if parameter.is_share or not value:
            return Unknown(
                key_of(name),
                parameter.label,
                (
                    parameter.valid.low,
                    parameter.slider[1] if not parameter.is_share else parameter.valid.high,
                ),
                (
                    max(value / 2, parameter.valid.low),
                    min(1.5 * value or parameter.slider[1] / 4, parameter.valid.high),
                ),
            )
        low, high = max(value / 20, parameter.valid.low), min(20 * value, parameter.valid.high)
        return Unknown(
            key_of(name),
            parameter.label,
            (low, high),
            (max(value / 2, low), min(2 * value, high)),
            True,
            parameter.unit,
        )

    def point(self, x: np.ndarray) -> dict[str, np.ndarray]:
        return {
            u.name: u.back_transform(column)
            for u, column in zip(self.unknowns, np.atleast_2d(x).T, strict=True)
        }

    def seasons(self, point: Point) -> list[Season]:
        if "strength" not in point:
            return [self.scenario.season] if self.scenario.season else []
        months = within_year(np.transpose([point[f"peak{n}"] for n in range(1, self.peaks + 1)]))
        balances = point.get("balance", np.full(len(months), 0.5))
        return [
            Season(float(s), tuple(m), float(b))
            for s, m, b in zip(point["strength"], months.tolist(), balances, strict=True)
        ]

    def final_values(self, point: Point) -> dict[str, np.ndarray]:
        """The model's parameters at the end of the series."""
        runs = np.ones(len(next(iter(point.values()))))
        values = {name: runs * point.get(key_of(name), value) for name, value in self.values.items()}
        return values | {
            name: values[name] * point.get("mosquitoes", 1) for name in self.model.mosquito_numbers
        }

    def states(self, point: Point, days: np.ndarray) -> dict[str, np.ndarray]:
        values, curves = self.final_values(point), {}
        growth = np.log(point.get("trend", 1.0)) / YEAR
        for name in self.model.mosquito_numbers:
            curve = curves[name] = np.zeros((len(values[name]), 2, 4))
            curve[:, 0, LEVEL] = curve[:, 1, AMPLITUDE] = values[name] * np.exp(
                -growth * (self.ends[-1] - self.begins[0])
            )
            curve[:, 1, DECAY] = -growth
        schedule = build_schedule(self.model, values, [0, self.begins[0]], curves, self.seasons(point))
        states = solve_many(
            self.model, schedule, np.array(list(self.scenario.initial.values())), days, 1e-6
        ).states
        return dict(
            zip(
                [*self.model.compartments, *symbolic.tally_rates(self.model)],
                np.moveaxis(states, -1, 0),
                strict=True,
            )
        )

    def per_person(self, point: Point, begins: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """New infections in each period or, for a survey, its mean prevalence, with a row for each run."""
        survey = self.data.kind == "survey"
        days = np.unique(np.concatenate([begins, ends, np.arange(begins[0], ends[-1], 10) if survey else []]))
        states, first, last = (
            self.states(point, days),
            np.searchsorted(days, begins),
            np.searchsorted(days, ends),
        )
        alive = np.sum([states[name] for name in self.model.people], axis=0)
        if survey:
            infectious = sum(
                states[name] for name in self.model.people if self.model.compartments[name].infectious
            )
            area = cumulative_trapezoid(infectious / alive, days, initial=0)
            return np.nan_to_num((area[:, last] - area[:, first]) / (ends - begins))
        new = (states["infections"][:, last] - states["infections"][:, first]).clip(0)
        return np.nan_to_num(2 * new / (alive[:, first] + alive[:, last]))

    @property
    def per_value(self) -> np.ndarray:
        """Counts for each unit of the values as shown. A rate is fitted as the count that it implies."""
        if self.data.kind == "survey" and self.data.tested is not None:
            return self.data.tested
        return np.full(len(self.begins), self.population / 1000 if self.data.kind == "rate" else 1.0)

    def expected(self, x: np.ndarray) -> np.ndarray:
        point = self.point(x)
        people = self.per_value if self.data.kind == "survey" else self.population
        return (
            people
            * np.reshape(point.get("share", 1.0), (-1, 1))
            * self.per_person(point, self.begins, self.ends)
        )

    def likelihood(self, periods: int) -> Likelihood:
        """Of the first so many periods."""
        counts = (self.data.shown * self.per_value)[:periods]
        return (
            Binomial(counts, self.per_value[:periods])
            if self.data.kind == "survey"
            else NegativeBinomial(counts)
        )
