"""Running the scenarios for the page. The browser holds the results, so only what has changed is run."""

from functools import partial

from malaria_dash.exchange.controls.added_lines import read_added_lines
from malaria_dash.exchange.controls.scenarios import Scenarios
from malaria_dash.exchange.form import Form
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.impacts import Impacts, joined
from malaria_dash.planning.country.study import Study
from malaria_dash.ui.country import documents, example
from malaria_dash.ui.country.documents import IMPACTS, NEW_IMPACTS
from malaria_dash.ui.country.jobs import require_time_for
from malaria_dash.ui.page.screen import Job

_AT_ONCE_SECONDS = 1.5  # of one core. Less work than this is done within the request, with no job


def _held(form: Form, name: str) -> Impacts:
    return Impacts.from_json(form.attachments.get(name, ""))


def known_impacts(form: Form, study: Study) -> Impacts:
    shown_first = [example.impacts()] if documents.is_example(form) else []
    return study.results_in(joined([*shown_first, _held(form, IMPACTS), _held(form, NEW_IMPACTS)]))


def compared_in(form: Form, scenarios: Scenarios, may_run: bool) -> ComparedPlans | None:
    """None, if any district is still to be run. With `may_run`, a few are run here and now."""
    added_lines = read_added_lines(form)
    if not scenarios.ready:
        return None
    study = scenarios.study
    known = known_impacts(form, study)
    if waiting := study.still_to_run(known):
        if not may_run or study.core_seconds(waiting) > _AT_ONCE_SECONDS:
            return None
        # These are held apart, so that a small edit does not send all the results down the line again.
        recent = joined([study.results_in(_held(form, NEW_IMPACTS)), study.run(known)])
        form.attachments[NEW_IMPACTS] = recent.to_json()
        known = known_impacts(form, study)
    return ComparedPlans(study, known, added_lines)


def job_for(form: Form, study: Study) -> Job:
    return Job("compare", study.keys, partial(_run, form, study))


def _run(form: Form, study: Study, job: Job.Context) -> list[object]:
    known = known_impacts(form, study)
    require_time_for(study.core_seconds(study.still_to_run(known)), job, "compare")
    every = joined([known, study.run(known, job.workers.spread, job.progress)])
    job.screen.attachments |= {IMPACTS: every.to_json(), NEW_IMPACTS: ""}
    return []
