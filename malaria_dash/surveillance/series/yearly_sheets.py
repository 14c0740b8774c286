"""A workbook with a sheet for each year, as one series."""

import re
from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.series.date_components import is_year
from malaria_dash.surveillance.series.observations import Observations
from malaria_dash.surveillance.vocabulary import words

_YEAR = re.compile(r"(?:\bFY ?)?(?<!\d)\d{4}(?:[-–_]\d\d(?:\d\d)?)?(?!\d)", re.IGNORECASE)


def year_of_sheet(name: str) -> str:
    """The one year of “2019”, “Cases 2019” or “FY2019-20”."""
    found = [year.replace("_", "-") for year in _YEAR.findall(name)]
    return found[0] if len(found) == 1 and is_year(found[0]) else ""


def sheets_of_years(names: Collection[str]) -> list[str]:
    """Those whose names differ only in their year. “Cases 2019” and “Deaths 2020” are not one series."""
    yearly = [name for name in names if year_of_sheet(name)]
    return sorted(yearly, key=year_of_sheet) if len(yearly) > 1 and are_alike(yearly) else []


def are_alike(names: Collection[str]) -> bool:
    return len({words(_YEAR.sub("", name)) for name in names}) == 1


def joined(by_sheet: Mapping[str, Observations]) -> Observations:
    names = sorted(by_sheet, key=lambda name: by_sheet[name].start[0])
    for earlier, later in pairwise(names):
        both = f"The sheets {quoted(earlier)} and {quoted(later)}"
        if by_sheet[later].start[0] <= by_sheet[earlier].end[-1]:
            raise InputError(f"{both} overlap in time. Which sheet?", "sheet")
        if by_sheet[later].kind != by_sheet[earlier].kind:
            raise InputError(f"{both} seem to be in different units. What are the values?", "kind")
    parts = [by_sheet[name] for name in names]
    start, end, value = (np.concatenate([getattr(p, f) for p in parts]) for f in ("start", "end", "value"))
    tested = [part.tested for part in parts if part.tested is not None]
    return Observations(start, end, value, parts[0].kind, np.concatenate(tested) if tested else None)
