"""A cell that names a rainy season or its peak."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

from malaria_dash.simulation.season import MONTH, Season, within_year
from malaria_dash.simulation.season_months import season_of
from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.month_names import MONTHS

_YEAR_ROUND = re.compile(
    r"(all )?year ?round|all( the)? year( long)?|throughout the year|perennial|none|no season"
    r"|(non|not) ?seasonal"
    r"|toute l ?annee|perenne|permanente?|aucune|(durante )?todo o ano|(o )?ano (todo|inteiro)|perene"
)
_FILLER = {"from", "de", "du", "d", "mid", "mi", "early", "late", "debut", "fin", "meados", "end", "of"}
_SIGNS = dict.fromkeys(("-", "to", "through", "until", "till", "a", "au", "ate"), "-")
_SIGNS |= dict.fromkeys((",", ";", "&", "+", "and", "et", "e"), ",") | {"/": "/", "or": "/", "ou": "/"}
_MONTHS: dict[str, float] = {**MONTHS, **{f"{n:0{width}}": n for n in range(1, 13) for width in (1, 2)}}


@lru_cache(maxsize=2000)
def parse_season(cell: Cell) -> Season | float | None:
    """A season, a lone month's number, or None if it is neither."""
    text = normalised(cell)[:200]
    if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        month = float(text.replace(",", "."))
        return month if MONTH.low <= month <= MONTH.high else None
    if _YEAR_ROUND.fullmatch(re.sub(r"\W+", " ", text).strip()):
        return season_of([(1, 12)])
    shape, months = _tokens(text)
    if shape == "M":
        return float(months[0])
    if len(months) > 2 and all((b - a) % 12 == 1 for a, b in pairwise(months)):  # “June, July, August”
        shape, months = "M-M", [months[0], months[-1]]
    if re.fullmatch("M-M([,/]*M-M)?", shape):
        spans: Any = list(zip(months[::2], months[1::2], strict=True))  # may end in half a month
        return season_of(spans)
    return None


def _tokens(text: str) -> tuple[str, list[float]]:
    """The text's shape, such as M-M, and its months."""
    text = re.sub(r"^(?:between|entre) (.+) (?:and|et|e) ", r"\1-", re.sub("[‐-―−~→]|--", "-", text))
    text = re.sub(r"\b(mid|mi)-", "", text)
    shape, months = "", list[float]()
    for token in re.findall(r"\w+|[^\s.'’()]", text):
        if token not in _MONTHS:
            shape += "" if token in _FILLER else _SIGNS.get(token, "?")
        elif shape.endswith("M/") and (_MONTHS[token] - months[-1]) % 12 == 1:  # “May/June” lies between them
            shape, months[-1] = shape[:-1], within_year(months[-1] + 0.5)
        else:
            shape += "M"
            months.append(_MONTHS[token])
    return shape, months
