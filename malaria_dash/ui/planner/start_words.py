"""What the Planner says of a start from cases, and of imported infections."""

from collections.abc import Sequence

from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning.burden_model import BURDEN, cases_left, own_year
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.starting import doubts_on_start
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planning.wording import count, count_of

_PLAINLY_APART = 0.1  # the year before from the user's cases, as a share of them
_MANY_DEATHS = 0.005  # a case. This is our judgement: WHO's estimates for Africa come to about half of it


def on_start(inputs: Inputs, which_year: str) -> list[str]:
    """What a start from cases rests on, and where the charts will not show the user's own figures."""
    setting, cases, before = inputs.setting, inputs.setting.cases or 0, BURDEN.before(inputs.situation)
    last_year, prevalence = inputs.calendar.year(0), percent(before["child_prevalence"])
    said = [_("The model starts from {} cases a year.").format(count_of(cases)), which_year]
    if abs(before["cases"] - cases) > _PLAINLY_APART * cases:
        apart = _("Years differ, mostly as nets age, so it has {cases} in {year}.")
        said.append(apart.format(cases=count(before["cases"]), year=last_year))
    said.append(_("It finds a prevalence of {} in under-fives in {}.").format(prevalence, last_year))
    if inputs.routine and inputs.routine.care_seeking is None:
        said.append(
            _("With no adjustment for care-seeking, cases that public clinics never see are left out.")
        )
    if not setting.deaths and (deaths := own_year(inputs.situation)["deaths"]) > _MANY_DEATHS * cases:
        many = _("Its deaths, {} a year, are high for so few cases. Enter your own if you have them.")
        said.append(many.format(count(deaths)))
    return [*said, *doubts_on_start(inputs.situation)]


def on_imports_left(inputs: Inputs, ending: Sequence[Plan]) -> str:
    """For plans that would end transmission."""
    if not (inputs.setting.imported and ending):
        return ""
    each, parts = _("{cases} with “{plan}” ({local} local)"), []
    for plan in ending:
        left = cases_left(inputs.situation, plan)
        parts.append(
            each.format(cases=count(left["cases"]), plan=plan.name, local=count(left["local_cases"]))
        )
    said = _("Imports would still leave this many cases a year: {}.").format("; ".join(parts))
    return " ".join([said, _("The local ones stem from imported ones.")])
