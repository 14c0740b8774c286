"""Keeps totals out of a sum, and checks what was read against the file's own."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import MOST_CELLS, as_text, normalised
from malaria_dash.surveillance.number_parsing import parse_number_cell
from malaria_dash.surveillance.series.layout import Table
from malaria_dash.surveillance.series.periods import Period
from malaria_dash.surveillance.series.subtotals import (
    CLOSE,
    Match,
    added,
    agree,
    find_sums,
    mismatch,
    total_of_levels,
)
from malaria_dash.surveillance.series.summary import listed
from malaria_dash.surveillance.vocabulary import OF_RANK, STATISTIC, TOTAL, words

LARGEST = 1e12  # more than any count of people


class Places(NamedTuple):
    """What a sum would add up, whether the file has a row or a column for each."""

    labels: list[tuple[str, ...]]
    is_total: np.ndarray  # by its name
    periods: list[Period]
    values: np.ndarray  # by place and period

    def called(self, place: int) -> str:
        labels = self.labels[place]
        name = ", ".join([label for label in labels if TOTAL.search(words(label))] or filter(None, labels))
        return quoted(name) if name else "The row with no name"


def read_numbers(table: Table, names: list[str], rows: Sequence[int], mark: str) -> np.ndarray:
    """By column and row. A faulty cell is refused only once it is known to be no total's."""
    cells = [[table.columns[name][row] for row in rows] for name in names]
    number = {cell: parse_number_cell(cell, mark) for cell in set().union(*cells)}
    return np.array([[number[cell] for cell in column] for column in cells], float).clip(0, LARGEST)


def named_totals(table: Table, labels: Sequence[str], rows: list[int]) -> set[int]:
    found = set()
    for cells in (table.columns[name] for name in labels if not OF_RANK.search(words(name))):
        totals = {cell for cell in set(cells) if TOTAL.search(words(cell))}
        found |= {row for row in rows if cells[row] in totals}
    return found


def rows_without_totals(
    table: Table,
    labels: list[str],
    periods: dict[int, Period],
    values: dict[int, float],
    answer: str,
    notes: list[str],
) -> list[int]:
    """Of the rows that `values` has."""
    named = named_totals(table, labels, list(values))
    by_place: dict[object, list[int]] = defaultdict(list)
    seen: dict[object, int] = defaultdict(int)
    for row in values:
        place = tuple(normalised(table.columns[name][row]) for name in labels)
        seen[place, periods[row]] += 1  # every region's may be called “Subtotal”
        by_place[place, seen[place, periods[row]]].append(row)
    groups = list(by_place.values())
    position = {period: i for i, period in enumerate(sorted({periods[row] for row in values}))}
    if len(groups) * len(position) > 2 * MOST_CELLS:  # so sparse a table has no row for a region
        return [row for row in values if row not in named]
    grid = np.full((len(groups), len(position)), np.nan)
    for line, rows in zip(grid, groups, strict=True):
        line[[position[periods[row]] for row in rows]] = [values[row] for row in rows]
    places = Places(
        [tuple(as_text(table.columns[name][rows[0]]) for name in labels) for rows in groups],
        np.array([rows[0] in named for rows in groups]),
        list(position),
        grid,
    )
    return sorted(row for place in places_to_add(places, answer, notes) for row in groups[place])


def places_to_add(places: Places, answer: str, notes: list[str]) -> list[int]:
    """`answer` is what the user has said of a place that only its numbers show to be a total."""
    named, parts = np.flatnonzero(places.is_total).tolist(), np.flatnonzero(~places.is_total).tolist()
    if not parts:
        raise InputError("Every place is named a total. Which one?", "thing")
    stated = _stated_totals(places, named)

    def missed(kept: list[int]) -> float:
        return min((float(mismatch(t, added(places.values[kept]))) for t in stated.values()), default=np.inf)

    def without(matches: list[Match]) -> list[int]:
        return sorted(set(parts) - {place for match in matches for place in match.places})

    found = [] if answer == "named" else find_sums(places.values[parts], [places.labels[p] for p in parts])
    index = np.array(parts)
    found = [m._replace(places=index[m.places].tolist(), parts=index[m.parts]) for m in found]
    sure = [match for match in found if match.verdict == "sure"]
    dropped = found if answer else min((sure, found), key=lambda matches: missed(without(matches)))
    if sure and not answer and missed(parts) <= CLOSE < missed(without(dropped)):
        raise _question(places, sure[0], ", but the file's own total counts it")
    if answer != "named" and missed(without(dropped)) > CLOSE:  # the file's own total does not settle it
        if whole := _whole_among_levels(places, named, parts, without(found), answer, notes):
            return whole
        dropped = _settled(places, found, answer, notes)
    notes += [f"{places.called(place)} was left out of the sum." for place in named[:1]]
    notes += _left_out(places, dropped)
    if stated:
        notes.append(_checked(places, stated, added(places.values[without(dropped)])))
    else:
        notes += _in_no_subtotal(places, without(dropped), dropped)
    return without(dropped)


def _in_no_subtotal(places: Places, kept: list[int], dropped: list[Match]) -> list[str]:
    """A file with some subtotals mostly has them for every place, so the rest may hide one."""
    counted = {place for match in dropped for place in match.parts}
    rest = [place for place in kept if place not in counted and np.nansum(places.values[place]) > 0]
    if not dropped or len(rest) < 2:
        return []
    rest.sort(key=lambda place: -np.nansum(places.values[place]))
    return [
        f"No subtotal was found for {listed([places.called(place) for place in rest])}. If one of these is"
        " itself a region, its cases are counted twice: remove it from the file."
    ]


def _stated_totals(places: Places, named: list[int]) -> dict[str, np.ndarray]:
    """What the file may give as the whole: its largest total, or its subtotals together."""
    sums = [place for place in named if not STATISTIC.search(words(" ".join(places.labels[place])))]
    sums = [place for place in sums if np.nansum(places.values[place]) > 0]
    sums.sort(key=lambda place: -np.nansum(places.values[place]))
    stated = {places.called(place): places.values[place] for place in sums[:1]}
    if len(sums) > 1 and mismatch(places.values[sums[0]], added(places.values[sums[1:]])) > CLOSE:
        stated["subtotals"] = added(places.values[sums])
    return stated


def _whole_among_levels(
    places: Places, named: list[int], parts: list[int], kept: list[int], answer: str, notes: list[str]
) -> list[int]:
    """The total alone, if the subtotals that stand among the places cannot be told from them."""
    largest = max([*named, *parts], key=lambda place: np.nansum(places.values[place]))
    others = [place for place in parts if place != largest]
    total = places.values[largest]
    times, match = total_of_levels(places.values[others], total)
    unavoidable = (times + 1) * mismatch(times * total, added(places.values[others])) + 1e-9
    if not match or mismatch(total, added(places.values[kept])) <= unavoidable:
        return []
    if match.verdict != "sure" and not answer:
        raise _question(places, match._replace(places=[largest], is_exact=False))
    multiple = f"{times} times {places.called(largest)}"
    notes.append(
        f"The other places add up to {multiple if match.is_exact else f'about {multiple}'}, so they hold"
        " subtotals. It was read alone, and the rest were left out of the sum."
    )
    return [largest]


def _settled(places: Places, found: list[Match], answer: str, notes: list[str]) -> list[Match]:
    if answer == "drop":
        return found
    has_levels = any(match.verdict == "sure" and not match.of_all for match in found)
    dropped = []
    for match in found:
        called = places.called(match.places[0])
        if (
            match.verdict == "sure"
            or (has_levels and not match.of_all)
            or not any(places.labels[match.places[0]])
        ):
            dropped.append(match)
        elif match.verdict == "fixed":
            notes.append(
                f"{called} {_equals(match)}, and was added to them. If it is a total, choose to leave it out."
            )
        else:
            raise _question(places, match)
    return dropped


def _question(places: Places, match: Match, doubt: str = "") -> InputError:
    return InputError(
        f"{places.called(match.places[0])} {_equals(match)}{doubt}. Is it a total, to leave out of the sum?",
        "totals",
    )


def _equals(match: Match) -> str:
    others = "the others" if match.of_all else "other places"
    return f"{'equals' if match.is_exact else 'almost equals'} {others} together"


def _left_out(places: Places, dropped: list[Match]) -> list[str]:
    notes = []
    for equals in dict.fromkeys(map(_equals, dropped)):
        names = [places.called(p) for match in dropped if _equals(match) == equals for p in match.places]
        subject = names[0] if len(names) == 1 else f"Each of {listed(names)}"
        notes.append(f"{subject} {equals}, so it was left out as a total.")
    return notes


def _checked(places: Places, stated: dict[str, np.ndarray], summed: np.ndarray) -> str:
    name = min(stated, key=lambda name: float(mismatch(stated[name], summed)))
    total = stated[name]
    both = np.isfinite(total + summed)
    if not (differing := np.flatnonzero(both & ~agree(total, summed))).size:
        return f"The sum agrees with the file's own {name}."
    worst = differing[abs(total - summed)[differing].argmax()]
    return (
        f"The sum disagrees with the file's own {name} in {len(differing):,} of {both.sum():,} periods, most"
        f" in the one from {places.periods[worst][0]}: the places add up to {summed[worst]:,.10g}, and the"
        f" file says {total[worst]:,.10g}."
    )


def check_totals_over_time(table: Table, dated: dict[int, Period], names: list[str], mark: str) -> list[str]:
    """A total with no period is that of the rows above it, of those below it, or of all with its labels."""
    values = set(table.values)
    labels = [cells for name, cells in table.columns.items() if name not in values]
    undated = [row for row in range(len(table.row_numbers)) if row not in dated]
    said = {row: [words(cells[row]) for cells in labels] for row in undated}
    totals = [row for row in undated if any(map(TOTAL.search, said[row]))]
    if not totals:
        return []
    numbers = added(read_numbers(table, names, range(len(table.row_numbers)), mark))
    counted = np.nan_to_num(numbers)
    counted[undated] = 0
    plain = counted.copy()
    plain[list(named_totals(table, table.labels, list(dated)))] = 0
    running = np.cumsum(np.pad([counted, plain], ((0, 0), (1, 0))), axis=1)
    reached, edges = running[:, [0, *totals, -1]], np.array(totals)
    for position, row in enumerate(totals, 1):
        if np.isnan(numbers[row]) or any(map(STATISTIC.search, said[row])):
            continue
        # It may span several subtotals, so any run that ends or starts at it will do.
        if agree(abs(reached - reached[:, [position]]), numbers[row]).any():
            continue
        if _is_of_its_labels(table, row, counted, numbers[row]):
            continue
        earlier = edges[edges < row]
        above = running[1, row] - (running[1, earlier[-1]] if earlier.size else 0)
        summed = min(above, running[1, -1], key=lambda value: abs(value - numbers[row]))
        return [
            f"The total in row {table.row_numbers[row]} disagrees with the rows that it covers: they add up"
            f" to {summed:,.10g}, and the file says {numbers[row]:,.10g}."
        ]
    return []


def _is_of_its_labels(table: Table, row: int, values: np.ndarray, total: float) -> bool:
    """As when each district's total stands at the foot of the table."""
    shared = np.ones(len(values), bool)
    for cells in (table.columns[name] for name in table.labels):
        if cells[row] != "":
            shared &= np.array(cells, dtype=object) == cells[row]
    return bool(agree(values[shared].sum(), np.array(total)))
