"""Whether malaria comes back to a district that a plan has freed of it, as infections keep arriving."""

from dataclasses import replace

import numpy as np

from malaria_dash.burden.chance.runs import Cases, Course, importing
from malaria_dash.language import N_
from malaria_dash.measures.catalogue import CARE
from malaria_dash.planning.elimination import course_of, in_a_row
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.starting import rounds_of

# We take so many local cases, in each of so many years in a row, as the sign that transmission is back. WHO
# has a like test for a single focus.
CASES_OF_A_RETURN, YEARS_OF_A_RETURN = 3, 3
YEARS_WATCHED = 10
_EPIDEMIC = 333  # times the cases of a return. So many cannot fall that far in two years, so the run can stop
GOES_ON, AS_NOW, CARE_ALONE = N_("The plan goes on"), N_("Today's measures"), N_("No prevention")


def cases_of_a_return(imported: float) -> int:
    """Local cases a year. Each import leaves a few behind, so a return must also match the imports."""
    return max(CASES_OF_A_RETURN, round(imported))


def futures_of(situation: Situation, plan: Plan, imported: float) -> dict[str, Course]:
    """What may follow the plan, if it leaves no infection, with so many `imported` cases a year.

    Of two that are the same programme, only one is kept.
    """
    setting, first, past = situation.setting, situation.years + 1, course_of(situation, plan)
    years = range(first, first + YEARS_WATCHED + YEARS_OF_A_RETURN - 1)
    care = Plan(**{name: getattr(setting.in_place, name) for name in CARE}, replaces=True)
    plans = {GOES_ON: plan.within(situation.years), AS_NOW: Plan(), CARE_ALONE: care}
    rounds = dict(
        zip(plans, rounds_of(setting, [*plans.values()], years, situation.assumptions), strict=True)
    )
    held = {name: each[each["coverage"] > 0] for name, each in rounds.items()}
    freed = replace(past, state=importing(past.freed(), imported, setting.population), years=years)
    epidemic = _EPIDEMIC * cases_of_a_return(imported)
    return {
        name: replace(freed, rounds=np.concatenate([past.rounds, each]), stops_at=epidemic)
        for name, each in held.items()
        if name == AS_NOW or not np.array_equal(each, held[AS_NOW])
    }


def chance_of_return(cases: Cases, imported: float) -> np.ndarray:
    """By the end of each year watched. A return is dated by the first of its years."""
    is_high = cases.local >= cases_of_a_return(imported)
    began = in_a_row(is_high, YEARS_OF_A_RETURN)[:, YEARS_OF_A_RETURN - 1 :]
    return np.logical_or.accumulate(began, axis=1).mean(axis=0)
