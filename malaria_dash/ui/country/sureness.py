"""Running “How sure?” for the page. The browser holds the draws, and a saved country does too."""

from functools import partial

from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.national_draws import Sureness, not_started_from
from malaria_dash.planning.country.ranges import NationalDraws, NationalRanges
from malaria_dash.ui.country.documents import SURENESS
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page.screen import Job
from malaria_dash.ui.planning import margins


def read_margins(form: Form, work: Work) -> dict[str, float]:
    """Of prevalence and cases, only those that a district starts from."""
    not_drawn = {not_started_from(district.setting) for district in work.inputs.question.districts}
    return {name: margins.read(form, name) for name in margins.FIELDS if not_drawn != {name}}


def ranges_in(work: Work, compared: ComparedPlans) -> NationalRanges | None:
    """None, unless it has been run for these settings."""
    if not (held := work.form.attachments.get(SURENESS)):
        return None
    key = Sureness(compared, read_margins(work.form.last_good(), work)).key
    draws = NationalDraws.from_json(held, compared, key)
    return draws.ranges(compared, work.inputs.question.aim) if draws else None


def assumed(work: Work) -> list[str]:
    """A sentence for each unknown."""
    form = work.form.last_good()
    said = [
        _("{}: {}").format(_(margins.FIELDS[name][0]), form.good[margins.key(name)])
        for name in read_margins(form, work)
    ]
    return said + margins.also_varied(BURDEN)


def job_for(sureness: Sureness) -> Job:
    return Job("sure", sureness.key, partial(_run, sureness))


def _run(sureness: Sureness, job: Job.Context) -> list[object]:
    job.screen.attachments[SURENESS] = sureness.run(job.workers.spread, job.progress).to_json()
    return []
