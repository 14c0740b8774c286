"""What was read and what was not, in a few lines that make a misreading easy to see."""

from itertools import groupby

import numpy as np

from malaria_dash.errors import quoted
from malaria_dash.surveillance.series.choices import LENGTHS
from malaria_dash.surveillance.series.observations import Observations

_MOST_LISTED = 6


def length_name(days: float) -> str:
    return next((name for name, (least, most) in LENGTHS.items() if least <= days <= most), "")


def facts(series: Observations, unit: str, left_out: list[str]) -> dict[str, str]:
    least, most = series.lengths.min(), series.lengths.max()
    days = f"{least} day{'s' * int(least > 1)}" if least == most else f"{least} to {most} days"
    length = length_name(np.median(series.lengths)).replace("-", " ")
    return {
        "First period": f"{series.start[0]} to {series.end[0]}",
        "Last period": f"{series.start[-1]} to {series.end[-1]}",
        "Length of a period": f"{length} ({days})" if length else days,
        "Unit": unit,
        "Total": f"{round(np.nansum(series.value), 4):,.15g}",
        "Left out": "; ".join(left_out) or "nothing",
    }


def listed(texts: list[str]) -> str:
    more = len(texts) - _MOST_LISTED
    return ", ".join(texts[:_MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")


def rows_named(numbers: np.ndarray, reason: str) -> list[str]:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda p: p[1] - p[0])]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
    return [f"row{'s' * (len(numbers) > 1)} {listed(texts)} ({reason})"] if runs else []


def columns_named(names: list[str]) -> list[str]:
    return [f"column{'s' * (len(names) > 1)} {listed(list(map(quoted, names)))}"] if names else []
