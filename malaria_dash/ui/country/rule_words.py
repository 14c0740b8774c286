"""A rule in a sentence, and what it comes to in the country."""

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.rules import FORBID, KEEP, KINDS, column_label, is_share
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import CAMPAIGNS, MEASURES
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.conditions import (
    ELIGIBLE,
    INCIDENCE,
    STRATUM,
    Condition,
    has_estimated_incidence,
)
from malaria_dash.planning.country.rules import Rule
from malaria_dash.planning.country.scenarios import Reach
from malaria_dash.planning.country.strata import STRATA
from malaria_dash.surveillance.districts.other_columns import OWN
from malaria_dash.ui.planning.wording import capitalised, count_of, districts, in_years, listed, product_name

TEST_WORDS = {
    ">": N_("is above"),
    ">=": N_("is at least"),
    "<": N_("is below"),
    "<=": N_("is at most"),
    "=": N_("is"),
    "!=": N_("is not"),
}
STRATUM_WORDS = dict(
    zip(STRATA, (N_("malaria-free"), N_("very low"), N_("low"), N_("moderate"), N_("high")), strict=True)
)
_MOST_NAMED = 6


def described(rule: Rule, calendar: Calendar) -> str:
    what = " ".join(filter(None, [_what(rule), _years(rule, calendar)]))
    return f"{what} ({_places(rule)})"


def _what(rule: Rule) -> str:
    measure = MEASURES[rule.measure]
    subject = _(measure.label)
    if measure.product_choice and rule.product:
        product = product_name(measure, measure.product_for({measure.product_choice.name: rule.product}))
        if rule.coverage is None:
            return _("Switch to {}").format(product)
        subject = capitalised(product)
    level = percent(rule.coverage, 6) if rule.coverage else _(KINDS[KEEP if rule.keeps else FORBID]).lower()
    return _("{}: {}").format(subject, level)


def _years(rule: Rule, calendar: Calendar) -> str:
    if rule.last_year:
        return in_years(calendar.year(rule.first_year or 1), calendar.year(rule.last_year))
    return _("from {year}").format(year=calendar.year(rule.first_year)) if rule.first_year else ""


def _places(rule: Rule) -> str:
    if rule.where is not None and not rule.where:
        return _("nowhere")
    conditions = _("where {}").format(listed([*map(_condition, rule.when)])) if rule.when else ""
    return ", ".join(filter(None, ["; ".join(rule.where or ()), conditions])) or _("everywhere")


def _condition(condition: Condition) -> str:
    column, test, value = condition
    if column == ELIGIBLE:
        return _("it is eligible") if value else _("it is not eligible")
    if column == STRATUM:
        value = _(STRATUM_WORDS[value])
    elif not isinstance(value, str):
        value = percent(value, 6) if is_share(column) else rounded(value, 6)
    label = column_label(column)
    return f"{label if column.startswith(OWN) else label.lower()} {_(TEST_WORDS[test])} {value}"


def on_reach(rule: Rule, reach: Reach, inputs: Inputs) -> list[str]:
    """Whom it selects, and why it may do less than was meant."""
    rows, every = reach.selected.tolist(), inputs.question.districts
    if not rows:
        return [_("It selects no district."), *_on_columns(rule, inputs)]
    people = count_of(sum(every[row].setting.population for row in rows))
    said = [
        _("It selects {districts}, of {people} people.").format(districts=districts(len(rows)), people=people)
    ]
    if len(rows) < len(every):
        names = [inputs.labels[row] for row in rows[:_MOST_NAMED]]
        said.append(", ".join(names) + ("…" if len(rows) > _MOST_NAMED else "."))
    return [*said, *_on_changes(rule, reach, inputs.calendar), *_on_columns(rule, inputs)]


def _on_changes(rule: Rule, reach: Reach, calendar: Calendar) -> list[str]:
    said, unchanged = [], len(reach.selected) - reach.changed
    if rule.coverage and rule.first_year and rule.measure in CAMPAIGNS:
        held = _("It holds a campaign in {}. Any that falls due before then is held too.")
        said += [held.format(calendar.year(rule.first_year))] * (rule.first_year > 1)
    if unchanged and rule.product and rule.coverage is None:
        why = _("It changes nothing in {}, which have this product already, or buy none in those years.")
        said.append(why.format(districts(unchanged)))
    elif unchanged and not rule.keeps:
        said.append(_("It changes nothing in {}.").format(districts(unchanged)))
    return said


def _on_columns(rule: Rule, inputs: Inputs) -> list[str]:
    said = []
    for column in dict.fromkeys(condition.column for condition in rule.when):
        if column == INCIDENCE and (
            estimated := sum(map(has_estimated_incidence, inputs.question.districts))
        ):
            rough = _("The table gives no incidence for {}, so there it is a rough estimate from prevalence.")
            said.append(rough.format(districts(estimated)))
        if blank := sum(value is None for value in inputs.selector.columns.get(column, ())):
            lacking = _("{column} has no value for {districts}, so the rule leaves them out.")
            said.append(lacking.format(column=column_label(column), districts=districts(blank)))
    return said
