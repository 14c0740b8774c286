"""The "What would it take?" view: the cheapest plan that reaches a target."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.adoption import CHEAPEST, NEAREST, Adoption, read_adoption
from malaria_dash.exchange.controls.limits import read_limits
from malaria_dash.exchange.form import Form
from malaria_dash.figures.frontier import frontier_chart
from malaria_dash.figures.lines import Scale
from malaria_dash.language import _
from malaria_dash.numerals import Range, percent, rounded
from malaria_dash.planning.comparison import NEGLIGIBLE, Impact
from malaria_dash.planning.elimination import course_of, in_whole_people, is_far
from malaria_dash.planning.goals import cheapest_for_target
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import (
    IN_LAST_YEAR,
    LAST_LOCAL_CASES,
    LAST_PREVALENCE,
    TRANSMISSION,
    Target,
    Tried,
)
from malaria_dash.planning.setting import OWN_COUNT
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner import searching
from malaria_dash.ui.planner.budget import cost_label, frontier_card, plans_table
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.profiles import Profile
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planner.sentences import fits, names
from malaria_dash.ui.planner.start_words import on_imports_left
from malaria_dash.ui.planning.wording import count, measures_of, share, span_of_years

# The model's cases never reach zero, so for none the target is the end of transmission.
_LOCAL_CASES, _USUAL_LOCAL_CASES = Range(1, OWN_COUNT.high), 10


def _kinds(profile: Profile) -> dict[str, str]:
    falls = {aim.result: _(aim.target) for aim in profile.aims.values() if aim.target}
    if "imported" in profile.model.fields:
        falls[LAST_LOCAL_CASES] = _("Few local cases")
    return falls | {LAST_PREVALENCE: _("A lower prevalence"), TRANSMISSION: _("The end of transmission")}


def draw(screen: Screen, form: Form, report: Report) -> None:
    inputs, profile = report.inputs, report.inputs.profile
    kind = form.choice(f"{profile.prefix}target", _kinds(profile))
    limits = read_limits(form)
    target, value_field = _read_target(form, kind)
    screen.region("view", "target", lambda: _layout(form, inputs))
    searching.draw_limits(screen, form, inputs, limits)
    screen.region(
        "target-value",
        value_field,
        lambda: [widgets.field(form, *value_field, kind="long")] if value_field else [],
    )
    screen.text("verdict", html.H2(html.Strong(_question(target, inputs))))
    settings = inputs.situation, inputs.calendar, limits, target, screen.language, screen.currency
    screen.job = Job("target", settings, partial(_search, inputs, limits, target))


def _read_target(form: Form, kind: str) -> tuple[Target, tuple[str, str] | None]:
    """Also the key and the label of the box that holds its value."""
    if kind == TRANSMISSION:
        return Target(kind), None
    if kind == LAST_LOCAL_CASES:
        key, label = "target-local", _("Local cases in the last year, at most")
        return Target(kind, form.whole(key, label, _USUAL_LOCAL_CASES, _LOCAL_CASES)), (key, label)
    if kind == LAST_PREVALENCE:
        key, label, usual = "target-prevalence", _("Prevalence in under-fives in the last year, in %"), 0.1
    else:
        key, label, usual = "target-fall", _("Fall against carrying on, over the whole period, in %"), 0.5
    return Target(kind, form.percent(key, label, usual)), (key, label)


def _question(target: Target, inputs: Inputs) -> str:
    questions = {
        TRANSMISSION: _("What would it take to end transmission?"),
        LAST_PREVALENCE: _(
            "What would it take to bring prevalence in under-fives to {value} within {years}?"
        ),
        LAST_LOCAL_CASES: _("What would it take to bring local cases to {value} a year within {years}?"),
        "deaths": _("What would it take to cut deaths by {value} over {years}?"),
        "cases": _("What would it take to cut cases by {value} over {years}?"),
        "person_years": _("What would it take to cut infection by {value} over {years}?"),
    }
    value = rounded(target.value, 6) if target.aim == LAST_LOCAL_CASES else percent(target.value, 3)
    return questions[target.aim].format(value=value, years=span_of_years(inputs.years))


def _layout(form: Form, inputs: Inputs) -> list[Component]:
    profile = inputs.profile
    question = [
        widgets.choice(f"{profile.prefix}target", _kinds(profile), _("Target")),
        html.Div(id="target-value"),
    ]
    body = [
        html.Div(question, className="row"),
        *searching.limit_fields(form, inputs),
        widgets.job_bar(_("Find the cheapest plan")),
    ]
    return [html.Section(body, className="card text settings"), html.Div(id="job-result")]


def _search(inputs: Inputs, limits: Limits, target: Target, job: Job.Context) -> Component:
    tried, row = cheapest_for_target(inputs.situation, target, limits, job.progress)
    reached = bool(target.reached_by(tried)[row])
    plan = tried.plans[row].with_({"name": CHEAPEST if reached else NEAREST})
    found = searching.Found(inputs, Adoption(plan, target))
    finding = (
        _("The cheapest plan that does it: {}.")
        if reached
        else _("No plan within these ceilings does it. The nearest is: {}.")
    )
    measures = inputs.with_stops(measures_of(found.plan, inputs.calendar), found.plan)
    how_near = _how_near(inputs, found.impact, target, reached)
    cards = [found.card(finding.format(measures), how_near, by_chance=_has_a_chance(inputs, found.plan))]
    if target.aim != TRANSMISSION:
        _draw_chart(
            job.screen, tried, row, inputs, target, _("The cheapest") if reached else _("The nearest")
        )
        cards.append(frontier_card(tried))
    return html.Div(cards, className="cards")


def _has_a_chance(inputs: Inputs, plan: Plan) -> bool:
    """Whether the Elimination view would run it."""
    try:
        return inputs.profile.has_chance and not is_far([course_of(in_whole_people(inputs.situation), plan)])
    except InputError:  # the model cannot start from the setting's own cases
        return False


def on_adopted(form: Form, report: Report) -> str:
    """For the brief: each target that a plan was adopted for, and how that plan does now."""
    inputs, said = report.inputs, []
    for row, impact in enumerate(report.impacts[1:]):
        adoption = read_adoption(form, row)
        if not (adoption and (target := adoption.target) and target.aim in _kinds(inputs.profile)):
            continue
        reached = _is_reached(impact, target)
        said += [
            _question(target, inputs),
            _("{}: {}").format(names([impact]), inputs.profile.effect(impact, inputs.years)),
            _how_near(inputs, impact, target, reached),
        ]
        if not reached:
            said.append(_("It does not reach the target."))
        if not fits(impact, inputs.budget):
            said.append(_("It is over the budget of {}.").format(money(inputs.budget or 0)))
    return " ".join(said)


def _is_reached(impact: Impact, target: Target) -> bool:
    if target.aim == TRANSMISSION:
        return impact.ends_if_kept_up
    if target.aim in IN_LAST_YEAR:
        return impact.last_year[IN_LAST_YEAR[target.aim]] <= target.value + NEGLIGIBLE
    return impact.fall(target.aim) >= target.value - NEGLIGIBLE


def _how_near(inputs: Inputs, impact: Impact, target: Target, reached: bool) -> str:
    prevalence = _("Prevalence in under-fives is {} in the last year.").format(
        percent(impact.last_year["child_prevalence"], 3)
    )
    if target.aim == TRANSMISSION:
        caveat = _("It must be kept up, perhaps for decades, with no infection imported.")
        if not reached:
            return " ".join([prevalence, _("Malaria persists even if it is kept up.")])
        left = on_imports_left(inputs, [impact.plan.within(inputs.years).kept_up()])
        return " ".join([prevalence, caveat, left]).strip()
    if target.aim == LAST_LOCAL_CASES:
        said = _("In the last year, local cases are {} and imported cases {}.")
        return said.format(count(impact.last_year["local_cases"]), count(impact.last_year["imported_cases"]))
    if target.aim == LAST_PREVALENCE:
        return prevalence
    fall = impact.fall(target.aim)
    return (_("That is a fall of {}.") if fall >= 0 else _("That is a rise of {}.")).format(
        percent(abs(fall), 3)
    )


def _draw_chart(screen: Screen, tried: Tried, row: int, inputs: Inputs, target: Target, name: str) -> None:
    are_cases = target.aim == LAST_LOCAL_CASES
    write = count if are_cases else share
    if target.aim == LAST_PREVALENCE:
        values, title = tried.burden, _("Under-fives: prevalence in the last year")
    elif are_cases:
        values, title = tried.burden, _("Local cases in the last year")
    else:
        values, title = tried.averted / tried.carrying_on[1], _("Fall against carrying on")
    hover = [
        inputs.measures_of(tried.plans[step]).replace(", ", "<br>") + f"<br>{write(values[step])}"
        for step in tried.frontier()
    ]
    scale = Scale(title, share=not are_cases, level=target.value)
    figure = frontier_chart(tried, values, scale, row, name, hover, cost_label(inputs))
    heading = title if are_cases else f"{title} ({_('share')})"
    screen.chart("frontier", figure, partial(plans_table, tried, inputs, {heading: values}))
