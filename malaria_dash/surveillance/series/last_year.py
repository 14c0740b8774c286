"""A district's latest year of cases, and how its cases fall over the months, from a surveillance file."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.surveillance.series.choices import LENGTHS, Choices
from malaria_dash.surveillance.series.observations import Observations
from malaria_dash.surveillance.series.reader import Reader
from malaria_dash.surveillance.vocabulary import words

# In order: the first that fits a heading decides.
_HEADINGS = {
    "presumed": re.compile(r"\b(presum|unconfirm|(not|non|nao) confirm)"),
    "confirmed": re.compile(r"\b(confirm|positi)"),
    "tested": re.compile(r"\b(test|examin)"),
}
_MONTHS = 12


class LastYear(NamedTuple):
    months: pd.PeriodIndex
    counts: dict[str, float]  # the confirmed cases, and the tested and presumed if the file has them
    column: str  # that of the confirmed cases
    by_month: np.ndarray  # cases a day from January to December, over all the whole years up to this one
    notes: list[str]  # on what the reader inferred


def read_last_year(content: bytes) -> LastYear:
    """The latest twelve months in a row that are all reported."""
    columns = _named_columns(content)
    reader = Reader(content, Choices(value=columns.pop("confirmed", "")))
    cases = _by_month(reader.read())
    whole = cases.index[cases.rolling(_MONTHS).count() == _MONTHS]
    if whole.empty:
        raise InputError(_("It has no twelve months in a row that are all reported."))
    months = pd.period_range(end=whole[-1], periods=_MONTHS)
    counts = {"confirmed": float(cases[months].sum())}
    for name, column in columns.items():
        other = _by_month(Reader(content, Choices(value=column)).read()).reindex(months)
        counts |= {name: float(other.sum())} if other.notna().all() else {}
    years = [pd.period_range(end=last, periods=_MONTHS) for last in whole if last.month == whole[-1].month]
    daily = pd.concat([cases[year] / year.days_in_month for year in years])
    by_month = daily.groupby(pd.PeriodIndex(daily.index).month).mean().to_numpy()
    return LastYear(months, counts, reader.chosen.get("value", ""), by_month, reader.notes)


def _named_columns(content: bytes) -> dict[str, str]:
    """Those of the three counts that have exactly one column. There are none without the confirmed cases."""
    reader = Reader(content, Choices())
    with suppress(InputError):  # it may only be asking which column to read
        reader.read()
    headings = reader.options.get("value", [])
    meanings = [next((n for n, signs in _HEADINGS.items() if signs.search(words(h))), "") for h in headings]
    found = {name: headings[meanings.index(name)] for name in _HEADINGS if meanings.count(name) == 1}
    return found if "confirmed" in found else {}


def _by_month(series: Observations) -> pd.Series:
    """A week that straddles two months is shared between them. A month with any day missing is NaN."""
    if series.kind != "counts" or series.lengths.max() > LENGTHS["month"][1]:
        raise InputError(_("It must hold counts of cases, by the month or the week."))
    days = np.concatenate([np.arange(a, b + 1) for a, b in zip(series.start, series.end, strict=True)])
    daily = pd.Series(
        np.repeat(series.value / series.lengths, series.lengths), pd.PeriodIndex(days, freq="D")
    )
    grouped = daily.groupby(pd.PeriodIndex(daily.index).asfreq("M"))
    totals = grouped.sum()
    months = pd.PeriodIndex(totals.index)
    return totals.where(grouped.count() == months.days_in_month).reindex(
        pd.period_range(months[0], months[-1])
    )
