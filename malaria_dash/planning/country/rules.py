"""Rules, which set a measure in the districts that they select, for a scenario or for the allocation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.catalogue import COMPARED, MEASURES
from malaria_dash.numerals import SHARE
from malaria_dash.planning.country.conditions import TableColumns, checked_condition
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.names import Places
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.plan import whole_years

USUAL_YEARS = 3


@dataclass(frozen=True)
class Rule:
    """Fixes a measure's coverage, whatever the ceilings. Zero forbids the measure, and None keeps it as now.

    A measure that is kept also keeps its product, such as the type of net. A rule with a `product` and no
    coverage changes only the product.

    `where` names districts or regions. If it is None, the rule holds everywhere. `when` lists conditions that
    must all hold too, such as `("incidence", ">", 250)`.

    `first_year` and `last_year` are years of the plan, from 1. A coverage of nets with a first year holds a
    campaign in that year.
    """

    measure: str
    coverage: float | None
    where: Sequence[str] | None = None
    product: str | None = None
    first_year: int | None = None
    last_year: int | None = None
    when: Sequence[Any] = ()

    def __post_init__(self) -> None:
        given, choice = vars(self), MEASURES[require_known(self.measure, MEASURES, "measure")].product_choice
        if self.coverage is not None:
            given["coverage"] = SHARE.check(self.coverage, "coverage")
        if self.where is not None:
            given["where"] = _checked_names(self.where)
        if self.product is not None:
            if not choice:
                raise InputError(f"{self.measure} has one product, so its rule cannot name one.", "product")
            choice.check(self.product)
        for name in ("first_year", "last_year"):
            given[name] = None if given[name] is None else whole_years(given[name], name)
        if self.last_year and self.last_year < (self.first_year or 1):
            message = (
                f"A rule cannot stop in year {self.last_year}, before it starts in year {self.first_year}."
            )
            raise InputError(message, "last_year")
        conditions = self.when if isinstance(self.when, list | tuple) else [self.when]
        given["when"] = tuple(map(checked_condition, conditions))

    @property
    def keeps(self) -> bool:
        return self.coverage is None and self.product is None

    def apply(self, schedule: Schedule, rows: np.ndarray) -> None:
        years, choice = (
            slice((self.first_year or 1) - 1, self.last_year),
            MEASURES[self.measure].product_choice,
        )
        if self.keeps:
            schedule.keep(rows, self.measure, years)
        elif self.coverage is not None:
            (schedule.start if self.first_year else schedule.put)(rows, self.measure, self.coverage, years)
        if choice and self.product:
            schedule.put(rows, choice.name, self.product, years)


def _checked_names(where: Any) -> tuple[str, ...]:
    names = tuple(where) if isinstance(where, Iterable) and not isinstance(where, str) else (where,)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"where must name districts or regions, not be {quoted(where)}.", "where")
    return names


def checked_rules(rules: object) -> tuple[Rule, ...]:
    if rules is None:
        return ()
    listed = tuple(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else (rules,)
    for rule in listed:
        if not isinstance(rule, Rule):
            raise InputError(f"rules must be a list of Rule, but it holds {quoted(rule)}.", "rules")
    return listed


@dataclass(frozen=True, eq=False)
class Selector:
    """Finds the districts that a rule holds in."""

    districts: Sequence[District]
    columns: TableColumns = field(default_factory=dict)

    @cached_property
    def places(self) -> Places:
        return Places(self.districts)

    def rows(self, rule: Rule) -> np.ndarray:
        """Their positions in the country."""
        selected = np.full(len(self.districts), rule.where is None)
        for name in rule.where or ():
            selected[self.places.districts_in(name)] = True
        for condition in rule.when:
            selected &= np.array(condition.holds(MEASURES[rule.measure], self.districts, self.columns), bool)
        return np.flatnonzero(selected)


def under_rules(
    districts: Sequence[District],
    rules: Sequence[Rule],
    years: int = USUAL_YEARS,
    columns: TableColumns | None = None,
) -> tuple[District, ...]:
    """The districts, each with what rules take out of a search's hands there.

    A later rule overrides an earlier one. Outside a rule's years, what it sets stays as it is now.
    """
    if not (rules and districts):
        return tuple(districts)
    selector, schedule = Selector(districts, columns or {}), Schedule([d.setting for d in districts], years)
    ruled = defaultdict[int, list[Rule]](list)
    for rule in rules:
        rows = selector.rows(rule)
        rule.apply(schedule, rows)
        for row in rows.tolist():
            ruled[row].append(rule)
    return tuple(
        replace(each, fixed={name: schedule.as_given(row, name) for name in _fields_set(ruled[row], each)})
        if row in ruled
        else each
        for row, each in enumerate(districts)
    )


def _fields_set(rules: list[Rule], district: District) -> list[str]:
    """The measures whose coverage the rules set, and the choices of product that they make or keep."""
    latest = {rule.measure: rule for rule in rules if rule.keeps or rule.coverage is not None}
    names = list(latest)
    for rule in rules:
        choice, is_in_place = (
            MEASURES[rule.measure].product_choice,
            getattr(district.setting.in_place, rule.measure),
        )
        is_kept = rule.keeps and latest[rule.measure] is rule and is_in_place and choice in COMPARED
        if choice and (rule.product or is_kept):
            names.append(choice.name)
    return names
