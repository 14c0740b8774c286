"""The controls of the money that is available, by funder and year."""

from malaria_dash.exchange.controls.currency import read_amount
from malaria_dash.exchange.controls.plans import read_name
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import Range
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.funding import Funder

FUNDER, MOST_FUNDERS = "funder", 12


def funder_count(form: Form) -> int:
    return form.whole(f"{FUNDER}s", _("The number of funders"), 0, Range(0, MOST_FUNDERS))


def money_key(number: int, year: int) -> str:
    """It holds the calendar year, so that the money stays in its year when the period moves."""
    return f"{FUNDER}-{number}-{year}-amount"


def read_funders(form: Form, calendar: Calendar) -> list[Funder]:
    funders, years = [], [calendar.year(number + 1) for number in range(calendar.years)]
    for number in range(funder_count(form)):
        name = form.read(f"{FUNDER}-{number}-name", "", read_name) or _("Funder {}").format(number + 1)
        money = (read_amount(form, money_key(number, year), f"{name}, {year}") for year in years)
        funders.append(Funder(name, tuple(money)))
    return funders
