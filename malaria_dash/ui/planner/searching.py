"""What the two searches share: their limits, and how the plan that they find is shown."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.options import Limits, default_ceilings
from malaria_dash.planning.plan import MEASURES, Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import actions, sentences
from malaria_dash.ui.planner.inputs import PERCENTAGE_HINT, Inputs
from malaria_dash.ui.planner.wording import capitalised, dollars, measure_name, years_of


def read_limits(screen: Screen, form: Form, whole: bool) -> Limits:
    typed = {
        measure: form.optional_percent(f"ceiling-{measure}", _(label)) for measure, label in MEASURES.items()
    }
    ceilings = {measure: most for measure, most in typed.items() if most is not None}
    screen.notes |= {f"ceiling-{m}": _(PERCENTAGE_HINT) for m, most in ceilings.items() if 0 < most <= 0.01}
    return Limits(ceilings, not whole or form.switch("keep-treatment", True))


def draw_limits(screen: Screen, form: Form, inputs: Inputs) -> Limits:
    limits = read_limits(screen, form, inputs.profile.model.whole_programme)
    for measure, usual in default_ceilings(inputs.situation).items():
        if measure not in limits.ceilings:
            screen.notes[f"ceiling-{measure}"] = _("{} if left empty").format(percent(usual, 3))
    for measure, (least, _most) in limits.ranges(inputs.situation).items():
        if limits.ceilings.get(measure, 1) < least:
            screen.notes[f"ceiling-{measure}"] = _("the {} in place is kept").format(percent(least, 3))
    if (
        inputs.profile.model.whole_programme
        and not inputs.setting.is_seasonal
        and "chemoprevention" not in limits.ceilings
    ):
        screen.notes["ceiling-chemoprevention"] += _(": it is meant for seasonal places")
    return limits


def limit_fields(form: Form, whole: bool) -> list[Component]:
    ceilings = [widgets.field(form, f"ceiling-{m}", _(label), kind="long") for m, label in MEASURES.items()]
    return [
        html.H3(_("The highest coverage within reach, in %")),
        html.Div(ceilings, className="boxes ceilings"),
        *([widgets.checkbox("keep-treatment", _("Keep treatment at least as it is now"))] if whole else []),
    ]


def adopt_button(plan: Plan, primary: bool = True) -> Component:
    label, kind = (_("Adopt this plan"), "primary") if primary else (_("Adopt"), "quiet")
    return widgets.button(label, "adopt", actions.plan_code(plan), kind)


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
        if self.inputs.profile.model.whole_programme and (rows := self._rows()):
            head = [
                _("Measure"),
                _("Now"),
                _("In this plan"),
                _("Cost of carrying on"),
                _("Cost of this plan"),
            ]
            parts.append(widgets.table(head, rows, _("The plan, measure by measure"), "numeric"))
        if years_of(self.plan, "spraying", self.inputs.years):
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
            kind = f"({measure_name(plan, measure)})" if measure in ("nets", "vaccination") else ""
            return " ".join(
                filter(None, [percent(getattr(plan, measure), 3), years_of(plan, measure, years), kind])
            )

        return [
            [
                capitalised(_(label)),
                coverage(now, measure),
                coverage(self.plan, measure),
                *(dollars(cost) if cost else "–" for cost in self._costs[measure]),
            ]
            for measure, label in MEASURES.items()
            if getattr(now, measure) or getattr(self.plan, measure)
        ]
