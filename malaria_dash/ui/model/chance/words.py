"""What chance does, in words. Each sentence must be right whatever the runs did, and in every regime."""

import calendar
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.reproduction import spreads
from malaria_dash.models.structure import structure_of
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.scenario import later_changes
from malaria_dash.ui.model.chance.settings import fewest_people, village_holding
from malaria_dash.ui.model.page import Page

_PLACES = {"a village": 5000, "a town": 100_000, "a population": math.inf}  # up to this many people
_A_FEW = 3  # infections. Runs that start from so few mostly end by never taking off
_TAKEN_HOLD = 0.1  # infections for each person. A run with more did not end by never taking off
_RARE = 0.001  # a lower chance is not worth its digits


class Said(NamedTuple):
    lead: str
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Outcome:
    study: ChanceStudy
    ended: np.ndarray  # by run: the first day with no infection, or NaN
    present_at_last: int  # runs with some infection on the last day
    first_infections: int  # of people and mosquitoes, on day 0
    infections: np.ndarray  # by run: of people, after day 0
    is_fed: bool  # by imports, so that an end is only a pause

    @property
    def people(self) -> float:
        return self.study.people or 0

    @property
    def starts_free(self) -> bool:
        return not self.first_infections

    @property
    def endings(self) -> np.ndarray:
        return self.ended[np.isfinite(self.ended)]

    @property
    def mostly_fade(self) -> bool:
        """Whether most of the runs that end start from a few infections, and never take off."""
        typical = np.median(self.infections[np.isfinite(self.ended)])
        return self.first_infections <= _A_FEW and bool(typical <= _TAKEN_HOLD * self.people)


def counted(number: float, one: str, several: str) -> str:
    return f"{rounded(number, 12)} {one if number == 1 else several}"


def _span(days: float) -> str:
    is_in_years = days >= 2 * YEAR or days == YEAR
    count, unit = (days / YEAR, "year") if is_in_years else (days, "day")
    return counted(float(f"{count:.3g}"), unit, f"{unit}s")


def _out_of(some: int, runs: int) -> str:
    if runs == 1:
        return "the one run" if some else "no run"
    return {0: f"none of {runs:,} runs", runs: f"all {runs:,} runs"}.get(some, f"{some:,} of {runs:,} runs")


def _when(day: float) -> str:
    return (
        f"in year {math.ceil(day / YEAR)}"
        if day > YEAR
        else f"after {counted(math.ceil(day), 'day', 'days')}"
    )


def _place(people: float) -> str:
    return f"In {next(name for name, most in _PLACES.items() if people <= most)} of {rounded(people, 12)}"


def _imports(study: ChanceStudy) -> str:
    return (
        f"{counted(study.imported, 'import', 'imports')} a year" if study.imported else "the model's imports"
    )


def of_runs(outcome: Outcome, page: Page) -> Said:
    if outcome.starts_free:
        lead, why = _from_none(outcome), ""
    elif len(outcome.endings):
        lead, why = _some_end(outcome), _why_some_end(outcome, page)
    else:
        lead, why = _none_end(outcome), _why_none_end(outcome, page)
    return Said(lead, f"{why} {_rounded_away(outcome, page)}".strip())


def _from_none(outcome: Outcome) -> str:
    place, span = _place(outcome.people), _span(outcome.study.scenario.days)
    if not outcome.is_fed:
        return f"{place}, nobody is infected at the start and nothing is imported, so malaria never begins."
    return (
        f"{place} with no malaria at the start and {_imports(outcome.study)}, malaria is present after"
        f" {span} in {_out_of(outcome.present_at_last, outcome.study.runs)}."
    )


def _setting(outcome: Outcome) -> str:
    return _place(outcome.people) + f" with {_imports(outcome.study)}" * outcome.is_fed


def _none_end(outcome: Outcome) -> str:
    runs, span = outcome.study.runs, _span(outcome.study.scenario.days)
    lasts = f"goes {span} without a pause" if outcome.is_fed else f"is still there after {span}"
    return f"{_setting(outcome)}, malaria {lasts} in {_out_of(runs, runs)}."


def _some_end(outcome: Outcome) -> str:
    study, endings = outcome.study, outcome.endings
    return (
        f"{_setting(outcome)}, malaria {'first pauses' if outcome.is_fed else 'ends'} within"
        f" {_span(study.scenario.days)} in {_out_of(len(endings), study.runs)},"
        f" {'typically ' * (len(endings) > 1)}{_when(float(np.median(endings)))}."
    )


def _why_none_end(outcome: Outcome, page: Page) -> str:
    if later_changes(page.scenario) or page.summary.regime is not Regime.DIES_OUT:
        return ""
    if outcome.is_fed:
        return "It would die out in the long run, but for the imports."
    return "It dies out in the long run, but losing the last infection takes longer than this."


def _why_some_end(outcome: Outcome, page: Page) -> str:
    if outcome.is_fed:
        present = _out_of(outcome.present_at_last, outcome.study.runs)
        return f"Imports can bring it back: on the last day, it is present in {present}."
    if later_changes(page.scenario):
        return "The runs follow the timed changes."
    if page.summary.regime is Regime.ENDEMIC and outcome.mostly_fade:
        return (
            f"The runs start from {counted(outcome.first_infections, 'infection', 'infections')}, which can"
            " fade before malaria takes hold. To see established malaria, press “Start at the endemic level”."
        )
    return {
        Regime.ENDEMIC: "In the equations it persists, but chance can end it whenever infections are few.",
        Regime.BISTABLE: "It ends in a run that starts below the tipping point, or that chance takes there.",
    }.get(page.summary.regime, "")


def _rounded_away(outcome: Outcome, page: Page) -> str:
    """What the equations start with, and whole people do not."""
    compartments = np.array(list(page.model.compartments.values()))
    starts = np.array(list(page.scenario.initial.values())), outcome.study.heads.start
    infected = structure_of(page.model).infected
    in_equations, in_runs = ({c.strain for c in compartments[infected & (start > 0)]} for start in starts)
    lost = sorted(strain for strain in in_equations - in_runs if strain or not in_runs)
    if not lost:
        return ""
    enough = village_holding(page.scenario, lost[0]) if in_runs else fewest_people(page.scenario)
    advice = f"Try {rounded(enough)} people." if enough > outcome.people else "Try more people."
    if in_runs:
        return f"Among so few, the {lost[0]} strain rounds to nobody at the start. {advice}"
    return f"The equations start with some infection, but among so few it rounds to none. {advice}"


def _often(chance: float) -> str:
    if chance < _RARE:
        return f"under {percent(_RARE)}"
    return percent(chance) if chance <= 1 - _RARE else f"over {percent(1 - _RARE)}"


def of_outbreaks(chances: np.ndarray, page: Page) -> str:
    """`chances` are by month and strain. With no season, one month stands for all."""
    if page.summary.regime is Regime.BISTABLE:
        said = (
            "one imported infection fades, yet established malaria holds. Starting it takes many"
            " infections, or bad luck in a small place."
        )
    elif not spreads(page.summary.number):
        said = "one imported infection always fades, as Rc is not above 1."
    elif len(page.model.strains) == 1:
        often, months = _often(chances.mean()), _months(chances[:, 0])
        said = f"one imported infection starts an outbreak {often} of the time{months}."
    else:
        said = _by_strain(dict(zip(page.model.strains, chances.mean(axis=0), strict=True)))
        if _months(monthly := chances.sum(axis=1)):
            said += f" It is likeliest in {calendar.month_name[int(monthly.argmax()) + 1]}."
    return f"Before the changes, {said}" if later_changes(page.scenario) else said[0].upper() + said[1:]


def _months(chances: np.ndarray) -> str:
    if _often(chances.min()) == _often(chances.max()):
        return ""
    low, high = (
        f"{_often(chances[m])} in {calendar.month_name[m + 1]}"
        for m in map(int, (chances.argmin(), chances.argmax()))
    )
    return f": from {low} to {high}"


def _by_strain(chances: dict[str, float]) -> str:
    first, *others = sorted(chances, key=lambda strain: not chances[strain])
    said = f"one import of the {first} strain starts an outbreak {_often(chances[first])} of the time"
    for strain in others:
        fate = f"{_often(chances[strain])}" if chances[strain] else "always fades"
        said += f", and one of the {strain} strain {fate}"
    return f"{said}."
