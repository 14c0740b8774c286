"""Budgets, and the refusal of one that is too small."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from malaria_dash.currency import in_currency, money_in_full
from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.numerals import Range

BUDGET = Range(0, 1e13)  # in US dollars


class BudgetChange(NamedTuple):
    """A budget that is given against what carrying on costs: -0.3 is a cut of 30%."""

    share: float

    def applied_to(self, today: float) -> int:
        return math.ceil(today * (1 + self.share))


class TooLittleError(InputError):
    """The budget cannot pay for what must be kept. `least` is a budget that can.

    `costs` has the least that each district needs, and `kept` says what must be kept.
    """

    def __init__(self, budget: float, costs: Sequence[float], kept: Sequence[str]) -> None:
        self.least = _rounded_up(in_currency(float(np.sum(costs)))) / in_currency(1)
        for_one = _(
            "A budget of {budget} cannot pay for {kept}. The cheapest programme that keeps it costs {least}."
        )
        for_many = _(
            "A budget of {budget} cannot pay for what must be kept: {kept}. That takes at least {least}."
            " This budget could pay for it in {some} of the {all} districts."
        )
        message = (for_one if len(costs) == 1 else for_many).format(
            budget=money_in_full(budget),
            least=money_in_full(self.least),
            kept=", ".join(kept),
            some=int((np.cumsum(np.sort(costs)) <= budget).sum()),
            all=len(costs),
        )
        super().__init__(message, "budget")


def _rounded_up(amount: float) -> float:
    """To three digits, so that the amount that is named is enough."""
    unit = 10 ** max(math.floor(math.log10(amount)) - 2, 0)
    return unit * math.ceil(amount / unit)
