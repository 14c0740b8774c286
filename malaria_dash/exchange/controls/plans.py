"""The controls of the measures in place, and of each plan."""

import json
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.measures.option import Option
from malaria_dash.planning.plan import MOST_YEARS, NEVER, THROUGHOUT, Period, Plan

LONGEST_NAME = 60
NOW = "now"  # begins the keys of the measures in place
AS_NOW = "as-now"  # an option that a plan does not set
ADDS, REPLACES = "adds", "replaces"
THE_END = "end"  # the last year of a measure that does not stop
FIRST_YEARS = [str(year) for year in range(1, MOST_YEARS + 1)]
LAST_YEARS = [*FIRST_YEARS[:-1], THE_END]


def key_of(owner: str, name: str) -> str:
    """The key of a measure's or an option's control, such as `now-net-type` or `plan-0-nets`."""
    return f"{owner}-{name.replace('_', '-')}"


def owner_of(row: int) -> str:
    return f"plan-{row}"


def _read_coverages(form: Form, owner: str, usual: Plan) -> dict[str, Any]:
    return {
        name: form.percent(key_of(owner, name), _(measure.label), getattr(usual, name))
        for name, measure in MEASURES.items()
    }


def _read_option(form: Form, owner: str, option: Option, usual: Any) -> Any:
    values = {str(value): value for value in option.choices} | ({} if owner == NOW else {AS_NOW: None})
    return values[form.choice(key_of(owner, option.name), values, str(usual or AS_NOW))]


def read_in_place(form: Form) -> Plan:
    options = {name: _read_option(form, NOW, option, option.default) for name, option in OPTIONS.items()}
    return Plan(**_read_coverages(form, NOW, Plan()), **options)


def read_plan(form: Form, row: int, example: Plan) -> Plan:
    """A control that has no text yet takes the example's value."""
    owner = owner_of(row)
    periods = {name: _read_period(form, key_of(owner, name), name, example) for name in MEASURES}
    return Plan(
        **_read_coverages(form, owner, example),
        **{
            name: _read_option(form, owner, option, getattr(example, name))
            for name, option in OPTIONS.items()
        },
        periods={name: period for name, period in periods.items() if period != THROUGHOUT},
        name=form.read(f"{owner}-name", _(example.name), _read_name) or _("Plan {}").format(row + 1),
        replaces=form.choice(f"{owner}-mode", (ADDS, REPLACES), _mode(example)) == REPLACES,
    )


def _read_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise InputError(_("A name takes at most {} characters.").format(LONGEST_NAME))
    return " ".join(text.split())


def _read_period(form: Form, key: str, measure: str, example: Plan) -> Period:
    usual = _period_texts(key, example.period(measure))

    def read(source: Form) -> Period:
        first, last = (
            source.choice(k, years, usual[k])
            for k, years in zip(usual, (FIRST_YEARS, LAST_YEARS), strict=True)
        )
        return Period(int(first), NEVER if last == THE_END else int(last))

    period = read(form)
    if period.holds(period.first):
        return period
    message = _("{measure} cannot stop in year {last}, before it starts in year {first}.")
    form.reject(list(usual), message.format(measure=_(MEASURES[measure].label), **period._asdict()), at=key)
    period = read(form.last_good())
    return period if period.holds(period.first) else Period(period.first, period.first)


def _period_texts(key: str, period: Period) -> dict[str, str]:
    return {f"{key}-from": str(period.first), f"{key}-to": str(period.last or THE_END)}


def _mode(plan: Plan) -> str:
    return REPLACES if plan.replaces else ADDS


def in_place_texts(in_place: Plan) -> dict[str, str]:
    texts = {name: as_percent(cover) for name, cover in in_place.by_measure.items()} | in_place.options
    return {key_of(NOW, name): str(text) for name, text in texts.items()}


def plan_texts(plan: Plan, row: int) -> dict[str, str]:
    owner = owner_of(row)
    texts = {f"{owner}-name": plan.name, f"{owner}-mode": _mode(plan)}
    texts |= {key_of(owner, name): str(getattr(plan, name) or AS_NOW) for name in OPTIONS}
    for name, coverage in plan.by_measure.items():
        key = key_of(owner, name)
        texts |= {key: as_percent(coverage)} | _period_texts(key, plan.period(name))
    return texts


def plan_code(plan: Plan) -> str:
    """A plan as one text, for a button to carry. Fields go by name, so that new ones cannot shift them."""
    return json.dumps({name: value for name, value in vars(plan).items() if value}, separators=(",", ":"))


def plan_from_code(code: str) -> Plan:
    try:
        return Plan(**json.loads(code))
    except (ValueError, TypeError, RecursionError):
        raise InputError(_("The plan to adopt is damaged. Search again.")) from None
