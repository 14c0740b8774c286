"""What the page adds to the comparison's workbook: its words, and the work of the other views."""

import numpy as np
import pandas as pd

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.errors import quoted
from malaria_dash.exchange.annex.extras import Extras, Finding
from malaria_dash.exchange.annex.workbook import annex_workbook
from malaria_dash.exchange.controls.funders import read_funders
from malaria_dash.language import N_, _
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.ranges import NationalRanges
from malaria_dash.ui.country import (
    best_use,
    comparison_words,
    scenario_words,
    sure_words,
    sureness,
    table_view,
)
from malaria_dash.ui.country.brief import model_limits
from malaria_dash.ui.country.budget_settings import priorities_in
from malaria_dash.ui.country.priorities import Priorities
from malaria_dash.ui.country.recipes import recipe
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.planning import burden_words

_ENDS = (N_("{}: low end"), N_("{}: middle"), N_("{}: high end"))


def workbook(work: Work, compared: ComparedPlans) -> bytes:
    form, inputs, ranges = work.form, work.inputs, sureness.ranges_in(work, compared)
    notes = [*table_view.assumed(form, inputs), *inputs.table.notes]
    extras = Extras(
        country=work.country_name,
        best_use=_best_use(work, compared),
        finding=" ".join(comparison_words.sentence(compared, inputs.question.aim)).strip(),
        cautions=[*work.cautions, *_on_scenarios(compared)],
        limits=[_(burden_words.HONESTY), *model_limits()],
        notes=[*notes, *inputs.unused_lines(), *inputs.fault_lines(inputs.faults)],
        recipes={
            each.name: [*recipe(work.scenarios, each), *(each.matched.notes if each.matched else ())]
            for each in work.scenarios.each
        },
        funders=read_funders(form, inputs.calendar),
        next_money=_next_money(priorities_in(work, compared)),
        ranges=_ranges(ranges, compared) if ranges else None,
        unknowns=sureness.assumed(work) if ranges else (),
    )
    return annex_workbook(compared, extras)


def _on_scenarios(compared: ComparedPlans) -> list[str]:
    return [
        _("{}: {}").format(quoted(name), " ".join(said))
        for scenario, name in enumerate(compared.names)
        if (said := scenario_words.cautions_on(compared.study, scenario))
    ]


def _best_use(work: Work, compared: ComparedPlans) -> Finding | None:
    if not (said := best_use.in_words(work, compared)):
        return None
    sentence, remarks = said
    return Finding(_("The best use of the same money"), sentence, [], [remarks])


def _next_money(priorities: Priorities) -> Finding | None:
    if not priorities.steps:
        return None
    remarks = [each for each in priorities.remarks() if each != priorities.origin]
    said = f"{priorities.origin} {priorities.sentence()}"
    return Finding(priorities.title, said, [priorities.frame()], remarks)


def _ranges(ranges: NationalRanges, compared: ComparedPlans) -> Finding:
    labels, names = sure_words.figures_for(ranges.aim), {_("Scenario"): compared.names}

    def ends(figure: str) -> dict[str, np.ndarray]:
        label, values = _(labels[figure]), np.array(ranges.figures[figure]).T
        if figure in sure_words.IN_MONEY:
            label, values = money_heading(label), in_currency(values)
        return {_(end).format(label): row for end, row in zip(_ENDS, values, strict=True)}

    counted = dict.fromkeys([ranges.aim, "deaths", "cases"])
    pairs = [*((name, f"{name}_averted") for name in counted), ("cost", "extra_cost")]
    shares = {_(sure_words.BEST): ranges.averts_most, _(sure_words.BEST_VALUE): ranges.best_value}
    tables = [names | shares, *(names | ends(total) | ends(change) for total, change in pairs)]
    return Finding(
        _("How sure?"),
        " ".join(sure_words.sentence(ranges, compared.names, compared.total(ranges.aim).tolist())).strip(),
        [*map(pd.DataFrame, tables)],
        [sure_words.on_winning(ranges.aim), *sure_words.limits(ranges)],
        list(shares),
    )
