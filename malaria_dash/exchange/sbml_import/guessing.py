"""A guess at which species are people, mosquitoes and infected, from their names and what joins them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

_MOSQUITO_WORDS = re.compile(r"mosq|vector|anoph|larva|pupa|egg", re.I)
_HUMAN_WORDS = re.compile(r"human|host|people|person|child", re.I)
_MOSQUITO_LETTERS = re.compile(r"^[A-Za-z]_?[mvMV]([0-9_]|[a-z]?$)|_[mvMV][0-9]*$|^M_?[SEI]?$")
_INFECTED_WORDS = re.compile(
    r"(?<!un)(?<!non)infect|expos|latent|symptom|incubat|carrier|dormant|hypno", re.I
)
_HEALTHY_WORDS = re.compile(r"suscep|recover|immune|vaccin|protect|larva|egg|aquatic", re.I)
_INFECTED_LETTERS = re.compile(r"[EIAYLeiy]([^a-z]|[a-z]{0,2}([^a-z]|$))|[MHV]_?[EI]$")
_COUNTER_WORDS = re.compile(r"cumul|incidence|dead|deaths", re.I)


class Answers(NamedTuple):
    people: list[str]
    mosquitoes: list[str]
    infected: list[str]


def guess(
    names: Mapping[str, str], places: Mapping[str, str], moves: Sequence[tuple[str, str]], unread: set[str]
) -> Answers:
    """`moves` are pairs that individuals pass between, which must be of one host."""
    words = {key: f"{key} {name}" for key, name in names.items()}
    keys = [key for key in names if not (key in unread and _COUNTER_WORDS.search(words[key]))]
    groups = {key: {key} for key in keys}
    for first, second in moves:
        if first in groups and second in groups:
            joined = groups[first] | groups[second]
            groups |= dict.fromkeys(joined, joined)

    def score(key: str) -> int:
        said = f"{words[key]} {places[key]}"
        by_words = bool(_MOSQUITO_WORDS.search(said)) - bool(_HUMAN_WORDS.search(said))
        return 3 * by_words or (1 if _MOSQUITO_LETTERS.search(key) else -1)

    mosquitoes = [key for key in keys if sum(map(score, groups[key])) > 0]
    if not mosquitoes and keys and len(groups[keys[-1]]) < len(keys):  # papers list people first
        mosquitoes = [key for key in keys if key in groups[keys[-1]]]
    infected = [
        key
        for key in keys
        if not _HEALTHY_WORDS.search(words[key])
        and (_INFECTED_WORDS.search(words[key]) or _INFECTED_LETTERS.match(key))
    ]
    return Answers([key for key in keys if key not in mosquitoes], mosquitoes, infected)
