"""Years that do not start in January: which calendar year each of their months falls in."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.month_names import ENGLISH_MONTHS
from malaria_dash.surveillance.series.choices import Choices
from malaria_dash.surveillance.series.date_parsing import financial_year, parse_date

SAYS_FINANCIAL = re.compile(
    r"\b(e?fy|fiscal\w*|financial|financiere?|budgetaire|exercice|year end(ing|ed))\b"
)


def start_question(example: object) -> InputError:
    return InputError(
        f"{quoted(example)} seems to be a financial year. In which month does it start?", "year_start"
    )


def starting_year(number: int, choices: Choices) -> int:
    """Of a financial year that is known by one number."""
    if not choices.year_label:
        raise InputError(
            f"{quoted(str(number))} seems to be a financial year. Does it start in {number}, or end in it?",
            "year_label",
        )
    return number - (choices.year_label == "end")


def calendar_years(
    years: list[str], months: list[int | None], said_financial: bool, choices: Choices, notes: list[str]
) -> list[str]:
    """Each month's calendar year. In a financial year, those after December belong to the next."""
    seen: dict[str, Counter[int]] = defaultdict(Counter)
    for year, month in zip(years, months, strict=True):
        if month and parse_date(year):
            seen[year][month] += 1
    spanning = [year for year in seen if financial_year(year)]
    is_financial = said_financial or choices.year_start or any(map(_wraps, seen.values()))
    if not seen or (not spanning and (not is_financial or choices.year_label == "calendar")):
        return years
    example = (spanning or list(seen))[0]
    first = choices.first_month or _first_month([list(seen[year]) for year in sorted(seen)])
    if not first:
        raise start_question(example)
    starts = {
        year: financial_year(year)
        or (int(parsed.year) if first == 1 else starting_year(int(parsed.year), choices))
        for year in seen
        if (parsed := parse_date(year))
    }
    named = "" if choices.calendar == "ethiopian" else f" ({ENGLISH_MONTHS[first - 1].title()})"
    notes.append(f"Years such as {example} were read as starting in month {first}{named}.")
    return [
        str(starts[year] + (month < first)) if month and year in starts else year
        for year, month in zip(years, months, strict=True)
    ]


def _wraps(months: Counter[int]) -> bool:
    """Whether a year's months run in order past December, as when it starts in July."""
    order = [month for month in months if month <= 12]
    steps = [(later - earlier) % 12 for earlier, later in pairwise(order)]
    runs_on = sum(steps) < 12 and max(steps, default=12) <= 3 and order[-1] < order[0]
    return runs_on and months[max(order)] == months[min(order)]


def _first_month(years: list[list[int]]) -> int | None:
    """The month from which every year runs in order. The first year may lack its beginning."""
    years = [[month for month in months if month <= 12] for months in years]
    for first in (months[0] for months in reversed(years) if months):
        places = [[(month - first) % 12 for month in months] for months in years]
        if all(order == sorted(order) for order in places):
            # Only months on both sides of a new year show where the year starts.
            return first if any(months and months[-1] < first <= months[0] for months in years) else None
    return None
