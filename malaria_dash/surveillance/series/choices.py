"""What the user can settle about a file, in the page or by a flag."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from malaria_dash.errors import require_known
from malaria_dash.surveillance.cells import normalised
from malaria_dash.surveillance.month_names import ENGLISH_MONTHS
from malaria_dash.surveillance.number_parsing import DECIMAL_MARKS
from malaria_dash.surveillance.series.observations import KINDS

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LENGTHS = {  # the least and most days in each
    "day": (1, 1), "week": (7, 7), "two-weeks": (14, 14), "month": (28, 31), "two-months": (59, 62),
    "quarter": (89, 92), "half-year": (180, 184), "year": (360, 366),
}  # fmt: skip
_MONTHS = {name: name.title() for name in ENGLISH_MONTHS}
MONTH_ANSWERS = _MONTHS | {"none": "Not a month"}
ROLES = {
    "period": "The period or date", "year": "The year", "month": "The month", "week": "The week",
    "quarter": "The quarter", "day": "The day of the month", "value": "Values", "place": "Places or groups",
    "ignore": "Nothing to read",
}  # fmt: skip
# The choices that have a fixed list of answers: what each is called, and its answers.
SETTINGS: dict[str, tuple[str, dict[str, str]]] = {
    "kind": ("The values are", KINDS),
    "rows": ("Each row is", {"totals": "A period's total", "patients": "One patient"}),
    "length": ("Length of a period", {name: name.replace("-", " ").capitalize() for name in LENGTHS}),
    "calendar": ("Calendar", {"gregorian": "Gregorian", "ethiopian": "Ethiopian"}),
    "dates": ("Dates", {"day-first": "Day first", "month-first": "Month first"}),
    "date_is": ("Each date is", {"start": "Its period's first day", "end": "Its period's last day"}),
    "week_start": ("Weeks start on", {name: name.title() for name in WEEKDAYS}),
    "year_start": ("Years start in", _MONTHS),
    "year_label": (
        "A year's number is",
        {"start": "The year it starts in", "end": "The year it ends in", "calendar": "The calendar year"},
    ),
    "decimal": ("Decimal mark", DECIMAL_MARKS),
    "totals": (
        "What looks like a total",
        {"drop": "Leave it out", "named": "Leave it out only if it is named one", "keep": "Add it in"},
    ),
}


@dataclass(frozen=True)
class Choices:
    """An empty one is worked out, or asked for."""

    sheet: str = ""
    period: str = ""
    value: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    add_up: bool = False  # the places, whether rows or columns
    summed: Collection[str] = ()  # or just the rows that these columns tell apart
    tested: str = ""
    months: Mapping[str, str] = field(default_factory=dict)  # by the word that the file has
    roles: Mapping[str, str] = field(default_factory=dict)  # by column
    kind: str = ""
    rows: str = ""
    length: str = ""
    calendar: str = ""
    dates: str = ""
    date_is: str = ""
    week_start: str = ""
    year_start: str = ""
    year_label: str = ""
    decimal: str = ""
    totals: str = ""

    def __post_init__(self) -> None:
        for name, (_, answers) in SETTINGS.items():
            if answer := getattr(self, name):
                require_known(answer, answers, name)
        for answer in self.months.values():
            require_known(answer, MONTH_ANSWERS, "month")
        for role in self.roles.values():
            require_known(role, ROLES, "role")

    @property
    def first_month(self) -> int | None:
        return ENGLISH_MONTHS.index(self.year_start) + 1 if self.year_start else None

    @property
    def first_weekday(self) -> int | None:
        return WEEKDAYS.index(self.week_start) + 1 if self.week_start else None


def match_name(wanted: str, names: Collection[str], kind: str) -> str:
    """The one name that is `wanted`, or contains it, whatever the case and accents."""
    for found in (
        [n for n in names if n == wanted],
        [n for n in names if normalised(n) == normalised(wanted)],
    ):
        if found:
            return found[0]
    containing = [name for name in names if normalised(wanted) in normalised(name)]
    return containing[0] if len(containing) == 1 and kind != "place" else require_known(wanted, names, kind)
