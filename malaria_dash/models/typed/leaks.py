"""Terms of equations that make people appear or vanish, as a slip in copying a sign or a term does."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from malaria_dash.errors import quoted
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.source import HOSTS, Source
from malaria_dash.models.typed.terms import Factors, Terms, gathered, per_head, roots

Route = tuple[str | None, str | None]


def leaks(
    source: Source, split: Mapping[Route, Terms], written: Mapping[Route, Terms], malaria_deaths: Terms
) -> Iterator[str]:
    """A true rate of birth or death is shared by several compartments. What is written as a flow is meant."""
    routes = [*split.items(), *written.items()]
    for host in HOSTS:
        names = source.listed(host)
        births, deaths = Counter[Factors](), Counter[Factors]()
        for (start, end), terms in routes:
            if start is None and end in names:
                births.update(rate for factors in terms for rate in _per_head(factors, names))
            elif end is None and start in names:
                deaths.update(rate for factors in terms for rate in _per_head(factors, [start]))
        for name in filter(source.equations.__contains__, names):
            line = source.equations[name].line
            if rate := _unshared(split.get((None, name), {}), names, births):
                yield (
                    f"Line {line}: {host.capitalize()} appear in {name} at {quoted(rate)}, which no"
                    f" compartment loses. Check the signs. If they are births, add “-> {name}: {rate}”."
                )
            lost = {f: value for f, value in split.get((name, None), {}).items() if f not in malaria_deaths}
            # Mosquitoes often have a death rate for each stage.
            if host == "people" and (rate := _unshared(lost, [name], deaths)):
                yield (
                    f"Line {line}: People vanish from {name} at {quoted(rate)}, which no compartment gains."
                    f" Check the other equations. If they die, add “{name} ->: {rate}”."
                )
    yield from _on_mosquito_deaths(source, routes)


def _on_mosquito_deaths(source: Source, routes: Sequence[tuple[Route, Terms]]) -> Iterator[str]:
    """Rc turns on how long infected mosquitoes live, and papers tell the hosts' rates by one subscript."""
    rates: dict[str, set[Factors]] = {name: set() for name in source.compartments}
    for (start, end), terms in routes:
        if start and end is None:
            rates[start].update(rate for factors in terms for rate in _per_head(factors, [start]))
    mosquitoes, infected = source.listed("mosquitoes"), source.listed("infected")
    of_people = set[Factors]().union(*(rates[name] for name in source.listed("people")))
    # In a fixed population, the dead are born again as susceptible.
    leaving = {start for (start, end), terms in routes if terms and end not in infected}
    for name in (name for name in mosquitoes if name in infected and name in source.equations):
        line, others = source.equations[name].line, [rates[other] for other in mosquitoes if other != name]
        if name not in leaving and all(others):
            yield f"Line {line}: No mosquito dies in {name}, though all others do. Look for a missing term."
        elif rates[name] and rates[name] <= of_people and not any(rates[name] & other for other in others):
            yield f"Line {line}: Mosquitoes in {name} die at people's rate, unlike the rest. Check its name."


def _per_head(factors: Factors, names: Sequence[str]) -> list[Factors]:
    return [rate for name in names if (rate := per_head(factors, name)) != factors]


def _unshared(terms: Terms, names: Sequence[str], uses: Counter[Factors]) -> str:
    alone = {
        factors: terms[factors]
        for factors in roots(terms, 1)
        if (rates := _per_head(factors, names)) and all(uses[rate] == 1 for rate in rates)
    }
    return printed(gathered(alone)) if alone else ""
