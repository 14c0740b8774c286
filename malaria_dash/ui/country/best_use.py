"""What the best use of a scenario's money would do instead: the allocation, with that money as its budget."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from malaria_dash.currency import money
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.language import _, plural
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.country.allocation import Allocation, Allocator
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.runs import Runs
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.country.result import SOLVER_SECONDS
from malaria_dash.ui.country.scenario_words import differences, on_older_nets
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.planning import burden_words
from malaria_dash.ui.planning.budget import NEARLY_ALL
from malaria_dash.ui.planning.wording import (
    count_averted,
    deaths_and_cases,
    districts,
    extra_money,
    listed,
    measure_name,
)

MOST_LISTED = 8
_MOST = 0.5  # of the gains, for the districts that are said to account for most of them
_SAME = 1e-3  # of a scenario's burden
_WORTH_SAYING = 0.02  # of the money


@dataclass(frozen=True, eq=False)
class BestUse:
    inputs: Inputs
    compared: ComparedPlans
    scenario: int
    budget: float
    allocation: Allocation

    @classmethod
    def of(cls, inputs: Inputs, runs: Runs, compared: ComparedPlans, scenario: int) -> "BestUse":
        """It raises an InputError if the allocation's rules cannot be kept for that money."""
        budget = compared.spending(scenario, inputs.country.count_treatment) * (1 + 1e-6)  # beyond rounding
        allocator = Allocator(inputs.country, runs, no_worse=inputs.question.no_worse)
        return cls(inputs, compared, scenario, budget, allocator.share(budget, SOLVER_SECONDS))

    def averted(self, result: str) -> np.ndarray:
        """In each district, against the scenario."""
        return self.compared.results[result][self.scenario].sum(axis=1) - self.allocation.chosen[result]

    @cached_property
    def does_better(self) -> bool:
        aim = self.inputs.country.aim
        return bool(self.averted(aim).sum() > _SAME * self.compared.total(aim)[self.scenario])

    @cached_property
    def _ranked(self) -> list[int]:
        """The rows of the districts, from the one that gains most."""
        return np.argsort(-self.averted(self.inputs.country.aim), kind="stable").tolist()

    @cached_property
    def _schedule(self) -> Schedule:
        return self.allocation.schedule()

    def sentence(self) -> str:
        parts = {
            "name": quoted(self.compared.names[self.scenario]),
            "budget": money(self.budget),
            "effect": deaths_and_cases(self.averted("deaths").sum(), self.averted("cases").sum()),
        }
        if self.does_better:
            return _("The best use of the same {budget} would mean {effect} than {name}.").format(**parts)
        said = _(
            "The search found no better use of {budget} than {name}. It keeps to the allocation's rules and"
            " ceilings, which a scenario need not."
        )
        return said.format(**parts)

    def remarks(self) -> list[str]:
        apart = _("That is its cost without today's treatment, which goes on in both.")
        said = [] if self.inputs.country.count_treatment else [apart]
        if self.does_better:
            said += [self._on_districts(), *self._on_measures()]
            said += on_older_nets(self._schedule, self.compared.study, self.scenario)
        if (spent := self.allocation.total("spending")) < NEARLY_ALL * self.budget:
            said.append(_("That leaves {} unspent.").format(money(self.budget - spent)))
        return said

    def _on_districts(self) -> str:
        gains = np.maximum(self.averted(self.inputs.country.aim)[self._ranked], 0)
        shares = np.cumsum(gains) / gains.sum()
        few = int(np.searchsorted(shares, _MOST, "right")) + 1
        said = plural(
            "{districts} accounts for {share} of the gains.",
            "{districts} account for {share} of the gains.",
            few,
        )
        losing = int(np.sum(self.averted("deaths") < -_SAME * self.allocation.chosen["deaths"]))
        rise = plural("Deaths rise in {} district.", "Deaths rise in {} districts.", losing).format(losing)
        return " ".join(
            [said.format(districts=districts(few), share=percent(shares[few - 1]))] + [rise] * bool(losing)
        )

    def _on_measures(self) -> list[str]:
        own, best = self.compared.ledgers[self.scenario].costs(), self.allocation.ledger.costs()
        moved = {name: float(best[name].sum() - own[name].sum()) for name in MEASURES}
        said = []
        for sign, words in ((1, _("It spends more on {}.")), (-1, _("It spends less on {}."))):
            names = [name for name in MEASURES if sign * moved[name] > _WORTH_SAYING * self.budget]
            parts = [f"{measure_name(Plan(), name)} ({money(abs(moved[name]))})" for name in names]
            said += [words.format(listed(parts))] if parts else []
        return said

    def district_cells(self) -> list[list[str]]:
        """A heading, and then the districts that gain most."""
        aim, study = self.inputs.country.aim, self.compared.study
        averted, saved = self.averted(aim), self.averted("cost")
        rows = [row for row in self._ranked[:MOST_LISTED] if averted[row] > 0]
        numbers = [self.compared.numbers[row] for row in rows]
        changes = differences(self._schedule, study.schedules[self.scenario], study.calendar, numbers)
        cells = [
            [self.inputs.labels[number], change, count_averted(averted[row]), extra_money(-saved[row])]
            for row, number, change in zip(rows, numbers, changes, strict=True)
        ]
        return [
            [
                _("District"),
                _("What it would get instead"),
                _(burden_words.AIMS[aim].averted),
                _("Extra cost"),
            ],
            *cells,
        ]


def in_words(work: Work, compared: ComparedPlans) -> tuple[str, str] | None:
    """The finding and its remarks for the open scenario, if the allocation has been run."""
    if not work.runs:
        return None
    try:
        best = BestUse.of(work.inputs, work.runs, compared, work.chosen)
    except InputError as error:
        return str(error), ""
    return best.sentence(), " ".join(best.remarks())
