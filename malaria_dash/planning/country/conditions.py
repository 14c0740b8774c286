"""The conditions by which a rule selects districts, such as an incidence above 250."""

import operator
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_, _, plain_text
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import SHARE, Range
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.estimates import likely_incidence
from malaria_dash.planning.country.strata import STRATA, is_eligible, stratum_of

# Other columns of the user's table, by heading: a number, a text or None for each district.
TableColumns = Mapping[str, Sequence[Any]]
STRATUM, ELIGIBLE, INCIDENCE = "stratum", "eligible", "incidence"
TESTS = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
}
TESTS_OF_TEXT = ("=", "!=")
ANY_NUMBER = Range(-1e15, 1e15)


class Figure(NamedTuple):
    """A number that every district has."""

    label: str
    of: Callable[[District], float]
    valid: Range = ANY_NUMBER


def has_estimated_incidence(district: District) -> bool:
    return district.incidence is None and not district.malaria_free


def incidence_of(district: District) -> float:
    if has_estimated_incidence(district):
        return likely_incidence(district.setting, district.prevalence)
    return district.incidence or 0.0


FIGURES = {
    "prevalence": Figure(N_("Prevalence"), lambda district: district.prevalence, SHARE),
    INCIDENCE: Figure(N_("Incidence"), incidence_of),
    "insecticide_resistance": Figure(
        N_("Insecticide resistance"), lambda district: district.setting.insecticide_resistance, SHARE
    ),
    "population": Figure(N_("Population"), lambda district: district.setting.population),
}


class Condition(NamedTuple):
    column: str
    test: str
    value: Any

    def holds(self, measure: Measure, districts: Sequence[District], columns: TableColumns) -> list[bool]:
        """For each district. It never holds where the column has no value."""
        test = TESTS[self.test]
        if self.column == STRATUM:
            rank = list(STRATA).index
            return [test(rank(stratum_of(district)), rank(self.value)) for district in districts]
        if self.column == ELIGIBLE:
            return [test(is_eligible(measure, district), self.value) for district in districts]
        values = values_in(self.column, districts, columns)
        if isinstance(self.value, str):
            wanted = plain_text(self.value)
            return [value is not None and test(plain_text(str(value)), wanted) for value in values]
        return [isinstance(value, Real) and test(value, self.value) for value in values]


def values_in(column: str, districts: Sequence[District], columns: TableColumns) -> Sequence[Any]:
    if column in FIGURES:
        return [FIGURES[column].of(district) for district in districts]
    return columns[require_known(column, [STRATUM, ELIGIBLE, *FIGURES, *columns], _("column"))]


def checked_condition(given: object) -> Condition:
    if not (isinstance(given, tuple | list) and len(given) == 3 and isinstance(given[0], str)):
        raise InputError(
            f'when must list conditions like ("incidence", ">", 250), not {quoted(given)}.', "when"
        )
    column, test, value = given
    require_known(test, TESTS, "test")
    if column == STRATUM:
        return Condition(column, test, require_known(value, STRATA, STRATUM))
    if column == ELIGIBLE and not isinstance(value, bool):
        raise InputError(f"eligible must be compared with True or False, not {quoted(value)}.", "when")
    if column in FIGURES:
        return Condition(column, test, FIGURES[column].valid.check(value, column))
    if not isinstance(value, str | bool):
        return Condition(column, test, ANY_NUMBER.check(value, column))
    if test not in TESTS_OF_TEXT:
        raise InputError(f"{quoted(value)} is not a number, so its test must be = or !=, not {test}.", "when")
    return Condition(column, test, value)
