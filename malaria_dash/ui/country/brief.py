"""The country's brief: one self-contained page, made to be printed."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.ui.country import documents, maps, table_view, tables
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.country.rule_words import described
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import burden_words, sheet
from malaria_dash.ui.planning.wording import count, period_of, uncapitalised

MOST_DISTRICTS = 150  # about five sheets; the workbook has them all


def draw(screen: Screen, page: str | None) -> None:
    def layout() -> list[Component]:
        if not page:
            return [widgets.setter(_("Share the budget first"), {"view": "allocation"}, "primary")]
        buttons = [sheet.print_button(), widgets.button(_("Download the brief (HTML)"), "brief")]
        return [html.Div(buttons, className="tools"), html.Div(id="sheet", className="result")]

    screen.region("view", ("brief", bool(page)), layout)
    if page:
        screen.text("sheet", sheet.preview(page))


def aim_and_rules(result: Result) -> dict[str, str]:
    country = result.inputs.country
    ruled = [described(rule, result.inputs.calendar) for rule in result.inputs.question.rules] + [
        _("No district may do worse than by carrying on")
    ] * result.inputs.question.no_worse
    ruled += [_("Keep today's nets, unless homes are sprayed")] * country.limits.keep_nets
    if not country.count_treatment:
        ruled.append(_("Today's treatment goes on, and is not paid from the budget"))
    elif country.limits.keep_treatment:
        ruled.append(_("Keep treatment at least as it is now"))
    ceilings = [
        f"{uncapitalised(_(MEASURES[m].label))} {percent(most, 3)}"
        for m, most in country.limits.ceilings.items()
    ]
    ruled += [_("{}: {}").format(_("Ceilings"), ", ".join(ceilings))] if ceilings else []
    return {_("Avert the most"): _(burden_words.AIMS[country.aim].name), _("Rules"): ". ".join(ruled) or "–"}


def _facts(result: Result) -> dict[str, str]:
    return {
        _("Population"): count(sum(place.setting.population for place in result.allocation.places)),
        _("Budget"): f"{money(result.budget)}, {period_of(result.inputs.calendar)}",
        **aim_and_rules(result),
    }


def _map(form: Form, result: Result) -> dict[str, object] | None:
    borders = documents.borders_of(form)
    join = maps.joined(form, result.inputs, borders) if borders else None
    if not (borders and join and any(join.shapes)):
        return None
    shown = maps.colouring(result, "package")
    painted, key = maps.painted(form, result.inputs, borders, join, shown, can_open=False)
    shapes = zip(borders.paths, painted, strict=True)
    return {"borders": borders, "shapes": list(shapes), "key": key, "note": shown.note}


def write(form: Form, result: Result, cautions: list[str], faults: dict[int, str]) -> str:
    head, *rows = (
        [c if isinstance(c, str) else c["text"] for c in row] for row in tables.district_cells(result)
    )
    notes = [
        *table_view.fault_lines(result.inputs, faults),
        *table_view.some_of(result.inputs.unused_lines()),
        *result.inputs.table.notes,
        *table_view.assumed(form, result.inputs),
    ]
    limits = [*map(_, burden_words.LIMITS), _("Districts are run apart: no infection passes between them.")]
    return sheet.render(
        "country/brief.html",
        [*limits, *notes],
        result.inputs.country.assumptions,
        title=_("Sharing the malaria budget"),
        sentence=result.sentence(),
        honesty=_(burden_words.HONESTY),
        warnings=" ".join(cautions),
        facts=_facts(result),
        comparison=result.comparison(),
        remarks=" ".join(result.remarks()),
        map=_map(form, result),
        measures=tables.measure_cells(result),
        regions=tables.region_cells(result),
        districts=[head, *rows[:MOST_DISTRICTS]],
        wordy=head.index(_("Package")),
        unlisted=_("{} more districts are in the workbook.").format(len(rows) - MOST_DISTRICTS)
        * (len(rows) > MOST_DISTRICTS),
    )
