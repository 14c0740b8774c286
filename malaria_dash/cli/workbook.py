"""The workbook of `compare`. The Country tab writes it, so it is the same as the one that is downloaded."""

from base64 import b64decode
from collections.abc import Iterable
from pathlib import Path

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.country_file import language_of
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import speaking
from malaria_dash.numerals import typed
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.country.impacts import Impacts
from malaria_dash.ui.country.documents import IMPACTS, TABLE


def require_room_for(path: str, sources: Iterable[str]) -> None:
    """Asked before the model is run, so that no time is lost."""
    target = Path(path)
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {quoted(path)}: there is no such folder.", "workbook")
    if target.exists() and any(Path(source).exists() and target.samefile(source) for source in sources):
        raise InputError(f"The workbook would replace {quoted(path)}, which is being read.", "workbook")


def write_workbook(path: str, form: Form, inputs: Inputs, impacts: Impacts) -> None:
    # These import Dash, which is slow, and only the workbook needs it.
    from malaria_dash.ui.country.tab import CountryTab
    from malaria_dash.ui.page.request import Action
    from malaria_dash.ui.page.screen import Screen

    with speaking(language_of(form)):
        for name, value in inputs.question.assumptions.items():  # --set may have changed some
            form.put({name: as_percent(value) if BURDEN_ASSUMPTIONS[name].is_share else typed(value)})
    form.put({"view": "districts"})  # a view that is quick to draw
    form.attachments |= {TABLE: inputs.grid.to_json(), IMPACTS: impacts.to_json("<f8")}
    screen = Screen()
    CountryTab().draw(screen, form, Action("annex"))
    try:
        Path(path).write_bytes(b64decode(screen.extras["download"]["base64"]))
    except OSError as error:
        why = (error.strerror or str(error)).lower()
        raise InputError(f"Cannot write {quoted(path)}: {why}.", "workbook") from None
