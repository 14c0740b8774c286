"""A made-up district near elimination, for a visitor whose own is far from it."""

from malaria_dash.exchange.controls.currency import CURRENCY, RATE
from malaria_dash.exchange.controls.plans import plan_texts
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.planning.plan import Plan

ACTION = "near-elimination"
EXAMPLE_PLANS = (
    Plan(treatment=0.85, name=N_("Treat more cases")),
    Plan(treatment=0.85, nets=0.8, net_type="pyrrole", name=N_("Treat more, with new nets")),
)
_EXAMPLE_SETTING = {
    "population": "50000",
    "known": "cases",
    "confirmed": "60",
    "care_seeking": "100",
    "imported": "3",
    "years": "8",
    "growth": "0",
    "insecticide_resistance": "30",
    "now-nets": "50",
    "now-routine-nets": "0",
    "now-treatment": "60",
}
_READERS_OWN = ("language", "view", CURRENCY, RATE)


def load(form: Form) -> None:
    kept = {key: form.good[key] for key in _READERS_OWN if key in form.good}
    form.forget("")
    form.earlier.clear()  # so that no control follows a change in another
    form.put(kept | _EXAMPLE_SETTING | {"plans": str(len(EXAMPLE_PLANS))})
    for row, plan in enumerate(EXAMPLE_PLANS):
        form.put(plan_texts(plan.with_({"name": _(plan.name)}), row))
    form.replaced.append(_("A made-up district near elimination replaced your setting and plans."))
