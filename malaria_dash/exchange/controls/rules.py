"""The controls of a country's rules."""

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import Range
from malaria_dash.planning.country.names import Places
from malaria_dash.planning.country.rules import Rule

MOST_RULES = 12
FORBID, KEEP, FIX = "forbid", "keep", "fix"
KINDS = {FORBID: N_("Forbid"), KEEP: N_("Keep as now"), FIX: N_("Fix at")}
EXAMPLE = Rule("spraying", 0.8)  # what a new rule's controls start with


def rule_count(form: Form) -> int:
    return form.whole("rules", _("The number of rules"), 0, Range(0, MOST_RULES))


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
    return Rule(measure, coverage, _read_where(form, f"{key}-where", places))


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


def unknown_places(form: Form) -> list[str]:
    """A sentence for each rule that names a place which the table lacks."""
    said = _("Rule {} does not hold everywhere that it names. {}")
    errors = {number: form.errors.get(f"rule-{number}-where") for number in range(rule_count(form))}
    return [said.format(number + 1, error) for number, error in errors.items() if error]
