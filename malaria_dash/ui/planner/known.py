"""“What do you know?”: a prevalence with its ages, or the year's cases with each step of their adjustment."""

from contextlib import suppress

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.known import AGES, COUNTS, KINDS, KNOWN, RATES, ages_text
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.adjusted_cases import RoutineCounts
from malaria_dash.planning.setting import AGE, QUANTITIES, UNDER_FIVE, Setting
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import monthly_file
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planning.fields import PERCENTAGE_HINT, note_tiny_shares
from malaria_dash.ui.planning.wording import count, uncapitalised

_USUAL_AGES = (UNDER_FIVE, (2.0, 10.0), (5.0, 15.0), (AGE.low, AGE.high))  # surveys, maps, schools, everyone


def fields(form: Form, inputs: Inputs) -> list[Component]:
    level = html.Div(id="level")
    if not inputs.honours("cases"):
        return [level]
    question = _("What do you know?")
    asked = html.Div(
        [html.Span(question), widgets.toggle(KNOWN, translated(KINDS), question)], className="known"
    )
    meaning = _("The share of last year's cases that were caught elsewhere.")
    return [
        asked,
        level,
        widgets.field(form, "imported", _(QUANTITIES["imported"].label), "%", None, meaning),
    ]


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    setting = inputs.setting
    note_tiny_shares(screen, {"imported": setting.imported})
    if inputs.routine:
        screen.region("level", "cases", lambda: _case_fields(form))
        screen.text("adjustment", _adjustment(inputs.routine, setting))
        note_tiny_shares(screen, {key: getattr(inputs.routine, key) or 0 for key in RATES})
        return
    ages = setting.prevalence_ages if inputs.honours("prevalence_ages") else None
    screen.region("level", ages, lambda: _prevalence_fields(form, ages))
    screen.notes["prevalence"] = _("WHO band: {}").format(_(setting.who_band))
    if (setting.prevalence or 0) < 0.01:
        screen.notes["prevalence"] += "; " + _(PERCENTAGE_HINT)


def _ages(ages: tuple[float, float]) -> str:
    named = {UNDER_FIVE: _("Under-fives"), (AGE.low, AGE.high): _("All ages")}
    return named.get(ages) or _("Ages {} to {}").format(*map(rounded, ages))


def _prevalence_label(ages: tuple[float, float]) -> str:
    if ages == UNDER_FIVE:
        return _("Prevalence in under-fives")
    return f"{_('Prevalence')} ({uncapitalised(_ages(ages))})"


def _prevalence_fields(form: Form, ages: tuple[float, float] | None) -> list[Component]:
    meaning = _("The share who test positive, as a mean over the year, with the measures in place.")
    box = widgets.field(form, "prevalence", _prevalence_label(ages or UNDER_FIVE), "%", (1, 70), meaning)
    if not ages:
        return [box]
    options = {
        form.good[AGES] if each == ages else ages_text(each): _ages(each) for each in (*_USUAL_AGES, ages)
    }
    return [box, widgets.choice(AGES, options, _("Measured in"))]


def _case_fields(form: Form) -> list[Component]:
    meanings = {
        "confirmed": _("Those with a positive test, in all ages, over a year."),
        "tested": _("By rapid test or microscopy, whatever the result."),
        "presumed": _("Those taken for malaria with no test: the suspected, less the tested."),
        "reporting": _("The share of the facilities' reports that came in."),
        "care_seeking": _("The share of fevers that are seen in the public sector."),
    }
    boxes = {
        key: widgets.field(form, key, _(label), "%" * (key in RATES), None, meanings[key])
        for key, label in (COUNTS | RATES).items()
    }
    confirmed = boxes.pop("confirmed")
    adjusting = [widgets.remark(_("Fill in those that you know.")), *boxes.values()]
    return [
        confirmed,
        widgets.group(_("Adjust for missed cases"), adjusting, kind="minor"),
        monthly_file.fields(),
        html.Div(id="adjustment"),
    ]


def _adjustment(routine: RoutineCounts, setting: Setting) -> list[Component]:
    with suppress(InputError):  # its box says why
        rows = [
            [
                step.label,
                rounded(round(step.cases) or step.cases, 6),
                rounded(1000 * step.cases / setting.population),
            ]
            for step in routine.steps()
        ]
        return [
            widgets.table([_("Step"), _("Cases"), _("Per 1,000")], rows, _("The year's cases"), "numeric"),
            widgets.remark(_("WHO band: {}").format(_(setting.who_band))),
        ]
    return []


def facts(inputs: Inputs) -> dict[str, str]:
    """For the brief."""
    setting, band = inputs.setting, _(inputs.setting.who_band)
    if inputs.routine:
        steps = "; ".join(
            _("{}: {}").format(step.label, count(step.cases)) for step in inputs.routine.steps()
        )
        said = {
            _("Cases a year"): steps,
            _("Cases per 1,000 people a year"): f"{rounded(setting.incidence)}, {band}",
        }
    else:
        said = {_prevalence_label(setting.prevalence_ages): f"{percent(setting.prevalence or 0, 3)}, {band}"}
    return said | (
        {_(QUANTITIES["imported"].label): percent(setting.imported, 3)} if setting.imported else {}
    )
