"""The printed sheet that a brief is written on."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

import jinja2
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import rate_summary
from malaria_dash.language import _, current, translation_notice
from malaria_dash.measures.catalogue import PRICES
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.ui.page import widgets


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("malaria_dash.ui", "")
    return jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)


def render(template: str, limits: list[str], assumptions: Mapping[str, float], **parts: Any) -> str:
    """A template that extends `planning/sheet.html`. It leaves out what is zero by default and still is."""
    used = [
        _assumption(name, value) for name, value in assumptions.items() if value or ASSUMPTIONS[name].value
    ]
    return (
        _templates()
        .get_template(template)
        .render(
            _=_,
            language=current(),
            today=date.today().isoformat(),
            translated=translation_notice(),
            limits=limits,
            assumed=[*used, *_exchange_rate()],
            **parts,
        )
    )


def _assumption(name: str, value: float) -> tuple[str, str, str]:
    assumed = ASSUMPTIONS[name]
    if assumed.is_share:
        shown = percent(value, 3)
    else:
        shown = _("${}").format(rounded(value, 4)) if name in PRICES else rounded(value)
    return (
        _(assumed.label),
        shown,
        _(assumed.source) if assumed.is_default(value) else _("Entered for this brief."),
    )


def _exchange_rate() -> list[tuple[str, str, str]]:
    return [(label, rounded(rate, 7), _("Entered for this brief.")) for label, rate in rate_summary().items()]


def preview(page: str) -> Component:
    allowed = "allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox"
    return html.Iframe(srcDoc=page, title=_("Brief"), sandbox=allowed)


def print_button() -> Component:
    return html.Button(
        _("Print, or save as PDF"), className="button primary", **widgets.attributes(data_print="")
    )
