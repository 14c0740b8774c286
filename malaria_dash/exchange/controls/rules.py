"""The controls of a country's rules."""

from functools import partial

from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import Range
from malaria_dash.planning.country.rules import Places, Rule

MOST_RULES = 12
FORBID, KEEP, FIX = "forbid", "keep", "fix"
KINDS = {FORBID: N_("Forbid"), KEEP: N_("Keep as now"), FIX: N_("Fix at")}
EXAMPLE = Rule("spraying", 0.8)  # what a new rule's controls start with


def rule_count(form: Form) -> int:
    return form.whole("rules", "The number of rules", 0, Range(0, MOST_RULES))


def read_rules(form: Form, places: Places) -> tuple[Rule, ...]:
    return tuple(_read_rule(form, f"rule-{number}", places) for number in range(rule_count(form)))


def _read_rule(form: Form, key: str, places: Places) -> Rule:
    measure, kind = (
        form.choice(f"{key}-measure", MEASURES, EXAMPLE.measure),
        form.choice(f"{key}-kind", KINDS),
    )
    coverage = None if kind == KEEP else 0.0
    if kind == FIX:
        coverage = form.percent(f"{key}-level", _("Coverage"), EXAMPLE.coverage or 0)
    where = form.read(f"{key}-where", "", partial(_read_names, places)) if places.named else []
    return Rule(measure, coverage, where or None)


def _read_names(places: Places, text: str) -> list[str]:
    names = [name.strip() for name in text.split(";") if name.strip()]
    for name in names:
        places.districts_in(name)  # refuses a name that it does not know
    return names
