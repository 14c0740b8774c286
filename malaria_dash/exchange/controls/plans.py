"""The controls of the measures in place, and of each plan."""

from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS, OPTIONS
from malaria_dash.measures.option import Option
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.model import BY_YEAR, Situation
from malaria_dash.planning.plan import MOST_YEARS, NEVER, Period, Plan
from malaria_dash.planning.programme import coverage_by_year
from malaria_dash.planning.setting import Setting

LONGEST_NAME = 60
NOW = "now"  # begins the keys of the measures in place
AS_NOW = "as-now"  # an option that a plan does not set
ADDS, REPLACES = "adds", "replaces"
THE_END = "end"  # the last year of a measure that does not stop
WHEN_DUE = "due"  # the first year of nets that follow the calendar in place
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
    values = {str(value): value for value in option.choices}
    values |= {} if owner == NOW and option.default else {AS_NOW: None}
    return values[form.choice(key_of(owner, option.name), values, str(usual or AS_NOW))]


def read_in_place(form: Form) -> Plan:
    options = {name: _read_option(form, NOW, option, option.default) for name, option in OPTIONS.items()}
    return Plan(**_read_coverages(form, NOW, Plan()), **options)


def read_plan(form: Form, row: int, example: Plan, situation: Situation, calendar: Calendar) -> Plan:
    """A control that has no text yet takes the example's value."""
    owner = owner_of(row)
    periods = {
        name: _read_period(form, owner, name, example, situation.setting, calendar) for name in MEASURES
    }
    plan = Plan(
        **_read_coverages(form, owner, example),
        **{
            name: _read_option(form, owner, option, getattr(example, name))
            for name, option in OPTIONS.items()
        },
        periods={name: period for name, period in periods.items() if period},
        name=form.read(f"{owner}-name", _(example.name), read_name) or _("Plan {}").format(row + 1),
        replaces=form.choice(f"{owner}-mode", (ADDS, REPLACES), _mode(example)) == REPLACES,
    )
    for name in MEASURES if BY_YEAR in situation.model.fields else ():
        if form.switch(by_year_key(owner, name)):
            plan = _read_by_year(form, owner, plan, name, situation.setting, calendar)
    return plan


def by_year_key(owner: str, measure: str, year: int | None = None) -> str:
    """The key of the switch that gives a measure a coverage for each year, or of one year's box."""
    return f"{key_of(owner, measure)}-{'by-year' if year is None else f'year{year}'}"


def _read_by_year(
    form: Form, owner: str, plan: Plan, name: str, setting: Setting, calendar: Calendar
) -> Plan:
    """A year's box starts with what the plan would give in that year without it."""
    periods = {measure: period for measure, period in plan.periods.items() if measure != name}
    usual, coverages = plan, []
    for year in range(1, calendar.years + 1):
        key = by_year_key(owner, name, year)
        if key in form.texts:
            coverages.append(form.percent(key, _(MEASURES[name].label), 0))
            usual = plan.with_({name: tuple(coverages), "periods": periods})
        else:
            coverages.append(
                form.percent(key, _(MEASURES[name].label), coverage_by_year(setting, usual, name, year)[-1])
            )
    if any(form.has_changed(by_year_key(owner, name, year)) for year in range(1, calendar.years + 1)):
        # Boxes beyond the last year are out of sight, and would no longer follow from these.
        form.forget(*(by_year_key(owner, name, year) for year in range(calendar.years + 1, MOST_YEARS + 1)))
    return plan.with_({name: tuple(coverages), "periods": periods})


def read_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise InputError(_("A name takes at most {} characters.").format(LONGEST_NAME))
    return " ".join(text.split())


def first_years(measure: str) -> list[str]:
    return [WHEN_DUE, *FIRST_YEARS] if measure == NET_CAMPAIGNS.name else FIRST_YEARS


def _read_period(
    form: Form, owner: str, measure: str, example: Plan, setting: Setting, calendar: Calendar
) -> Period | None:
    """None, if the controls are as they would be for a plan that gives no period."""
    usual, key = _period_texts(owner, example, measure), key_of(owner, measure)

    def read(source: Form) -> Period | None:
        first = source.choice(f"{key}-from", first_years(measure), usual[f"{key}-from"])
        last = source.choice(f"{key}-to", LAST_YEARS, usual[f"{key}-to"])
        if (first, last) == (first_years(measure)[0], THE_END):
            return None
        return Period(
            setting.next_campaign if first == WHEN_DUE else int(first),
            NEVER if last == THE_END else int(last),
        )

    period = read(form)
    if not period or not period.last or period.first <= period.last:
        return period
    message = _("{measure} cannot stop in year {last}, before it starts in year {first}.")
    first, last = calendar.year(period.first), calendar.year(period.last)
    form.reject(
        list(usual), message.format(measure=_(MEASURES[measure].label), first=first, last=last), at=key
    )
    period = read(form.last_good())
    return period if not period or period.holds(period.first) else Period(period.first, period.first)


def _period_texts(owner: str, plan: Plan, measure: str) -> dict[str, str]:
    key, (first, last) = key_of(owner, measure), plan.years_of(measure)
    begins = str(first) if measure in plan.periods else first_years(measure)[0]
    return {f"{key}-from": begins, f"{key}-to": str(last or THE_END)}


def always_texts(owner: str, measure: str) -> dict[str, str]:
    """The texts of a measure's timing, where it has one coverage in every year."""
    return _period_texts(owner, Plan(), measure) | {by_year_key(owner, measure): "off"}


def _mode(plan: Plan) -> str:
    return REPLACES if plan.replaces else ADDS


def in_place_texts(in_place: Plan) -> dict[str, str]:
    texts = {name: as_percent(cover) for name, cover in in_place.by_measure.items()} | in_place.options
    return {key_of(NOW, name): AS_NOW if text is None else str(text) for name, text in texts.items()}


def plan_texts(plan: Plan, row: int) -> dict[str, str]:
    owner = owner_of(row)
    texts = {f"{owner}-name": plan.name, f"{owner}-mode": _mode(plan)}
    texts |= {key_of(owner, name): str(getattr(plan, name) or AS_NOW) for name in OPTIONS}
    for name in MEASURES:
        coverages, is_by_year = plan.by_year(name), plan.is_by_year(name)
        texts |= {key_of(owner, name): as_percent(max(coverages))} | _period_texts(owner, plan, name)
        texts[by_year_key(owner, name)] = "on" if is_by_year else "off"
        for year, coverage in enumerate(coverages if is_by_year else (), 1):
            texts[by_year_key(owner, name, year)] = as_percent(coverage)
    return texts
