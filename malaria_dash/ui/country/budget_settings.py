"""The Budget view's current settings, which the workbook and the brief follow too."""

from malaria_dash.exchange.controls.funders import read_funders
from malaria_dash.exchange.controls.priorities import read_asked, read_budgeted
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funding, funding_of
from malaria_dash.ui.country.choosing_priorities import priorities_for
from malaria_dash.ui.country.priorities import Priorities
from malaria_dash.ui.country.work import Work


def budgeted(work: Work) -> int:
    """The scenario whose budget is shown, as a comparison numbers them."""
    return read_budgeted(work.form, work.chosen)


def funding_in(work: Work, compared: ComparedPlans) -> Funding:
    return funding_of(compared, budgeted(work), read_funders(work.form, work.inputs.calendar))


def priorities_in(work: Work, compared: ComparedPlans) -> Priorities:
    funders, asked = read_funders(work.form, work.inputs.calendar), read_asked(work.form)
    return priorities_for(compared, budgeted(work), funders, asked, work.inputs.question, work.runs)
