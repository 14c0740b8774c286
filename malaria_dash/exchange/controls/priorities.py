"""The controls of the Budget view: whose budget it is, and what the list of priorities is asked for."""

from typing import NamedTuple

from malaria_dash.currency import parse_money, paying_in
from malaria_dash.exchange.controls.currency import read_currency
from malaria_dash.exchange.controls.scenarios import SCENARIO
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import Range, parse_number
from malaria_dash.planning.budget import BUDGET

BUDGETED, CARRYING_ON = f"{SCENARIO}-budgeted", "now"
PURPOSE, TARGET, AMOUNT = (f"{SCENARIO}-next-{name}" for name in ("purpose", "target", "amount"))
GAP, MORE, CUT = PURPOSES = ("gap", "more", "cut")
BEST, ALLOCATION = "best", "allocation"  # the best packages: from the scenario, or from the allocation
_SIGNS = {"+": MORE, "-": CUT, "−": CUT}
_PERCENTAGES = Range(0, 1000)  # ten times the cost buys every package that a search tries


class Asked(NamedTuple):
    """Whatever is left empty is chosen to suit the scenario and its gap."""

    purpose: str = ""
    target: str = ""  # BEST, ALLOCATION, or a scenario's number in the comparison
    money: float | None = None  # in US dollars
    share: float | None = None  # of the cost, in place of `money`

    def amount(self, cost: float) -> float | None:
        return self.money if self.share is None else self.share * cost


def follow_open_scenario(form: Form) -> None:
    """The budget is that of the scenario that is open in every view, unless it is carrying on's."""
    chosen, opened = form.texts.get(BUDGETED), form.texts.get(SCENARIO, "0")
    is_new = chosen != form.earlier.get(BUDGETED)
    if chosen and chosen != CARRYING_ON:
        form.put({SCENARIO: chosen} if is_new else {BUDGETED: opened})
    elif chosen == CARRYING_ON and not is_new and opened != form.earlier.get(SCENARIO, opened):
        form.forget(BUDGETED)


def read_budgeted(form: Form, opened: int) -> int:
    """Both scenarios are numbered as a comparison has them, where carrying on is 0."""
    is_carrying_on = form.texts.get(BUDGETED) == CARRYING_ON
    form.put({BUDGETED: CARRYING_ON if is_carrying_on else str(opened - 1)})
    return 0 if is_carrying_on else opened


def read_asked(form: Form) -> Asked:
    """A sign before the amount chooses between more money and a cut, and is then taken out of the box."""
    text = form.texts.get(AMOUNT, "").strip()
    if text[:1] in _SIGNS:
        form.put({PURPOSE: _SIGNS[text[0]]})
        form.texts[AMOUNT] = text.lstrip("".join(_SIGNS) + " ")
    with paying_in(read_currency(form)):
        money, share = form.read(AMOUNT, "", _parse_amount)
    return Asked(form.choice(PURPOSE, ("", *PURPOSES)), form.read(TARGET, "", str), money, share)


def _parse_amount(text: str) -> tuple[float | None, float | None]:
    entry, label = text.strip(), _("Amount")
    if entry.endswith("%"):
        return None, _PERCENTAGES.check(parse_number(entry.removesuffix("%"), label), label) / 100
    return parse_money(text, label, BUDGET.high) if entry else None, None
