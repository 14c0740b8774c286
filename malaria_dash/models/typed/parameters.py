"""A source's parameters, with a guess at each one's slider and group."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from malaria_dash.errors import InputError
from malaria_dash.models.glossary import CONTROLS, POPULATIONS, RECOVERY, TRANSMISSION
from malaria_dash.models.typed.arithmetic import constant
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.source import Entry, Source
from malaria_dash.models.types import Definition, Flow, Model, Parameter
from malaria_dash.numerals import LARGEST, NOT_NEGATIVE, Range


class Uses:
    """Which parameters each flow depends on."""

    def __init__(self, source: Source, definitions: Sequence[Definition], flows: Sequence[Flow]) -> None:
        self._source, within = source, dict[object, set[str]]()
        for symbol, value in [*((d.symbol, d.value) for d in definitions), *((f, f.rate) for f in flows)]:
            within[symbol] = set().union(*(within.get(s, {s.name}) for s in value.free_symbols))
        self._flows = {flow: within[flow] for flow in flows}

    def within(self, flows: Collection[Flow] | None = None) -> list[str]:
        used = set().union(*(self._flows[flow] for flow in (self._flows if flows is None else flows)))
        return [name for name in self._source.parameters if name in used]

    def groups(self, infections: Collection[Flow]) -> dict[str, str]:
        healthy = set(self._source.compartments) - set(self._source.listed("infected"))
        vital = [f for f in self._flows if f.source is None or (f.target is None and f.source in healthy)]
        return (
            dict.fromkeys(self._source.parameters, RECOVERY)
            | dict.fromkeys(self.within(infections), TRANSMISSION)
            | dict.fromkeys(self.within(vital), POPULATIONS)
            | dict.fromkeys(self._source.listed("controls"), CONTROLS)
        )

    def on_idle_mosquito_numbers(self) -> str:
        """Seasons and fits scale rates, and never the start. This is empty if they would have an effect."""
        names, in_rates = self._source.listed("mosquito numbers"), self.within()
        if not (idle := next((name for name in names if name not in in_rates), None)):
            return ""
        line, young = self._source.lists["mosquito numbers"].line, self._source.listed("mosquitoes")[0]
        return (
            f"Line {line}: “{idle}” is in no rate, so a season or a fit that scaled it would change nothing."
            f" Put it in the mosquitoes' births, as in “-> {young}: g*{idle}” where g is their death rate, or"
            " name another parameter."
        )

    def axes(self, infections: Collection[Flow]) -> tuple[str, str]:
        source = self._source
        if "axes" in source.lists and len(source.listed("axes")) != 2:
            raise ModelError("Name two parameters.", source.lists["axes"].line)
        deaths = [f for f in self._flows if f.target is None and f.source in source.listed("mosquitoes")]
        chosen = [name for heading in ("axes", "controls", "levers") for name in source.listed(heading)]
        is_set = {name for name, entry in source.parameters.items() if constant(entry.formula)}
        guessed = [[name for name in self.within(flows) if name in is_set] for flows in (deaths, infections)]
        names = list(
            dict.fromkeys([*chosen, *guessed[0][:1], *guessed[1], *self.within(), *source.parameters])
        )
        if len(names) < 2:
            raise ModelError("A model needs at least two parameters. Name its numbers, as in “a = 0.25”.")
        return names[0], names[1]


def parameters_of(
    source: Source, values: Mapping[str, float], groups: Mapping[str, str], original: Model | None
) -> dict[str, Parameter]:
    found = {}
    for name, entry in source.parameters.items():
        valid = _valid_range(name, entry, values[name])
        slider = _slider(values[name], valid)
        found[name] = Parameter(name, name, entry.comment or name, "", "", groups[name], slider, valid)
        if model := original and original.parameters.get(name):
            fits = all(end in valid for end in model.slider) and values[name] <= model.slider[1]
            found[name] = replace(
                model,
                label=entry.comment or model.label,
                valid=valid,
                slider=model.slider if fits else slider,
            )
    return found


def _valid_range(name: str, entry: Entry, value: float) -> Range:
    valid = NOT_NEGATIVE if value >= 0 else Range(-LARGEST)
    if entry.bounds:
        valid = Range(constant(entry.bounds[0]), constant(entry.bounds[1]))
        if not -LARGEST <= valid.low < valid.high <= LARGEST:
            raise ModelError(f"A range must run from low to high, within ±{LARGEST:g}.", entry.line)
    try:
        valid.check(value, name)
    except InputError as error:
        raise ModelError(str(error), entry.line) from None
    return valid


def _slider(value: float, valid: Range) -> tuple[float, float]:
    """To a round number a few times the value, or over the whole of a range that is not much wider."""
    if valid.high < LARGEST and (value == 0 or valid.high - valid.low <= 20 * abs(value)):
        return valid.low, valid.high
    reach = max(2.5 * abs(value), 1e-30) if value else 0.1
    decade = math.floor(math.log10(reach))
    end = next(end for step in (1, 2, 3, 5, 10, 20) if (end := float(f"{step}e{decade}")) >= reach)
    return max(valid.low, -end if value < 0 else 0), min(valid.high, end)
