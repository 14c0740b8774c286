"""Colours for a map, in a few classes, with their key."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from malaria_dash.language import _
from malaria_dash.numerals import significant

# Okabe and Ito's colour-blind-safe hues, and ColorBrewer's yellow-green-blue.
KINDS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#e3d53a")
GRADES = ("#c7e9b4", "#7fcdbb", "#41b6c4", "#2c7fb8", "#253494")
HARMS = ("#fdae6b", "#e6550d", "#7f2704")  # of ColorBrewer's oranges
OTHER, NO_DATA, LEFT_OUT = "#7d8794", "#dde1e6", "#3d434b"
CHOSEN, PASSED_OVER = KINDS[0], "#c3cad2"
# From no malaria up to high transmission: grey, then ColorBrewer's yellow-orange-red.
STRATA = (PASSED_OVER, "#ffeda0", "#fecc5c", "#fd8d3c", "#bd0026")


@dataclass(frozen=True)
class Classes:
    colours: list[str]  # of each value
    key: dict[str, str]  # colours by their label


def named(labels: Sequence[str], other: str) -> Classes:
    """The commonest get a colour each."""
    key = dict(zip((label for label, _times in Counter(labels).most_common()), KINDS, strict=False))
    colours = [key.get(label, OTHER) for label in labels]
    return Classes(colours, key | ({other: OTHER} if OTHER in colours else {}))


def graded_changes(values: np.ndarray, write: Callable[[float], str], below_zero: str) -> Classes:
    """Rises and falls are graded apart, and places where nothing changes stand apart from both."""
    rises, falls = graded(values[values > 0], write), graded(-values[values < 0], write, HARMS)
    colours = np.full(len(values), PASSED_OVER, object)
    colours[values > 0], colours[values < 0] = rises.colours, falls.colours
    key = {_("{}: {}").format(below_zero, label): shade for label, shade in reversed(falls.key.items())}
    key |= {} if values.all() else {_("No change"): PASSED_OVER}
    return Classes(colours.tolist(), key | rises.key)


def graded(values: np.ndarray, write: Callable[[float], str], grades: Sequence[str] = GRADES) -> Classes:
    """Classes of about equal size, between round numbers."""
    quantiles = np.quantile(values, np.linspace(0, 1, len(grades) + 1)[1:-1]) if len(values) else []
    breaks = sorted(
        {edge for edge in (significant(q, 2) for q in quantiles) if values.min() < edge <= values.max()}
    )
    if breaks:
        between = [_("{} to {}").format(write(low), write(high)) for low, high in pairwise(breaks)]
        labels = [_("under {}").format(write(breaks[0])), *between, _("{} or more").format(write(breaks[-1]))]
    else:
        labels = [write(float(value)) for value in values[:1]]
    shades = [grades[round(place)] for place in np.linspace(0, len(grades) - 1, len(labels))]
    colours = [shades[np.searchsorted(breaks, value, "right")] for value in values]
    return Classes(colours, dict(zip(labels, shades, strict=True)))
