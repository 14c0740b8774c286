"""Amounts, measures and plans in an officer's words."""

from malaria_dash.language import N_, _, localised, plural
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure, Product
from malaria_dash.numerals import percent, rounded, significant
from malaria_dash.planning.plan import Plan

MONTHS = (
    N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"),
    N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
)  # fmt: skip


def dollars(amount: float) -> str:
    amount = significant(amount, 2 if amount < 10 else 3)
    for size, words in ((1e9, _("${} billion")), (1e6, _("${} million"))):
        if amount >= size:
            return words.format(rounded(amount / size))
    return _("${}").format(
        localised(f"{amount:.2f}")
        if 0.1 <= amount < 10
        else rounded(round(amount) if amount >= 10 else amount)
    )


def extra_dollars(amount: float) -> str:
    return _("saves {}").format(dollars(-amount)) if amount < 0 else dollars(amount)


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
    return _(product.phrase) or uncapitalised(_(measure.label))


def measure_name(plan: Plan, measure: str) -> str:
    """For a sentence: the product, if the plan names one, and otherwise the measure."""
    declared = MEASURES[measure]
    if declared.product_choice and getattr(plan, declared.product.name):
        return product_name(declared, declared.product_for(plan.options))
    return uncapitalised(_(declared.label))


def years_of(plan: Plan, measure: str, years: int) -> str:
    """Nothing, for a measure that runs throughout."""
    first, last = plan.period(measure)
    last = min(last or years, years)
    if (first, last) == (1, years):
        return ""
    return _("in year {}").format(first) if first == last else _("in years {} to {}").format(first, last)


def options_of(plan: Plan, measure: str) -> str:
    """How it is run, where that is not the usual way. The product is said by `measure_name`."""
    declared = MEASURES[measure]
    chosen = [
        (option, getattr(plan, option.name)) for option in declared.options if option is not declared.product
    ]
    unusual = [_(option.choices[value]) for option, value in chosen if value not in (None, option.default)]
    return f"({', '.join(map(uncapitalised, unusual))})" if unusual else ""


def measures_of(plan: Plan, years: int) -> str:
    plan, parts = plan.within(years), []
    for measure in filter(plan.asks_for, MEASURES):
        coverage = percent(cover, 3) if (cover := getattr(plan, measure)) else ""
        words = (
            measure_name(plan, measure),
            coverage,
            options_of(plan, measure),
            years_of(plan, measure, years),
        )
        parts.append(" ".join(filter(None, words)))
    return ", ".join(parts) or _("none")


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
    return (_("for {} more") if extra_cost > 0 else _("for {} less")).format(dollars(abs(extra_cost)))


def untreated(subject: str) -> str:
    caution = _(
        "{} would leave more of the sick untreated. The model weighs that only in cases, deaths and dollars,"
        " and not as a duty of care."
    )
    return caution.format(subject)
