"""Whether a column is in shares or percentages, decided for all of its cells at once."""

from collections.abc import Mapping, Sequence

from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.surveillance.districts.headings import (
    MEANINGS,
    OF_PERCENTAGES,
    OF_SHARES,
    exact_meaning,
    heading_words,
)
from malaria_dash.surveillance.districts.numbers import Number

# Nowhere are these below 1% in every district, as prevalence or spraying may be.
_NEVER_TINY = (
    "insecticide_resistance",
    "under_fives",
    "bites_on_people",
    "bites_in_bed",
    *(name for name, m in MEASURES.items() if m.column.is_never_tiny),
)


def plain_values(numbers: Sequence[Number]) -> list[float]:
    """Those whose meaning depends on the unit. One over 100 is wrong in either, so it tells nothing."""
    return [n.least for n in numbers if not n.is_percent and 0 < n.least <= 100]


def stated_unit(heading: str, numbers: Sequence[Number]) -> str:
    """Empty unless the column itself settles it."""
    text, plain = heading_words(heading), plain_values(numbers)
    signed = sum(number.is_percent for number in numbers)
    if OF_PERCENTAGES.search(text) or max(plain, default=0) > 1:
        return "percent"
    # One cell corrected to “35%” must not turn the shares around it into percentages.
    if signed and signed >= len(plain):
        return "percent"
    return "share" if heading in MEANINGS or OF_SHARES.search(text) else ""


def is_yes_or_no(heading: str, numbers: Sequence[Number]) -> bool:
    """No measure reaches everyone, so a column of 0 and 1 only says where it is used."""
    return (not numbers or set(plain_values(numbers)) == {1}) and not stated_unit(heading, numbers)


def likely_units(headings: Mapping[str, str], stated: Mapping[str, str]) -> dict[str, str]:
    """For the columns, by meaning, that have no value above 1 and no stated unit. Empty where we must ask."""
    units = {meaning: "share" if meaning in _NEVER_TINY else "" for meaning in stated if not stated[meaning]}
    if "percent" in stated.values():
        return units
    has_shares = "share" in (*stated.values(), *units.values()) or any(
        exact_meaning(headings[meaning]) for meaning in units
    )
    return dict.fromkeys(units, "share") if has_shares else units
