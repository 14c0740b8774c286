"""The chance of elimination: the share of a plan's runs, in whole people, that have no local case."""

import warnings
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.burden.census import MODEL_UNDER_FIVES
from malaria_dash.burden.chance.runs import Cases, Course
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.language import _
from malaria_dash.numerals import rounded, significant
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan, require_plan
from malaria_dash.planning.search import Progress
from malaria_dash.planning.setting import Setting
from malaria_dash.planning.starting import cases_reached, rounds_of, start_of
from malaria_dash.simulation.chance.heads import whole_number
from malaria_dash.simulation.chance.study import RUNS, SEED
from malaria_dash.simulation.threads import cores

USUAL_RUNS = 500
YEARS_TO_CERTIFY = 3  # WHO certifies a country after so many years in a row with no local case
# Local cases a year, by the equations. At a steady 1,000, with nearly all treated, about 1 run in 100 has a
# free year by the fifteenth. That is the kindest setting that we found, and this is twice its cases.
FAR = 2000
MOST_SECONDS = 600  # a job's time
_RANGE = (5, 95)  # percentiles


class Repeats(NamedTuple):
    runs: int = USUAL_RUNS
    seed: int = 1


def in_whole_people(situation: Situation) -> Situation:
    """Whole cases cannot be scaled, so the ages are the model's own, and the population is constant.

    A setting that has its own cases starts from them.
    """
    setting = copy(situation.setting)  # a new one would repeat its warnings
    vars(setting).update(under_fives=MODEL_UNDER_FIVES, growth=0.0, deaths=None)
    if setting.cases:
        vars(setting)["prevalence"] = None
    return replace(situation, setting=setting)


def on_cases_out_of_reach(situation: Situation) -> str:
    """Nothing, unless the model cannot have as many cases as the setting's own."""
    if (reached := cases_reached(situation)) is None:
        return ""
    said = _(
        "The model reaches {highest} cases per 1,000 at most, and you have {own}. Whole cases cannot be"
        " scaled up, so these runs start from too few."
    )
    return said.format(highest=rounded(reached), own=rounded(situation.setting.incidence))


def course_of(situation: Situation, plan: Plan) -> Course:
    setting, start, years = situation.setting, start_of(situation), range(1, situation.years + 1)
    rounds = np.concatenate([start.run_in, rounds_of(setting, [plan], years, situation.assumptions)[0]])
    return Course(start.site.conditions, setting.population, start.state, rounds, years)


def is_far(courses: Sequence[Course]) -> bool:
    """Whether a free year is out of reach in all of them."""
    return all(course.local_cases.min() > FAR for course in courses)


def require_time_for(courses: Sequence[Course], runs: int) -> None:
    seconds = runs * sum(course.seconds_a_run for course in courses) / cores()
    if seconds > MOST_SECONDS:
        message = _(
            "{runs} runs would take about {minutes} minutes, and the limit is {limit}. Ask for {fewer} at"
            " most."
        )
        fewer = significant(0.95 * runs * MOST_SECONDS / seconds, 2)
        minutes, limit = rounded(np.ceil(seconds / 60)), MOST_SECONDS // 60
        raise InputError(
            message.format(runs=rounded(runs, 6), minutes=minutes, limit=limit, fewer=rounded(fewer)), "runs"
        )


def repeat_each(courses: Sequence[Course], repeats: Repeats, progress: Progress) -> list[Cases]:
    """Each gets the same seed, so that its runs do not depend on which others are run."""
    require_time_for(courses, repeats.runs)
    seconds = np.array([course.seconds_a_run for course in courses])
    shares = seconds / seconds.sum()

    def report(row: int, part: float) -> None:
        progress(float(shares[:row].sum() + part * shares[row]))

    return [course.repeat(*repeats, partial(report, row)) for row, course in enumerate(courses)]


def in_a_row(holds: np.ndarray, years: int) -> np.ndarray:
    """For each run and year: whether something holds in it, and in the years before it, so many in all."""
    padded = np.pad(holds, ((0, 0), (years - 1, 0)))
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, years, axis=1).all(axis=2))


def yearly_table(cases: Cases) -> pd.DataFrame:
    free = cases.local == 0
    columns = {
        "year": np.arange(free.shape[1]) + 1,
        "local_cases": cases.local.mean(axis=0),
        "imported_cases": cases.imported.mean(axis=0),
        "chance_free": free.mean(axis=0),
        "chance_free_three_years": in_a_row(free, YEARS_TO_CERTIFY).mean(axis=0),
    }
    for origin, counts in cases._asdict().items():
        low, high = np.percentile(counts, _RANGE, axis=0, method="inverted_cdf")
        columns |= {f"{origin}_cases_low": low, f"{origin}_cases_high": high}
    return pd.DataFrame(columns)


@dataclass(frozen=True, eq=False)
class EliminationChance:
    """Cases are means over the runs. Each low and high figure leaves one run in twenty beyond it, at most."""

    yearly: pd.DataFrame


def chance_of_elimination(
    setting: Setting,
    plan: Plan,
    years: int = 10,
    runs: int = USUAL_RUNS,
    seed: int = 1,
    assumptions: Mapping[str, float] | None = None,
) -> EliminationChance:
    """The chance that each year of a plan has no local case, and that it is the third such year in a row.

    The runs use the model's own ages and a constant population, and start from the setting's own cases if it
    has them. They hold every assumption fixed.
    """
    situation = in_whole_people(Situation.checked(BURDEN, setting, years, assumptions))
    require_plan(plan)
    repeats = Repeats(whole_number(runs, RUNS, "runs"), whole_number(seed, SEED, "seed"))
    if doubt := on_cases_out_of_reach(situation):
        warnings.warn(doubt, DoubtfulInputWarning, stacklevel=2)
    (cases,) = repeat_each([course_of(situation, plan)], repeats, lambda _share: None)
    return EliminationChance(yearly_table(cases))
