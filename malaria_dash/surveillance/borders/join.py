"""Which shapes on the map are which districts of the table."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.matching.places import District, Join, match_places


def join(
    borders: Borders,
    districts: Sequence[District],
    matches: Mapping[str, int] = MappingProxyType({}),
    codes: Sequence[str] = (),
) -> Join:
    return match_places(borders.properties, districts, codes, matches)
