"""The state on day 0, whose formulas may name parameters, definitions and other starts."""

from collections.abc import Mapping

from malaria_dash.models.typed.arithmetic import require_finite, value_of
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.names import in_order
from malaria_dash.models.typed.source import HOSTS, Source
from malaria_dash.numerals import NOT_NEGATIVE, SMALLEST


class Starts:
    def __init__(self, source: Source) -> None:
        self._source, self._entries = source, source.definitions | source.starts
        self._order = in_order(self._entries)

    def __call__(self, parameters: Mapping[str, float]) -> dict[str, float]:
        values = dict.fromkeys(self._source.compartments, 0.0) | dict(parameters)
        for name in self._order:
            values[name] = value_of(self._entries[name].formula, values)
        return {name: values[name] + 0.0 for name in self._source.compartments}

    def checked(self, parameters: Mapping[str, float]) -> dict[str, float]:
        start = self(parameters)
        for name, entry in self._source.starts.items():
            if require_finite(start[name], entry.line) not in NOT_NEGATIVE:
                raise ModelError(f"{name}(0) must be from 0 to 1e15, not {start[name]:g}.", entry.line)
        for host in HOSTS:
            names, line = self._source.lists[host]
            if sum(start[name] for name in names) < SMALLEST:
                raise ModelError(f"It starts with no {host}. Add a line like “{names[0]}(0) = 1000”.", line)
        return start
