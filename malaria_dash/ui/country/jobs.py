"""What the Country tab's long work has in common."""

import math

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job


def running_bar(label: str) -> Component:
    return html.Div([widgets.job_bar(label), html.Div(id="job-result")], className="running-bar")


def require_time_for(core_seconds: float, job: Job.Context, command: str) -> None:
    """`command` does the same work on the command line."""
    if (seconds := core_seconds / job.workers.cores) <= job.seconds_allowed:
        return
    message = _(
        "This would take about {needed} minutes here, and the limit is {allowed}. Plan for fewer years,"
        " or run “malaria-dash {command}” on the command line, which has no limit."
    )
    raise InputError(
        message.format(needed=math.ceil(seconds / 60), allowed=job.seconds_allowed // 60, command=command)
    )
