"""A scenario: one immutable value that says everything about a run."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from operator import itemgetter
from types import MappingProxyType
from typing import Any

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.models import find_model
from malaria_dash.models.typed.model import OWN, TypedModel
from malaria_dash.models.typed.reading import read_text
from malaria_dash.models.types import DAY, DURATION, Model
from malaria_dash.numerals import SMALLEST
from malaria_dash.simulation.season import Season, read_season

MOST_CHANGES = 100


@dataclass(frozen=True, init=False)
class Scenario:
    """A model with every value that a run needs.

    `model` is a built-in model's name, or what `load_model` returns. The scenario of a loaded model has the
    name "own", and keeps the model's `text`.

    `parameters` and `initial` override the preset's, name by name. Each of `changes` is like
    `{"day": 365, "parameters": {"mosquito_death": 0.2}}`, and holds from that day on. `season` is like
    `{"strength": 1.5, "peaks": [8]}`, with one or two peak months.
    """

    model: str
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    days: float
    changes: tuple[Mapping[str, Any], ...]
    season: Season | None
    text: str | None

    def __init__(
        self,
        model: str | Model,
        preset: str = "district",
        parameters: Mapping[str, float] | None = None,
        initial: Mapping[str, float] | None = None,
        days: float | None = None,
        changes: Sequence[Mapping[str, Any]] | None = None,
        season: Mapping[str, Any] | Season | None = None,
        text: str | None = None,
    ) -> None:
        declared = _declared(model, text)
        base = declared.presets[require_known(preset, declared.presets, "preset")]
        values = {name: float(base.parameters[name]) for name in declared.parameters}
        values |= _read_parameters(declared, parameters)
        start = {name: float(base.initial.get(name, 0)) for name in declared.compartments}
        if isinstance(declared, TypedModel):
            start = declared.start_at(values)
        assign = partial(object.__setattr__, self)
        assign("_model", declared)
        assign("model", declared.name)
        assign("text", declared.text if isinstance(declared, TypedModel) else None)
        assign("parameters", MappingProxyType(values))
        assign("initial", MappingProxyType(_read_start(declared, start, initial)))
        assign("days", DURATION.check(base.days if days is None else days, "days"))
        assign("changes", _read_changes(declared, changes))
        assign("season", read_season(season))
        if self.season and not declared.mosquito_numbers:
            raise InputError(
                "A season scales mosquito numbers. Name the parameters that set them, in a line of the model"
                " like “mosquito numbers: Λ”.",
                "season",
            )
        in_force = dict(self.parameters)
        declared.check_together(in_force)
        for _, on_one_day in groupby(sorted(self.changes, key=itemgetter("day")), itemgetter("day")):
            in_force |= {name: value for change in on_one_day for name, value in change["parameters"].items()}
            declared.check_together(in_force)

    def to_dict(self) -> dict[str, Any]:
        """Every value, as plain data that `Scenario(**data)` takes back."""
        changes = [
            {"day": change["day"], "parameters": dict(change["parameters"])} for change in self.changes
        ]
        data = dict(model=self.model, parameters=dict(self.parameters), initial=dict(self.initial))
        season = {"season": self.season.to_dict()} if self.season else {}
        text = {} if self.text is None else {"text": self.text}
        return data | {"days": self.days, "changes": changes} | season | text

    def __hash__(self) -> int:
        return hash(json.dumps(self.to_dict(), sort_keys=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Scenario, **self.to_dict()), ()

    def __repr__(self) -> str:
        return f"Scenario({', '.join(f'{name}={value!r}' for name, value in self.to_dict().items())})"


def model_of(scenario: Scenario) -> Model:
    if not isinstance(scenario, Scenario):
        raise InputError(f"Expected a Scenario, not {quoted(scenario)}.", "scenario")
    return vars(scenario)["_model"]


def _declared(model: object, text: object) -> Model:
    if text is None:
        if isinstance(model, str) and model == OWN:
            raise InputError(f"The model “{OWN}” needs its text.", "text")
        return model if isinstance(model, TypedModel) else find_model(getattr(model, "name", model))
    if not isinstance(model, str) or model != OWN or not isinstance(text, str):
        raise InputError(f"text must be a typed model, and goes with the model “{OWN}”.", "text")
    return read_text(text)


def opening_values(scenario: Scenario) -> dict[str, float]:
    """The parameters in force on day 0."""
    values = dict(scenario.parameters)
    for change in scenario.changes:
        if change["day"] == 0:
            values |= change["parameters"]
    return values


def later_changes(scenario: Scenario) -> list[Mapping[str, Any]]:
    """Those that come after day 0 and within the run, in order."""
    return sorted((c for c in scenario.changes if 0 < c["day"] <= scenario.days), key=itemgetter("day"))


def changed_values(scenario: Scenario) -> dict[str, float]:
    """The values that the later changes leave in force when the run ends."""
    return {name: value for change in later_changes(scenario) for name, value in change["parameters"].items()}


def after_changes(scenario: Scenario) -> Scenario:
    """The scenario with the values of its last day in force throughout."""
    return altered(scenario, parameters=opening_values(scenario) | changed_values(scenario), changes=[])


def altered(scenario: Scenario, **fields: Any) -> Scenario:
    return Scenario(**scenario.to_dict() | fields)


def with_values(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """The scenario with `values` in force on day 0."""
    data = scenario.to_dict()
    data["parameters"] |= values
    for change in data["changes"]:
        if change["day"] == 0:
            change["parameters"] = {name: values.get(name, old) for name, old in change["parameters"].items()}
    return Scenario(**data)


def _named_values(given: object, field: str) -> dict[Any, Any]:
    if given is None:
        return {}
    if not hasattr(given, "items"):
        raise InputError(f"{field} must map names to numbers, not be {quoted(given)}.", field)
    return dict(given.items())


def _read_parameters(model: Model, given: object) -> dict[str, float]:
    return {
        name: model.parameters[require_known(name, model.parameters, "parameter")].valid.check(value, name)
        for name, value in _named_values(given, "parameters").items()
    }


def _read_start(model: Model, base: dict[str, float], given: object) -> dict[str, float]:
    start = {
        require_known(name, model.compartments, "compartment"): model.starting_range.check(value, name)
        for name, value in (base | _named_values(given, "initial")).items()
    }
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        if sum(start[name] for name in names) < SMALLEST:
            raise InputError(
                f"The starting {host} ({', '.join(names)}) must add up to more than zero.", names[0]
            )
    return start


def _read_changes(model: Model, changes: object) -> tuple[Mapping[str, Any], ...]:
    if changes is None:
        return ()
    if isinstance(changes, str) or not isinstance(changes, Sequence):
        raise InputError(f"changes must be a list, not {quoted(changes)}.", "changes")
    if len(changes) > MOST_CHANGES:
        raise InputError(f"A run takes at most {MOST_CHANGES} changes, not {len(changes)}.", "changes")
    return tuple(_read_change(model, change) for change in changes)


def _read_change(model: Model, change: object) -> Mapping[str, Any]:
    if not isinstance(change, Mapping) or set(change) != {"day", "parameters"}:
        raise InputError(
            f"Each of changes needs a “day” and “parameters”, and no more: {quoted(change)}.", "changes"
        )
    values = _read_parameters(model, change["parameters"])
    if fixed := sorted(model.latencies & set(values)):
        raise InputError(f"{fixed[0]} is a latency, which cannot change during a run.", fixed[0])
    day = DAY.check(change["day"], "The day of a change")
    return MappingProxyType({"day": day, "parameters": MappingProxyType(values)})
