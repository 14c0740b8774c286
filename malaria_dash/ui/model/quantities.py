"""The things that can be drawn against time, by the names that users see."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale
from malaria_dash.models.types import Model
from malaria_dash.numerals import rounded
from malaria_dash.simulation.outputs import EFFECTIVE_NUMBER, Columns, share_column
from malaria_dash.simulation.scenario import Scenario

EFFECTIVE = "Effective reproduction number"


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str
    read: Callable[[Columns], np.ndarray]
    colour: str = style.RED
    level: float | None = None

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})"

    @property
    def is_effective(self) -> bool:
        return self.label == EFFECTIVE

    def scale(self, log: bool = False) -> Scale:
        return Scale(self.unit[0].upper() + self.unit[1:], self.unit.startswith("share"), log, self.level)


def _sum_of(
    names: list[str], over: list[str] | None = None, times: float = 1
) -> Callable[[Columns], np.ndarray]:
    return lambda run: (
        times * np.sum([run[n] for n in names], axis=0) / (sum(run[n] for n in over) if over else 1)
    )


def compartment_quantities(model: Model, host: str, counts: bool) -> dict[str, Quantity]:
    """One for each label, so compartments that differ only by group are added up."""
    names = model.people if host == "people" else model.mosquitoes
    labelled: dict[str, list[str]] = {}
    for name in names:
        labelled.setdefault(model.compartments[name].label, []).append(name)
    unit, over = (host, None) if counts else (f"share of {host}", names if model.counts_heads else None)
    return {
        members[0]: Quantity(
            label, unit, _sum_of(members, over), style.ROLE_COLOURS[model.compartments[members[0]].role]
        )
        for label, members in labelled.items()
    }


def summary_quantities(model: Model) -> dict[str, Quantity]:
    unit, times = ("people", 1) if model.counts_heads else ("per 1,000 people", 1000)
    quantities = {
        "prevalence": Quantity("Prevalence", "share of people", _sum_of(["prevalence"])),
        EFFECTIVE_NUMBER: Quantity(
            EFFECTIVE,
            "infections from each one",
            _sum_of([EFFECTIVE_NUMBER]),
            style.INK,
            1,
        ),
        "new_infections": Quantity(
            "New infections", f"{unit} a day", _sum_of(["new_infections"], times=times)
        ),
        "total_infections": Quantity("Infections so far", unit, _sum_of(["total_infections"], times=times)),
    }
    if model.malaria_deaths is not None:
        quantities["malaria_deaths"] = Quantity(
            "Malaria deaths", f"{unit} a day", _sum_of(["malaria_deaths"], times=times), style.INK
        )
    if share := share_column(model):
        quantities[share] = Quantity(
            f"{model.strains[-1].capitalize()} share",
            "share of infectious people",
            _sum_of([share]),
            style.PURPLE,
        )
    return quantities


def every_quantity(model: Model) -> dict[str, Quantity]:
    quantities = summary_quantities(model)
    if model.counts_heads:
        infectious = [name for name in model.people if model.compartments[name].infectious]
        quantities["infectious"] = Quantity("All infectious people", "people", _sum_of(infectious))
    for host in ("people", "mosquitoes"):
        for name, quantity in compartment_quantities(model, host, model.counts_heads).items():
            quantities[name] = replace(quantity, label=f"{host.capitalize()}: {quantity.label.lower()}")
    return quantities


def chart_days(scenario: Scenario, count: int = 300) -> np.ndarray:
    """A chart's outline: closer together at the start and after each change, where things move fastest."""
    edges = sorted({0.0, *(change["day"] for change in scenario.changes if change["day"] < scenario.days)})
    even = np.linspace(
        0,
        scenario.days,
        int(np.clip(scenario.days / 8, count, 2400)) if scenario.season else count,
    )
    early = np.add.outer(edges, [0, *np.geomspace(1e-4, 0.03, 24 if len(edges) < 10 else 4) * scenario.days])
    return np.unique(np.minimum([*even, *early.ravel()], scenario.days))


def change_marks(scenario: Scenario) -> dict[float, str]:
    return {
        change["day"]: f"Change, day {rounded(change['day'], 5)}"
        for change in scenario.changes
        if change["day"] > 0
    }
