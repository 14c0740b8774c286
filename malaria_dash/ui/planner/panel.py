"""The Planner's side panel."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.language import LANGUAGES, _, current
from malaria_dash.numerals import exact, percent, rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS, COSTS, EFFECTS, Assumption
from malaria_dash.planning.plan import MEASURES, MOST_YEARS, who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import SEASONS
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.inputs import MONTHS, MOST_PLANS, PERCENTAGE_HINT, YEAR_NUMBERS, Inputs
from malaria_dash.ui.planner.report import month_of


def frame(form: Form) -> list[Any]:
    setting = [
        widgets.field(form, "population", _("Population")),
        widgets.field(
            form,
            "prevalence",
            _("Prevalence in under-fives"),
            "%",
            (1, 70),
            _("The share who test positive, as a mean over the year."),
        ),
        widgets.field(form, "years", _("Years to plan for")),
        widgets.choice("season", {name: _(label) for name, label in SEASONS.items()}, _("Transmission")),
        html.Div(id="season"),
    ]
    in_place = [
        widgets.remark(
            _("The prevalence above is with these in place. They go on in every plan, and are not costed.")
        ),
        *(
            widgets.field(form, f"now-{measure}", _(label), _("% coverage"), (0, 100))
            for measure, label in MEASURES.items()
        ),
        widgets.field(form, "resistant", _("Drug-resistant infections"), "%", (0, 100)),
    ]
    return [
        html.Div(widgets.toggle("language", LANGUAGES, "Language / Langue"), className="languages"),
        widgets.group(_("Your setting"), setting, True),
        widgets.group(_("Measures in place, and resistance"), in_place),
        widgets.group(_("Plans"), [html.Div(id="plan-list"), html.Div(id="plan")], True),
        widgets.group(_("Effects of the measures"), _assumptions(form, EFFECTS)),
        widgets.group(_("Unit costs, in US dollars"), _assumptions(form, COSTS)),
        *([widgets.remark(_("This translation was made by a language model."))] if current() != "en" else []),
    ]


def _assumptions(form: Form, listed: dict[str, Assumption]) -> list[Component]:
    return [
        widgets.field(form, name, _(assumed.label) + (" (%)" if assumed.is_share else ""), _(assumed.source))
        for name, assumed in listed.items()
    ]


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    setting, plans = inputs.setting, inputs.plans
    peaks = setting.season.peaks if setting.season else ()
    screen.notes["population"] = rounded(setting.population, 6) if setting.population >= 1e6 else ""
    screen.notes["prevalence"] = _("WHO band: {}").format(_(who_band(setting.prevalence)))
    for name, assumed in ASSUMPTIONS.items():
        if not math.isclose(inputs.assumptions[name], assumed.value):
            usual = rounded(assumed.value * (100 if assumed.is_share else 1))
            screen.notes[name] = _("That is for {}; this value is yours.").format(usual)
    screen.region("season", (len(peaks), [peak for peak in peaks if peak % 1]), lambda: _season(form, peaks))
    row = min(int(form.choice("editing", [str(row) for row in range(MOST_PLANS)])), len(plans) - 1)
    names = {
        str(row): plan.name + " ⚠" * any(key.startswith(f"plan-{row}-") for key in form.errors)
        for row, plan in enumerate(plans)
    }
    screen.region("plan-list", names, lambda: _plan_list(names))
    screen.region("plan", row, lambda: _plan(form, row) if plans else [])
    for measure, now in zip(MEASURES, setting.in_place.coverages, strict=True) if plans else ():
        coverage, key = getattr(plans[row], measure), f"plan-{row}-{measure}"
        if coverage and plans[row].period(measure)[0] > inputs.years:
            screen.notes[key] = _("starts after the last year")
        elif now:
            screen.notes[key] = _("{} is already in place").format(percent(now, 3))
        elif 0 < coverage <= 0.01:
            screen.notes[key] = _(PERCENTAGE_HINT)


def _season(form: Form, peaks: tuple[float, ...]) -> list[Component]:
    if not peaks:
        return []
    months = {str(number): _(name) for number, name in enumerate(MONTHS, 1)}
    labels = [_("Peak month")] if len(peaks) == 1 else [_("First peak"), _("Second peak")]
    choices = [
        # A fit may bring a peak that lies between months.
        widgets.choice(
            f"season-peak{n}", months | ({exact(peak): f"≈ {month_of(peak)}"} if peak % 1 else {}), label
        )
        for n, (peak, label) in enumerate(zip(peaks, labels, strict=True), 1)
    ]
    strength = widgets.field(
        form, "season-strength", _("Strength of the season"), _("1 is mild, 3 is very strong"), (0, 5)
    )
    balance = (
        [widgets.field(form, "season-balance", _("Mosquitoes in the first season"), "%", (0, 100))]
        if len(peaks) == 2
        else []
    )
    return [html.Div(choices, className="pair"), strength, *balance]


def _plan_list(names: dict[str, str]) -> list[Component]:
    add = [widgets.button(_("Add a plan"), "add-plan", kind="quiet")] if len(names) < MOST_PLANS else []
    return [widgets.toggle("editing", names, _("The plan to edit"), "plans"), *add]


def _plan(form: Form, row: int) -> list[Component]:
    parts = [widgets.field(form, f"plan-{row}-name", _("Name"), kind="long")]
    years = dict(zip(YEAR_NUMBERS, YEAR_NUMBERS, strict=True))
    meanings = {
        "nets": _(
            "People using a net just after a campaign. There is one every three years, and nets wear out."
        ),
        "spraying": _("People whose home is sprayed, each year."),
        "larval": _("The cut in mosquito numbers."),
        "treatment": _("Infections with symptoms that are treated."),
        "chemoprevention": _("Under-fives on preventive drugs, for four months round the first peak."),
        "vaccination": _("Infants vaccinated. Cover of under-fives builds up over five years."),
    }
    for measure, label in MEASURES.items():
        key = f"plan-{row}-{measure}"
        period: list[Any] = [
            _("from year"),
            widgets.select(f"{key}-from", years, _("{}: first year").format(_(label))),
            _("to"),
            widgets.select(
                f"{key}-to", years | {str(MOST_YEARS): _("the end")}, _("{}: last year").format(_(label))
            ),
        ]
        parts += [
            widgets.field(form, key, _(label), _("% coverage"), (0, 100), meanings[measure]),
            html.Div(period, className="period"),
        ]
    return [*parts, widgets.button(_("Remove this plan"), "remove-plan", row, "quiet")]
