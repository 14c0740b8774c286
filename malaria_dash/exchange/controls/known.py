"""The controls for what is known of a district: a prevalence with its ages, or the year's cases."""

from collections.abc import Collection

from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import exact, typed_count
from malaria_dash.planning.adjusted_cases import RoutineCounts
from malaria_dash.planning.setting import OWN_COUNT, UNDER_FIVE, Setting, checked_ages

KNOWN, AGES = "known", "prevalence-ages"
KINDS = {"prevalence": N_("A prevalence"), "cases": N_("The year's cases")}
# By the fields of RoutineCounts, which are their keys too.
COUNTS = {"confirmed": N_("Confirmed cases"), "tested": N_("People tested"), "presumed": N_("Presumed cases")}
RATES = {"reporting": N_("Reporting rate"), "care_seeking": N_("Care-seeking")}


def read_routine(form: Form, fields: Collection[str]) -> RoutineCounts | None:
    """None, unless the user starts from the year's cases."""
    if "cases" not in fields or form.choice(KNOWN, KINDS) != "cases":
        return None
    return RoutineCounts(
        **{key: form.optional_count(key, _(label), OWN_COUNT) for key, label in COUNTS.items()},
        **{key: form.optional_percent(key, _(label)) for key, label in RATES.items()},
    )


def read_ages(form: Form) -> tuple[float, float]:
    return form.read(AGES, ages_text(UNDER_FIVE), checked_ages)


def ages_text(ages: tuple[float, float]) -> str:
    return "-".join(map(exact, ages))


def known_texts(setting: Setting) -> dict[str, str]:
    if setting.prevalence is None:
        return {KNOWN: "cases", "confirmed": typed_count(setting.cases or 0), "cases": ""}
    return {KNOWN: "prevalence", AGES: ages_text(setting.prevalence_ages)}
