"""What the next money should buy, or a cut should drop: the list that is asked for, in words and rows."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
import pandas as pd

from malaria_dash.currency import in_currency, money, money_heading
from malaria_dash.exchange.controls.priorities import CUT, GAP, MORE
from malaria_dash.language import N_, _, plural
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.names import labels_of
from malaria_dash.planning.country.routes import Route
from malaria_dash.planning.country.steps import Step, bought_with, dropped_for
from malaria_dash.ui.country.scenario_words import differences
from malaria_dash.ui.planning.wording import deaths_and_cases, districts, for_money, period_of

_WORTH_SAYING = 0.01  # of the amount
_TITLES = {
    GAP: N_("What to request above the money available"),
    MORE: N_("What the next money should buy"),
    CUT: N_("What a cut should drop first"),
}


@dataclass(frozen=True, eq=False)
class Priorities:
    compared: ComparedPlans
    purpose: str
    target: str  # as `Asked` has it
    gap: float  # of the start, over the period. It is zero if no funder is known
    amount: float | None  # to spend or to save. With None, the list goes all the way
    route: Route | None  # None, if it cannot be worked out
    origin: str  # a sentence on where the list starts and leads, or on why it has no route

    @property
    def title(self) -> str:
        return _(_TITLES[self.purpose])

    @cached_property
    def _offered(self) -> list[Step]:
        """For the gap, these are the steps of the cut that would close it, taken back from the last."""
        steps = self.route.steps if self.route else []
        if self.purpose == GAP:
            return [step.undone() for step in reversed(dropped_for(steps, self.gap))]
        return steps

    @cached_property
    def steps(self) -> list[Step]:
        if self.purpose == GAP:
            return bought_with(self._offered, np.inf if self.amount is None else self.amount)
        if self.amount is None:
            return self._offered
        return (dropped_for if self.purpose == CUT else bought_with)(self._offered, self.amount)

    @property
    def cost(self) -> float:
        return sum(step.cost for step in self.steps)

    def sentence(self) -> str:
        if not self.route:
            return self.origin
        if not self.steps:
            return _("There is nothing to list.")
        if self.purpose == GAP:
            said = _("Funding these changes in {districts} would mean {effect} in {period}, {money}.")
        else:
            said = _("These changes in {districts} would mean {effect} in {period}, {money}.")
        deaths, cases = np.sum([(step.deaths_averted, step.cases_averted) for step in self.steps], axis=0)
        return said.format(
            districts=districts(len({step.district for step in self.steps})),
            effect=deaths_and_cases(deaths, cases),
            period=period_of(self.compared.study.calendar),
            money=for_money(self.cost),
        )

    def remarks(self) -> list[str]:
        if not self.route:
            return []
        said = [self.origin, *self._on_saving(), *self._on_spending(), *self._on_odd_steps()]
        limits = _("The order weighs deaths alone, and costs are net of the treatment that fewer cases save.")
        return said + [limits] * bool(self.steps)

    def _on_saving(self) -> list[str]:
        """A cut may fall short, or go beyond what is needed."""
        if self.purpose == GAP:
            needed, saved = self.gap, sum(step.cost for step in self._offered)
        elif self.purpose == CUT and self.amount is not None:
            needed, saved = self.amount, -self.cost
        else:
            return []
        if saved < (1 - 1e-6) * needed:  # beyond rounding
            short = _("Going all the way saves only {saved} of the {needed} that must be cut.")
            further = [_("The best packages may go further.")] * self.target.isdecimal()
            return [short.format(saved=money(saved), needed=money(needed)), *further]
        over = _("Each change is taken whole, so the cut is {over} more than the {needed} that is needed.")
        is_over = saved > (1 + _WORTH_SAYING) * needed
        return [over.format(over=money(saved - needed), needed=money(needed))] * is_over

    def _on_spending(self) -> list[str]:
        if self.purpose == CUT or self.amount is None or self.cost >= (1 - _WORTH_SAYING) * self.amount:
            return []
        said = [_("That leaves {} unspent.").format(money(self.amount - self.cost))]
        waiting = bought_with(self._offered, np.inf)[len(self.steps) :]
        return said + [_("The next change would cost {}.").format(money(s.cost)) for s in waiting[:1]]

    def _on_odd_steps(self) -> list[str]:
        said = []
        if free := sum(step.is_free for step in self.steps):
            words = plural(
                "In the model, {} change needs no more money and adds no deaths.",
                "In the model, {} changes need no more money and add no deaths.",
                free,
            )
            said.append(words.format(free))
        if self.purpose == CUT:
            return said
        harmful = sum(step.deaths_averted < 0 for step in self._offered)
        if self.purpose == MORE and self.amount is None:
            words = plural(
                "{} change adds deaths, and comes last.", "{} changes add deaths, and come last.", harmful
            )
        else:
            words = plural(
                "{} change would add deaths, and is left out.",
                "{} changes would add deaths, and are left out.",
                harmful,
            )
        return said + [words.format(harmful)] * bool(harmful)

    def places(self, count: int | None = None) -> dict[str, list[str]]:
        """The columns of words, for the first `count` steps, or for all."""
        steps, every = self.steps[:count], self.compared.study.districts
        labels = labels_of(every)
        columns = {_("District"): [labels[step.district] for step in steps]}
        if any(district.region for district in every):
            columns[_("Region")] = [every[step.district].region for step in steps]
        return columns | {_("What changes"): self._changes(steps)}

    def _changes(self, steps: list[Step]) -> list[str]:
        """A schedule holds one plan for a district, so the steps are put in words a turn at a time."""
        said = dict[Step, str]()
        for _turn, some in groupby(sorted(steps, key=lambda step: step.turn), lambda step: step.turn):
            assert self.route
            before, after = self.route.schedules(same_turn := list(some))
            rows = [step.district for step in same_turn]
            said |= zip(
                same_turn, differences(after, before, self.compared.study.calendar, rows), strict=True
            )
        return [said[step] for step in steps]

    def figures(self) -> list[tuple[str, np.ndarray, bool]]:
        """Each column of numbers: its heading, its values, and whether they are in US dollars.

        A cut's are savings and deaths added. A step that goes the other way has no price for a death.
        """
        sign = -1 if self.purpose == CUT else 1
        paid = np.array([sign * step.cost + 0.0 for step in self.steps])
        deaths = np.array([sign * step.deaths_averted + 0.0 for step in self.steps])
        price = np.divide(paid, deaths, out=np.full(len(paid), np.nan), where=(paid > 0) & (deaths > 0))
        if self.purpose == CUT:
            headings = [_("Saving"), _("Deaths added"), _("Saving for each death added")]
            headings += [_("Saving so far"), _("Deaths added so far")]
        else:
            headings = [_("Extra cost"), _("Deaths averted"), _("Extra cost for each death averted")]
            headings += [_("Cost so far"), _("Deaths averted so far")]
        values = paid, deaths, price, paid.cumsum(), deaths.cumsum()
        return list(zip(headings, values, (True, False, True, True, False), strict=True))

    def frame(self) -> pd.DataFrame:
        """Every step, in the reader's currency."""
        numbers = {
            money_heading(heading) if is_money else heading: in_currency(values) if is_money else values
            for heading, values, is_money in self.figures()
        }
        words = self.places() | {_("Before the change"): self._changes([s.undone() for s in self.steps])}
        return pd.DataFrame({_("Rank"): np.arange(len(self.steps)) + 1, **words, **numbers})
