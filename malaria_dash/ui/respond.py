"""One request in, one reply out. The server keeps nothing between them."""

import logging
from dataclasses import replace
from typing import Any

from malaria_dash.errors import InputError, require_known
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.tables import to_csv
from malaria_dash.ui import model_actions
from malaria_dash.ui.form import Form
from malaria_dash.ui.request import Action, Request, read_request
from malaria_dash.ui.screen import Screen
from malaria_dash.ui.tabs import TABS

Reply = dict[str, Any]
_REFUSALS = {"open": "This link was not opened. ", "load": "The file was not loaded. "}
log = logging.getLogger(__name__)


def respond(data: Any) -> Reply:
    try:
        request = read_request(data)
        try:
            return _carry_out(request)
        except InputError as error:
            if not request.action.name:
                raise
            refusal = _REFUSALS.get(request.action.name, "") + str(error)
            return _carry_out(replace(request, action=Action())) | {"notice": refusal}
    except InputError as error:
        return {"problem": str(error)}
    except Exception:
        log.exception("A request failed")
        return {
            "problem": "These settings could not be worked out. Undo the last change, or choose a preset."
        }


def _carry_out(request: Request) -> Reply:
    tab, form, action = request.tab or next(iter(TABS)), Form(request.texts, request.good), request.action
    if action.name == "open":
        opened = link.decode(action.value)
        tab = require_known(opened.tab, TABS, "tab")
        form = TABS[tab].open(opened)
    elif action.name == "load":
        scenario = scenario_file.from_json(action.content())
        if scenario.model != tab:
            tab, form = scenario.model, Form({}, {})
        model_actions.adopt(form, scenario)

    screen = Screen()
    here = TABS[require_known(tab, TABS, "tab")].draw(screen, form, action)
    if action.name == "open" and form.errors:
        raise InputError(next(iter(form.errors.values())))
    if action.name == "csv":
        if action.value not in screen.tables:
            raise InputError(screen.problem or "That chart has no data yet.")
        screen.download(
            f"{tab}-{action.value}.csv", to_csv(screen.tables[action.value](), screen.summary), "text/csv"
        )
    return {
        "updates": screen.updates(request.shown),
        "shown": screen.shapes,
        "tab": tab,
        "title": f"{TABS[tab].title} · malaria-dash",
        "link": link.encode(here),
        "texts": form.texts,
        "good": form.good,
        "numbers": form.numbers,
        "errors": form.errors,
        "notes": screen.notes,
        "marks": screen.marks,
        "problem": screen.problem,
        **screen.extras,
    }
