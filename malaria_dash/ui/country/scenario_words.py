"""What a scenario gives a district, and what a reader should know of it, in words."""

import numpy as np

from malaria_dash.language import _
from malaria_dash.measures.catalogue import CAMPAIGNS, MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import percent
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.country.strata import TARGETED, is_eligible
from malaria_dash.planning.country.study import Study
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.planning.burden_words import FADES
from malaria_dash.ui.planning.wording import capitalised, districts, measure_name, measures_of


def differences(schedule: Schedule, other: Schedule, calendar: Calendar, rows: list[int]) -> list[str]:
    """For each of these districts, what the first gives where it differs from the other."""
    differs, said = {name: schedule.differs_in(name, other) for name in MEASURES}, []
    for row in rows:
        if not (changed := [name for name in MEASURES if differs[name][row]]):
            said.append(_("No change"))
            continue
        plan = schedule.plan(row).without([name for name in MEASURES if name not in changed])
        stopped = [measure_name(Plan(), name) for name in changed if not plan.highest(name)]
        parts = [capitalised(measures_of(plan, calendar))] * (len(stopped) < len(changed))
        said.append(". ".join(parts + [_("Without: {}").format(", ".join(stopped))] * bool(stopped)))
    return said


def cautions_on(study: Study, scenario: int) -> list[str]:
    """Where a scenario does what a programme should think twice about, or what the model judges poorly."""
    return [
        sentence
        for measure in MEASURES.values()
        for sentence in _on_measure(study, study.schedules[scenario], measure)
    ]


def _on_measure(study: Study, schedule: Schedule, measure: Measure) -> list[str]:
    name, called = measure.name, measure_name(Plan(), measure.name)
    planned, now = schedule.coverage(name), study.schedules[0].coverage(name)
    raised = np.flatnonzero((planned > now).any(axis=1)).tolist()
    if not raised:
        return []
    said = [_(measure.caveat)] * bool(measure.caveat) + [_(FADES).format(called)] * measure.fades
    if name in TARGETED and (
        unsuited := sum(not is_eligible(measure, study.districts[row]) for row in raised)
    ):
        unfit = _("It gives {measure} to {districts} where that is not eligible: see Strata.")
        said.append(unfit.format(measure=called, districts=districts(unsuited)))
    enough = measure.search.works_from or 0
    if thin := int(((planned > now) & (planned < enough)).any(axis=1).sum()):
        weak = _(
            "{measure} below {enough} does little in the field, though the model gives it credit. It is"
            " below that in: {plans}."
        )
        said.append(weak.format(measure=_(measure.label), enough=percent(enough), plans=districts(thin)))
    if name in CAMPAIGNS and (planned > now)[:, -1].any():
        late = _("It pays in full for {measure} in {year}, but what that averts after {year} is not counted.")
        said.append(late.format(measure=called, year=study.calendar.year(study.calendar.years)))
    return said
