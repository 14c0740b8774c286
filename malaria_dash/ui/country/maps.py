"""What colours the map, and which of its shapes each district has."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from malaria_dash.currency import money
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.figures import choropleth
from malaria_dash.figures.choropleth import Classes
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import CARE, MEASURES
from malaria_dash.numerals import Range, percent
from malaria_dash.planning.plan import Plan
from malaria_dash.surveillance.borders.join import join
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.districts.table import DistrictRow
from malaria_dash.surveillance.matching.places import Join
from malaria_dash.ui.country import documents
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.planning.wording import (
    capitalised,
    count,
    measure_name,
    measures_of,
    stopped_measures,
)

PREVALENCE = N_("Prevalence in under-fives")
COLOURINGS = {
    "package": N_("Package"),
    "prevalence": PREVALENCE,
    "cost": N_("Cost, a person a year"),
    "averted": N_("Deaths averted"),
}


@dataclass(frozen=True, eq=False)
class Colouring:
    numbers: list[int]  # the districts that it covers
    title: str  # of the values
    values: np.ndarray  # for ranking, where there is no map
    texts: list[str]
    classes: Classes
    note: str = ""


def by_prevalence(inputs: Inputs) -> Colouring:
    districts = inputs.question.districts
    values = np.array([district.prevalence for district in districts])
    texts = ["≈ " * (each.setting.prevalence is None) + percent(each.prevalence, 3) for each in districts]
    said = []
    if any(each.setting.prevalence is None for each in districts):
        said.append(_("Where a district gives only cases, its prevalence is a rough estimate."))
    if any(each.setting.prevalence and each.on_prevalence for each in districts):
        said.append(_("Where the table's prevalence is for other ages, it is shown as given."))
    note = " ".join(said)
    title = _(PREVALENCE)
    return Colouring([*range(len(values))], title, values, texts, choropleth.graded(values, percent), note)


def by_selection(inputs: Inputs, rows: np.ndarray) -> Colouring:
    """The districts that a rule selects."""
    key = {_("Selected"): choropleth.CHOSEN, _("Not selected"): choropleth.PASSED_OVER}
    selected, others = key
    is_selected = np.isin(np.arange(len(inputs.labels)), rows)
    return by_class(inputs, np.where(is_selected, selected, others).tolist(), key)


def by_class(inputs: Inputs, labels: list[str], key: dict[str, str], note: str = "") -> Colouring:
    """Each district has one of the labels in `key`. As bars, they are ranked by prevalence."""
    classes = Classes([key[label] for label in labels], {k: c for k, c in key.items() if k in labels})
    return replace(by_prevalence(inputs), texts=labels, classes=classes, note=note)


def by_amount(
    numbers: list[int], title: str, values: np.ndarray, write: Callable[[float], str], below_zero: str = ""
) -> Colouring:
    """Amounts that can fall below zero are changes."""
    classes = (
        choropleth.graded_changes(values, write, below_zero)
        if below_zero
        else choropleth.graded(values, write)
    )
    return Colouring(numbers, title, values, [*map(write, values)], classes)


def by_package(inputs: Inputs, ranked: Colouring, plans: list[Plan]) -> Colouring:
    """`ranked` has the districts that the plans are for, and the values by which bars rank them."""
    in_place = [inputs.question.districts[number].setting.in_place for number in ranked.numbers]
    classes, note = _package_classes(plans, in_place)
    texts = [capitalised(measures_of(plan, inputs.calendar)) for plan in plans]
    return replace(ranked, texts=texts, classes=classes, note=note)


def colouring(result: Result, kind: str) -> Colouring:
    """Of an allocation."""
    allocation, years = result.allocation, result.inputs.country.years
    if kind == "prevalence":
        return by_prevalence(result.inputs)
    if kind == "cost":
        values = allocation.chosen["cost"] / [place.setting.population * years for place in allocation.places]
        return by_amount(result.numbers, _(COLOURINGS[kind]), values, money)
    averted = by_amount(
        result.numbers, _(COLOURINGS["averted"]), result.deaths_averted, count, _("More deaths")
    )
    return averted if kind == "averted" else by_package(result.inputs, averted, allocation.plans)


def _package_classes(plans: list[Plan], in_place: list[Plan]) -> tuple[Classes, str]:
    """By the measures that run, whatever their coverage. Those that all have are said once."""
    more, some = _("more treatment"), measure_name(Plan(), CARE[0])
    running = [[measure_name(plan, m) for m in MEASURES if getattr(plan, m)] for plan in plans]
    for names, plan, now in zip(running, plans, in_place, strict=True):
        # Nearly all have some treatment, so the choice is in how much.
        if any(plan.highest(name) > getattr(now, name) > 0 for name in CARE):
            names.append(more)
    uses = Counter(name for names in running for name in names)
    everywhere = [name for name, times in uses.items() if times == len(plans)]
    nothing = _("Nothing more") if everywhere else _("Nothing")
    own = [
        [n for n in names if n not in everywhere and not (n == some and more in names)] for names in running
    ]
    stops = [_("Stops: {}").format(", ".join(s)) if s else "" for s in map(stopped_measures, in_place, plans)]
    labels = [
        ". ".join(filter(None, [capitalised(" + ".join(names)), stop])) or nothing
        for names, stop in zip(own, stops, strict=True)
    ]
    shared = [name for name in everywhere if not (name == some and more in everywhere)]
    note = _("Every district has: {}.").format(", ".join(shared)) if shared else ""
    return choropleth.named(labels, _("Other packages")), note


def joined(form: Form, inputs: Inputs, borders: Borders) -> Join:
    return _join(form, inputs.rows, borders)


def _join(form: Form, rows: list[DistrictRow], borders: Borders) -> Join:
    """A match that the user chose is held by the row's index, which editing a cell does not change."""
    places, matches = [(str(row.values["district"]), str(row.values.get("region", ""))) for row in rows], {}
    for row, (name, region) in zip(rows, places, strict=True):
        if form.texts.get(key := f"{documents.MATCHES}{row.index}"):
            matches[f"{name}|{region}"] = form.whole(key, _("The shape"), 0, Range(0, len(borders.paths) - 1))
        else:
            form.good.pop(key, None)
    return join(borders, places, matches, [str(row.values.get("code", "")) for row in rows])


def left_out_shapes(form: Form, inputs: Inputs, borders: Borders, join_: Join) -> set[int]:
    """The shapes of rows that are in the table, but have a fault or were removed."""
    rows = [
        r for r in inputs.table.rows if (r.index in inputs.faults or r.is_removed) and "district" in r.values
    ]
    # With the districts beside them, the join still finds which of the borders' fields holds the names.
    found = _join(form, [*inputs.rows, *rows], borders).shapes[len(inputs.rows) :] if rows else []
    return {shape for shapes in found for shape in shapes}.intersection(join_.unmatched)


class Painting(NamedTuple):
    shapes: list[
        dict[str, object]
    ]  # the fill, words and district of each, as assets/country/map.js reads them
    key: dict[str, str]


def painted(
    form: Form, inputs: Inputs, borders: Borders, join_: Join, shown: Colouring, can_open: bool
) -> Painting:
    blank = {_("Left out of the plan"): choropleth.LEFT_OUT, _("Not in the table"): choropleth.NO_DATA}
    left_out, absent = blank
    # A district that the model could not run has a shape, and no colour below.
    in_table = left_out_shapes(form, inputs, borders, join_).union(*join_.shapes)
    texts = [left_out if shape in in_table else absent for shape in range(len(join_.names))]
    shapes: list[dict[str, object]] = [
        {"fill": blank[text], "name": name, "text": text}
        for name, text in zip(join_.names, texts, strict=True)
    ]
    for number, colour, text in zip(shown.numbers, shown.classes.colours, shown.texts, strict=True):
        for shape in join_.shapes[number]:
            opens = {"district": number} if can_open else {}
            shapes[shape] = {"fill": colour, "name": inputs.labels[number], "text": text, **opens}
    in_use = {shape["text"] for shape in shapes}
    return Painting(shapes, dict(shown.classes.key) | {text: blank[text] for text in blank if text in in_use})
