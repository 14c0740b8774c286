"""The Papers tab."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.language import N_
from malaria_dash.papers import SOURCES
from malaria_dash.papers.types import CORRECTED, NOT_REPRODUCED, REPRODUCED, Number, Source, Statement
from malaria_dash.ui.model.captions import address_of
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

VIEWS = {"figures": "Figures", "numbers": "Printed beside computed"}
STYLES = {REPRODUCED: "reproduced", CORRECTED: "correction", NOT_REPRODUCED: "not"}
INTRODUCTIONS = {
    "figures": (
        "Each link opens a figure live, at its caption's values. We have the captions but not the pictures."
    ),
    "numbers": (
        "Computed just now. A number is reproduced if ours rounds to it; an arrow shows ours before and after"
        " a correction. Misprints are common in every field, and a difference may also come from our reading"
        " of a paper."
    ),
}


class PapersTab:
    title = N_("Papers")
    summary = N_("Open each paper's figures, and check its numbers.")

    def open(self, link: Link) -> Form:
        return Form(link.controls, link.controls)

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        view = form.choice("view", VIEWS)
        bar = widgets.view_bar(VIEWS, [widgets.copy_link()])
        screen.region(
            "page",
            "papers",
            lambda: html.Div(
                [html.H2("The papers behind the models"), bar, html.Div(id="view")], className="reading"
            ),
        )
        section = _figures if view == "figures" else _numbers
        screen.region("view", view, lambda: [widgets.remark(INTRODUCTIONS[view]), *map(section, SOURCES)])
        return Link("papers", controls={"view": view})


def _section(source: Source, body: list[Any]) -> Component:
    return widgets.card([f"{source.authors}: ", html.Cite(source.paper.title)], body, kind="text")


def _figures(source: Source) -> Component:
    rows = [
        [html.A(e.name, href=address_of(source, e)), widgets.prose(e.shows), widgets.prose(e.ours)]
        for e in source.exhibits
    ]
    return _section(
        source,
        [
            html.P(source.account),
            widgets.table(
                ["Open", "Shows", "What we chose"], rows, f"Figures of {source.authors}", "exhibits"
            ),
        ],
    )


def _numbers(source: Source) -> Component:
    if not source.claims:
        return _section(source, [html.P("The paper prints no numerical results.")])
    rows = [_claim(source, claim) for claim in source.claims]
    head = ["Result", "Printed", "Computed", "Status", "Note"]
    return _section(source, [widgets.table(head, rows, f"Results of {source.authors}", "claims")])


def _claim(source: Source, claim: Number | Statement) -> list[Any]:
    finding = claim.check()
    link = (
        [" ", html.A("See the counter-example", href=address_of(source, claim))]
        if finding.status == NOT_REPRODUCED
        else []
    )
    status = html.Span(finding.status.capitalize(), className=f"status {STYLES[finding.status]}")
    return [
        widgets.prose(claim.what),
        widgets.prose(claim.printed),
        widgets.prose(finding.computed),
        status,
        [finding.note, *link],
    ]
