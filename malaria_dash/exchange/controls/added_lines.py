"""The controls of the lines that a user adds to a country's budget."""

from malaria_dash.exchange.controls.currency import read_amount
from malaria_dash.exchange.controls.plans import read_name
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import Range
from malaria_dash.planning.country.compared import AddedLine

LINE, MOST_LINES = "line", 20
A_YEAR, A_PERSON = "year", "person"
BASES = {A_YEAR: N_("a year"), A_PERSON: N_("a person a year")}


def line_count(form: Form) -> int:
    return form.whole(f"{LINE}s", _("The number of added lines"), 0, Range(0, MOST_LINES))


def read_added_lines(form: Form) -> list[AddedLine]:
    lines = []
    for number in range(line_count(form)):
        key = f"{LINE}-{number}"
        name = form.read(f"{key}-name", "", read_name) or _("Added line {}").format(number + 1)
        is_per_person = form.choice(f"{key}-basis", BASES) == A_PERSON
        lines.append(AddedLine(name, read_amount(form, f"{key}-amount", name), is_per_person))
    return lines
