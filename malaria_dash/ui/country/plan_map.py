"""The map of what a scenario gives each district: its whole package, or one measure."""

from dataclasses import replace

import numpy as np

from malaria_dash.errors import quoted
from malaria_dash.figures import choropleth
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.country import maps
from malaria_dash.ui.country.map_card import MapCard
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.wording import capitalised, coverage_of, listed, measure_name, period_of

KEY, PACKAGE = "gets", "package"


def draw(screen: Screen, work: Work, plans: list[Plan], opens: str, hint: str) -> None:
    """`plans` are the open scenario's, for every district. The last two are as in `MapCard`."""
    form, inputs, schedule = work.form, work.inputs, work.scenarios.study.schedules[work.chosen]
    options = {PACKAGE: _("Package")} | {
        name: _(measure.label) for name, measure in MEASURES.items() if schedule.coverage(name).any()
    }
    if form.texts.get(KEY) not in options:
        form.put({KEY: PACKAGE})
    shown = maps.by_prevalence(inputs)
    if (measure := form.choice(KEY, options)) == PACKAGE:
        shown = maps.by_package(inputs, shown, plans)
    else:
        shown = _by_measure(shown, schedule, plans, measure, inputs.calendar)
    about = f"{quoted(work.scenarios.study.names[work.chosen])}, {period_of(inputs.calendar)}"
    MapCard(_("Who gets what:"), KEY, options, opens, hint).draw(screen, form, inputs, shown, about)


def _by_measure(
    ranked: maps.Colouring, schedule: Schedule, plans: list[Plan], measure: str, calendar: Calendar
) -> maps.Colouring:
    coverage, none = schedule.coverage(measure), _("None")
    texts = [
        capitalised(f"{measure_name(plan, measure)} {coverage_of(plan, measure, calendar)}")
        if row.any()
        else none
        for plan, row in zip(plans, coverage, strict=True)
    ]
    kinds = [
        _kind(plan, measure, row, calendar) for plan, row in zip(plans, coverage, strict=True) if row.any()
    ]
    highest = coverage.max(axis=1)
    given = highest[highest > 0]
    # Where every district that gets it has one product in the same years, the coverage is what differs.
    if len(set(kinds)) == 1 and len(set(given)) > 1:
        classes, note = choropleth.graded(given, percent), _("Its highest coverage in any year.")
    else:
        classes, note = choropleth.named(kinds, _("Other")), ""
    coloured = iter(classes.colours)
    colours = [next(coloured) if value else choropleth.PASSED_OVER for value in highest]
    key = classes.key | ({} if highest.all() else {none: choropleth.PASSED_OVER})
    return replace(ranked, texts=texts, classes=choropleth.Classes(colours, key), note=note)


def _kind(plan: Plan, measure: str, coverages: np.ndarray, calendar: Calendar) -> str:
    """Its product, and its years unless it runs in all of them."""
    name, years = capitalised(measure_name(plan, measure)), np.flatnonzero(coverages).tolist()
    return name if coverages.all() else f"{name}, {listed([str(calendar.year(year + 1)) for year in years])}"
