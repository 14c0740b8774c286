"""Which shapes on the map, or rows of another table, are which districts of the table."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import chain
from types import MappingProxyType

from malaria_dash.language import _
from malaria_dash.surveillance.matching.codes import match_codes
from malaria_dash.surveillance.place_names import (
    bare_name,
    has_letters,
    number_and_name,
    plain_name,
    qualifiers,
    restored,
    stem,
    unnumbered,
)

District = tuple[str, str]  # its name and its region
_ALIKE, _SHORTLIST, _COMMON = 0.7, 5, 200


@dataclass(frozen=True)
class Join:
    shapes: list[list[int]]  # of each district
    names: list[str]  # a label for each shape
    unmatched: list[int]  # shapes with no district
    suggested: dict[int, int]  # a likely shape for a district that has none


def match_places(
    records: Sequence[Mapping[str, str]],
    districts: Sequence[District],
    codes: Sequence[str] = (),
    matches: Mapping[str, int] = MappingProxyType({}),
) -> Join:
    """Joins by code, and then by name. A record holds the texts of a shape, or of another table's row.

    `codes` are the districts', with "" for none. `matches` maps "name|region" to the record that the user
    chose, which no other district then takes.
    """
    fields = dict.fromkeys(field for record in records for field in record)
    columns = {field: [record.get(field, "") for record in records] for field in fields}
    worded = [column for column in columns.values() if any(map(has_letters, column))] or [[""] * len(records)]
    mended = _restored(districts, [text for column in worded for text in column])
    names, regions = _name_and_region(worded, mended)
    mended, places = _unnumbered(mended, _restored([*zip(names, regions, strict=True)], [*chain(*mended)]))
    # In a map of a finer level than the table's, most names have several shapes.
    counts = Counter(filter(None, names))
    is_finer = sum(count > 1 for count in counts.values()) > len(counts) / 2

    def are_one_place(group: list[int]) -> bool:
        return is_finer or all(column[s] == column[group[0]] for column in worded for s in group)

    def completed(given: Mapping[int, list[int]]) -> list[list[int]]:
        shapes = [given.get(i, []) for i in range(len(districts))]
        # The closest spelling goes first, since an accent or a word may be all that tells two places apart.
        for spelling in (str.casefold, plain_name, bare_name):
            _match(shapes, mended, places, spelling, are_one_place)
        return shapes

    def are_alike(district: int, shape: int) -> bool:
        return _likeness(mended[district][0], places[shape][0]) >= _ALIKE

    chosen = _chosen(districts, matches, len(records))
    taken = {*chain(*chosen.values())}
    coded = match_codes(columns, codes, completed({}), are_alike) if any(codes) else {}
    shapes = completed({i: [s for s in own if s not in taken] for i, own in coded.items()} | chosen)
    unmatched = _free(shapes, len(records))
    return Join(shapes, _labels(names, regions), unmatched, _suggest(shapes, mended, places, unmatched))


def _chosen(districts: Sequence[District], matches: Mapping[str, int], count: int) -> dict[int, list[int]]:
    shapes = (matches.get(f"{name}|{region}") for name, region in districts)
    return {i: [shape] for i, shape in enumerate(shapes) if type(shape) is int and 0 <= shape < count}


def _restored(places: Sequence[District], others: list[str]) -> list[District]:
    names, regions = (restored([place[i] for place in places], others) for i in (0, 1))
    return [*zip(names, regions, strict=True)]


def _unnumbered(*sides: list[District]) -> list[list[District]]:
    regions = unnumbered(*([(region, "") for _name, region in side] for side in sides))
    names = unnumbered(*([(name, "") for name, _region in side] for side in sides))
    # A name that is repeated in the country may still be the only one in its region.
    names = unnumbered(
        *([*zip(n, map(bare_name, r), strict=True)] for n, r in zip(names, regions, strict=True))
    )
    return [[*zip(n, r, strict=True)] for n, r in zip(names, regions, strict=True)]


def _name_and_region(columns: list[list[str]], districts: Sequence[District]) -> tuple[list[str], list[str]]:
    def shared(column: list[str], part: int) -> int:
        return len(stems[part] & {stem(value) for value in restored([*{*column} - {""}], wanted[part])})

    wanted = [{district[part] for district in districts} for part in (0, 1)]
    stems = [{*map(stem, texts)} for texts in wanted]
    names = max(columns, key=lambda column: shared(column, 0))
    others = [column for column in columns if column is not names and len(set(column)) <= len(set(names)) + 1]
    others = others or [column for column in columns if column is not names and shared(column, 1)]
    return names, max(others, key=lambda column: shared(column, 1), default=[""] * len(names))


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


def _likeness(*names: str) -> float:
    """From 0 to 1. Neighbours such as “Commune 1” and “Commune 2” are not alike at all."""
    one, other = map(stem, names)
    marks = [qualifiers(number_and_name(name)[1]) for name in names]
    if not (one and other) or (all(marks) and marks[0] != marks[1]):
        return 0
    is_within = min(len(one), len(other)) > 3 and (one in other or other in one)
    return max(SequenceMatcher(None, one, other).ratio(), _ALIKE * is_within)


def _suggest(
    shapes: list[list[int]], districts: Sequence[District], places: list[District], free: list[int]
) -> dict[int, int]:
    """Comparing every pair of thousands would take minutes, so only those that share letters are."""
    holding = defaultdict(list)
    for shape in free:
        for triple in _triples(bare_name(places[shape][0])):
            holding[triple].append(shape)
    pairs = []
    for i in (i for i, own in enumerate(shapes) if not own):
        name, region = map(bare_name, districts[i])
        near = Counter(
            s for triple in sorted(_triples(name)) if len(holding[triple]) < _COMMON for s in holding[triple]
        )
        for shape, _count in near.most_common(_SHORTLIST):
            if (likeness := _likeness(districts[i][0], places[shape][0])) >= _ALIKE:
                pairs.append(
                    (-likeness - 0.1 * bool(region and region == bare_name(places[shape][1])), i, shape)
                )
    suggested: dict[int, int] = {}
    offered = set()
    for _score, i, shape in sorted(pairs):
        if i not in suggested and shape not in offered:
            suggested[i] = shape
            offered.add(shape)
    return suggested
