"""The controls that bound a search: its budget, its ceilings, and what it must keep."""

from malaria_dash.exchange.controls.plans import key_of
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import parse_dollars
from malaria_dash.planning.budget import BUDGET
from malaria_dash.planning.limits import Limits

COUNT_TREATMENT, KEEP_TREATMENT, KEEP_NETS = "count-treatment", "keep-treatment", "keep-nets"


def ceiling_key(measure: str) -> str:
    return key_of("ceiling", measure)


def read_limits(form: Form) -> Limits:
    typed = {name: form.optional_percent(ceiling_key(name), _(m.label)) for name, m in MEASURES.items()}
    ceilings = {name: most for name, most in typed.items() if most is not None}
    return Limits(ceilings, form.switch(KEEP_TREATMENT, True), form.switch(KEEP_NETS, True))


def read_count_treatment(form: Form) -> bool:
    """A programme's budget seldom pays for all treatment, so a new visitor's does not."""
    return form.switch(COUNT_TREATMENT)


def read_budget(form: Form) -> float | None:
    def amount(text: str) -> float | None:
        return BUDGET.check(parse_dollars(text, _("Budget")), _("Budget")) if text.strip() else None

    return form.read("budget", "", amount)
