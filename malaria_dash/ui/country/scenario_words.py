"""What a scenario gives a district, and what a reader should know of it, in words."""

import numpy as np

from malaria_dash.errors import quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import CAMPAIGNS, MEASURES, NET_CAMPAIGNS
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
    is_moved = {name: _is_moved(schedule, other, name) for name in CAMPAIGNS}
    for row in rows:
        if not (changed := [name for name in MEASURES if differs[name][row]]):
            said.append(_("No change"))
            continue
        plan = schedule.plan(row).without([name for name in MEASURES if name not in changed])
        # Campaigns on the district's own calendar have no years in words, and here the years are the change.
        moved = [name for name in CAMPAIGNS if plan.highest(name) and is_moved[name][row]]
        plan = plan.with_({name: tuple(schedule.by_year(row, name)) for name in moved})
        stopped = [measure_name(Plan(), name) for name in changed if not plan.highest(name)]
        parts = [capitalised(measures_of(plan, calendar))] * (len(stopped) < len(changed))
        said.append(". ".join(parts + [_("Without: {}").format(", ".join(stopped))] * bool(stopped)))
    return said


def _is_moved(schedule: Schedule, other: Schedule, measure: str) -> np.ndarray:
    """For each district, whether both hold campaigns, and in different years."""
    own, theirs = schedule.coverage(measure) > 0, other.coverage(measure) > 0
    return (own != theirs).any(axis=1) & own.any(axis=1) & theirs.any(axis=1)


def cautions_on(study: Study, scenario: int, against: int = 0) -> list[str]:
    """Where a scenario does what a programme should think twice about, or what the model judges poorly."""
    schedule = study.schedules[scenario]
    return [
        *(sentence for measure in MEASURES.values() for sentence in _on_measure(study, schedule, measure)),
        *_on_yearly_campaigns(schedule),
        *on_older_nets(schedule, study, against),
    ]


def ending_with_older_nets(schedule: Schedule, other: Schedule) -> int:
    """How many districts have their last campaign earlier than in the other schedule."""
    own, theirs = (
        ((each.coverage(NET_CAMPAIGNS.name) > 0) * each.years).max(axis=1) for each in (schedule, other)
    )
    return int(np.sum((own > 0) & (own < theirs)))


def on_older_nets(schedule: Schedule, study: Study, against: int) -> list[str]:
    """Against one of the study's scenarios, which has paid for protection that falls after the period."""
    if not (count := ending_with_older_nets(schedule, study.schedules[against])):
        return []
    said = _(
        "Its last net campaign is earlier than under {other} in {districts}, so it ends {year} with older"
        " nets. That flatters it, as later years are not counted."
    )
    last_year = study.calendar.year(study.calendar.years)
    return [said.format(other=quoted(study.names[against]), districts=districts(count), year=last_year)]


def _on_yearly_campaigns(schedule: Schedule) -> list[str]:
    """A rule that fixes nets from a later year easily does this unawares."""
    held = schedule.coverage(NET_CAMPAIGNS.name) > 0
    count = int((held[:, 1:] & held[:, :-1]).any(axis=1).sum())
    said = _("It holds net campaigns two years running in {}, and pays for both.")
    return [said.format(districts(count))] if count else []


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
