"""Which shapes on the map are which districts of the table."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from types import MappingProxyType

from malaria_dash.language import _
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.place_names import bare_name, plain_name

District = tuple[str, str]  # its name and its region
_ALIKE, _SHORTLIST, _COMMON = 0.7, 5, 200


@dataclass(frozen=True)
class Join:
    shapes: list[list[int]]  # of each district
    names: list[str]  # a label for each shape
    unmatched: list[int]  # shapes with no district
    suggested: dict[int, int]  # a likely shape for a district that has none


def join(
    borders: Borders, districts: Sequence[District], matches: Mapping[str, int] = MappingProxyType({})
) -> Join:
    """`matches` maps "name|region" to the shape that the user chose, which no other district then takes."""
    fields = list(dict.fromkeys(field for properties in borders.properties for field in properties))
    columns = [[properties.get(field, "") for properties in borders.properties] for field in fields]
    names, regions = _name_and_region(columns or [[""] * len(borders.paths)], districts)
    shapes: list[list[int]] = [[] for _district in districts]
    for i, (name, region) in enumerate(districts):
        if type(shape := matches.get(f"{name}|{region}")) is int and 0 <= shape < len(names):
            shapes[i] = [shape]
    # In a map of a finer level than the table's, most names have several shapes.
    counts = Counter(filter(None, names))
    is_finer = sum(count > 1 for count in counts.values()) > len(counts) / 2

    def are_one_place(group: list[int]) -> bool:
        return is_finer or all(borders.properties[s] == borders.properties[group[0]] for s in group)

    # The closest spelling goes first, since an accent or a word may be all that tells two places apart.
    for spelling in (str.casefold, plain_name, bare_name):
        _match(shapes, districts, list(zip(names, regions, strict=True)), spelling, are_one_place)
    unmatched = _free(shapes, len(names))
    return Join(
        shapes, _labels(names, regions), unmatched, _suggest(shapes, districts, names, regions, unmatched)
    )


def _name_and_region(columns: list[list[str]], districts: Sequence[District]) -> tuple[list[str], list[str]]:
    def shared(column: list[str], wanted: set[str]) -> int:
        return len(wanted & {bare_name(value) for value in set(column) if value})

    wanted_names, wanted_regions = ({bare_name(district[i]) for district in districts} for i in (0, 1))
    names = max(columns, key=lambda column: shared(column, wanted_names))
    others = [column for column in columns if column is not names and len(set(column)) <= len(set(names)) + 1]
    others = others or [
        column for column in columns if column is not names and shared(column, wanted_regions)
    ]
    regions = max(others, key=lambda column: shared(column, wanted_regions), default=[""] * len(names))
    return names, regions


def _free(shapes: list[list[int]], count: int) -> list[int]:
    taken = {shape for own in shapes for shape in own}
    return [shape for shape in range(count) if shape not in taken]


def _match(
    shapes: list[list[int]],
    districts: Sequence[District],
    places: list[District],
    spelling: Callable[[str], str],
    are_one_place: Callable[[list[int]], bool],
) -> None:
    """Gives shapes to the districts that have none: by name and region, and then by name alone."""
    listed = Counter(spelling(name) for name, _region in districts)
    known_regions = {bare_name(region) for _name, region in places} - {""}
    for by_region in (True, False):
        groups: dict[District, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, rows, pool in (
            (0, [i for i, own in enumerate(shapes) if not own], districts),
            (1, _free(shapes, len(places)), places),
        ):
            for i in rows:
                name, region = pool[i]
                if name and (region or not by_region):
                    groups[spelling(name), bare_name(region) if by_region else ""][side].append(i)
        for (name, _region), (wanting, free) in groups.items():
            if len(wanting) != 1 or not free:
                continue
            # The last of a repeated name is not given a shape that lies in another region.
            is_elsewhere = listed[name] > 1 and bare_name(districts[wanting[0]][1]) in known_regions
            if by_region or (are_one_place(free) and not is_elsewhere):
                shapes[wanting[0]] = free


def _labels(names: list[str], regions: list[str]) -> list[str]:
    counts = Counter(names)
    labels = [
        f"{name} ({region})" if name and region and counts[name] > 1 else name
        for name, region in zip(names, regions, strict=True)
    ]
    counts = Counter(labels)
    return [
        (f"{label} #{shape}" if counts[label] > 1 else label)
        if label
        else _("Shape {number}").format(number=shape)
        for shape, label in enumerate(labels, 1)
    ]


def _triples(name: str) -> set[str]:
    padded = f"  {name} "
    return {padded[i : i + 3] for i in range(len(padded) - 2)}


def _suggest(
    shapes: list[list[int]],
    districts: Sequence[District],
    names: list[str],
    regions: list[str],
    free: list[int],
) -> dict[int, int]:
    """Comparing every pair of thousands would take minutes, so only those that share letters are."""
    holding = defaultdict(list)
    for shape in free:
        for triple in _triples(bare_name(names[shape])):
            holding[triple].append(shape)
    pairs = []
    for i in (i for i, own in enumerate(shapes) if not own):
        name, region = map(bare_name, districts[i])
        near = Counter(
            s for triple in sorted(_triples(name)) if len(holding[triple]) < _COMMON for s in holding[triple]
        )
        for shape, _count in near.most_common(_SHORTLIST):
            other = bare_name(names[shape])
            is_within = min(len(name), len(other)) > 3 and (name in other or other in name)
            likeness = max(SequenceMatcher(None, name, other).ratio(), _ALIKE * is_within)
            if likeness >= _ALIKE:
                pairs.append(
                    (-likeness - 0.1 * bool(region and region == bare_name(regions[shape])), i, shape)
                )
    suggested: dict[int, int] = {}
    offered = set()
    for _score, i, shape in sorted(pairs):
        if i not in suggested and shape not in offered:
            suggested[i] = shape
            offered.add(shape)
    return suggested
