"""Takes the year's cases and the season from a file of cases by month."""

from dash.development.base_component import Component

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.known import COUNTS, KNOWN
from malaria_dash.exchange.controls.season import season_texts
from malaria_dash.exchange.form import Form
from malaria_dash.language import MONTHS, _
from malaria_dash.planning.season_from_cases import season_from_cases
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.series.last_year import LastYear, read_last_year
from malaria_dash.ui.page import widgets
from malaria_dash.ui.planner.inputs import read_inputs
from malaria_dash.ui.planning.season import described
from malaria_dash.ui.planning.wording import listed, uncapitalised

ACTION = "monthly-cases"


def fields() -> Component:
    what = _(
        "A CSV file or a workbook for one district, with at least a year of months or weeks. It sets the"
        " year's cases and the season."
    )
    button = widgets.upload(_("Choose a file"), ACTION, ".csv,.tsv,.txt,.xlsx,.xls,.json", MOST_BYTES)
    return widgets.group(_("Take them from a monthly file"), [widgets.remark(what), button], kind="minor")


def take(form: Form, content: bytes) -> None:
    """A refusal leaves every control as it was."""
    try:
        year = read_last_year(content)
        # Counts from another source would not go with the file's, so they are emptied.
        counts = {key: str(round(year.counts[key])) if key in year.counts else "" for key in COUNTS}
        typed = [
            uncapitalised(_(COUNTS[key]))
            for key, text in counts.items()
            if form.good.get(key, "") not in ("", text)
        ]
        form.put(counts | {KNOWN: "cases"})
        inputs = read_inputs(form.last_good())
        inputs.check_routine()
        season = season_from_cases(inputs.situation, year.by_month)
    except InputError as error:
        raise InputError(_("The file was not used. {}").format(error)) from None
    form.put(season_texts(season))
    on_season = _("Allowing for the lag from breeding to cases, the season is now “{}”. It was “{}”.")
    form.replaced += [
        _on_year(year),
        *year.notes,
        *([_("They replaced your {}.").format(listed(typed))] if typed else []),
        on_season.format(described(season), described(inputs.setting.season)),
    ]


def _on_year(year: LastYear) -> str:
    first, last = (
        f"{_(MONTHS[month.month - 1])} {month.year}" for month in (year.months[0], year.months[-1])
    )
    said = _("The file's cases from {} to {} were taken.").format(first, last)
    column = _("They are from the column {}.").format(quoted(year.column))
    return f"{said} {column}" if year.column else said
