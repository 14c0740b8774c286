"""Reactions and rate rules as the flows and equations of typed text."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from malaria_dash.exchange.sbml_import.mathml import PRODUCT, Text, numeral, times
from malaria_dash.exchange.sbml_import.quantities import Reaction

Move = tuple[str | None, str | None, float]


def moves(reaction: Reaction, host: Collection[str]) -> Iterator[Move]:
    """Within one host, what is used up is paired with what is made. The rest are deaths or births."""
    left = {key: count for key, count in reaction.changes.items() if key in host}
    for source in left:
        for target in left:
            if (count := min(-left[source], left[target])) > 0:
                left[source] += count
                left[target] -= count
                yield source, target, count
    for key, count in left.items():
        if abs(count) > 1e-12:
            yield (key, None, -count) if count < 0 else (None, key, count)


@dataclass(frozen=True)
class Dynamics:
    reactions: Sequence[Reaction]
    rate_rules: Mapping[str, Text]
    name: Callable[[str], str]
    scale: Text  # from the SBML's unit of time to the text's

    def lines(self, host: Sequence[str], infected: Collection[str]) -> Iterator[str]:
        if self._are_flows(host, infected):
            for reaction in self.reactions:
                for source, target, count in moves(reaction, host):
                    ends = " -> ".join(self.name(end) if end else "" for end in (source, target)).strip()
                    yield f"{ends}: {times(self.scale, numeral(count), reaction.rate).words}"
        else:
            yield from (f"d{self.name(key)}/dt = {self.net_rate(key)}" for key in host)

    def net_rate(self, key: str) -> str:
        if key in self.rate_rules:
            return times(self.scale, self.rate_rules[key]).words
        counts = ((r.changes[key], r.rate) for r in self.reactions if key in r.changes)
        terms = (
            f"{'+' if count > 0 else '-'} {times(self.scale, numeral(abs(count)), rate).within(PRODUCT)}"
            for count, rate in counts
        )
        return " ".join(terms).removeprefix("+ ") or "0"

    def _are_flows(self, host: Sequence[str], infected: Collection[str]) -> bool:
        """Not if a reaction runs both ways, or is only one side of an infection: those need splitting."""
        own = [reaction for reaction in self.reactions if set(reaction.changes) & set(host)]
        routes = [(source, target) for reaction in own for source, target, _ in moves(reaction, host)]
        return (
            not set(host) & set(self.rate_rules)
            and not any(reaction.is_reversible and " - " in reaction.rate.words for reaction in own)
            and any(source and source not in infected and target in infected for source, target in routes)
        )
