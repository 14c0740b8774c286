"""A country's scenarios over the ranges of what is unknown. Every scenario meets the same draws.

Prices, the coverage reached and spraying's effect are national, so they move every district together. An
error in a district's own setting is partly the whole country's, and partly its own.
"""

import json
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from malaria_dash.errors import InputError
from malaria_dash.planning import uncertainty
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.impacts import key_of
from malaria_dash.planning.country.ranges import COUNTED, NationalDraws
from malaria_dash.planning.country.runs import Spread
from malaria_dash.planning.country.sample import Sample, sample_of
from malaria_dash.planning.ledger import ledger_of
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.programme import programme_of
from malaria_dash.planning.search import Progress
from malaria_dash.planning.setting import Setting
from malaria_dash.planning.uncertainty import Unknowns
from malaria_dash.simulation.threads import on_all_cores, one_by_one

DRAWS, MOST_RUN = 50, 80  # each draw finds the start of each district that is run again
# Of the variance of an error in a district's setting. This is our judgement: a country's figures come from
# one survey or one reporting system, with its bias, but each district has its own noise too.
SHARED = 0.5
_MOST_CORE_SECONDS = 300  # half of a job's limit
_RETREATS = (1, 2 / 3, 1 / 3)  # how much of a draw's distance from the values entered is kept, in each try
_REVISION = 1  # raise it when the method changes, so that saved ranges are run again


def not_started_from(setting: Setting) -> str:
    """Of prevalence and cases, the one that is not drawn."""
    return "prevalence" if setting.prevalence is None else "cases"


@dataclass(frozen=True, eq=False)
class Sureness:
    compared: ComparedPlans
    margins: Mapping[str, float]  # as `uncertainty.ends_of` takes them

    @cached_property
    def key(self) -> str:
        """Of all that the draws depend on. That leaves out the names, the aim and the added lines."""
        study = self.compared.study
        numbers = [{name: float(v) for name, v in each.items()} for each in (study.assumptions, self.margins)]
        return str(key_of(_REVISION, DRAWS, MOST_RUN, SHARED, study.keys, *numbers))

    def run(self, spread: Spread = one_by_one, progress: Progress = lambda _: None) -> NationalDraws:
        """The totals as planned, plus each draw's weighted changes in the districts that are run."""
        sample = self.sample
        shares = spread(len(sample.rows), lambda share: self._run_district(sample.rows[share]), progress)
        drawn, retreats = zip(*map(json.loads, shares), strict=True)
        changes = np.array(drawn) - self._as_planned[sample.rows, None]
        total = self._as_planned.sum(axis=0) + (sample.weights[:, None, None, None] * changes).sum(axis=0)
        return NationalDraws(self.key, total, len(sample.rows), sum(retreats))

    @cached_property
    def _as_planned(self) -> np.ndarray:
        """By district, result and scenario."""
        return np.array([self.compared.results[name].sum(axis=2) for name in COUNTED]).transpose(2, 0, 1)

    @cached_property
    def sample(self) -> Sample:
        """It is smaller where districts are slow to run, as those with imported cases are."""
        size = MOST_RUN
        while True:
            sample = sample_of(self._as_planned, size)
            numbers = [self.compared.numbers[row] for row in sample.rows]
            if DRAWS * self.compared.study.core_seconds(numbers) <= _MOST_CORE_SECONDS:
                return sample
            size = size * 3 // 4

    def _unknowns(self, setting: Setting) -> Unknowns:
        names = [name for name in self.margins if name != not_started_from(setting)]
        ranges = {name: uncertainty.ends_of(name, self.margins[name], setting) for name in names}
        return uncertainty.unknowns_of(ranges, BURDEN)

    def _run_district(self, row: int) -> str:
        """As JSON: its totals by draw, result and scenario, and how many of the draws it could not reach."""
        study, number = self.compared.study, self.compared.numbers[row]
        entered, keys = study.situation(number), study.keys[number]
        plans = {key: study.plan(scenario, number) for scenario, key in enumerate(keys)}
        unknowns = self._unknowns(entered.setting)
        points = _points(entered, unknowns, number)
        totals, retreated = np.empty((DRAWS, len(COUNTED), len(plans))), np.zeros(DRAWS, bool)

        def run_draw(one: slice) -> None:
            drawn, reached = uncertainty.at_point(entered, [*plans.values()], unknowns, points[one.start])
            if study.districts[number].malaria_free:
                totals[one] = _without_malaria(drawn, reached)
            else:
                totals[one], retreated[one] = _within_reach(entered, drawn, reached, unknowns)

        on_all_cores(run_draw, DRAWS, 1)
        by_scenario = totals[..., [list(plans).index(key) for key in keys]]
        return json.dumps([by_scenario.tolist(), int(retreated.sum())])


def _points(situation: Situation, unknowns: Unknowns, district: int) -> np.ndarray:
    """The country's hypercube, with a district's own errors mixed into its setting.

    They are mixed as normal scores (a Gaussian copula), so each stays evenly spread over its range.
    """
    points, own = uncertainty.hypercube(situation, unknowns, DRAWS), slice(len(unknowns.setting))
    shared = scipy.special.ndtri(points[:, own])
    noise = np.random.default_rng([uncertainty.SEED, district]).standard_normal(shared.shape)
    points[:, own] = scipy.special.ndtr(math.sqrt(SHARED) * shared + math.sqrt(1 - SHARED) * noise)
    return points


def _within_reach(
    entered: Situation, drawn: Situation, plans: Sequence[Plan], unknowns: Unknowns
) -> tuple[np.ndarray, bool]:
    """The totals, and whether the draw had to be moved towards the values entered, which can be reached.

    To leave the draw out would leave out every other district's too, and mostly where spraying works best.
    """
    for kept in _RETREATS:
        with suppress(InputError):
            return _totals(_between(entered, drawn, unknowns, kept), plans), kept < 1
    return _totals(_between(entered, drawn, unknowns, 0), plans), True


def _between(entered: Situation, drawn: Situation, unknowns: Unknowns, kept: float) -> Situation:
    """The prices stay as they were drawn."""

    def mixed(was: Mapping[str, float], now: Mapping[str, float], names: Mapping) -> dict:
        return {name: (1 - kept) * was[name] + kept * now[name] for name in names}

    fields = mixed(vars(entered.setting), vars(drawn.setting), unknowns.setting)
    effects = mixed(entered.assumptions, drawn.assumptions, unknowns.assumptions)
    return replace(
        drawn, setting=replace(drawn.setting, **fields), assumptions={**drawn.assumptions, **effects}
    )


def _totals(situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
    """By result and plan."""
    yearly = situation.run(plans).yearly
    return np.array([yearly[name].sum(axis=1) for name in COUNTED])


def _without_malaria(situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
    """As `_totals`. Its measures are still paid for."""
    settings, none = [situation.setting], np.zeros((len(plans), situation.years))
    programme = programme_of(settings, plans, range(1, situation.years + 1))
    cost = ledger_of(programme, settings, situation.assumptions, {"cases": none, "severe": none}).total()
    return np.array([(cost if name == "cost" else none).sum(axis=1) for name in COUNTED])
