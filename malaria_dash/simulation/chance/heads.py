"""From a model's own units to whole people and mosquitoes."""

from typing import NamedTuple

import numpy as np

from malaria_dash.errors import InputError, quoted
from malaria_dash.models.flow_rates import is_human
from malaria_dash.numerals import Range
from malaria_dash.simulation.scenario import Scenario, model_of

PEOPLE, MOSQUITOES = Range(1, 1e10), Range(1, 1e13)
MOST_HEADS = 1e15  # in a compartment, during a run. Floating point skips whole numbers from 9e15


class Heads(NamedTuple):
    """A host's size, Ω, is the number of heads for each unit of the model's own."""

    people_size: float
    mosquito_size: float
    sizes: np.ndarray  # by compartment: its host's size
    start: np.ndarray  # by compartment: whole heads on day 0

    def size_of(self, human: bool) -> float:
        return self.people_size if human else self.mosquito_size


def whole_number(value: object, valid: Range, field: str) -> int:
    number = valid.check(value, field)
    if not number.is_integer():
        raise InputError(f"{field} must be a whole number, {valid}, not {quoted(value)}.", field)
    return int(number)


def heads_of(scenario: Scenario, people: float | None = None, mosquitoes: float | None = None) -> Heads:
    """`people` and `mosquitoes` are how many there are on day 0. A model in shares needs both."""
    model = model_of(scenario)
    human, start = is_human(model), np.array(list(scenario.initial.values()))
    missing = [name for name, count in (("people", people), ("mosquitoes", mosquitoes)) if count is None]
    if missing and not model.counts_heads:
        raise InputError(
            f"This model is in shares, so chance needs the number of {' and of '.join(missing)}.", missing[0]
        )
    people_size = _size(people, start[human].sum(), 1.0, PEOPLE, "people")
    mosquito_size = _size(mosquitoes, start[~human].sum(), people_size, MOSQUITOES, "mosquitoes")
    sizes, whole = np.where(human, people_size, mosquito_size), np.empty(len(start), np.int64)
    for host in (human, ~human):
        whole[host] = _rounded((sizes * start)[host])
    return Heads(people_size, mosquito_size, sizes, whole)


def _size(count: float | None, total: float, otherwise: float, valid: Range, field: str) -> float:
    if count is not None:
        return float(whole_number(count, valid, field) / total)
    if round(otherwise * total) not in valid:
        raise InputError(
            f"The start comes to {otherwise * total:.3g} {field}, and chance needs {valid}. Give the number"
            f" of {field}.",
            field,
        )
    return otherwise


def _rounded(counts: np.ndarray) -> np.ndarray:
    """The largest remainders are rounded up, as many as keep the total."""
    whole = np.floor(counts)
    short = round(counts.sum()) - int(whole.sum())
    whole[np.argsort(whole - counts, kind="stable")[:short]] += 1
    return whole


def explosion(name: str, day: float) -> str:
    return (
        f"The population explodes: by day {day:,.0f}, {name} passes the limit of {MOST_HEADS:.0e} heads."
        " Check its births and deaths, or shorten the run."
    )
