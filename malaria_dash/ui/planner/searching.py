"""What the two searches share: their limits, and how the plan that they find is shown."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.limits import ceiling_key, read_limits
from malaria_dash.exchange.controls.plans import plan_code
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.limits import Limits, default_ceiling, is_offered
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planning.fields import note_tiny_ceilings
from malaria_dash.ui.planning.wording import dollars, measure_name, years_of


def draw_limits(screen: Screen, form: Form, inputs: Inputs) -> Limits:
    limits, situation = read_limits(form), inputs.situation
    note_tiny_ceilings(screen, limits)
    for name, (least, _most) in limits.ranges(situation).items():
        key, measure = ceiling_key(name), MEASURES[name]
        if name not in limits.ceilings:
            screen.notes[key] = _("{} if left empty").format(percent(default_ceiling(measure, situation), 3))
            screen.notes[key] += (
                "" if is_offered(measure, situation) else _(": it is meant for seasonal places")
            )
        elif limits.ceilings[name] < least:
            screen.notes[key] = _("the {} in place is kept").format(percent(least, 3))
    return limits


def adopt_button(plan: Plan, primary: bool = True) -> Component:
    label, kind = (_("Adopt this plan"), "primary") if primary else (_("Adopt"), "quiet")
    return widgets.button(label, "adopt", plan_code(plan), kind)


class Found:
    """A search's plan, beside carrying on."""

    def __init__(self, inputs: Inputs, plan: Plan) -> None:
        impacts, outcomes = compare(inputs.situation, [Plan(), plan])
        self.inputs, self.plan = inputs, plan
        self.impact: Impact = impacts[1]
        self._costs = {measure: costs.sum(axis=1) for measure, costs in outcomes.costs.items()}

    def card(self, finding: str, *notes: str, beside: Sequence[str] = ()) -> Component:
        said = " ".join([self.inputs.profile.effect(self.impact, self.inputs.years), *notes])
        parts: list[Any] = [html.P([html.Strong(finding), " ", said]), adopt_button(self.plan)]
        if beside:
            parts.append(widgets.bullets(beside))
        if self.inputs.honours("replaces") and (rows := self._rows()):
            head = [
                _("Measure"),
                _("Now"),
                _("In this plan"),
                _("Cost of carrying on"),
                _("Cost of this plan"),
            ]
            parts.append(widgets.table(head, rows, _("The plan, measure by measure"), "numeric"))
        if self.plan.periods:
            caution = _("Malaria rebounds once spraying stops, and only the years planned for are counted.")
            parts.append(widgets.remark(caution))
        if caution := sentences.on_treatment([self.impact], self.inputs.setting.in_place, _("This plan")):
            parts.append(widgets.remark(caution, "warning"))
        return html.Section(parts, className="card wide text result finding")

    def _rows(self) -> list[list[str]]:
        now, years = self.inputs.setting.in_place, self.inputs.years

        def coverage(plan: Plan, measure: str) -> str:
            if not getattr(plan, measure):
                return _("stops") if getattr(now, measure) else "–"
            kind = f"({measure_name(plan, measure)})" if MEASURES[measure].product_choice else ""
            return " ".join(
                filter(None, [percent(getattr(plan, measure), 3), years_of(plan, measure, years), kind])
            )

        return [
            [
                _(declared.label),
                coverage(now, measure),
                coverage(self.plan, measure),
                *(dollars(cost) if cost else "–" for cost in self._costs[measure]),
            ]
            for measure, declared in MEASURES.items()
            if getattr(now, measure) or getattr(self.plan, measure)
        ]
