"""A country's ranges in sentences and rows, for the page, the workbook and the brief."""

import re
from collections.abc import Sequence

from malaria_dash.currency import short_money
from malaria_dash.errors import quoted
from malaria_dash.language import N_, _
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.country.ranges import Ends, NationalRanges
from malaria_dash.ui.planning.burden_words import AIMS
from malaria_dash.ui.planning.wording import count, count_of, listed, share

FIGURES = {
    "deaths": N_("Deaths"),
    "cases": N_("Cases"),
    "cost": N_("Cost"),
    "deaths_averted": N_("Deaths averted"),
    "cases_averted": N_("Cases averted"),
    "extra_cost": N_("Extra cost"),
}
IN_MONEY = ("cost", "extra_cost")
BEST, BEST_VALUE = N_("How often it comes out best"), N_("How often it is the best value")
_AVERTS = {
    "deaths": N_("In nine out of ten, it averts between {low} and {high} deaths."),
    "cases": N_("In nine out of ten, it averts between {low} and {high} cases."),
    "dalys": N_("In nine out of ten, it averts between {low} and {high} DALYs."),
}
_CLOSE = 0.5  # a scenario that wins this share as often as the leader is named beside it


def figures_for(aim: str) -> dict[str, str]:
    """FIGURES, with the aim's among them."""
    return FIGURES | {aim: AIMS[aim].name, f"{aim}_averted": AIMS[aim].averted}


def sentence(ranges: NationalRanges, names: Sequence[str], planned: Sequence[float]) -> tuple[str, str]:
    """The finding, and what follows it. `planned` is each scenario's total of the aim, in the comparison."""
    leader, *rivals = _leaders(ranges.averts_most)
    parts = {
        "name": quoted(names[leader]),
        "share": percent(ranges.averts_most[leader]),
        "count": ranges.draws,
    }
    value = _on_value(ranges.best_value, names)
    if rivals:
        said = _("No scenario is clearly best. Of {count} possibilities, these come out best: {names}.")
        return said.format(names=_with_shares(ranges.averts_most, names), **parts), value
    if not leader:
        return _("No scenario beats carrying on in {share} of {count} possibilities.").format(**parts), value
    if ranges.averts_most[leader] == 1:
        finding = _("{name} comes out best in all {count} possibilities.").format(**parts)
    else:
        finding = _("{name} comes out best in {share} of {count} possibilities.").format(**parts)
    return finding, f"{_on_gain(ranges, leader, planned[0] - planned[leader])} {value}".strip()


def _leaders(shares: Sequence[float]) -> list[int]:
    """The one that wins most often, and then any that come close."""
    ranked = sorted(range(len(shares)), key=lambda scenario: -shares[scenario])
    return [scenario for scenario in ranked if shares[scenario] >= _CLOSE * max(shares)]


def _with_shares(shares: Sequence[float], names: Sequence[str]) -> str:
    return listed([f"{quoted(names[each])} ({percent(shares[each])})" for each in _leaders(shares)])


def _on_gain(ranges: NationalRanges, scenario: int, as_planned: float) -> str:
    low, _middle, high = ranges.figures[f"{ranges.aim}_averted"][scenario]
    if low <= 0:
        return _("But it may do no better than carrying on.")
    said = _(_AVERTS[ranges.aim]).format(low=count(low), high=count_of(high))
    if as_planned <= high or count(as_planned) == count(high):
        return said
    return said + " " + _("It averts {} only if all goes as planned.").format(count(as_planned))


def _on_value(shares: Sequence[float], names: Sequence[str]) -> str:
    if not any(shares):
        return ""
    leader, *rivals = _leaders(shares)
    if rivals:
        return _("None is clearly the best value: {}.").format(_with_shares(shares, names))
    said = _("{name} is the best value in {share} of the possibilities.")
    return said.format(name=quoted(names[leader]), share=percent(shares[leader]))


def cell(figure: str, ends: Ends) -> str:
    """The middle figure, with the range on a second line."""
    if not any(ends):
        return "–"
    low, middle, high = map(short_money if figure in IN_MONEY else count, ends)
    return middle if low == high else f"{middle}\n({_from_to(low, high)})"


def _from_to(low: str, high: str) -> str:
    """A unit that both end in is said once: 6.9 to 8.2 million."""
    unit, other = (re.split(r"\d", end)[-1] for end in (low, high))
    return _("{} to {}").format(low.removesuffix(unit) if unit == other else low, high)


def rows(ranges: NationalRanges, names: Sequence[str], figures: Sequence[str]) -> list[list[str]]:
    """A heading, and then a row for each scenario."""
    head = [_("Scenario"), *(_(figures_for(ranges.aim)[figure]) for figure in figures)]
    body = [
        [name, *(cell(figure, ranges.figures[figure][scenario]) for figure in figures)]
        for scenario, name in enumerate(names)
    ]
    return [head, *body]


def headlines(ranges: NationalRanges, names: Sequence[str]) -> list[list[str]]:
    """As `rows`, against carrying on, and with how often each wins."""
    averted = dict.fromkeys([f"{ranges.aim}_averted", "deaths_averted", "cases_averted"])
    best = [_(BEST), *map(share, ranges.averts_most)]
    value = [_(BEST_VALUE), "–", *map(share, ranges.best_value[1:])]
    table = rows(ranges, names, [*averted, "extra_cost"])
    return [[*row, *shares] for row, *shares in zip(table, best, value, strict=True)]


def on_reading() -> str:
    return _(
        "Over the whole period, against carrying on: the middle figure, then the range that holds nine in"
        " ten of the possibilities. A minus sign means more illness, or a saving."
    )


def on_winning(aim: str) -> str:
    said = _(
        "The best scenario has the most under “{averted}”, whatever it costs. The best value has the lowest"
        " extra cost for each of those, or saves money and averts the most. Ties are shared. Every scenario"
        " meets the same possibilities, so one can always win though the ranges overlap."
    )
    return said.format(averted=_(AIMS[aim].averted))


def on_method(ranges: NationalRanges) -> list[str]:
    """Whatever was done to make these ranges that is not always done."""
    sampled = _(
        "Only {sampled} of the {districts} districts were run again, chosen by their burden and by how much"
        " the scenarios differ in them. Their changes are scaled up to the whole country's results."
    )
    moved = _(
        "In {} of the districts' runs, the model could not reach the values drawn, and took ones nearer to"
        " those entered. That narrows the ranges."
    )
    said = []
    if ranges.sampled < ranges.districts:
        said.append(sampled.format(sampled=ranges.sampled, districts=rounded(ranges.districts, 4)))
    if ranges.out_of_reach:
        said.append(moved.format(share(ranges.out_of_reach)))
    return said


def left_out() -> str:
    return _(
        "These ranges leave out doubt about the model itself, such as how well nets and drugs work and how"
        " many cases die. They take as given the populations, the seasons, today's coverage, the added lines"
        " and any counts that only scale a district's results. So the true doubt is wider."
    )


def limits(ranges: NationalRanges) -> list[str]:
    """For whatever is handed in."""
    return [
        _("Each range holds nine in ten of the possibilities."),
        _("Where coverage is allowed to fall short, the figure as planned can lie outside its range."),
        left_out(),
        *on_method(ranges),
    ]
