"""The allocation's brief: one self-contained page, made to be printed."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money
from malaria_dash.exchange.controls.country import Inputs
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
CHOICES = "brief-choices"  # the region, above either brief, for the controls that say what it is about


def layout(*downloads: Component) -> list[Component]:
    buttons = [sheet.print_button(), widgets.button(_("Download the brief (HTML)"), "brief"), *downloads]
    tools = [html.Div(id=CHOICES, className="tools"), html.Div(buttons, className="tools")]
    return [html.Div(tools, className="row"), html.Div(id="sheet", className="result")]


def draw(screen: Screen, page: str | None) -> None:
    def waiting() -> list[Component]:
        share = widgets.setter(_("Share the budget first"), {"view": "allocation"}, "primary")
        return [html.Div([html.Div(id=CHOICES), share], className="tools")]

    screen.region("view", ("brief", bool(page)), layout if page else waiting)
    if page:
        screen.text("sheet", sheet.preview(page))


def model_limits() -> list[str]:
    return [*map(_, burden_words.LIMITS), _("Districts are run apart: no infection passes between them.")]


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


def drawn_map(form: Form, inputs: Inputs, title: str, shown: maps.Colouring) -> dict[str, object] | None:
    """None, if no district has a shape."""
    borders = documents.borders_of(form)
    join = maps.joined(form, inputs, borders) if borders else None
    if not (borders and join and any(join.shapes)):
        return None
    painted, key = maps.painted(form, inputs, borders, join, shown, can_open=False)
    shapes = zip(borders.paths, painted, strict=True)
    return {"title": title, "borders": borders, "shapes": list(shapes), "key": key, "note": shown.note}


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
    return sheet.render(
        "country/brief.html",
        [*model_limits(), *notes],
        result.inputs.country.assumptions,
        title=_("Sharing the malaria budget"),
        sentence=result.sentence(),
        honesty=_(burden_words.HONESTY),
        warnings=" ".join(cautions),
        facts=_facts(result),
        comparison=result.comparison(),
        remarks=" ".join(result.remarks()),
        map=drawn_map(form, result.inputs, _("Package"), maps.colouring(result, "package")),
        measures=tables.measure_cells(result),
        regions=tables.region_cells(result),
        districts=[head, *rows[:MOST_DISTRICTS]],
        wordy=head.index(_("Package")),
        unlisted=_("{} more districts are in the workbook.").format(len(rows) - MOST_DISTRICTS)
        * (len(rows) > MOST_DISTRICTS),
    )
