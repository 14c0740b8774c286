"""The boxes in which a user of “How sure?” says how far each unknown may be out."""

from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import percent
from malaria_dash.planning.model import PlanningModel
from malaria_dash.ui.page import widgets
from malaria_dash.ui.planning.wording import uncapitalised

# Each has a label and a default. The defaults are ours, and only somewhere to start.
FIELDS = {
    "prevalence": (N_("Prevalence, give or take this % of it"), 0.2),
    "cases": (N_("Cases, give or take this % of them"), 0.3),
    "insecticide_resistance": (N_("Insecticide resistance, give or take points"), 0.15),
    "bites_in_bed": (N_("Bites in bed, give or take points"), 0.1),
    "reached": (N_("Of each planned rise in coverage, at least this % is reached"), 0.7),
    "prices": (N_("Each unit cost, give or take this %"), 0.25),
}


def key(name: str) -> str:
    return f"unsure-{name}"


def read(form: Form, name: str) -> float:
    label, usual = FIELDS[name]
    return form.percent(key(name), _(label), usual)


def box(form: Form, name: str) -> Component:
    return widgets.field(form, key(name), _(FIELDS[name][0]), kind="long")


def also_varied(model: PlanningModel) -> list[str]:
    """A sentence for each unknown that has no box."""
    return [
        _("Also varied, from {low} to {high}: {what}.").format(
            low=percent(each.uncertain[0]), high=percent(each.uncertain[1]), what=uncapitalised(_(each.label))
        )
        for each in model.assumptions.values()
        if each.uncertain
    ]
