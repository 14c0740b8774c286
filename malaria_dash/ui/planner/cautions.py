"""What a reader must know about some plans' results, beyond the model's own limits."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.measures.catalogue import CARE, MEASURES, NET_MEASURES
from malaria_dash.measures.declaration import Measure, Offered
from malaria_dash.numerals import percent
from malaria_dash.planning.burden_model import peak_share
from malaria_dash.planning.comparison import NEGLIGIBLE
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import beyond, measures_in
from malaria_dash.planning.plan import Plan, treated_share
from malaria_dash.planning.programme import coverage_by_year
from malaria_dash.planning.setting import growth_factors
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.start_words import on_start
from malaria_dash.ui.planning.burden_words import FADES, NETS_UNDER_SPRAYING, WHERE_IT_SUITS
from malaria_dash.ui.planning.wording import (
    count,
    count_of,
    listed,
    measure_name,
    share,
    uncapitalised,
    untreated,
)

_DRIFT = 0.2  # of a user's own cases, beyond the population's growth
_YEARS_TO_FADE = 3
_LASTING, _REBOUND = 0.5, 1.02  # the cases that are then left, as a share of those without the measure
_Named = dict[str, Plan]  # by what a sentence calls each


def on_own_counts(inputs: Inputs) -> list[str]:
    setting = inputs.setting
    counts = ((_("{} cases"), setting.cases), (_("{} deaths"), setting.deaths))
    if not (own := [words.format(count_of(amount)) for words, amount in counts if amount]):
        return []
    scaled = (
        _("Counts are scaled to your own {} a year.")
        if setting.cases
        else _("Deaths and severe cases are scaled to your own {} a year.")
    )
    which = (
        _("That is taken as an average year.")
        if setting.average_counts
        else _("That is taken as {}.").format(inputs.calendar.year(0))
    )
    if setting.prevalence is None:  # its cases are matched, and not scaled to
        deaths = _("Deaths and severe cases are scaled to your own {} a year.").format(own[-1])
        return [*setting.doubts, *on_start(inputs, which), *([deaths] if setting.deaths else [])]
    return [*setting.doubts, scaled.format(listed(own)), which]


def on_drift(inputs: Inputs, cases: np.ndarray) -> list[str]:
    """`cases` are carrying on's, by year. A user expects them to stay near her own."""
    setting = inputs.setting
    if not setting.cases or inputs.years < setting.net_cycle:
        return []
    drift = (cases / growth_factors([setting], range(1, inputs.years + 1))).mean() / setting.cases - 1
    if abs(drift) < _DRIFT:
        return []
    if not setting.average_counts:
        why = _("Cases rise as nets age. If yours are a usual year's, say that they are an average year's.")
    elif drift < 0:
        why = _("In the model the measures in place began nine years ago, and cases are still falling.")
    else:
        why = _(
            "In the model the measures in place began nine years ago, and immunity is still waning under"
            " them."
        )
    return [_("Carrying on averages {} cases a year.").format(count_of(float(cases.mean()))), why]


def on_plans(inputs: Inputs, plans: Sequence[Plan], called: str = "") -> list[str]:
    """A paragraph for each subject. `called` stands in for the name of a lone plan."""
    named = {called or _("“{}”").format(plan.name): plan for plan in plans}
    subjects = [_on_what_is_not_run(inputs, named), _on_treatment(inputs, named)]
    for measure in MEASURES.values():
        if measure.field_effect and measure.field_effect.name in inputs.situation.assumptions:
            subjects.append([*_on_thin(inputs, named, measure), *_on_uncertain(inputs, named, measure)])
            subjects.append(_on_nets_under(inputs, named, measure))
    subjects += [_on_raised(inputs, named, measure) for measure in measures_in(inputs.profile.model)]
    return [" ".join(said) for said in subjects if said]


def _on_raised(inputs: Inputs, plans: _Named, measure: Measure) -> list[str]:
    """What a measure's declaration asks to be said of the plans that start it or raise it."""
    now, where = getattr(inputs.setting.in_place, measure.name), WHERE_IT_SUITS.get(measure.search.offered)
    if not (where or measure.fades or measure.caveat):
        return []
    raising = {name: plan for name, plan in plans.items() if max(_coverages(inputs, plan, measure)) > now}
    if not raising:
        return []
    said = _on_fading(inputs, raising, measure) if measure.fades else []
    if where and not Limits().offers(measure, inputs.situation):
        message = _("A search would not offer {measure} here, but only {where}. It is used in: {plans}.")
        called = measure_name(Plan(), measure.name)
        said.append(message.format(measure=called, where=_(where), plans=uncapitalised(listed([*raising]))))
        said += _on_season(inputs) if measure.search.offered is Offered.IN_A_SHORT_SEASON else []
    return [*said, _(measure.caveat)] if measure.caveat else said


def _on_season(inputs: Inputs) -> list[str]:
    """How far the season is from a short one. Imports can tip it over, with no change in the rains."""
    if not inputs.setting.is_seasonal or not inputs.honours("imported"):
        return []
    # Rounded down, so that a share just short of the threshold does not read as meeting it.
    peak = percent(math.floor(100 * peak_share(inputs.situation)) / 100)
    said = [_("Here the four worst months have {} of the cases.").format(peak)]
    return said + [_("In the model, imported cases have no season.")] * bool(inputs.setting.imported)


def _on_fading(inputs: Inputs, plans: _Named, measure: Measure) -> list[str]:
    """For the plan that stops it first. The run goes on past the last year, where a rebound could hide."""
    now = getattr(inputs.setting.in_place, measure.name)

    def while_raised(plan: Plan) -> list[float]:
        coverages = _coverages(inputs, plan, measure)
        return coverages[: max(year for year, coverage in enumerate(coverages, 1) if coverage > now)]

    name = min(plans, key=lambda name: len(while_raised(plans[name])))
    plan, coverages = plans[name].within(inputs.years), while_raised(plans[name])
    last, later = len(coverages), len(coverages) + _YEARS_TO_FADE
    twins = [plan.with_({measure.name: (*given, now)}) for given in (coverages, [])]
    stopped, without = replace(inputs.situation, years=later).run(twins).yearly["cases"]
    left = stopped / without
    message = _(
        "With it, {plan} has {during} of the cases that it would otherwise have in {last}. If it stops then,"
        " that is {after} by {later}."
    )
    figures = dict(during=share(left[last - 1]), after=share(left[-1]))
    years = dict(last=inputs.calendar.year(last), later=inputs.calendar.year(later))
    return [
        _(FADES).format(measure_name(Plan(), measure.name)),
        message.format(plan=uncapitalised(name), **figures, **years),
        *_on_what_is_left(inputs, left[-1]),
    ]


def _on_what_is_left(inputs: Inputs, left: float) -> list[str]:
    """Why a measure that fades can leave more cases than there would have been, or far fewer."""
    if left > _REBOUND:
        return [_("That is a rebound, as people have lost some immunity.")]
    if left < _LASTING and not inputs.setting.imported:
        return [_("That assumes that no infection is imported. Imports would bring malaria back sooner.")]
    return []


def _on_what_is_not_run(inputs: Inputs, plans: _Named) -> list[str]:
    model, said = inputs.profile.model, []
    if simplified := [name for name, plan in plans.items() if beyond(model, plan).keys() - MEASURES]:
        warning = _(
            "This model has one kind of net and one vaccine, and cannot stop a measure. So these only"
            " add their coverage: {}."
        )
        said.append(warning.format(listed(simplified)))
    left_out = {name for plan in (inputs.setting.in_place, *plans.values()) for name in beyond(model, plan)}
    if lacking := [measure_name(Plan(), name) for name in MEASURES if name in left_out]:
        said.append(_("This model leaves out {}.").format(listed(lacking)))
    if inputs.profile.needs_resistance and not inputs.setting.resistant_share:
        said.append(
            _("No infection is drug-resistant here, so no strains compete. The side panel sets that.")
        )
    return said


def _on_treatment(inputs: Inputs, plans: _Named) -> list[str]:
    def cuts_treatment(plan: Plan) -> bool:
        lowest = {name: min(_coverages(inputs, plan, MEASURES[name])) for name in CARE}
        return treated_share(plan.with_(lowest)) < treated_share(inputs.setting.in_place)

    cutting = [name for name, plan in plans.items() if cuts_treatment(plan)]
    return [untreated(listed(cutting))] if cutting else []


def _coverages(inputs: Inputs, plan: Plan, measure: Measure) -> list[float]:
    return coverage_by_year(inputs.setting, inputs.as_run(plan), measure.name, inputs.years)


def _on_thin(inputs: Inputs, plans: _Named, measure: Measure) -> list[str]:
    enough, now = measure.search.works_from or 0, getattr(inputs.setting.in_place, measure.name)
    thin = [
        name
        for name, plan in plans.items()
        if any(0 < coverage < enough and coverage != now for coverage in _coverages(inputs, plan, measure))
    ]
    said = _(
        "{measure} below {enough} does little in the field, though the model gives it credit. It is"
        " below that"
        " in: {plans}."
    )
    words = dict(measure=_(measure.label), enough=percent(enough))
    return [said.format(**words, plans=listed(thin))] if thin else []


def _on_uncertain(inputs: Inputs, plans: _Named, measure: Measure) -> list[str]:
    """For the plan that leans on the measure the most: what it averts at either end of the effect's range."""
    effect, situation, now = (
        measure.field_effect,
        inputs.situation,
        getattr(inputs.setting.in_place, measure.name),
    )
    leaning = {name: plan for name, plan in plans.items() if set(_coverages(inputs, plan, measure)) != {now}}
    if not (leaning and effect and effect.uncertain):
        return []
    said = _("Field studies disagree widely on the effect of {}.").format(measure_name(Plan(), measure.name))
    try:
        ends = [
            replace(situation, assumptions={**situation.assumptions, effect.name: end})
            for end in effect.uncertain
        ]
        deaths = np.array([end.run([Plan(), *leaning.values()]).yearly["deaths"].sum(axis=1) for end in ends])
    except InputError:  # with a stronger effect in place, no transmission gives this prevalence
        return [said]
    averted = np.sort(deaths[:, :1] - deaths[:, 1:], axis=0)
    most = int(np.argmax(averted[1] - averted[0]))
    (low, high), name = averted[:, most].tolist(), list(leaning)[most]
    if high < 0:
        spread = _("Across their range, {plan} adds from {low} to {high} deaths.")
        low, high = -high, -low
    else:
        spread = _("Across their range, {plan} averts from {low} to {high} deaths.")
    return [said, spread.format(plan=uncapitalised(name), low=count(low), high=count(high))]


def _on_nets_under(inputs: Inputs, plans: _Named, measure: Measure) -> list[str]:
    """Where a sprayed plan would leave fewer deaths with no nets than with its own, or with today's."""
    in_place, twins, netless = inputs.setting.in_place, {}, set()
    for name, plan in plans.items():
        if any(_coverages(inputs, plan, measure)):
            has_nets = any(any(_coverages(inputs, plan, MEASURES[nets])) for nets in NET_MEASURES)
            netted = (
                plan if has_nets else plan.with_({nets: getattr(in_place, nets) for nets in NET_MEASURES})
            )
            netless |= set() if has_nets else {name}
            twins[name] = netted, plan.with_(dict.fromkeys(NET_MEASURES, (0.0,)))
    if not twins:
        return []
    deaths = (
        inputs.situation.run([plan for pair in twins.values() for plan in pair]).yearly["deaths"].sum(axis=1)
    )
    harmed = [
        name
        for name, (with_nets, without) in zip(twins, deaths.reshape(-1, 2), strict=True)
        if with_nets > without * (1 + NEGLIGIBLE)
    ]
    groups = {
        _("Nets add deaths in: {}."): [name for name in harmed if name not in netless],
        _("Keeping today's nets would add deaths in: {}."): [name for name in harmed if name in netless],
    }
    said = [words.format(uncapitalised(listed(names))) for words, names in groups.items() if names]
    return [*said, _(NETS_UNDER_SPRAYING)] if harmed else []
