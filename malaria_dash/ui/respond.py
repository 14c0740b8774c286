"""One request in, one reply out. Nothing of either is kept."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from malaria_dash.collector import collector_paused
from malaria_dash.errors import InputError, SolverError, require_known
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.language import LANGUAGES, N_, _, first_spoken, separators, speaking
from malaria_dash.models import MODELS
from malaria_dash.simulation.lsoda import time_limit
from malaria_dash.ui.page.request import SECONDS_A_REQUEST, Action, Request, read_request
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.speech import in_language, language_of
from malaria_dash.ui.tabs import PLANNING, TABS, navigation

Reply = dict[str, Any]
_REFUSALS = {"open": N_("This link was not opened."), "load": N_("The file was not loaded.")}
_FAILED = N_("These settings could not be worked out. Undo the last change, or choose a preset.")
WORDS = {  # what the scripts in assets/ say
    "stale": N_("The results are out of date."),
    "copied": N_("Copied to the clipboard."),
    "toCopy": N_("Text to copy"),
    "loading": N_("Loading…"),
    "dismiss": N_("Dismiss"),
    "undo": N_("Undo"),
    "redo": N_("Redo"),
    "undone": N_("Your work is back as it was."),
    "since": N_("Undo would also take back your changes since then."),
    "earlier": N_("Before that: {}"),
    "replaced": N_("Some of your work was replaced."),
    "linked": N_("The link replaced your settings on this tab."),
    "silent": N_("The server is not answering. Your settings are safe, and this page keeps trying."),
    "sending": N_("Sending…"),
    "waiting": N_("Waiting for the server…"),
    "sent": N_("{} of {} MB"),
    "cancel": N_("Cancel"),
    "tooLarge": N_(
        "The server refused {} MB as too large. Send a smaller file, or ask its host to raise the limit."
    ),
    "refused": N_("The server refused the request, with status {}. If that goes on, reload the page."),
    "broken": N_("The connection failed, or the server takes nothing this large. Try again."),
    "unchanged": N_("Your work is as it was."),
    "overLimit": N_("“{}” is larger than the limit of {} MB."),
    "unreadable": N_("“{}” could not be read."),
    "runsRefused": N_("The server refused this country's results as too large. Share the budget again."),
    "notKept": N_(
        "This browser could not keep all of the country's table, borders and results through the reload."
    ),
    "outdated": N_("The settings have changed since this was run."),
    "cancelled": N_("Cancelled."),
    "displaced": N_("This was stopped when you started other work."),
    "busy": N_("The server is busy with other people's work. Try again in a minute."),
    "unavailable": N_("The server cannot start this work just now. Try again in a minute."),
    "search": N_("Find a row"),
    "previous": N_("Previous"),
    "next": N_("Next"),
    "lost": N_("The work stopped before it finished. Try again."),
}
log = logging.getLogger(__name__)


def respond(data: Any) -> Reply:
    language = language_of(data)
    try:
        request = read_request(data)
        try:
            return _carry_out(request, language)
        except InputError as error:
            if not request.action.name:
                raise
            refusal = in_language(language, _REFUSALS.get(request.action.name, ""), str(error))
            return _carry_out(replace(request, action=Action()), language) | {"notice": refusal}
    except (InputError, SolverError) as error:
        return {"problem": in_language(language, str(error))}
    except Exception:
        log.exception("A request failed")
        return {"problem": in_language(language, _FAILED)}


def words() -> dict[str, dict[str, str]]:
    """In every language, since the scripts may have to speak before the server has answered."""
    return {code: {name: in_language(code, text) for name, text in WORDS.items()} for code in LANGUAGES}


@collector_paused()
def warm_up() -> None:
    """Derive and compile every model now, so that no user waits for it."""
    views: list[tuple[str, dict[str, str]]] = [(tab, {}) for tab in TABS]
    views += [(tab, {"view": "sensitivity"}) for tab in MODELS]
    views.append((next(iter(MODELS)), {"view": "chance", "chance-runs": "2"}))  # all models share its kernel
    for tab, texts in views:
        with suppress(InputError, SolverError):  # a busy machine can overrun a time limit
            TABS[tab].draw(Screen(), Form(texts, {}), Action())  # building a reply would only take time


@time_limit(SECONDS_A_REQUEST)
def _carry_out(request: Request, language: str) -> Reply:
    tab, form, action = (
        request.tab or next(iter(TABS)),
        Form(request.texts, request.good, request.attachments),
        request.action,
    )
    if tab in PLANNING:  # but not for a link: one that names no language holds English numbers
        form.texts.setdefault("language", first_spoken(request.languages))
    if action.name == "open":
        with speaking(language):
            opened = link.decode(action.value)
            tab = require_known(opened.tab, TABS, "tab")
        form = TABS[tab].open(opened)
    elif action.name == "load":
        scenario = scenario_file.from_json(action.content())
        if scenario.model != tab:
            return {"redirect": scenario.model}  # the browser asks again, with that tab's controls

    screen = Screen(request.address)
    here = TABS[require_known(tab, TABS, "tab")].draw(screen, form, action)
    if action.name in ("open", "open-country") and form.unreadable:
        raise InputError(form.unreadable[0])
    with screen.in_readers_terms():
        if "language" in form.good:
            screen.attribute("tabs", "data-tabs", navigation())
        if action.name == "csv":
            if action.value not in screen.tables:
                raise InputError(screen.problem or _("That chart has no data yet."))
            screen.download(f"{tab}-{action.value}.csv", screen.csv(action.value), "text/csv")
        changed = {
            name: text for name, text in form.attachments.items() if text != request.attachments.get(name)
        }
        return _reply(screen, form, tab, request.shown) | {"link": link.encode(here), "attachments": changed}


def _reply(screen: Screen, form: Form, tab: str, shown: Mapping[str, str]) -> Reply:
    return {
        "updates": screen.updates(shown),
        "shown": screen.shapes,
        "tab": tab,
        "title": f"{_(TABS[tab].title)} · malaria-dash",
        "texts": form.texts,
        "good": form.good,
        "numbers": form.numbers,
        "errors": form.errors,
        "notes": screen.notes,
        "marks": screen.marks,
        "problem": screen.problem,
        "replaced": " ".join(form.replaced),
        "job": screen.job and {"kind": screen.job.kind, "key": screen.job.key},
        "language": screen.language,
        "decimal": separators()[0],
        **screen.extras,
    }
