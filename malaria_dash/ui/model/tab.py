"""A model's tab. Every one is built by this code, from its declaration."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from dash import html

from malaria_dash.errors import InputError
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.models.types import Model
from malaria_dash.ui.model import (
    actions,
    captions,
    controls,
    equations,
    fit_view,
    overview,
    replacing,
    scenario_form,
    sensitivity,
    subunits,
    sweep,
    verdict,
)
from malaria_dash.ui.model.chance import view as chance
from malaria_dash.ui.model.page import Page, read_page
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

View = Callable[[Screen, Page], presenting.JobCharts | None]
_PRESENTED = ("overview", "sweep", "chance", "sensitivity", "fit")
# The scenario travels whole in a link, so its controls need not.
_NOT_IN_LINKS = (*scenario_form.PREFIXES, "pinned", "loaded", "species-", scenario_form.TEXT)
Parts = tuple[Callable[[], Any], ...]  # each builds one of the answer, the side panel and the results


def form_from(link: Link, tab: str) -> Form:
    if any(scenario and scenario.model != tab for scenario in (link.scenario, link.pinned)):
        raise InputError(f"The link's scenario is not one of the tab {tab}.")
    form = Form({}, {})
    if link.scenario:
        actions.adopt(form, link.scenario)
    form.put({**link.controls, "pinned": scenario_file.to_json(link.pinned) if link.pinned else ""})
    return form


def _offer(page: Page, view: str, of_job: presenting.JobCharts | None) -> presenting.Offer:
    """The stage has none of the headings that tell the panel's sliders apart."""
    model = page.model
    first = list(dict.fromkeys([page.lever, *model.controls, *model.axes]))[:3]
    hosts = {"people": model.people, "mosquitoes": model.mosquitoes}
    starts = {f"start-{name}": f"{host} on day 0" for host, names in hosts.items() for name in names}
    strains = {strain: f"{strain} strain" for strain in model.strains}
    return presenting.Offer(
        [f"p-{name}" for name in first],
        chance.PRESENTED_FIRST if view == "chance" else (),
        owners={"season-": "mosquito season", **starts},
        in_full={"strain": {"larger": "whichever strain has the larger Rc", **strains}},
        of_job=of_job,
    )


@dataclass(frozen=True)
class ModelTab:
    model: Model

    @property
    def title(self) -> str:
        return self.model.title

    @property
    def summary(self) -> str:
        return self.model.summary

    @property
    def views(self) -> dict[str, View]:
        optional = {"subunits": subunits.draw} if self.model.subunits else {}
        return {
            "overview": overview.draw,
            "sweep": sweep.draw,
            **optional,
            "chance": chance.draw,
            "sensitivity": sensitivity.draw,
            "fit": fit_view.draw,
            "equations": equations.draw,
        }

    def open(self, link: Link) -> Form:
        return form_from(link, self.model.name)

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        def place(parts: Parts) -> None:
            screen.region("page", self.model.name, lambda: widgets.workbench(*(build() for build in parts)))

        with replacing.noted(form, action.name, self.model):
            actions.load(form, action)
        self.edit(form, action)
        return self.draw_in(place, screen, form, action)

    def edit(self, form: Form, action: Action) -> None:
        with replacing.noted(form, action.name, self.model):
            actions.edit(self.model, form, action)

    def draw_in(self, place: Callable[[Parts], None], screen: Screen, form: Form, action: Action) -> Link:
        """`place` puts the tab's parts on the screen."""
        page = read_page(self.model, form)
        view = presenting.read_view(form, self.views, _PRESENTED)
        place((partial(verdict.frame, page), partial(controls.frame, page), self._results))
        controls.draw(screen, page)
        verdict.draw(screen, page)
        of_job = None
        with screen.keeping_old_results():
            of_job = self.views[view](screen, page)
        captions.draw(screen, page)
        actions.export(screen, page, action)
        if presenting.is_on(form):
            presenting.draw(screen, form, _offer(page, view, of_job))
        others = {key: text for key, text in form.good.items() if text and not key.startswith(_NOT_IN_LINKS)}
        return Link(self.model.name, page.scenario, page.pinned, others)

    def _results(self) -> list[Any]:
        files = [
            widgets.button("Save scenario (JSON)", "save"),
            widgets.upload(
                "Load scenario (JSON)", "load", ".json,application/json", scenario_file.MOST_BYTES
            ),
            widgets.button("Export SBML", "sbml"),
            widgets.button("Copy Python code", "python"),
        ]
        tools = [
            widgets.button("Pin for comparison", "pin"),
            presenting.button(),
            widgets.copy_link(),
            widgets.menu("Save and load", files),
        ]
        bar = widgets.view_bar({name: name.capitalize() for name in self.views}, tools)
        return [bar, html.P(id="caption"), html.Div(id="view")]
