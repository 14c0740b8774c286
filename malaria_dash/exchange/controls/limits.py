"""The controls that bound a search: its budget, its ceilings, and what it must keep."""

from malaria_dash.exchange.controls.plans import key_of
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import parse_dollars
from malaria_dash.planning.budget import BUDGET
from malaria_dash.planning.limits import Limits


def ceiling_key(measure: str) -> str:
    return key_of("ceiling", measure)


def read_limits(form: Form) -> Limits:
    typed = {name: form.optional_percent(ceiling_key(name), _(m.label)) for name, m in MEASURES.items()}
    ceilings = {name: most for name, most in typed.items() if most is not None}
    return Limits(ceilings, form.switch("keep-treatment", True))


def read_budget(form: Form) -> float | None:
    def amount(text: str) -> float | None:
        return BUDGET.check(parse_dollars(text, _("Budget")), _("Budget")) if text.strip() else None

    return form.read("budget", "", amount)
