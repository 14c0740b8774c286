"""One cell of a district table as the value that its column means."""

import re
from dataclasses import dataclass
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import MONTHS, N_, _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.measures.declaration import ProductChoice
from malaria_dash.measures.option import Option
from malaria_dash.planning.country.districts import INCIDENCE
from malaria_dash.planning.setting import checked_ages
from malaria_dash.simulation.season import STRENGTH, Season
from malaria_dash.surveillance import month_names
from malaria_dash.surveillance.cells import Cell, as_text, normalised
from malaria_dash.surveillance.districts.headings import PLACES, SHARES
from malaria_dash.surveillance.districts.numbers import Number, read_number
from malaria_dash.surveillance.districts.seasons import parse_season
from malaria_dash.surveillance.number_parsing import is_missing
from malaria_dash.surveillance.place_names import shown_name

_NONE = {
    "no",
    "none",
    "nil",
    "non",
    "aucun",
    "aucune",
    "neant",
    "nao",
    "nenhum",
    "nenhuma",
    "false",
    "faux",
    "falso",
    "n",
}
_YES = {"yes", "y", "oui", "sim", "true", "vrai", "verdadeiro", "x", "✓", "✔"}
YES = "yes"  # stands for a measure's coverage, where a table says only that a district has it
YES_OR_NO = "yes-no"  # the unit of a column in which 1 is a yes
_UNKNOWN = {
    "unknown",
    "no data",
    "not available",
    "inconnu",
    "inconnue",
    "desconhecido",
    "sem dados",
    "s/d",
    "*",
}
_YES_OR_NO = dict.fromkeys((*_YES, "1"), True) | dict.fromkeys((*_NONE, "0"), False)
_YEAR = r"(?:.*?\D)??((?:19|20)\d\d)(?:[-/ ]\d\d?\b.*|[-/]\d{4}|\.0| [a-z]+)?"
_CALENDAR = {
    "last_campaign": (
        r"(?:.*\D)?((?:19|20)\d\d)(?:[-/ ]\d\d?\b.*)?",
        N_("{value} is not a year, such as 2025."),
    ),
    "year": (_YEAR, N_("{value} is not a year, such as 2025.")),
    "next_campaign": (r"([1-9])", N_("{value} is not a year of the plan, such as 1 for its first.")),
}
_WITH_A_UNIT = re.compile(
    r"(?:(?P<youngest>\d) ?(?:[-–]|to|a) ?|(?:<|u|under|moins de|menores de) ?)?"
    r"(?P<number>\d{1,3})(?:[.,]0+)? ?(?:(?P<months>months|mois|meses)"
    r"|years?|ans|anos|cycles?|ciclos?|rounds?|rondas?|passages?|tours?|doses?)?"
)
_MOST_PEOPLE, _LONGEST_NAME = 1e10, 200


@dataclass(frozen=True)
class Reading:
    """How a column is read."""

    meaning: str
    unit: str = ""
    mark: str = "point"
    multiplier: float = 1.0
    is_mortality: bool = False  # in the bioassay, of which resistance is the rest


def read_cell(cell: Cell, reading: Reading) -> dict[str, Any]:
    """The value under its name, or nothing for an empty cell. Raises InputError with the cause."""
    meaning = reading.meaning
    if meaning in PLACES:
        return _place(shown_name(as_text(cell)), meaning)
    text = normalised(cell) if isinstance(cell, str) and not cell[:1].isdigit() else "0"
    if text in _NONE and meaning in (*MEASURES, *OPTIONS):
        return {meaning: 0.0} if meaning in MEASURES else {}
    if meaning in MEASURES and (text in _YES or (reading.unit == YES_OR_NO and _is_one(cell))):
        return {meaning: YES}
    if meaning in ("season", "peak_month") and text == "none":
        return _season(cell, meaning)
    if is_missing(text) or text in _UNKNOWN:
        if meaning == "population":
            raise InputError(_("The population is missing."))
        return {}
    if meaning in ("season", "peak_month"):
        return _season(cell, meaning)
    if meaning == "code":
        return {meaning: as_text(cell)}
    if meaning in OPTIONS:
        return {meaning: _choice(cell, OPTIONS[meaning])}
    if meaning == "prevalence_ages":
        return {meaning: checked_ages(as_text(cell))}
    if meaning == "average_counts":
        return {meaning: _yes_or_no(cell)}
    if meaning in _CALENDAR:
        return {meaning: _year(cell, meaning)}
    if not (number := read_number(cell)):
        message = (
            _("{value} is not a share of people. Give one, such as 80%.")
            if meaning in MEASURES
            else _("{value} is not a number.")
        )
        raise _fault(message, cell)
    if meaning == "incidence":
        return {meaning: _incidence(cell, number, reading)}
    read = _share if meaning in SHARES else _strength if meaning == "season_strength" else _count
    return {meaning: read(cell, number, reading)}


def _is_one(cell: Cell) -> bool:
    return bool((number := read_number(cell)) and number.least == 1)


def year_in(cell: Cell) -> int | None:
    """Of a span such as 2023/24, the first."""
    found = re.fullmatch(_YEAR, normalised(cell)[:100])
    return int(found[1]) if found else None


def read_choice(option: Option, cell: Cell) -> Any:
    """The option's value, such as a type of net. It is None unless the cell names exactly one."""
    text = _words(normalised(cell)[:100])
    for value, label in option.choices.items():
        if text in (_words(str(value)), _words(normalised(label)), _words(normalised(_(label)))):
            return value
    if option.choices == dict(enumerate(MONTHS, 1)):
        return month_names.MONTHS.get(text)
    if all(isinstance(value, int) for value in option.choices):
        return number if (number := _whole_number(normalised(cell)[:100])) in option.choices else None
    products = option.products if isinstance(option, ProductChoice) else ()
    named = [p.name for p in products if p.spellings and re.search(rf"\b({p.spellings})\b", text)]
    is_other = re.search(r"\b(non|no|not|sans|sem|without|p[yi]riprox\w+|ppf)\b", text)
    return named[0] if len(named) == 1 and not is_other else None


def _whole_number(text: str) -> int | None:
    """Of rounds or years, as in “4 cycles” or “under 10”. Ages of “3-59 months” run up to 5."""
    if not (found := _WITH_A_UNIT.fullmatch(text)):
        return None
    if found["months"]:
        return (int(found["number"]) + 1) // 12 if int(found["number"]) % 12 in (0, 11) else None
    return None if found["youngest"] else int(found["number"])


def _words(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text).strip()


def _fault(message: str, cell: Cell) -> InputError:
    return InputError(message.format(value=quoted(as_text(cell))))


def _place(name: str, meaning: str) -> dict[str, Any]:
    if len(name) > _LONGEST_NAME:
        raise _fault(_("{value} is too long for a name."), name)
    if not name and meaning == "district":
        raise InputError(_("The district has no name."))
    return {meaning: name} if name else {}


def _choice(cell: Cell, option: Option) -> Any:
    if (value := read_choice(option, cell)) is not None:
        return value
    message = _("{option}: {value} is not known. Write one of: {choices}.")
    choices = ", ".join(map(str, option.choices))
    raise InputError(message.format(option=_(option.label), value=quoted(as_text(cell)), choices=choices))


def _yes_or_no(cell: Cell) -> bool:
    if normalised(cell) not in _YES_OR_NO:
        raise _fault(_("{value} is neither yes nor no."), cell)
    return _YES_OR_NO[normalised(cell)]


def _year(cell: Cell, meaning: str) -> int:
    pattern, refusal = _CALENDAR[meaning]
    if found := re.fullmatch(pattern, normalised(cell)[:100]):
        return int(found[1])
    raise _fault(_(refusal), cell)


def _season(cell: Cell, meaning: str) -> dict[str, Any]:
    season = parse_season(cell)
    if season is None:
        raise _fault(_("{value} is not a month, or one or two spans such as “April - October”."), cell)
    if not isinstance(season, Season):
        return {"peak_month": season}
    # The months of a peak say when the season is, but not how long.
    is_peak = meaning == "peak_month" and season.strength and len(season.peaks) == 1
    return {"peak_month": season.peaks[0]} if is_peak else {"season": season}


def _share(cell: Cell, number: Number, reading: Reading) -> float:
    is_percent = number.is_percent or reading.unit == "percent"
    share = round(number.least / (100 if is_percent else 1), 14)
    if number.factor or not (-1 if reading.meaning == "growth" else 0) <= share <= 1:
        message = (
            _("{value} is not between 0 and 100%.") if is_percent else _("{value} is not between 0 and 1.")
        )
        raise _fault(message, cell)
    if number.is_limit:
        if share > 0.05 and number.least != 1:
            raise _fault(_("{value} is too wide a range. Give one number."), cell)
        share /= 2
    return round(1 - share, 14) if reading.is_mortality else share


def _strength(cell: Cell, number: Number, _reading: Reading) -> float:
    if number.is_percent or number.is_limit or number.factor or not 0 <= number.least <= STRENGTH.high:
        raise _fault(_("{value} is not a season's strength, from 0 to 5."), cell)
    return number.least


def _incidence(cell: Cell, number: Number, reading: Reading) -> float:
    """Per 1,000 people."""
    rate = number.value(reading.mark) * (10 if number.is_percent else reading.multiplier)
    if number.factor or rate not in INCIDENCE:
        raise _fault(_("{value} is not a possible number of cases per 1,000 people."), cell)
    return round(rate / 2 if number.is_limit else rate, 10)


def _count(cell: Cell, number: Number, reading: Reading) -> float:
    count = number.least * number.factor if number.factor else number.value(reading.mark) * reading.multiplier
    count = round(count / 2 if number.is_limit else count, 6)
    is_population = reading.meaning == "population"
    if number.is_percent or not is_population <= count <= _MOST_PEOPLE or (is_population and number.is_limit):
        raise _fault(_("{value} is not a possible number of people."), cell)
    if is_population and count < 1000 and not count.is_integer():
        raise _fault(
            _(
                "{value} is not a whole number of people. If it is in thousands or millions,"
                " say so in the heading."
            ),
            cell,
        )
    return count
