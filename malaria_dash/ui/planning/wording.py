"""Amounts, measures and plans in an officer's words."""

from functools import reduce
from itertools import compress, groupby
from operator import itemgetter
from typing import Any

from malaria_dash.currency import money, short_money
from malaria_dash.language import MONTHS, _, plural
from malaria_dash.measures.catalogue import MEASURES, OWNERS
from malaria_dash.measures.declaration import Measure, Product
from malaria_dash.measures.delivery import Campaign
from malaria_dash.numerals import percent, rounded, significant
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.plan import Plan


def extra_money(amount: float) -> str:
    return _("saves {}").format(short_money(-amount)) if amount < 0 else short_money(amount)


def count(amount: float) -> str:
    return rounded(round(amount) if abs(amount) >= 1 else significant(amount, 2)).replace("-", "−")


def count_of(amount: float) -> str:
    """Before a noun. French has “millions de”, and Portuguese “milhões de”."""
    return _("{millions}").format(millions=count(amount)) if significant(amount) >= 1e6 else count(amount)


def count_averted(amount: float) -> str:
    return _("adds {}").format(count(-amount)) if amount < 0 else count(amount)


def share(value: float) -> str:
    return _("under 0.1%") if 0 < value < 0.001 else percent(value).replace("-", "−")


def fall(value: float) -> str:
    return _("up {}").format(share(-value)) if value < 0 else share(value)


def yes_or_no(answer: bool) -> str:
    return _("Yes") if answer else _("No")


def month_of(peak: float) -> str:
    return _(MONTHS[min(int(peak + 0.5), 12) - 1])


def span_of_years(years: int) -> str:
    return plural("{} year", "{} years", years).format(years)


def listed(items: list[str]) -> str:
    return _("{} and {}").format(", ".join(items[:-1]), items[-1]) if len(items) > 1 else items[0]


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves PBO and R21 alone."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def product_name(measure: Measure, product: Product) -> str:
    label = uncapitalised(_(measure.label))
    if not measure.product_choice:
        return label
    if product.phrase and OWNERS[measure.product.name] is measure:
        return _(product.phrase)
    return f"{label} ({_(product.phrase or product.label)})"


def measure_name(plan: Plan, measure: str) -> str:
    """For a sentence: the product, if the plan names one, and otherwise the measure."""
    declared, choice = MEASURES[measure], MEASURES[measure].product_choice
    if choice and getattr(plan, choice.name):
        owner = OWNERS[choice.name]
        if owner is declared or not plan.asks_for(owner.name):  # a shared product is said once
            products = (
                declared.product_for({choice.name: name})
                for name in _while_running(plan, measure, choice.name)
            )
            return reduce(_("{} then {}").format, (product_name(declared, product) for product in products))
    return uncapitalised(_(declared.label))


def _while_running(plan: Plan, measure: str, option: str) -> list[Any]:
    """An option's values in turn. Where the measure is listed by year too, only those that it runs with."""
    values = list(plan.by_year(option))
    if len(values) == len(plan.by_year(measure)):
        values = list(compress(values, plan.by_year(measure))) or values
    return [value for value, _years in groupby(values)]


def _years_of(plan: Plan, measure: str, calendar: Calendar) -> str:
    """Nothing, for a measure that runs throughout."""
    first, last = plan.years_of(measure)
    last = min(last or calendar.years, calendar.years)
    return "" if (first, last) == (1, calendar.years) else in_years(calendar.year(first), calendar.year(last))


def in_years(first: int, last: int) -> str:
    return _("in {}").format(first) if first == last else _("in {} to {}").format(first, last)


def period_of(calendar: Calendar) -> str:
    first, last = calendar.year(1), calendar.year(calendar.years)
    return str(first) if first == last else _("{} to {}").format(first, last)


def _options_of(plan: Plan, measure: str) -> str:
    """How it is run, where that is not the usual way. The product is said by `measure_name`."""
    declared, said = MEASURES[measure], []
    for option in declared.options:
        values = _while_running(plan, measure, option.name)
        if option is not declared.product and values not in ([None], [option.default]):
            labels = (_(option.choices.get(value, option.own_rule)) for value in values)
            choice = reduce(_("{} then {}").format, labels)
            both = _("{}: {}").format(uncapitalised(_(option.label)), choice)
            said.append(_(option.phrase).format(choice) if option.phrase else both)
    return f"({', '.join(said)})" if said else ""


def _is_worth_saying(plan: Plan, measure: str) -> bool:
    """A measure with no coverage of its own is said only for an option that is its own."""
    has_option = any(getattr(plan, name) for name, owner in OWNERS.items() if owner.name == measure)
    return any(plan.by_year(measure)) or (has_option and plan.asks_for(measure))


def coverage_of(plan: Plan, measure: str, calendar: Calendar) -> str:
    """How much of it there is, and when."""
    if not plan.is_by_year(measure):
        coverage = percent(cover, 3) if (cover := getattr(plan, measure)) else ""
        return " ".join(
            filter(None, [coverage, _options_of(plan, measure), _years_of(plan, measure, calendar)])
        )
    listed_years = list(enumerate(plan.by_year(measure), 1))
    if isinstance(MEASURES[measure].delivery, Campaign):
        steps = [_("{} in {}").format(percent(c, 3), calendar.year(n)) for n, c in listed_years if c]
    else:
        changes = (next(years) for _coverage, years in groupby(listed_years, itemgetter(1)))
        steps = [_("{} from {}").format(percent(c, 3), calendar.year(n)) for n, c in changes if c or n > 1]
    return " ".join(filter(None, [listed(steps) if steps else "", _options_of(plan, measure)]))


def measures_of(plan: Plan, calendar: Calendar) -> str:
    plan = plan.within(calendar.years)
    said = [measure for measure in MEASURES if _is_worth_saying(plan, measure)]
    parts = [
        f"{measure_name(plan, measure)} {coverage_of(plan, measure, calendar)}".strip() for measure in said
    ]
    return ", ".join(parts) or _("none")


def stopped_measures(in_place: Plan, plan: Plan) -> list[str]:
    """The measures in place that a plan ends from its first year."""
    left_out = [m for m in MEASURES if not any(plan.by_year(m)) and (plan.replaces or plan.is_by_year(m))]
    return [measure_name(Plan(), measure) for measure in left_out if getattr(in_place, measure)]


def deaths_and_cases(deaths_averted: float, cases_averted: float) -> str:
    def change(averted: float, fewer: str, more: str, same: str) -> str:
        return (fewer if averted > 0 else more if averted < 0 else same).format(count_of(abs(averted)))

    deaths, cases = (round(size) if size >= 1 else 2 for size in map(abs, (deaths_averted, cases_averted)))
    return listed(
        [
            change(
                deaths_averted,
                plural("{} fewer death", "{} fewer deaths", deaths),
                plural("{} more death", "{} more deaths", deaths),
                _("as many deaths"),
            ),
            change(
                cases_averted,
                plural("{} fewer case", "{} fewer cases", cases),
                plural("{} more case", "{} more cases", cases),
                _("as many cases"),
            ),
        ]
    )


def for_money(extra_cost: float) -> str:
    if not extra_cost:
        return _("at the same cost")
    return (_("for {} more") if extra_cost > 0 else _("for {} less")).format(money(abs(extra_cost)))


def untreated(subject: str) -> str:
    caution = _(
        "{} would leave more of the sick untreated. The model weighs that only in cases, deaths and money,"
        " and not as a duty of care."
    )
    return caution.format(subject)


def for_budget_money(extra: float) -> str:
    """As `for_money`, where the budget is not the whole cost."""
    if not extra:
        return _("on the same budget")
    words = _("for {} more from the budget") if extra > 0 else _("for {} less from the budget")
    return words.format(money(abs(extra)))


def districts(number: int) -> str:
    return plural("{} district", "{} districts", number).format(rounded(number, 4))
