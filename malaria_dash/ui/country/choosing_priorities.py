"""Which list of priorities to give: what the user asked for, with the rest chosen to suit the gap."""

from collections.abc import Sequence

from malaria_dash.currency import money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.priorities import ALLOCATION, BEST, CUT, GAP, MORE, Asked
from malaria_dash.language import _
from malaria_dash.planning.country import routes
from malaria_dash.planning.country.allocation import Allocator
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funder, funding_of, shortfall
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.runs import Runs
from malaria_dash.ui.country.budget_words import called
from malaria_dash.ui.country.comparison_words import gain
from malaria_dash.ui.country.priorities import Priorities
from malaria_dash.ui.country.result import SOLVER_SECONDS

_NOTHING_ASKED = Asked()


def priorities_for(
    compared: ComparedPlans,
    scenario: int,
    funders: Sequence[Funder] = (),
    asked: Asked = _NOTHING_ASKED,
    question: Question | None = None,
    runs: Runs | None = None,
) -> Priorities:
    """The best packages need the allocation's `question`, and its `runs`."""
    others = [number for number in range(len(compared.names)) if number != scenario]
    if asked.target not in (BEST, ALLOCATION, *map(str, others)):
        asked = asked._replace(target="")
    start, name, refusal = routes.from_scenario(compared, scenario), called(compared, scenario), ""
    if asked.target == ALLOCATION and question and runs:
        try:
            allocator = Allocator(question.country, runs, no_worse=question.no_worse)
            allocation = allocator.share(question.budget_given(runs), SOLVER_SECONDS)
            start, name = routes.from_allocation(compared, allocation), _("the allocation")
        except InputError as error:
            refusal = str(error)
    funding = funding_of(compared, scenario, funders)
    gap = shortfall(start.cost, float(funding.available.sum())) if funding.is_known else 0.0
    purpose = _purpose(compared, scenario, asked, gap)
    amount = asked.amount(start.cost)
    if amount is None and ((purpose == CUT and gap > 0) or (purpose == MORE and gap < 0)):
        amount = abs(gap)
    target = asked.target or _target(compared, scenario, purpose, gap if purpose == GAP else amount)

    if target not in (BEST, ALLOCATION):
        route = routes.towards_scenario(start, compared, int(target), purpose != MORE)
        origin = _between(purpose).format(start=name, end=called(compared, int(target)))
    elif question and runs and not refusal:
        route = routes.towards_best(start, question, runs, purpose != MORE)
        origin = _to_the_best(purpose).format(start=name)
        if target == ALLOCATION:
            origin += " " + _("The allocation costs {} in all.").format(money(start.cost))
    else:
        route, origin = None, refusal or _("The best packages have not been found for these settings yet.")
    return Priorities(compared, purpose, target, gap, amount, route, origin)


def _purpose(compared: ComparedPlans, scenario: int, asked: Asked, gap: float) -> str:
    if asked.purpose and (asked.purpose != GAP or gap > 0):
        return asked.purpose
    if asked.target.isdecimal():
        wants_more = gain(compared, "cost", int(asked.target), scenario) <= 0
    elif gap or asked.target:
        wants_more = gap <= 0
    else:
        wants_more = _target(compared, scenario, MORE, None) != BEST or not _cheaper(compared, scenario)
    return MORE if wants_more else GAP if gap > 0 else CUT


def _cheaper(compared: ComparedPlans, scenario: int) -> dict[int, float]:
    """What each cheaper scenario would save."""
    savings = {other: gain(compared, "cost", other, scenario) for other in range(len(compared.names))}
    return {other: saved for other, saved in savings.items() if saved > 0}


def _target(compared: ComparedPlans, scenario: int, purpose: str, amount: float | None) -> str:
    """The scenario with the fewest deaths. For a cut it must save enough, or else save the most."""
    deaths = compared.total("deaths")
    if purpose == MORE:
        fitting = [other for other in range(len(deaths)) if gain(compared, "deaths", other, scenario) > 0]
    else:
        savings = _cheaper(compared, scenario)
        enough = min(amount or 0, max(savings.values(), default=0))
        fitting = [other for other, saved in savings.items() if saved >= enough]
    return str(min(fitting, key=lambda other: deaths[other])) if fitting else BEST


def _between(purpose: str) -> str:
    if purpose == GAP:
        return _(
            "To fit the money available, districts fall back from {start} to {end}, where that loses least."
            " The list restores them, the best value first."
        )
    return _("The list goes from {start} towards {end}, a district at a time.")


def _to_the_best(purpose: str) -> str:
    if purpose == GAP:
        return _(
            "To fit the money available, {start} is cut back through the best packages that were run, under"
            " the allocation's rules. The list restores it, the best value first."
        )
    return _(
        "The list goes from {start} through the best packages that were run, under the allocation's rules."
        " A district can take several steps, in the order listed."
    )
