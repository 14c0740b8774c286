"""The controls that bound a search: its budget, its ceilings, and what it must keep."""

from malaria_dash.currency import parse_money, paying_in
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.currency import read_currency
from malaria_dash.exchange.controls.plans import key_of
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import Range, parse_number
from malaria_dash.planning.budget import BUDGET, BudgetChange
from malaria_dash.planning.limits import Limits

COUNT_TREATMENT, KEEP_TREATMENT, KEEP_NETS = "count-treatment", "keep-treatment", "keep-nets"
_CHANGE = Range(-100, 10_000)  # of a budget, in %


def ceiling_key(measure: str) -> str:
    return key_of("ceiling", measure)


def read_limits(form: Form) -> Limits:
    typed = {name: form.optional_percent(ceiling_key(name), _(m.label)) for name, m in MEASURES.items()}
    ceilings = {name: most for name, most in typed.items() if most is not None}
    return Limits(ceilings, form.switch(KEEP_TREATMENT, True), form.switch(KEEP_NETS, True))


def read_count_treatment(form: Form) -> bool:
    """A programme's budget seldom pays for all treatment, so a new visitor's does not."""
    return form.switch(COUNT_TREATMENT)


def read_budget(form: Form) -> float | BudgetChange | None:
    """An amount is in US dollars, whatever it was typed in."""
    with paying_in(read_currency(form)):
        return form.read("budget", "", _parse_budget)


def _parse_budget(text: str) -> float | BudgetChange | None:
    label, entry = _("Budget"), text.strip().replace("−", "-").replace("–", "-")
    if not entry.endswith("%"):
        return parse_money(text, label, BUDGET.high) if entry else None
    if not entry.startswith(("-", "+")):
        raise InputError(_("Write a change from today's budget with its sign, such as -30% or +50%."))
    label = _("The change in the budget, in %,")
    return BudgetChange(_CHANGE.check(parse_number(entry[0] + entry[1:-1].strip(), label), label) / 100)
