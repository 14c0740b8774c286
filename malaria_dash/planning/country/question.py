"""The whole question that is put to a country: its districts, rules and limits, and the money to share."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, Assumptions, read_assumptions
from malaria_dash.planning.budget import BUDGET, BudgetChange
from malaria_dash.planning.country.allocation import Allocation, Allocator
from malaria_dash.planning.country.conditions import TableColumns
from malaria_dash.planning.country.districts import District, districts_of, other_columns
from malaria_dash.planning.country.rules import USUAL_YEARS, Rule, checked_rules, under_rules
from malaria_dash.planning.country.runs import CARRYING_ON, Country, Runs, run_country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.plan import true_or_false, whole_years

_latest: tuple[Country, Runs] | None = None  # so that a script that tries many budgets runs the model once


@dataclass(frozen=True)
class Question:
    """The page, a saved country, the command line and `allocate` all ask in this form."""

    districts: tuple[District, ...]
    years: int
    aim: str
    limits: Limits
    assumptions: Assumptions
    rules: tuple[Rule, ...] = ()
    no_worse: bool = False  # whether every district must do at least as well as by carrying on
    budget: float | BudgetChange | None = None  # None stands for what carrying on costs
    count_treatment: bool = True
    columns: TableColumns = field(default_factory=dict, repr=False)  # for the rules' conditions

    @cached_property
    def country(self) -> Country:
        """The part of the question that the model's runs depend on."""
        districts = under_rules(self.districts, self.rules, self.years, self.columns)
        return Country(districts, self.years, self.aim, self.limits, self.assumptions, self.count_treatment)

    def budget_given(self, runs: Runs) -> float:
        budget = BudgetChange(0) if self.budget is None else self.budget
        today = runs.on(CARRYING_ON)["spending"].sum()
        return budget.applied_to(today) if isinstance(budget, BudgetChange) else budget

    def allocate(self, budget: float | None = None) -> Allocation:
        """Share this budget, or else the question's own. A district that cannot be run gets a warning."""
        budget = None if budget is None else BUDGET.check(budget, "budget")
        runs = _runs_of(self.country)
        for number, why in runs.left_out.items():
            warnings.warn(f"{quoted(self.districts[number].name)} is left out. {why}", stacklevel=2)
        allocator = Allocator(self.country, runs, no_worse=self.no_worse)
        return allocator.share(self.budget_given(runs) if budget is None else budget)


def _runs_of(country: Country) -> Runs:
    global _latest
    latest = _latest
    if latest is None or latest[0] != country:
        latest = _latest = country, run_country(country)
    return latest[1]


def allocate(
    table: pd.DataFrame,
    budget: float,
    years: int = USUAL_YEARS,
    aim: str = "deaths",
    ceilings: Mapping[str, float] | None = None,
    keep_treatment: bool = True,
    assumptions: Mapping[str, float] | None = None,
    keep_nets: bool = True,
    count_treatment: bool = True,
    rules: Sequence[Rule] | None = None,
) -> Allocation:
    """Choose a package for each district, for the fewest deaths, cases or DALYs within the whole budget."""
    question = Question(
        tuple(districts_of(table)),
        whole_years(years, "years"),
        require_known(aim, AIMS, "aim"),
        Limits.checked(ceilings, keep_treatment, keep_nets),
        read_assumptions(assumptions, BURDEN_ASSUMPTIONS),
        checked_rules(rules),
        budget=BUDGET.check(budget, "budget"),
        count_treatment=true_or_false(count_treatment, "count_treatment"),
        columns=other_columns(table),
    )
    for number, why in _runs_of(question.country).left_out.items():
        raise InputError(f"Row {number + 1}, {quoted(question.districts[number].name)}: {why}", "prevalence")
    return question.allocate()
