"""A scenario as the texts of controls, and back."""

from collections.abc import Mapping
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.season import SEASONS
from malaria_dash.exchange.form import Form
from malaria_dash.models.types import DAY, DURATION, Model
from malaria_dash.numerals import SHARE, SMALLEST, Range, exact
from malaria_dash.simulation.scenario import MOST_CHANGES, Scenario, model_of
from malaria_dash.simulation.season import MONTH, STRENGTH

PREFIXES = ("p-", "start-", "days", "change", "season")
TEXT = "model-text"  # of a model that was typed
NO_MOSQUITO_NUMBERS = (
    "Seasons and fits scale mosquito numbers. Name the parameters that set them, in a line of the model like"
    " “mosquito numbers: Λ”."
)


def texts_of(scenario: Scenario) -> dict[str, str]:
    numbers = {f"p-{name}": value for name, value in scenario.parameters.items()}
    numbers |= {f"start-{name}": value for name, value in scenario.initial.items()}
    rows = [(change["day"], *item) for change in scenario.changes for item in change["parameters"].items()]
    numbers |= {"days": scenario.days, "changes": len(rows)}
    texts = {"season": "none"}
    for row, (day, name, value) in enumerate(rows):
        numbers |= {f"change-{row}-day": day, f"change-{row}-value": value}
        texts[f"change-{row}-name"] = name
    if season := scenario.season:
        texts["season"] = list(SEASONS)[len(season.peaks)]
        numbers |= {"season-strength": season.strength, "season-balance": season.balance}
        numbers |= {f"season-peak{number}": month for number, month in enumerate(season.peaks, 1)}
    return texts | {key: exact(value) for key, value in numbers.items()}


def nearest_preset(scenario: Scenario) -> str:
    presets = model_of(scenario).presets
    return max(
        presets,
        key=lambda name: sum(scenario.parameters[p] == v for p, v in presets[name].parameters.items()),
    )


def read_scenario(model: Model, form: Form) -> Scenario:
    preset = model.presets[form.choice("preset", model.presets, "district")]
    values = {
        name: read_parameter(model, form, f"p-{name}", name, preset.parameters[name])
        for name in model.parameters
    }
    try:
        model.check_together(values)
    except InputError as error:
        form.reject([f"p-{name}" for pair in model.shared_limits for name in pair], str(error))
        values = {
            n: read_parameter(model, form.last_good(), f"p-{n}", n, preset.parameters[n])
            if n in sum(model.shared_limits, ())
            else v
            for n, v in values.items()
        }
    start = _read_start(model, form, preset.initial)
    days = form.number("days", "Duration", preset.days, DURATION)
    return Scenario(
        model,
        parameters=values,
        initial=start,
        days=days,
        changes=_read_changes(model, form, values),
        season=_read_season(model, form),
    )


def read_parameter(model: Model, form: Form, key: str, name: str, default: float) -> float:
    parameter = model.parameters[name]
    return form.number(key, parameter.label, default, parameter.valid, share=parameter.is_share)


def _read_start(model: Model, form: Form, defaults: Mapping[str, float]) -> dict[str, float]:
    def read(source: Form, names: list[str]) -> dict[str, float]:
        return {
            n: source.number(
                f"start-{n}", n, defaults.get(n, 0), model.starting_range, share=not model.counts_heads
            )
            for n in names
        }

    start: dict[str, float] = {}
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        sizes = read(form, names)
        if sum(sizes.values()) < SMALLEST:
            form.reject(
                [f"start-{name}" for name in names], f"The starting {host} must add up to more than zero."
            )
            sizes = read(form.last_good(), names)
        start |= sizes
    return start


def changeable(model: Model) -> list[str]:
    return [name for name in model.parameters if name not in model.latencies]


def change_count(model: Model, form: Form) -> int:
    return form.whole("changes", "The number of changes", 0, Range(0, MOST_CHANGES * len(model.parameters)))


def _read_changes(model: Model, form: Form, values: Mapping[str, float]) -> list[dict[str, Any]]:
    """A row sets one parameter, and neighbouring rows on one day make one change."""
    changes: list[dict[str, Any]] = []
    for row in range(change_count(model, form)):
        name = form.choice(f"change-{row}-name", changeable(model))
        day = form.number(f"change-{row}-day", "The day", 0, DAY)
        if not changes or changes[-1]["day"] != day or name in changes[-1]["parameters"]:
            changes.append({"day": day, "parameters": {}})
        changes[-1]["parameters"][name] = read_parameter(
            model, form, f"change-{row}-value", name, values[name]
        )
    if len(changes) > MOST_CHANGES:
        raise InputError(f"A run takes at most {MOST_CHANGES} changes. Remove one first.")
    return changes


def _read_season(model: Model, form: Form) -> dict[str, Any] | None:
    peaks = list(SEASONS).index(form.choice("season", SEASONS))
    if peaks and not model.mosquito_numbers:
        form.reject(["season"], NO_MOSQUITO_NUMBERS)
        return None
    if not peaks:
        return None
    return {
        "strength": form.number("season-strength", "Strength", 1.5, STRENGTH),
        "peaks": [
            form.number(f"season-peak{n}", "Peak month", month, MONTH)
            for n, month in ((1, 5), (2, 11))[:peaks]
        ],
        "balance": form.number("season-balance", "First peak's share", 0.5, SHARE, share=True),
    }
