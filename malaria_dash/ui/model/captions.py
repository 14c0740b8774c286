"""What a link from the Papers tab shows, said on the tab that it opens."""

from dataclasses import replace

from malaria_dash.exchange.link import encode
from malaria_dash.papers import SOURCES
from malaria_dash.papers.types import Exhibit, Number, Source, Statement
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

Item = Exhibit | Number | Statement


def _key(source: Source, item: Item) -> str:
    """Its kind, then its title, since a figure and a claim about it can share a name."""
    kind, name = ("figure", item.name) if isinstance(item, Exhibit) else ("claim", item.what)
    return f"{kind}: {source.authors}, {name}"


_ITEMS = {_key(source, item): item for source in SOURCES for item in (*source.exhibits, *source.claims)}


def address_of(source: Source, item: Item) -> str:
    return encode(replace(item.link, controls={**item.link.controls, "caption": _key(source, item)}))


def draw(screen: Screen, page: Page) -> None:
    """A caption holds only while the values and the view are still the link's."""
    key, text = page.form.read("caption", "", str), ""
    item = _ITEMS.get(key)
    if item and (item.link.scenario, item.link.controls.get("view", "overview")) == (
        page.scenario,
        page.form.good["view"],
    ):
        about = (
            f"{item.shows}. {item.ours}"
            if isinstance(item, Exhibit)
            else f"Printed: {item.printed}. {item.note}"
        )
        text = f"{key.partition(': ')[2]}. {about}"
    screen.text("caption", widgets.prose(text) if text else None)
