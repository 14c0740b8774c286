"""What a model is made of. Expressions are SymPy's, in symbols named by the public names."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from malaria_dash.errors import InputError
from malaria_dash.numerals import NOT_NEGATIVE, SHARE, Range

YEAR = 365.0
MOST_YEARS = 200  # of a run
DAY = Range(0, MOST_YEARS * YEAR, f"{MOST_YEARS} years")
DURATION = Range(0.001, DAY.high, DAY.limit)
N = Symbol("N", finite=True)  # everyone alive; the assumption tells it from a typed model's own N


class Role(Enum):
    """What a compartment holds. It fixes the compartment's colour on every tab."""

    SUSCEPTIBLE = "Susceptible"
    PROTECTED = "Protected"
    LATENT = "Latent"
    LATENT_OTHER = "Latent, second kind"
    INFECTIOUS = "Infectious"
    INFECTIOUS_OTHER = "Infectious, second kind"
    TREATED = "Under treatment"
    IMMUNE = "Immune"


@dataclass(frozen=True)
class Compartment:
    name: str
    label: str
    role: Role
    human: bool
    at: tuple[float, float] | None = None  # column and row in the flow diagram
    strain: str = ""
    group: str = ""  # tells apart compartments that share a label; charts add these up

    @property
    def infectious(self) -> bool:
        return self.role in (Role.INFECTIOUS, Role.INFECTIOUS_OTHER)

    @property
    def infected(self) -> bool:
        return self.infectious or self.role in (Role.LATENT, Role.LATENT_OTHER)

    @property
    def full_label(self) -> str:
        return f"{self.label}, {self.group}" if self.group else self.label


@dataclass(frozen=True)
class Parameter:
    name: str
    symbol: str  # as the paper prints it; an underscore starts the subscript
    label: str
    help: str
    unit: str
    group: str
    slider: tuple[float, float]
    valid: Range = NOT_NEGATIVE
    source: str = ""  # of the default preset's value
    wait: str = ""  # what one over the rate means, with {} for the time
    action: str = ""  # setting it, as a sentence's subject, with {value} or {percent}
    extension: bool = False  # ours, not the paper's

    @property
    def is_share(self) -> bool:
        return self.valid.high <= SHARE.high


@dataclass(frozen=True)
class Flow:
    """Individuals moving at `rate`. Births have no source, and deaths no target."""

    source: str | None
    target: str | None
    rate: Expr
    infection: bool | None = None  # whether these are new infections; by default its two ends decide


@dataclass(frozen=True)
class Delay:
    """Whoever enters `source` and survives its death rate reaches `target` exactly `latency` later."""

    source: str
    target: str
    latency: Symbol


@dataclass(frozen=True)
class Definition:
    """A named piece of the equations."""

    symbol: Symbol
    label: str
    value: Expr


@dataclass(frozen=True)
class Preset:
    label: str
    note: str
    parameters: Mapping[str, float]
    initial: Mapping[str, float]  # compartments left out start empty
    days: float = 10 * YEAR
    axes: tuple[str, str] | None = None  # replaces the model's


@dataclass(frozen=True)
class Paper:
    authors: str
    title: str
    assumptions: tuple[str, ...] = ()
    departures: tuple[str, ...] = ()
    prints_square_root: bool = False


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    title: str
    summary: str
    paper: Paper
    compartments: Mapping[str, Compartment]
    parameters: Mapping[str, Parameter]
    definitions: tuple[Definition, ...]
    flows: tuple[Flow, ...]
    delays: tuple[Delay, ...]
    # Closed forms by strain; a lone strain is named "". With none, Rc is derived from the flows.
    reproduction_numbers: Mapping[str, Expr] = field(default_factory=dict)
    presets: Mapping[str, Preset] = field(default_factory=dict)
    mosquito_numbers: tuple[str, ...] = ()  # the parameters that scale with the number of mosquitoes
    axes: tuple[str, str] = ("", "")  # the lever shown first, and its partner in the contour chart
    controls: tuple[str, ...] = ()  # R0 is Rc with these at zero
    levers: tuple[str, ...] = ()  # offered beside the controls
    critical_forms: Mapping[str, Expr] = field(default_factory=dict)  # where Rc = 1, by parameter
    malaria_deaths: Expr | None = None
    tallies: Mapping[str, Expr] = field(default_factory=dict)  # more rates to add up over a run
    counts_heads: bool = True
    days_per_unit: float = 1.0  # the unit of time in the rates
    shared_limits: tuple[tuple[str, str], ...] = ()  # pairs whose product cannot pass 1
    caveat: str = ""
    subunits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # values that switch each off
    derived: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)  # see `per_model`

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"derived": {}}  # functions do not pickle

    @property
    def typed(self) -> bool:
        """Whether it comes with flows alone. Such a model may be anyone's, so work on it is rationed."""
        return not self.reproduction_numbers

    @property
    def dynamics(self) -> tuple[Any, ...]:
        """What the model does with any values. Its labels, ranges and presets are left out."""
        return (
            sorted(self.parameters),
            [(c.name, c.human, c.infected, c.infectious, c.strain) for c in self.compartments.values()],
            [(d.symbol, d.value) for d in self.definitions],
            (self.flows, self.delays, self.mosquito_numbers, self.days_per_unit),
            (self.malaria_deaths, dict(self.tallies)),
        )

    @property
    def people(self) -> list[str]:
        return [name for name, compartment in self.compartments.items() if compartment.human]

    @property
    def mosquitoes(self) -> list[str]:
        return [name for name, compartment in self.compartments.items() if not compartment.human]

    @property
    def strains(self) -> list[str]:
        named = (c.strain for c in self.compartments.values() if c.strain and c.infected)
        return list(self.reproduction_numbers or dict.fromkeys(named) or [""])

    @property
    def latencies(self) -> set[str]:
        return {delay.latency.name for delay in self.delays}

    @property
    def starting_range(self) -> Range:
        return NOT_NEGATIVE if self.counts_heads else SHARE

    def parameter_at(self, name: str, values: Mapping[str, float]) -> Parameter:
        """The parameter, with the valid range that the other values leave it."""
        parameter = self.parameters[name]
        others = [
            values[other] for pair in self.shared_limits if name in pair for other in pair if other != name
        ]
        if max(others, default=0) * parameter.valid.high <= 1:
            return parameter
        high = 1 / max(others)
        return replace(
            parameter,
            valid=Range(parameter.valid.low, high),
            slider=(min(parameter.slider[0], high / 2), min(parameter.slider[1], high)),
        )

    def check_together(self, values: Mapping[str, Any]) -> None:
        for first, second in self.shared_limits:
            if (product := np.max(values[first] * values[second])) > 1 + 1e-12:
                raise InputError(f"{first} times {second} must be at most 1, not {product:.6g}.", second)

    def is_infection(self, flow: Flow) -> bool:
        if flow.infection is not None:
            return flow.infection
        if flow.source is None or flow.target is None:
            return False
        return self.compartments[flow.target].infected and not self.compartments[flow.source].infected

    def carrier(self, strain: str) -> str:
        """The mosquitoes that pass this strain to people: the first such class, if there are several."""
        infected = [c for c in self.compartments.values() if c.infected and not c.human]
        return max(infected, key=lambda c: (c.strain == strain, c.infectious)).name
