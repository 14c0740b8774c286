"""A job's request in, its result out. The tab is drawn again to learn what the job is."""

import logging
import time
from collections.abc import Callable
from typing import Any

from malaria_dash.errors import InputError, SolverError, require_known
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.simulation import threads
from malaria_dash.simulation.lsoda import time_limit
from malaria_dash.ui.page.request import Action, read_request
from malaria_dash.ui.page.screen import Job, Screen, Workers
from malaria_dash.ui.speech import in_language, language_of
from malaria_dash.ui.tabs import TABS

SECONDS_ALLOWED = 600
KILLED_AFTER_SECONDS = SECONDS_ALLOWED + 20  # for a job that no longer reports, and so cannot stop itself
_FAILED = N_("This could not be worked out. Try narrower ranges, or other settings.")
_NOTHING_TO_RUN = N_("This view has nothing to run.")
Report = Callable[[float], None]
log = logging.getLogger(__name__)


class ThisProcess:
    cores = property(lambda _self: threads.cores())
    spread = staticmethod(threads.one_by_one)


def run_job(data: Any, report: Report, workers: Workers | None = None) -> dict[str, Any]:
    try:
        return _run(data, report, workers or ThisProcess())
    except (InputError, SolverError) as error:
        return {"problem": in_language(language_of(data), str(error))}
    except Exception:
        log.exception("A job failed")
        return {"problem": in_language(language_of(data), _FAILED)}


def _run(data: Any, report: Report, workers: Workers) -> dict[str, Any]:
    request, screen = read_request(data), Screen()
    form = Form(request.texts, request.good, request.attachments)
    TABS[require_known(request.tab, TABS, "tab")].draw(screen, form, Action())
    if form.errors or screen.job is None:
        raise InputError(next(iter(form.errors.values()), screen.problem or _NOTHING_TO_RUN))
    result = Screen()
    result.summary = screen.summary
    with screen.in_readers_terms(), time_limit(SECONDS_ALLOWED):
        children = screen.job.run(
            Job.Context(result, _paced(report), request.action.value, workers, SECONDS_ALLOWED)
        )
        return result.standalone(children) | {"key": screen.job.key}


def _paced(report: Report) -> Report:
    began, reported = time.monotonic(), 0.0

    def progress(share: float) -> None:
        nonlocal reported
        now = time.monotonic()
        if now - began > SECONDS_ALLOWED:
            raise InputError(
                _("The work was stopped at the limit of {} minutes.").format(SECONDS_ALLOWED // 60)
            )
        if now - reported > 0.2:
            reported = now
            report(share)

    return progress
