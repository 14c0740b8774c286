"""The first sheet: the finding, the scenarios side by side, what to beware of, and where the rest is."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from malaria_dash.currency import current_currency, rate_summary
from malaria_dash.exchange.annex.budget import ON_THE_GAP
from malaria_dash.exchange.annex.extras import Extras
from malaria_dash.exchange.annex.impact import AGAINST
from malaria_dash.exchange.annex.parts import found, heading, money_column, notes, section, title
from malaria_dash.exchange.xlsx.content import Block, Column, Fact, Figure, Paragraph, Shown, Table, Voice
from malaria_dash.language import _, translation_notice
from malaria_dash.planning.assumptions import INFLATION
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import funding_of


def summary(compared: ComparedPlans, extras: Extras, contents: Mapping[str, str]) -> list[Block]:
    """`contents` says what each of the other sheets holds."""
    origin = " · ".join(filter(None, ["malaria-dash", date.today().isoformat(), translation_notice()]))
    blocks = title(_("Malaria scenarios compared"), origin)
    blocks += [Paragraph(extras.finding, Voice.LEAD)] * bool(extras.finding)
    blocks += notes(extras.limits[:1])
    blocks += [heading(_("Over the whole period")), *_side_by_side(compared, extras)]
    blocks += [
        heading(_("Setting")),
        *[Fact(_("Country"), extras.country)] * bool(extras.country),
        *_facts(compared),
    ]
    blocks += section(_("Cautions"), extras.cautions)
    blocks += [heading(_("The other sheets")), *(Fact(*each) for each in contents.items())]
    for finding in filter(None, [extras.best_use, extras.ranges]):
        blocks += [heading(finding.title), *found(finding)]
    return blocks


def _side_by_side(compared: ComparedPlans, extras: Extras) -> list[Block]:
    cost, deaths, cases = (compared.total(result) for result in ("cost", "deaths", "cases"))
    is_scenario = np.where(np.arange(len(cost)), 1, np.nan)  # carrying on is not set against itself
    extra, saved = (cost - cost[0]) * is_scenario, (deaths[0] - deaths) * is_scenario
    columns = [
        Column(_("Scenario"), compared.names),
        money_column(_("Cost"), cost),
        Column(_("Deaths"), deaths),
        Column(_("Cases"), cases),
        money_column(_("Extra cost"), extra),
        Column(_("Deaths averted"), saved),
        Column(_("Cases averted"), (cases[0] - cases) * is_scenario),
        money_column(
            _("Extra cost for each death averted"), extra / np.where((saved > 0) & (extra > 0), saved, np.nan)
        ),
    ]
    fundings = [funding_of(compared, scenario, extras.funders) for scenario in range(len(cost))]
    if not fundings[0].is_known:
        return [Table(columns), *notes([_(AGAINST)])]
    gaps = money_column(_("Funding gap"), np.array([each.total_gap for each in fundings]))
    return [Table([*columns, gaps]), *notes([_(AGAINST), _(ON_THE_GAP)])]


def _facts(compared: ComparedPlans) -> list[Fact]:
    years, currency = compared.years, current_currency()
    facts: dict[str, str | Figure] = {
        _("Period"): _("{} to {}").format(years[0], years[-1])
        if years[1:]
        else Figure(years[0], Shown.AS_IT_IS),
        _("Districts"): Figure(len(compared.districts), Shown.GROUPED),
        _("Population in {}").format(years[0]): Figure(compared.people[:, 0].sum(), Shown.AMOUNT),
        _("Currency"): f"{currency.code} ({currency.name})",
        **{label: Figure(rate, Shown.AS_IT_IS) for label, rate in rate_summary().items()},
        _(INFLATION.label): Figure(compared.study.assumptions[INFLATION.name], Shown.SHARE),
    }
    if compared.left_out:
        facts[_("Districts that the model could not run")] = Figure(len(compared.left_out), Shown.GROUPED)
    return [Fact(*each) for each in facts.items()]
