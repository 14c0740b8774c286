"""The controls of a setting and of the assumptions. The Planner and the Country tab read the same ones."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from malaria_dash.currency import current_currency
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.calendar import calendar_texts, read_net_history
from malaria_dash.exchange.controls.currency import currency_texts
from malaria_dash.exchange.controls.known import known_texts, read_ages, read_routine
from malaria_dash.exchange.controls.limits import COUNT_TREATMENT
from malaria_dash.exchange.controls.plans import in_place_texts, plan_texts, read_in_place
from malaria_dash.exchange.controls.season import read_season, season_texts
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import PRICES
from malaria_dash.numerals import typed, typed_count
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.model import Situation
from malaria_dash.planning.net_survey import MONTHS_SINCE
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import (
    OWN_COUNTS,
    QUANTITIES,
    Setting,
    on_all_imported,
    on_impossible_counts,
)

KEYS = {name: name for name in QUANTITIES} | {"resistant_share": "resistant"}
FROM_FIT = "from-fit"  # a fit sets this along with the controls that it fills


def read_setting(form: Form, fields: Collection[str], calendar: Calendar) -> Setting:
    """The numbers that are not among `fields` have no control, and keep `Setting`'s defaults."""
    numbers: dict[str, Any] = {name: read_quantity(form, name) for name in QUANTITIES if name in fields}
    if "prevalence_ages" in fields:
        numbers["prevalence_ages"] = read_ages(form)
    if routine := read_routine(form, fields):
        numbers["cases"] = None
        with suppress(InputError):  # the Planner says why, and draws no results
            numbers |= {"cases": routine.steps()[-1].cases, "prevalence": None}
    if refusal := on_all_imported(numbers.get("imported", 0)):
        form.reject([KEYS["imported"]], refusal)
        earlier = read_quantity(form.last_good(), "imported") or 0
        numbers["imported"] = 0 if on_all_imported(earlier) else earlier
    if refusal := on_impossible_counts(numbers.get("cases"), numbers.get("deaths")):
        form.object_to(KEYS["deaths"], refusal)
        numbers["deaths"] = None
    setting = Setting(season=read_season(form), in_place=read_in_place(form), **numbers)
    if "next_campaign" not in fields:
        return setting
    return replace(setting, **read_net_history(form, calendar).fields(calendar, setting.net_cycle))


def read_quantity(form: Form, name: str) -> float | None:
    key, (label, valid), usual = KEYS[name], QUANTITIES[name], getattr(Setting, name)
    if name in OWN_COUNTS:
        return form.optional_count(key, _(label), valid)
    read = form.percent if QUANTITIES[name].is_share else form.whole
    return read(key, _(label), usual, valid)


def read_months_since(form: Form) -> float:
    return form.number("survey-months", _("Months since the campaign"), MONTHS_SINCE.high / 2, MONTHS_SINCE)


def read_assumptions(form: Form, known: Mapping[str, Assumption]) -> dict[str, float]:
    return {
        name: (form.percent if assumed.is_share else form.price if name in PRICES else form.number)(
            name, _(assumed.label), assumed.value, assumed.valid
        )
        for name, assumed in known.items()
    }


def situation_texts(situation: Situation, calendar: Calendar, plans: list[Plan]) -> dict[str, str]:
    """The texts of the Planner's controls, for a link that opens these plans there."""
    setting = situation.setting
    texts = {"plans": str(len(plans)), COUNT_TREATMENT: "on" if situation.count_treatment else "off"}
    texts |= calendar_texts(calendar, setting) | currency_texts(current_currency())
    texts |= season_texts(setting.season) | in_place_texts(setting.in_place)
    for name, quantity in QUANTITIES.items():
        if (value := getattr(setting, name)) is not None:
            texts[KEYS[name]] = as_percent(value) if quantity.is_share else typed_count(value)
    texts |= known_texts(setting)
    for name, value in situation.assumptions.items():
        texts[name] = as_percent(value) if ASSUMPTIONS[name].is_share else typed(value)
    for row, plan in enumerate(plans):
        texts |= plan_texts(plan, row)
    return texts
