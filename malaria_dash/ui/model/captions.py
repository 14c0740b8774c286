"""What a link from the Papers tab shows, said on the tab that it opens."""

from dataclasses import replace

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link, encode
from malaria_dash.papers import SOURCES
from malaria_dash.papers.types import Exhibit, Number, Source, Statement
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

Item = Exhibit | Number | Statement
_LOOKS = ("scale", "units")  # with others of these, a chart is still the same figure


def _key(source: Source, item: Item) -> str:
    """Its kind, then its title, since a figure and a claim about it can share a name."""
    kind, name = ("figure", item.name) if isinstance(item, Exhibit) else ("claim", item.what)
    return f"{kind}: {source.authors}, {name}"


_ITEMS = {_key(source, item): item for source in SOURCES for item in (*source.exhibits, *source.claims)}


def address_of(source: Source, item: Item) -> str:
    return encode(replace(item.link, controls={**item.link.controls, "caption": _key(source, item)}))


def link_in(form: Form) -> Link | None:
    """The paper's link that the tab was opened from, if it was."""
    item = _ITEMS.get(form.good.get("caption", ""))
    return item.link if item else None


def _is_shown(link: Link, page: Page) -> bool:
    """Whether the values, the view and what it draws are still the link's."""
    wanted = {"view": "overview", **link.controls}
    return (
        link.scenario == page.scenario
        and link.pinned in (None, page.pinned)
        and all(page.form.good.get(key) == text for key, text in wanted.items() if key not in _LOOKS)
    )


def draw(screen: Screen, page: Page) -> None:
    """Call this after the view has read its controls."""
    key, text = page.form.read("caption", "", str), ""
    item = _ITEMS.get(key)
    if item and _is_shown(item.link, page):
        about = (
            f"{item.shows}. {item.ours}"
            if isinstance(item, Exhibit)
            else f"Printed: {item.printed}. {item.note}"
        )
        text = f"{key.partition(': ')[2]}. {about}"
    screen.text("caption", widgets.prose(text) if text else None)
