"""The finding of a comparison, and what follows it. A plan over the budget never leads."""

import math
from collections.abc import Callable, Sequence

from malaria_dash.currency import money
from malaria_dash.language import _
from malaria_dash.planning.comparison import Impact
from malaria_dash.ui.planning.wording import (
    count,
    count_of,
    deaths_and_cases,
    for_budget_money,
    for_money,
    listed,
    share,
    span_of_years,
)

# From the plans that may lead, whether carrying on could be afforded instead, and the years.
Finding = Callable[[Sequence[Impact], bool, int], tuple[str, str]]
_ROUNDING = 1e-9


def fits(impact: Impact, budget: float | None) -> bool:
    return budget is None or impact.spending <= budget * (1 + _ROUNDING)


def names(impacts: Sequence[Impact]) -> str:
    return listed([_("“{}”").format(impact.plan.name) for impact in impacts])


def verdict(finding: Finding, impacts: Sequence[Impact], years: int, budget: float | None) -> tuple[str, str]:
    """The first of `impacts` carries on as now."""
    within = [impact for impact in impacts[1:] if fits(impact, budget)]
    over = [impact for impact in impacts if not fits(impact, budget)]
    if impacts[1:] and not within:
        cheapest = min(impacts[1:], key=lambda impact: impact.spending)
        return (
            _("No plan here fits the budget of {}.").format(money(budget or 0)),
            _("The cheapest, “{plan}”, needs {cost}.").format(
                plan=cheapest.plan.name, cost=money(cheapest.spending)
            ),
        )
    first, rest = finding(within, fits(impacts[0], budget), years)
    if over:
        beyond = _("Over the budget of {budget}: {plans}.").format(
            budget=money(budget or 0), plans=names(over)
        )
        rest = f"{rest} {beyond}".strip()
    return first, rest


def _money(impact: Impact) -> str:
    said = for_money(impact.extra_cost)
    dearer_for_its_cases = impact.extra_cost > 0 >= impact.extra_cost + impact.averted["cost_of_care"]
    return (
        _("{}, as more cases need treating").format(said)
        if dearer_for_its_cases and impact.averted["cases"] < 0
        else said
    )


def _without_cases(plans: Sequence[Impact], years: int) -> tuple[str, str]:
    """For plans that change the cost but no case or death, as treatment in pregnancy does."""
    most = max(plans, key=lambda impact: abs(impact.averted["low_birthweights"]))
    unchanged = _("No plan here changes cases or deaths.")
    if not (averted := most.averted["low_birthweights"]):
        return unchanged, ""
    said = (
        _("“{plan}” cuts low birthweights by {count} in {years}, {money}.")
        if averted > 0
        else _("“{plan}” raises low birthweights by {count} in {years}, {money}.")
    )
    words = dict(plan=most.plan.name, years=span_of_years(years), money=_money(most))
    return said.format(count=count(abs(averted)), **words), unchanged


def burden_finding(plans: Sequence[Impact], can_carry_on: bool, years: int) -> tuple[str, str]:
    def told(template: str, impact: Impact) -> str:
        return template.format(
            plan=impact.plan.name,
            effect=deaths_and_cases(impact.averted["deaths"], impact.averted["cases"]),
            years=span_of_years(years),
            money=_money(impact),
        )

    ranked = sorted(plans, key=lambda impact: (-impact.averted["deaths"], impact.cost))
    if not any(impact.averted["deaths"] or impact.averted["cases"] or impact.extra_cost for impact in ranked):
        return _("No plan here averts any case or death."), _(
            "Raise a measure above what is already in place."
        )
    if not any(impact.averted["deaths"] or impact.averted["cases"] for impact in ranked):
        return _without_cases(ranked, years)
    best, worst = ranked[0], ranked[-1]
    alone = _("“{plan}” means {effect} in {years} than carrying on, {money}.")
    if len(ranked) == 1:
        return told(alone, best), ""
    if best.averted["deaths"] > 0:
        first = told(_("“{plan}” does the most: {effect} in {years} than carrying on, {money}."), best)
    elif best.averted["deaths"] < 0 and not can_carry_on:
        first = told(_("“{plan}” does the least harm: {effect} in {years} than carrying on, {money}."), best)
    else:
        first = _("No plan here averts more deaths than carrying on.")
    if worst.averted["deaths"] < 0:
        return first, told(_("“{plan}” means {effect}, {money}."), worst)
    return first, _on_value(ranked)


def _on_value(ranked: Sequence[Impact]) -> str:
    """What to buy first, if that is not the plan that does the most. Savings have no cost a death to rank."""
    costs = [(cost, impact) for impact in ranked if (cost := impact.cost_per("deaths")) is not None]
    if not costs:
        return ""
    least, cheapest = min(costs, key=lambda pair: pair[0])
    if least <= 0 or money(least) == money(costs[0][0]):
        return ""
    said = _("“{plan}” is the best value, at {cost} a death averted against {other}.")
    return said.format(plan=cheapest.plan.name, cost=money(least), other=money(costs[0][0]))


def burden_effect(impact: Impact, years: int) -> str:
    cost = (
        _("It costs {cost} in all.")
        if money(impact.cost) == money(impact.spending)
        else _("It takes {spending} of the budget, and costs {cost} in all with today's treatment.")
    )
    said = cost.format(cost=money(impact.cost), spending=money(impact.spending))
    if not any(impact.averted[result] for result in ("deaths", "cases", "cost")):
        return " ".join([said, _("That is the same as carrying on.")])
    effect = _("That means {effect} in {years} than carrying on, {money}.").format(
        effect=deaths_and_cases(impact.averted["deaths"], impact.averted["cases"]),
        years=span_of_years(years),
        money=_money(impact)
        if math.isclose(impact.cost, impact.spending)
        else for_budget_money(-impact.averted["spending"]),
    )
    return f"{said} {effect}"


def combined_finding(plans: Sequence[Impact], _can_carry_on: bool, years: int) -> tuple[str, str]:
    useful = [impact for impact in plans if impact.averted["person_years"] > 0]
    if not useful:
        return _("No plan here averts any infection."), _("Raise a measure above what is already in place.")
    most = max(useful, key=lambda impact: impact.averted["person_years"])
    cheapest = min(useful, key=lambda impact: impact.cost_per("person_years") or 0)
    first = (
        _("“{plan}” does the most: it cuts infection by {fall} over {years}, for {cost}.")
        if len(plans) > 1
        else _("“{plan}” cuts infection by {fall} over {years}, for {cost}.")
    )
    second = (
        _("That is {cost} a person-year averted.")
        if cheapest is most
        else _("“{plan}” is the best value, at {cost} a person-year averted.")
    )
    return (
        first.format(
            plan=most.plan.name,
            fall=share(most.fall("person_years")),
            years=span_of_years(years),
            cost=money(most.cost),
        ),
        second.format(plan=cheapest.plan.name, cost=money(cheapest.cost_per("person_years") or 0)),
    )


def combined_effect(impact: Impact, years: int) -> str:
    return _(
        "It averts {averted} person-years of infection in {years}, {children} of them in under-fives, for"
        " {cost}."
    ).format(
        averted=count_of(impact.averted["person_years"]),
        children=count(impact.averted["child_person_years"]),
        years=span_of_years(years),
        cost=money(impact.cost),
    )


def on_ending(impacts: Sequence[Impact]) -> str:
    """Whether transmission would end."""
    as_planned = [impact for impact in impacts if impact.ends_as_planned]
    kept_up = [impact for impact in impacts if impact.ends_if_kept_up and not impact.ends_as_planned]
    said = []
    if as_planned:
        said.append(
            _("Would in time end transmission, if no infection is imported: {}.").format(names(as_planned))
        )
    if kept_up:
        said.append(
            _("Would end transmission if kept up, but not as planned, because a measure stops: {}.").format(
                names(kept_up)
            )
        )
    return " ".join(said) or _("No plan here would end transmission, even if kept up.")
