"""The controls of a country's rules. The allocation has a list of them, and so has each scenario."""

from dataclasses import dataclass, replace

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.form import Form, parse_whole
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import SHARE, Range, parse_count
from malaria_dash.planning.calendar import CALENDAR_YEAR, Calendar
from malaria_dash.planning.country.conditions import (
    ANY_NUMBER,
    ELIGIBLE,
    FIGURES,
    STRATUM,
    TESTS,
    TESTS_OF_TEXT,
    Condition,
)
from malaria_dash.planning.country.names import Places
from malaria_dash.planning.country.rules import Rule, Selector
from malaria_dash.planning.country.strata import STRATA
from malaria_dash.planning.plan import MOST_YEARS
from malaria_dash.surveillance.districts.other_columns import OWN

MOST_RULES, MOST_CONDITIONS = 20, 4
FORBID, KEEP, FIX, SWITCH = "forbid", "keep", "fix", "switch"
KINDS = {FORBID: N_("Forbid"), KEEP: N_("Keep as now"), FIX: N_("Fix at"), SWITCH: N_("Change the product")}
AS_IT_IS = ""  # the product of a rule that names none, and the year of one that has none
EXAMPLE = Rule("spraying", 0.8)  # what a new rule's controls start with
YES_OR_NO = {"yes": N_("Yes"), "no": N_("No")}
_USUAL_TESTS = {STRATUM: ">="}


def rule_count(form: Form, owner: str = "") -> int:
    """`owner` begins the keys of a scenario's rules. The allocation's have nothing there."""
    return form.whole(f"{owner}rules", _("The number of rules"), 0, Range(0, MOST_RULES))


def condition_count(form: Form, key: str) -> int:
    return form.whole(f"{key}-conditions", _("The number of conditions"), 0, Range(0, MOST_CONDITIONS))


def kinds_for(measure: Measure) -> dict[str, str]:
    return {kind: label for kind, label in KINDS.items() if kind != SWITCH or measure.product_choice}


def _fitting(form: Form, key: str, options: list[str], usual: str = "") -> str:
    """For a list whose options follow from another control. A choice that is no longer on it gives way."""
    if form.texts.get(key) not in options:
        form.put({key: usual if usual in options else options[0]})
    return form.read(key, "", str)


@dataclass(frozen=True)
class RuleReader:
    form: Form
    selector: Selector
    calendar: Calendar

    def rules(self, owner: str = "") -> tuple[Rule, ...]:
        return tuple(self._rule(f"{owner}rule-{number}") for number in range(rule_count(self.form, owner)))

    def _rule(self, key: str) -> Rule:
        form = self.form
        measure = MEASURES[form.choice(f"{key}-measure", MEASURES, EXAMPLE.measure)]
        kind = _fitting(
            form, f"{key}-kind", [*kinds_for(measure)], FIX if form.texts.get(f"{key}-kind") else ""
        )
        coverage = 0.0 if kind == FORBID else None
        if kind == FIX:
            coverage = form.percent(f"{key}-level", _("Coverage"), measure.search.ceiling)
        product = None
        if measure.product_choice and kind in (FIX, SWITCH):
            products = [AS_IT_IS] * (kind == FIX) + [*measure.product_choice.choices]
            product = _fitting(form, f"{key}-product", products, AS_IT_IS if kind == FIX else products[-1])
        rule = Rule(
            measure.name, coverage, _read_where(form, f"{key}-where", self.selector.places), product or None
        )
        conditions = [self._condition(f"{key}-if-{number}") for number in range(condition_count(form, key))]
        first, last = self._years(key)
        # A rule that cannot be applied as it stands holds nowhere, and the page says why.
        if (
            None in conditions
            or (last is not None and last < (first or 1))
            or (first or 1) > self.calendar.years
        ):
            return replace(rule, where=())
        return replace(rule, first_year=first, last_year=last and min(last, MOST_YEARS), when=conditions)

    def _years(self, key: str) -> tuple[int | None, int | None]:
        """As years of the plan. The controls hold calendar years, which outlast a change of period."""

        def parse(text: str) -> int | None:
            return parse_whole(text, _("Year"), CALENDAR_YEAR) - self.calendar.year(0) if text else None

        first, last = (self.form.read(f"{key}-{end}", AS_IT_IS, parse) for end in ("from", "to"))
        return None if first is None else max(first, 1), last

    def _condition(self, key: str) -> Condition | None:
        """None, until it is whole."""
        form, column = self.form, self.form.read(f"{key}-column", STRATUM, str)
        if column not in (STRATUM, ELIGIBLE, *FIGURES) and column not in self.selector.columns:
            message = _("The table has no column {}.").format(quoted(column.removeprefix(OWN)))
            form.errors[f"{key}-column"] = message
            return None
        if column == ELIGIBLE:
            return Condition(column, "=", _fitting(form, f"{key}-option", [*YES_OR_NO]) == "yes")
        texts = texts_in(column, self.selector)
        tests = [*(TESTS if texts is None or column == STRATUM else TESTS_OF_TEXT)]
        test = _fitting(form, f"{key}-test", tests, _USUAL_TESTS.get(column, ""))
        if column == STRATUM:
            return Condition(column, test, _fitting(form, f"{key}-option", [*STRATA], "moderate"))
        value = (
            self._number(key, column) if texts is None else form.read(f"{key}-option", [*texts, ""][0], str)
        )
        return None if value is None else Condition(column, test, value)

    def _number(self, key: str, column: str) -> float | None:
        label = column_label(column)
        if is_share(column):
            return self.form.optional_percent(f"{key}-value", label)
        return self.form.read(
            f"{key}-value",
            "",
            lambda text: (
                ANY_NUMBER.check(parse_count(text.strip("% "), label), label) if text.strip() else None
            ),
        )


def is_share(column: str) -> bool:
    return column in FIGURES and FIGURES[column].valid is SHARE


def column_label(column: str) -> str:
    labels = {STRATUM: _("Stratum"), ELIGIBLE: _("Eligible")}
    return _(FIGURES[column].label) if column in FIGURES else labels.get(column, column.removeprefix(OWN))


def texts_in(column: str, selector: Selector) -> list[str] | None:
    """The values of a column that holds words. It is None for any other."""
    values = selector.columns.get(column, ())
    texts = sorted({value for value in values if isinstance(value, str)})
    return texts if texts or (values and all(value is None for value in values)) else None


def _read_where(form: Form, key: str, places: Places) -> list[str] | None:
    """A name that is not known stays in the text, to be mended. Until then, the rule holds in the others."""
    parts = [part.strip() for part in form.read(key, "", str).split(";") if part.strip()]
    # A comma parts names too, unless it is within one.
    names = [name.strip() for part in parts for name in ([part] if part in places else part.split(","))]
    known = []
    for name in filter(None, names):
        try:
            places.districts_in(name)
            known.append(name)
        except InputError as error:
            form.object_to(key, str(error))
    return known if parts else None


def unknown_places(form: Form, owner: str = "") -> list[str]:
    """A sentence for each rule that names a place which the table lacks."""
    said = _("Rule {} does not hold everywhere that it names. {}")
    errors = {n: form.errors.get(f"{owner}rule-{n}-where") for n in range(rule_count(form, owner))}
    return [said.format(number + 1, error) for number, error in errors.items() if error]
