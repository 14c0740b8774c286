"""The tabs, in order and in groups."""

from typing import Any, Protocol

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.language import _, current
from malaria_dash.models import MODELS
from malaria_dash.models.typed.model import OWN
from malaria_dash.ui.country.tab import CountryTab
from malaria_dash.ui.model.tab import ModelTab
from malaria_dash.ui.own.tab import OwnTab
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.papers.tab import PapersTab
from malaria_dash.ui.planner.tab import PlannerTab


class Tab(Protocol):
    @property
    def title(self) -> str: ...

    @property
    def summary(self) -> str:
        """What it is for, in a line."""

    def open(self, link: Link) -> Form: ...

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        """Carry out the action, fill the screen, and return the link to it."""


PLANNING: dict[str, Tab] = {"planner": PlannerTab(), "country": CountryTab()}  # these are translated
TABS: dict[str, Tab] = {
    **PLANNING,
    **{name: ModelTab(model) for name, model in MODELS.items()},
    OWN: OwnTab(),
    "papers": PapersTab(),
}


def navigation() -> dict[str, Any]:
    """The groups of tabs in the current language, for `assets/page/tabs.js` to lay out."""

    def listed(*names: str) -> list[dict[str, str]]:
        return [{"name": n, "title": _(TABS[n].title), "summary": _(TABS[n].summary)} for n in names]

    note = "" if current() == "en" else _("These tabs are in English.")
    menu = {"title": _("Choose a model"), "tabs": listed(*MODELS), "note": note}
    groups = [
        {"title": _("Planning"), "tabs": listed(*PLANNING)},
        {"title": _("Models"), "menu": menu, "tabs": listed(OWN)},
        {"title": _("Papers"), "tabs": listed("papers")},
    ]
    return {"label": _("Tabs"), "language": current(), "groups": groups}
