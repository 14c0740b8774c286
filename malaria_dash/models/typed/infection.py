"""Who infects whom, found by trying the rates with compartments emptied."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from sympy import Expr

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import CarrierError, UnpairedError
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.typed.source import HOSTS, Source
from malaria_dash.models.typed.splitting import Placed
from malaria_dash.models.types import Definition, Flow


class Trials:
    """Tries the parameters as they are and nudged, since a control at zero hides what it does."""

    def __init__(
        self, source: Source, definitions: Sequence[Definition], values: Mapping[str, float]
    ) -> None:
        self._source, self._definitions = source, definitions
        self._values = {name: np.array([[value], [0.93 * value or 0.013]]) for name, value in values.items()}

    def running(self, rates: Sequence[Expr], filled: Sequence[Collection[str]]) -> np.ndarray:
        """(rates, states): whether each is other than zero, where only those compartments hold anyone."""
        states = {
            name: np.array([(name in names) * (0.11 + 0.001 * place) for names in filled])
            for place, name in enumerate(self._source.compartments)
        }
        probe = Probe(self._definitions, self._source.listed("people"), self._values | states)
        found = [(np.abs(np.broadcast_to(probe(rate), (2, len(filled)))) > 0).any(axis=0) for rate in rates]
        return np.array(found, bool).reshape(len(rates), len(filled))


class Transmission:
    def __init__(self, source: Source, flows: Sequence[Placed], trials: Trials) -> None:
        self._source, self._flows, self._trials = source, flows, trials
        self._infected = source.listed("infected")
        self._healthy = [name for name in source.compartments if name not in self._infected]
        self.infections = [placed for placed in flows if self._is_infection(placed.flow)]
        self.warnings: list[str] = []
        self.after_infection = self._reached_only_by_infection()
        born_infected = self._born_infected()
        self._check_infections()
        self.infectious = self._infectious()
        self.flows = [replace(p.flow, infection=True) if p in born_infected else p.flow for p in flows]
        self.infections += born_infected

    def _is_infection(self, flow: Flow) -> bool:
        return flow.source in self._healthy and flow.target in self._infected

    def _reached_only_by_infection(self) -> list[str]:
        """Uninfected compartments that are empty without malaria, such as the recovered."""
        flows = [placed.flow for placed in self._flows]
        reached = {flow.target for flow in flows if flow.source is None}
        for host in map(self._source.listed, ("people", "mosquitoes")):
            exposed = {placed.flow.source for placed in self.infections}
            reached |= {next((name for name in host if name in exposed), None)}
        reached |= set(self._healthy) - {flow.target for flow in flows}
        moves = {(flow.source, flow.target) for flow in flows if flow.source in self._healthy}
        for _ in self._healthy:
            reached |= {target for source, target in moves if source in reached}
        return [name for name in self._healthy if name not in reached]

    def _born_infected(self) -> list[Placed]:
        """Births that the infected cause are new infections. Arrivals from outside are not."""
        arrivals = [p for p in self._flows if p.flow.source is None and p.flow.target in self._infected]
        running = self._trials.running([p.flow.rate for p in arrivals], [self._healthy])
        for (flow, line, is_split), (is_imported,) in zip(arrivals, running, strict=True):
            rate = quoted(printed(flow.rate))
            if is_imported:
                self.warnings.append(f"Line {line}: {rate} brings in infection, so malaria can never end.")
            elif is_split:
                raise UnpairedError(
                    f"{flow.target} gains {rate}, which no compartment loses, so it is not clear"
                    " whether that is"
                    " a new infection. Check the other equations, or add it as a flow: “X ->"
                    f" {flow.target}: …”,"
                    f" or “-> {flow.target}: …” for those born infected.",
                    line,
                )
            elif origin := self._origin(flow):
                self.warnings.append(
                    f"Line {line}: {rate} counts as new infections, born to {origin}, which changes Rc. If"
                    f" they only move on from {origin}, write “{origin} -> {flow.target}: …”."
                )
        return [placed for placed, (is_imported,) in zip(arrivals, running, strict=True) if not is_imported]

    def _origin(self, births: Flow) -> str:
        """The one other infected compartment of the host that these births come from, if there is one."""
        host = next(names for names in map(self._source.listed, HOSTS) if births.target in names)
        infected = [name for name in self._infected if name in host]
        (running,) = self._trials.running([births.rate], [[*self._healthy, name] for name in infected])
        parents = [name for name, is_parent in zip(infected, running, strict=True) if is_parent]
        return parents[0] if len(parents) == 1 and parents != [births.target] else ""

    def _check_infections(self) -> None:
        """A new infection must stop when nobody is infected, or Rc would leave out its cause."""
        naive = [name for name in self._healthy if name not in self.after_infection]
        states = [naive, *([*naive, name] for name in self.after_infection)]
        rates = [placed.flow.rate for placed in self.infections]
        for (flow, line, _), running in zip(
            self.infections, self._trials.running(rates, states), strict=True
        ):
            route = f"{flow.source} -> {flow.target}"
            if running[0]:
                self.warnings.append(
                    f"Line {line}: {route} goes on with nobody infected, so malaria never ends."
                )
            elif running.any():
                raise CarrierError(self.after_infection[running[1:].argmax()], route, line)

    def _infectious(self) -> set[str]:
        """Those who infect the other host."""
        people, found = self._source.listed("people"), set()
        for host, is_human in (("people", True), ("mosquitoes", False)):
            rates = [p.flow.rate for p in self.infections if (p.flow.source in people) == is_human]
            if not rates:
                raise UnpairedError(
                    f"No flow infects {host}. Add one from an uninfected compartment to an infected one, or"
                    " check this list.",
                    self._source.lists["infected"].line,
                )
            others = [name for name in self._infected if (name in people) != is_human]
            running = self._trials.running(rates, [self._healthy, *([*self._healthy, n] for n in others)])
            causes = (running[:, 1:] & ~running[:, :1]).any(axis=0)
            if not causes.any():
                other = "mosquitoes" if is_human else "people"
                self.warnings.append(
                    f"No infected {other} infect {host}, so malaria does not pass both ways. Check the rates"
                    f" at which {host} are infected."
                )
            found |= {name for name, is_cause in zip(others, causes, strict=True) if is_cause} or set(others)
        return found


def overdrafts(source: Source, flows: Sequence[Placed], trials: Trials) -> list[str]:
    """A warning for each flow that goes on leaving an empty compartment."""
    names = source.compartments
    leaving = [placed for placed in flows if placed.flow.source]
    running = trials.running([p.flow.rate for p in leaving], [set(names) - {name} for name in names])
    return [
        f"Line {line}: {flow.source} can go negative, since it loses {quoted(printed(flow.rate))}"
        " even when it"
        f" is empty. Make that loss proportional to {flow.source}."
        for (flow, line, _), row in zip(leaving, running, strict=True)
        if row[names.index(flow.source)]
    ]
