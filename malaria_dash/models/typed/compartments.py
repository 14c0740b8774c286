"""A source's compartments, with a guess at each one's role and label."""

from collections import Counter
from dataclasses import replace

from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.infection import Transmission
from malaria_dash.models.typed.source import HOSTS, Source
from malaria_dash.models.types import Compartment, Model, Role

_SECOND_KIND = {Role.LATENT: Role.LATENT_OTHER, Role.INFECTIOUS: Role.INFECTIOUS_OTHER}


def compartments_of(
    source: Source, transmission: Transmission, original: Model | None
) -> dict[str, Compartment]:
    strains, found = _strains(source), {}
    for host in HOSTS:
        roles = _roles(source, host, transmission)
        counts, seen = Counter(roles.values()), Counter[Role]()
        for name, role in roles.items():
            word = "Infected" if role is Role.LATENT and name in transmission.infectious else role.value
            label = _comment(source, name) or (word if counts[role] == 1 else f"{word} {name}")
            kind = _SECOND_KIND.get(role, role) if seen[role] % 2 else role
            seen[role] += 1
            guess = Compartment(name, label, kind, host == "people", strain=strains.get(name, ""))
            found[name] = _like_original(guess, source, original)
    if original and not all(compartment.at for compartment in found.values()):  # a part of a layout is no use
        return {name: replace(compartment, at=None) for name, compartment in found.items()}
    return found


def _comment(source: Source, name: str) -> str:
    return source.starts[name].comment if name in source.starts else ""


def _roles(source: Source, host: str, transmission: Transmission) -> dict[str, Role]:
    names = source.listed(host)
    infectious = set(source.listed("infectious")) & set(names) or transmission.infectious
    if host == "mosquitoes":
        infectious = transmission.infectious
    exposed = {placed.flow.source for placed in transmission.infections}
    first = next(name for name in names if name in exposed)

    def role(name: str) -> Role:
        if name in source.listed("infected"):
            return Role.INFECTIOUS if name in infectious else Role.LATENT
        if name in transmission.after_infection:
            return Role.TREATED if name.startswith("T") else Role.IMMUNE
        is_susceptible = name == first or (name in exposed and name[0] in "Ss") or host == "mosquitoes"
        return Role.SUSCEPTIBLE if is_susceptible else Role.PROTECTED

    return {name: role(name) for name in names}


def _strains(source: Source) -> dict[str, str]:
    strains: dict[str, str] = {}
    for strain, (names, line) in source.strains.items():
        if not all(set(names) & set(source.listed(host)) for host in HOSTS):
            raise ModelError(f"List both the people and the mosquitoes that carry “{strain}”.", line)
        if shared := [name for name in names if name in strains]:
            raise ModelError(f"“{shared[0]}” is under two strains. Keep it under one.", line)
        strains |= dict.fromkeys(names, strain)
    if strains and (left := [name for name in source.listed("infected") if name not in strains]):
        raise ModelError(
            f"“{left[0]}” is under no strain. Add it to one, or remove the “strain” lines.",
            source.lists["infected"].line,
        )
    return strains


def _like_original(guess: Compartment, source: Source, original: Model | None) -> Compartment:
    model = original.compartments.get(guess.name) if original else None
    if not model or any(getattr(model, a) != getattr(guess, a) for a in ("human", "infected", "infectious")):
        return guess
    if _comment(source, guess.name) in ("", model.full_label):
        return replace(model, strain=guess.strain)
    return replace(guess, role=model.role, at=model.at)
