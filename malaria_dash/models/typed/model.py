"""A model that was read from text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from malaria_dash.errors import InputError
from malaria_dash.models.derived import per_model
from malaria_dash.models.types import Model

OWN = "own"  # the name of every such model, and of its tab


@dataclass(frozen=True, eq=False, kw_only=True)
class TypedModel(Model):
    text: str
    warnings: tuple[str, ...]
    on_idle_mosquito_numbers: str  # why scaling them would change nothing, if that is so. It is a warning too
    counted: tuple[str, ...]  # which terms were taken as new infections, births and deaths
    guesses: tuple[str, ...]
    start_at: Callable[[Mapping[str, float]], dict[str, float]]  # a start may be a formula of parameters

    @property
    def notes(self) -> tuple[str, ...]:
        return self.counted + self.guesses


@per_model
def parameters_in_starts(model: TypedModel) -> list[str]:
    written = model.presets["district"].parameters
    usual = model.start_at(written)

    def moves_a_start(name: str) -> bool:
        try:
            return model.start_at({**written, name: 0.9 * written[name] + 1e-6}) != usual
        except InputError:
            return True

    return list(filter(moves_a_start, written))


def start_notes(model: TypedModel) -> list[str]:
    named = ", ".join(parameters_in_starts(model))
    if not named:
        return []
    return [f"The start follows {named}, but thresholds and charts against those hold it fixed."]
