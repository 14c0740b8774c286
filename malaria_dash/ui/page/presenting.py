"""The presenting view: a tab's sentence, with the charts and sliders that the speaker chose.

A tab draws itself as usual, and this keeps those parts of it. So the two cannot disagree. Only the browser
holds a job's result, so the stage has places for its parts, which `assets/results/work.js` fills.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.language import _, translation_notice
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.parts import Part, Parts, Wording, parts_of, slider_part
from malaria_dash.ui.page.screen import Screen

KEY = "present"
CHARTS = (f"{KEY}-chart-1", f"{KEY}-chart-2")
SLIDERS = tuple(f"{KEY}-slider-{number}" for number in range(1, 5))  # as many as fit across 1024 px
NONE = "none"


@dataclass(frozen=True)
class JobCharts:
    """The charts that the view's job would draw."""

    titles: Mapping[str, str]  # by the chart's name
    button: str  # that starts the job
    until_then: str  # stands in for each chart


@dataclass(frozen=True)
class Offer:
    """What a tab says about its parts, beyond what its page shows."""

    sliders: Sequence[str]  # the keys of those shown until the speaker chooses
    charts: Sequence[str] = ()  # likewise; by default, the view's first two
    only_these: bool = False  # no other slider is offered
    more_fields: Sequence[Component] = ()  # with sliders that the page is not showing
    owners: Mapping[str, str] = field(default_factory=dict)  # what a slider belongs to, by its key's start
    in_full: Wording = field(default_factory=dict)  # for a title, options that are terse in their lists
    first_step: Component | None = None  # what must be done before the parts are all there
    of_job: JobCharts | None = None


def button() -> Component:
    return widgets.setter(_("Present"), {KEY: "on"}, id="start-presenting")


def is_on(form: Form) -> bool:
    return KEY in form.texts and form.switch(KEY)  # a link has no word of it until it is used


def read_view(form: Form, views: Collection[str], with_charts: Sequence[str]) -> str:
    """The view to draw. While presenting, it is one of those `with_charts` that follow the sliders.

    The form keeps the user's own, to return to.
    """
    view = form.choice("view", views)
    return with_charts[0] if view not in with_charts and is_on(form) else view


def draw(screen: Screen, form: Form, offer: Offer) -> None:
    """Call this last: it replaces what the tab has drawn."""
    parts = parts_of(screen, form, offer.in_full)
    awaited = _places_for(offer.of_job) if offer.of_job else {}
    parts.charts |= awaited
    sliders = _sliders_on_offer(parts, offer)
    # A choice that is not on offer gives way, unless it is only missing until the results are in.
    settled = not (screen.problem or offer.first_step is not None)
    charts = _chosen(form, CHARTS, parts.charts, offer.charts or list(parts.charts), settled)
    fields = _chosen(form, SLIDERS, sliders, offer.sliders, settled)
    charts = {} if screen.problem else charts or dict(list(parts.charts.items())[:1])
    assert parts.answer
    answer, notice = parts.answer.component, translation_notice()
    of_job = offer.of_job if charts.keys() & awaited.keys() else None

    kept = filter(None, (parts.finding, *charts.values(), *fields.values()))
    screen.keep_only([answer, *(part.component for part in kept)])
    screen.region("page", (KEY, parts.answer.shape, notice), lambda: _stage(answer, notice))
    screen.region("stage-sliders", _shape(fields), lambda: [*map(_retitled_field, fields.values())])
    if screen.problem:
        return  # the last good charts stay
    said = parts.finding
    screen.region("stage-finding", (said and said.shape, of_job), lambda: _findings(said, of_job))
    screen.region(
        "stage-charts",
        (_shape(charts), of_job),
        lambda: [part.component if name in awaited else _plain_card(part) for name, part in charts.items()],
    )
    titles = [{key: part.title for key, part in each.items()} for each in (parts.charts, sliders)]
    screen.region(
        "stage-choices", (titles, settled), lambda: _choices(*titles) if settled else offer.first_step
    )


def _place_for(name: str, kind: str = "", **more: object) -> Component:
    return html.Div(id=f"job-{name}", className=kind, **widgets.attributes(data_from_job=name, **more))


def _places_for(job: JobCharts) -> dict[str, Part]:
    return {
        name: Part(title, _place_for(name, "awaited", data_until_then=f"{title}. {job.until_then}"))
        for name, title in job.titles.items()
    }


def _findings(of_view: Part | None, job: JobCharts | None) -> list[Component]:
    of_job = [_place_for("finding"), widgets.job_bar(job.button)] if job else []
    return [of_view.component, *of_job] if of_view else of_job


def _sliders_on_offer(parts: Parts, offer: Offer) -> dict[str, Part]:
    found = parts.sliders | {getattr(node, "data-field"): slider_part(node) for node in offer.more_fields}
    for key, part in found.items():
        if start := max(filter(key.startswith, offer.owners), key=len, default=""):
            found[key] = replace(part, title=f"{part.title} · {offer.owners[start]}")
    return {key: part for key, part in found.items() if key in offer.sliders or not offer.only_these}


def _chosen(
    form: Form, slots: Sequence[str], offered: Mapping[str, Part], defaults: Sequence[str], settled: bool
) -> dict[str, Part]:
    usual = [key for key in dict.fromkeys(defaults) if key in offered or not settled] + [NONE] * len(slots)
    for slot, default in zip(slots, usual, strict=False):
        if form.read(slot, default, str) not in (*offered, NONE) and settled:
            form.put({slot: default})
    return {key: offered[key] for slot in slots if (key := form.good[slot]) in offered}


def _shape(parts: Mapping[str, Part]) -> object:
    return [(key, part.title, part.shape) for key, part in parts.items()]


def _stage(answer: Any, notice: str) -> Component:
    if notice:
        answer.children = [*answer.children, html.Small(notice)]
    leave = widgets.setter(
        "×", {KEY: "off"}, id="stop-presenting", aria_label=_("Stop presenting"), title=_("Stop presenting")
    )
    tools = html.Div([html.Div(id="stage-choices"), leave], className="stage-tools")
    sliders = html.Section(id="stage-sliders", **widgets.attributes(aria_label=_("Settings")))
    results = [html.Div(id="stage-finding"), html.Div(id="stage-charts")]
    return html.Div([tools, answer, *results, sliders], className="stage")


def _choices(charts: Mapping[str, str], sliders: Mapping[str, str]) -> Component:
    none = {NONE: _("None")}
    lists = [
        widgets.choice(slot, {**(none if number > 1 else {}), **charts}, _("Chart {}").format(number))
        for number, slot in enumerate(CHARTS, 1)
    ]
    lists += [
        widgets.choice(slot, {**none, **sliders}, _("Slider {}").format(number))
        for number, slot in enumerate(SLIDERS, 1)
    ]
    name = _("Charts and sliders")
    return widgets.menu("⋯", [*lists, widgets.copy_link()], aria_label=name, title=name)


def _plain_card(part: Part) -> Any:
    """With its title in words, in place of its controls."""
    part.component.children[0].children = [html.H3(widgets.prose(part.title))]
    return part.component


def _retitled_field(part: Part) -> Any:
    part.component.children[0].children = part.title
    return part.component
