"""A plan's years as calendar years, which is how the page and tables give them."""

from dataclasses import dataclass
from datetime import date

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.numerals import Range

CALENDAR_YEAR = Range(1990, 2100)


def next_year() -> int:
    return date.today().year + 1


@dataclass(frozen=True)
class Calendar:
    first_year: int
    years: int

    def year(self, number: int) -> int:
        """The calendar year of a plan's year. The first is 1, so 0 is the year before the plan."""
        return self.first_year + number - 1

    def next_campaign(self, last: int, every: int) -> int:
        """The plan's year in which nets fall due, after a campaign in the year `last`.

        Overdue is due at once.
        """
        if last >= self.first_year:
            message = _(
                "The last net campaign must be before the plan's first year, {first}, and not in {last}."
            )
            raise InputError(message.format(first=self.first_year, last=last), "last_campaign")
        return max(last + every - self.first_year + 1, 1)

    def is_overdue(self, last: int, every: int) -> bool:
        """The model knows no gap between campaigns, so it then runs with newer nets than there are."""
        return last + every < self.first_year
