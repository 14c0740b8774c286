"""What an allocation withdraws or leans on, which a list of packages does not show."""

import numpy as np

from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.country.allocation import Allocation
from malaria_dash.planning.packages import is_sprayed
from malaria_dash.planning.plan import Plan, treated_share
from malaria_dash.ui.planning.burden_words import FADES, NETS_UNDER_SPRAYING, WHERE_IT_SUITS
from malaria_dash.ui.planning.wording import districts, listed, measure_name, untreated

_MOST_NAMED = 12
_VERY_RESISTANT = 0.9  # from about here, nets can weaken spraying
_WORTH_SAYING = 0.05  # of what is spent
_MUCH_HIGHER = 1.2  # times the others' prevalence


def on_allocation(allocation: Allocation, labels: list[str]) -> list[str]:
    """`labels` are those of all the country's districts."""
    names = [labels[number] for number in allocation.chosen["district"]]
    return [
        *_on_nets(allocation, names),
        *allocation.on_left_alone(),
        *_on_where_more_goes(allocation),
        *_on_withdrawals(allocation, names),
        *_on_thin(allocation),
        *_on_uncertain(allocation),
        *(sentence for measure in MEASURES.values() for sentence in _on_raised(allocation, measure)),
    ]


def _on_raised(allocation: Allocation, measure: Measure) -> list[str]:
    """It does not say which districts a measure suits, because that would mean running them all again."""
    name, pairs = measure.name, zip(allocation.places, allocation.plans, strict=True)
    raised = [place for place, plan in pairs if plan.highest(name) > getattr(place.setting.in_place, name)]
    if not raised:
        return []
    has_ceiling, called, said = name in allocation.country.limits.ceilings, measure_name(Plan(), name), []
    unjudged = sum(
        (has_ceiling or name in place.fixed) and not getattr(place.setting.in_place, name) for place in raised
    )
    if unjudged and (where := WHERE_IT_SUITS.get(measure.search.offered)):
        message = _(
            "Your rules or ceilings let {measure} start in {districts}, whether it suits them or not."
            " A search would offer it only {where}."
        )
        said.append(message.format(measure=called, districts=districts(unjudged), where=_(where)))
    if measure.fades:
        said.append(_(FADES).format(called))
    return [*said, _(measure.caveat)] if measure.caveat else said


def _on_where_more_goes(allocation: Allocation) -> list[str]:
    """As `_on_worst_hit`, for a budget that buys more."""
    extra = np.maximum(-allocation.averted("spending"), 0)
    if (
        allocation.losing_nets
        or extra.sum() < _WORTH_SAYING * allocation.total("spending")
        or not extra.any()
    ):
        return []
    prevalence, people = np.transpose([(p.prevalence, p.setting.population) for p in allocation.places])
    theirs, overall = (float(np.average(prevalence, weights=weights)) for weights in (extra, people))
    said = _(
        "The extra money goes where prevalence averages {theirs}, against {overall} in the whole country: in"
        " the model money saves fewer lives where transmission is highest. If you have each district's"
        " cases and deaths, add them to the table."
    )
    return [said.format(theirs=percent(theirs), overall=percent(overall))] * (overall > _MUCH_HIGHER * theirs)


def _on_thin(allocation: Allocation) -> list[str]:
    """A ceiling or a rule can ask for less of a measure than works in the field."""
    message = _(
        "{measure} below {enough} does little in the field, though the model gives it credit. It is"
        " below that in: {plans}."
    )
    said = []
    for name, measure in MEASURES.items():
        enough, pairs = measure.search.works_from or 0, zip(allocation.places, allocation.plans, strict=True)
        coverages = [(getattr(place.setting.in_place, name), plan.highest(name)) for place, plan in pairs]
        if thin := sum(0 < planned < enough and planned != now for now, planned in coverages):
            said.append(
                message.format(measure=_(measure.label), enough=percent(enough), plans=districts(thin))
            )
    return said


def _on_nets(allocation: Allocation, names: list[str]) -> list[str]:
    if not (losing := allocation.losing_nets):
        return []
    said = [_("Some or all nets are lost in {}.").format(_some([names[row] for row in losing]))]
    if allocation.is_short:
        why = _("This budget cannot pay for all of today's nets, so it buys no other prevention.")
        return [why, *said, *_on_worst_hit(allocation)]
    sprayed = [allocation.places[row].setting for row in losing if is_sprayed(allocation.plans[row])]
    is_resistant = any(setting.insecticide_resistance >= _VERY_RESISTANT for setting in sprayed)
    return said + [_(NETS_UNDER_SPRAYING)] * is_resistant


def _on_worst_hit(allocation: Allocation) -> list[str]:
    """Programmes put their worst-hit districts first, so say where this does the opposite."""
    prevalence, people = np.transpose([(p.prevalence, p.setting.population) for p in allocation.places])
    loses = np.isin(np.arange(len(people)), allocation.losing_nets)
    if loses.all():
        return []
    theirs, others = (float(np.average(prevalence[rows], weights=people[rows])) for rows in (loses, ~loses))
    said = _(
        "Prevalence there is {theirs}, against {others} elsewhere: in the model a net saves fewer lives where"
        " transmission is highest. To put those districts first, add a rule that keeps their nets."
    )
    return (
        [said.format(theirs=percent(theirs), others=percent(others))]
        if theirs > _MUCH_HIGHER * others
        else []
    )


def _on_withdrawals(allocation: Allocation, names: list[str]) -> list[str]:
    pairs = [
        (place.setting.in_place, plan)
        for place, plan in zip(allocation.places, allocation.plans, strict=True)
    ]
    cut = [treated_share(plan) for now, plan in pairs if treated_share(plan) < treated_share(now)]
    bare = [
        name
        for name, (now, plan) in zip(names, pairs, strict=True)
        if any(now.by_measure.values()) and not any(plan.by_measure.values())
    ]
    said = [untreated(_("In {}, this allocation").format(districts(len(cut))))] if cut else []
    if stopped := cut.count(0):
        said.append(_("Treatment stops altogether in {}.").format(districts(stopped)))
    if bare:
        said.append(_("Every measure stops in {}.").format(_some(bare)))
    return said


def _on_uncertain(allocation: Allocation) -> list[str]:
    """For a measure whose effect in the field is in doubt, if the allocation changes it anywhere."""
    message = _(
        "Field studies put its effect anywhere from {low} to {high} times the usual figure, so check those"
        " districts under “How sure?” in the Planner."
    )
    said = []
    for name, measure in MEASURES.items():
        pairs = zip(allocation.places, allocation.plans, strict=True)
        coverages = [(getattr(place.setting.in_place, name), plan.highest(name)) for place, plan in pairs]
        changed = [planned for now, planned in coverages if planned != now]
        if changed and (effect := measure.field_effect) and effect.uncertain:
            low, high = (rounded(end / effect.value) for end in effect.uncertain)
            what = _("This changes {} in {}.") if any(changed) else _("This stops {} in {}.")
            said += [
                what.format(measure_name(Plan(), name), districts(len(changed))),
                message.format(low=low, high=high),
            ]
    return said


def _some(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return listed(names)
    return _("{} and {} more, which the table shows").format(
        ", ".join(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    )
