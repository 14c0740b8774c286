"""A model that was read from text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from malaria_dash.models.types import Model

OWN = "own"  # the name of every such model, and of its tab


@dataclass(frozen=True, eq=False, kw_only=True)
class TypedModel(Model):
    text: str
    warnings: tuple[str, ...]
    counted: tuple[str, ...]  # which terms were taken as new infections, births and deaths
    guesses: tuple[str, ...]
    start_at: Callable[[Mapping[str, float]], dict[str, float]]  # a start may be a formula of parameters

    @property
    def notes(self) -> tuple[str, ...]:
        return self.counted + self.guesses
