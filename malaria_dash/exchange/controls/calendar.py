"""The controls that place a plan in the calendar: its first year, its length, and the last net campaign."""

from typing import Any, NamedTuple

from malaria_dash.exchange.form import Form, parse_whole
from malaria_dash.language import _
from malaria_dash.planning.calendar import CALENDAR_YEAR, Calendar, next_year
from malaria_dash.planning.plan import YEARS
from malaria_dash.planning.setting import Setting

FIRST_YEAR, LAST_CAMPAIGN, AVERAGE_COUNTS = "first-year", "last-campaign", "average-counts"


class NetHistory(NamedTuple):
    last_campaign: int | None  # None if the user does not know
    average_counts: bool

    def fields(self, calendar: Calendar, every: int) -> dict[str, Any]:
        """As `Setting` takes them.

        With no known campaign, one is due at once and counts are an average year's.
        """
        if self.last_campaign is None:
            return {"next_campaign": 1, "average_counts": True}
        due = calendar.next_campaign(self.last_campaign, every)
        return {"next_campaign": due, "average_counts": self.average_counts}


def read_first_year(form: Form) -> int:
    return form.whole(FIRST_YEAR, _("First year"), next_year(), CALENDAR_YEAR)


def read_calendar(form: Form, usual_years: int) -> Calendar:
    return Calendar(read_first_year(form), form.whole("years", _("Years"), usual_years, YEARS))


def read_net_history(form: Form, calendar: Calendar) -> NetHistory:
    label = _("Year of the last net campaign")

    def parse(text: str) -> int | None:
        if not text.strip():
            return None
        # As in a table, a campaign of 2024/25 is that of 2024.
        year = parse_whole(text.partition("/")[0], label, CALENDAR_YEAR)
        calendar.next_campaign(year, every=1)  # refuses a year that is not in the past
        return year

    return NetHistory(form.read(LAST_CAMPAIGN, "", parse), form.switch(AVERAGE_COUNTS))


def calendar_texts(calendar: Calendar, setting: Setting) -> dict[str, str]:
    is_unknown = setting.average_counts and setting.next_campaign == 1
    return {
        FIRST_YEAR: str(calendar.first_year),
        "years": str(calendar.years),
        LAST_CAMPAIGN: "" if is_unknown else str(calendar.year(setting.next_campaign - setting.net_cycle)),
        AVERAGE_COUNTS: "on" if setting.average_counts and not is_unknown else "off",
    }
