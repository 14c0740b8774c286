"""Finds the places that are sums of others, whatever they are called.

Values come as an array with a row for each place, in the file's order, and a column for each period.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import comb

from malaria_dash.surveillance.series.subsets import ALL_TRIED, chance, nearest_subset, own_scatter

# Our own thresholds. A total may miss its parts by a late report, or by cases of unknown origin.
CLOSE, _VERY_CLOSE = 0.03, 0.01
_CLOSE_BY_PART, _LOOSEST = 0.02, 0.12  # the more places, the less likely that one is half of them all
_MANY = 5  # places or levels
_BY_CHANCE, _PERHAPS_BY_CHANCE = 1e-3, 0.05  # how often a file of true places may show such a match
_PERIODS_SEARCHED = 3
_LARGEST_SEARCHED, _MOST_PARTS, _MOST_PERIODS = 40, 500, 120  # these keep a large file quick
_MOST_OF_TABLE = 0.8  # which inexact subtotals must account for, since a few arise by chance


class Match(NamedTuple):
    places: list[int]
    parts: np.ndarray
    verdict: str  # "sure", "doubtful", or "fixed" if they keep fixed proportions, as estimates may
    is_exact: bool
    of_all: bool = False


def agree(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.isclose(one, other, rtol=1e-9, atol=1e-6)


def mismatch(stated: np.ndarray, summed: np.ndarray) -> np.ndarray:
    """As a share of what is stated, along the last axis."""
    both = np.isfinite(stated + summed)
    missed, size = (np.sum(part, axis=-1, where=both) for part in (abs(stated - summed), stated))
    return np.divide(missed, size, out=np.full(np.shape(size), np.inf), where=size > 0)


def added(values: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))


def _judged(values: np.ndarray, places: list[int], parts: np.ndarray, of_all: bool = False) -> Match | None:
    """Whether `places` together are the sum of `parts`. Only small numbers agree by chance."""
    stated, summed = added(values[places]), added(values[parts])
    used = stated + summed > 0
    members = np.nan_to_num(values[parts][:, used])
    stated, summed = stated[used], summed[used]
    count, same = np.count_nonzero(members.any(axis=1)), agree(stated, summed)
    if not count or (of_all and count < 2):
        return None
    tries = 1 if of_all else len(values)
    odds = np.minimum(1, (2 * abs(stated - summed) + 1) / (stated + 1))
    if same.all() and count > 1 and len(same) > 1:
        shares = members / summed
        if np.allclose(shares, shares[:, :1]):
            return Match(places, parts, "fixed", True, of_all)
        if of_all:
            return Match(places, parts, "sure", True, of_all)
    # A sparse series is often 1 where its neighbours are, so a mistyped total must agree in larger numbers.
    telling = same if same.all() else same & (stated >= 10)
    if len(same) > 1 and 2 * telling.sum() >= len(same) and tries * odds[telling].prod() < _BY_CHANCE:
        return Match(places, parts, "sure", bool(same.all()), of_all)
    is_close = mismatch(stated, summed) <= (min(_CLOSE_BY_PART * count, _LOOSEST) if of_all else CLOSE)
    is_unlikely = tries * odds.prod() < _PERHAPS_BY_CHANCE or (same.all() and len(same) > 1 and count > 1)
    if is_close and (is_unlikely or (of_all and count > 2)):
        return Match(places, parts, "doubtful", bool(same.all()), of_all)
    return None


def _of_all_others(values: np.ndarray) -> Iterator[Match | None]:
    largest = int(np.nansum(values, axis=1).argmax())
    yield _judged(values, [largest], np.delete(np.arange(len(values)), largest), of_all=True)


def _runs_after(values: np.ndarray) -> set[tuple[int, int]]:
    """Each place, and the end of a run after it that comes near to its values."""
    filled = np.nan_to_num(values)
    running, found = filled.cumsum(axis=0), set()
    fullest = np.argsort(-filled.sum(axis=0))[:_PERIODS_SEARCHED]
    for sizes in (filled.sum(axis=1), *filled[:, fullest].T):
        reached = sizes.cumsum()
        for step in (0, 1):
            last = np.clip(np.searchsorted(reached, reached + sizes) - step, 0, len(values) - 1)
            summed = running[last] - running
            often_same = 2 * (agree(values, summed) & (filled > 0)).sum(axis=1) >= (filled > 0).sum(axis=1)
            near = (often_same | (mismatch(values, summed) <= CLOSE)) & filled.any(axis=1)
            found |= {(int(place), int(last[place]) + 1) for place in np.flatnonzero(near)}
    return found


def _of_neighbours(values: np.ndarray, alone: bool = False) -> Iterator[Match | None]:
    """A region stands above or below its districts. With `alone`, it has only one."""
    order = np.arange(len(values))
    for way in (order,) if alone else (order, order[::-1]):
        for place, end in sorted(_runs_after(values[way])):
            parts = way[place + 1 : end]
            if (np.count_nonzero(np.nansum(values[parts], axis=1)) == 1) == alone:
                yield _judged(values, [int(way[place])], parts)


def _weighed(
    values: np.ndarray,
    scatter: np.ndarray,
    places: np.ndarray,
    parts: np.ndarray,
    tries: float,
    times: int = 1,
) -> Match | None:
    """Whether `parts` follow `places` more closely than the best of so many `tries` would by chance."""
    stated, summed = times * added(values[places]), added(values[parts])
    used = stated + summed > 0
    missed = mismatch(stated, summed)
    if used.sum() < 2 or missed > _LOOSEST:
        return None
    spread = times**2 * scatter[places].sum(axis=0) + scatter[parts].sum(axis=0)
    odds = tries * chance((stated - summed)[used], spread[used])
    is_exact = bool(agree(stated, summed)[used].all())
    if odds < (_BY_CHANCE if is_exact else _BY_CHANCE**2) and missed <= _VERY_CLOSE:
        return Match(places.tolist(), parts, "sure", is_exact)
    return Match(places.tolist(), parts, "doubtful", is_exact) if odds < _PERHAPS_BY_CHANCE else None


def _of_any_others(values: np.ndarray, scatter: np.ndarray, fewest: int) -> Iterator[Match | None]:
    """A place is the sum of at least `fewest` smaller ones, wherever they stand."""
    filled = np.nan_to_num(values)
    by_size = np.argsort(-filled.sum(axis=1), kind="stable")[: np.count_nonzero(filled.any(axis=1))]
    for rank, place in enumerate(by_size[:-fewest][:_LARGEST_SEARCHED]):
        pool = by_size[rank + 1 :][:_MOST_PARTS]
        periods = np.argsort(-filled[place])[: min(np.isfinite(values[place]).sum(), _MOST_PERIODS)]
        parts = pool[nearest_subset(filled[np.ix_(pool, periods)], filled[place, periods])]
        if len(parts) >= fewest:
            tries = len(by_size) * len(parts) * comb(len(pool), len(parts))
            yield _weighed(values, scatter, np.array([place]), parts, tries)


def _of_levels(values: np.ndarray, scatter: np.ndarray, labels: np.ndarray) -> Iterator[Match | None]:
    """The regions together are the districts together, which shows even with too few periods to pair them."""
    filled, order = np.nan_to_num(values), np.arange(len(values))
    reached = filled.sum(axis=1).cumsum()
    at_top = order <= abs(reached - reached[-1] / 2).argmin()
    for column in (at_top, *labels.T):
        names = set(column)
        levels = sorted((order[column == name] for name in names), key=len) if len(names) <= _MANY else []
        # Two halves of a country are often about equal, so the regions must be fewer.
        for level in (level for level in levels if len(level) < len(levels[-1])):
            match = _judged(values, level.tolist(), levels[-1])
            is_telling = match and (match.verdict == "sure" or match.is_exact)
            yield match if is_telling else _weighed(values, scatter, level, levels[-1], _MANY)
    by_size = np.argsort(-filled.sum(axis=1))
    for count in {min(most, len(values) // 2) for most in (ALL_TRIED, _LARGEST_SEARCHED, _MOST_PARTS)}:
        level = (
            by_size[nearest_subset(filled[by_size[:count]], filled.sum(axis=0) / 2)] if filled.any() else []
        )
        if len(level) > 1:
            tries = count * comb(count, len(level))
            yield _weighed(values, scatter, np.sort(level), np.delete(order, level), tries)


def _tiling(matches: list[Match], explained: np.ndarray) -> list[Match]:
    """The runs that account for most places without sharing any, if that is most of the table."""
    spans = sorted(((*sorted([*m.places, *m.parts]),), i) for i, m in enumerate(matches))
    best: list[tuple[int, tuple[int, ...]]] = [(0, ())] * (len(explained) + 1)  # from each place onwards
    for place in reversed(range(len(explained))):
        best[place] = best[place + 1]
        while spans and spans[-1][0][0] == place:
            span, index = spans.pop()
            count, chosen = best[span[-1] + 1]
            best[place] = max(best[place], (count + int((~explained[list(span)]).sum()), (index, *chosen)))
    count, chosen = best[0]
    return [matches[i] for i in chosen] if count + explained.sum() >= _MOST_OF_TABLE * len(explained) else []


def _best_matches(values: np.ndarray, labels: np.ndarray, explained: np.ndarray) -> list[Match]:
    """`explained` marks the places that are parts of a subtotal already found."""
    scatter = own_scatter(np.nan_to_num(values))
    whole, runs, anywhere, levels, twins = (
        list(filter(None, search))
        for search in (
            _of_all_others(values),
            _of_neighbours(values),
            _of_any_others(values, scatter, fewest=1 if explained.any() else 2),
            _of_levels(values, scatter, labels),
            _of_neighbours(values, alone=True) if explained.any() else (),
        )
    )
    if not _tiling(runs + twins, explained):
        runs = [match for match in runs if match.is_exact]
    for matches in (whole, runs, levels, anywhere, twins):
        if sure := [match for match in matches if match.verdict == "sure"]:
            return sure
    unexplained = [match for match in runs + twins if not explained[match.places].any()]
    whole = [match for match in whole if not explained[match.places].any()]
    return whole or _tiling(unexplained, explained) or levels[:1] or anywhere


def find_sums(values: np.ndarray, labels: Sequence[Sequence[str]]) -> list[Match]:
    """From the lowest level up: a country is the sum of its districts once the regions are gone."""
    left, found, names = np.arange(len(values)), list[Match](), np.array(labels, dtype=object)
    explained = np.zeros(len(values), bool)
    while len(left) > 2:
        matches = _best_matches(values[left], names[left], explained[left])
        if not matches:
            break
        distinct = {tuple(match.places): match for match in matches}.values()
        for match in distinct:
            found.append(match._replace(places=left[match.places].tolist(), parts=left[match.parts]))
            explained[left[match.parts]] |= not match.of_all
        left = np.delete(left, [place for match in distinct for place in match.places])
    return found


def total_of_levels(values: np.ndarray, total: np.ndarray) -> tuple[int, Match | None]:
    """How many times over the places hold a total, as when regions and districts are sorted together."""
    times = min(range(1, _MANY), key=lambda times: float(mismatch(times * total, added(values))))
    if len(values) < _MANY or times == 1:
        return times, None
    table = np.vstack([total, values])
    scatter = own_scatter(np.nan_to_num(table))
    return times, _weighed(table, scatter, np.array([0]), np.arange(1, len(table)), _MANY, times)
