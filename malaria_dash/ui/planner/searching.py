"""What the two searches share: their limits, and how the plan that they find is shown."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import short_money
from malaria_dash.exchange.controls.adoption import Adoption
from malaria_dash.exchange.controls.limits import ceiling_key
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Offered
from malaria_dash.numerals import percent
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import cautions
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planning.burden_words import AS_NOW_IF_EMPTY
from malaria_dash.ui.planning.fields import (
    ceiling_fields,
    keeping_fields,
    note_tiny_ceilings,
    treatment_choice,
)

_WHY_NOT = {
    Offered.IN_A_SHORT_SEASON: N_("not offered if left empty: cases are spread over the year"),
    Offered.IN_A_LONG_SEASON: N_("not offered if left empty: it needs a long season and 10% prevalence"),
}


def draw_limits(screen: Screen, form: Form, inputs: Inputs, limits: Limits) -> None:
    situation = inputs.situation
    note_tiny_ceilings(screen, limits)
    for name, (least, most) in limits.ranges(situation).items():
        key = ceiling_key(name)
        if not limits.offers(MEASURES[name], situation):
            screen.notes[key] = _(_WHY_NOT.get(MEASURES[name].search.offered, AS_NOW_IF_EMPTY))
        elif name not in limits.ceilings:
            screen.notes[key] = _("{} if left empty").format(percent(most, 3))
        elif limits.ceilings[name] < least:
            screen.notes[key] = _("the {} in place is kept").format(percent(least, 3))
    if inputs.honours("replaces"):
        counted = situation.count_treatment
        screen.region("keeping", counted, lambda: [treatment_choice(), *keeping_fields(counted)])


def limit_fields(form: Form, inputs: Inputs) -> list[Component]:
    """`draw_limits` fills in the rest, so call it after these are laid out."""
    return [*ceiling_fields(form, inputs.profile.model), html.Div(id="keeping", className="keeping")]


def adopt_button(adoption: Adoption, primary: bool = True) -> Component:
    label, kind = (_("Adopt this plan"), "primary") if primary else (_("Adopt"), "quiet")
    return widgets.button(label, "adopt", adoption.code, kind)


class Found:
    """A search's plan, beside carrying on."""

    def __init__(self, inputs: Inputs, adoption: Adoption) -> None:
        self.inputs, self.plan, self._adoption = inputs, adoption.plan, adoption
        impacts, outcomes = compare(inputs.situation, [Plan(), self.plan])
        self.impact: Impact = impacts[1]
        self._costs = {measure: costs.sum(axis=1) for measure, costs in outcomes.costs.items()}

    def card(
        self, finding: str, *notes: str, beside: Sequence[str] = (), by_chance: bool = False
    ) -> Component:
        said = " ".join([self.inputs.profile.effect(self.impact, self.inputs.years), *notes])
        parts: list[Any] = [html.P([html.Strong(finding), " ", said]), adopt_button(self._adoption)]
        if by_chance:
            parts.append(
                widgets.button(_("Adopt, and check by chance"), "check-by-chance", self._adoption.code)
            )
        if beside:
            parts.append(widgets.bullets(beside))
        if self.plan.replaces and (rows := self._rows()):
            head = [
                _("Measure"),
                _("Now"),
                _("In this plan"),
                _("Cost of carrying on"),
                _("Cost of this plan"),
            ]
            parts.append(widgets.table(head, rows, _("The plan, measure by measure"), "numeric"))
        if warnings := cautions.on_plans(self.inputs, [self.plan], _("This plan")):
            parts.append(widgets.remark(" ".join(warnings), "warning"))
        return html.Section(parts, className="card wide text result finding")

    def _rows(self) -> list[list[str]]:
        now = self.inputs.setting.in_place

        def coverage(plan: Plan, measure: str) -> str:
            if not getattr(plan, measure):
                return _("stops") if getattr(now, measure) else "–"
            declared = MEASURES[measure]
            product = declared.product_for(plan.options_over(now))
            kind = f" ({_(product.phrase or product.label)})" if declared.product_choice else ""
            return percent(getattr(plan, measure), 3) + kind

        return [
            [
                _(declared.label),
                coverage(now, measure),
                coverage(self.plan, measure),
                *(short_money(cost) if cost else "–" for cost in self._costs[measure]),
            ]
            for measure, declared in MEASURES.items()
            if getattr(now, measure) or getattr(self.plan, measure)
        ]
