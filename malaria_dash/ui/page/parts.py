"""Finds the parts of a drawn page that can be shown without the rest."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.ui.page.screen import Screen, components_in

Wording = Mapping[str, Mapping[str, str]]  # by a list's key, then by the option


@dataclass(frozen=True)
class Part:
    title: str
    component: Any
    shape: tuple[str, ...] = ()  # of the regions around it, with which it must be rebuilt


@dataclass
class Parts:
    answer: Part | None = None
    finding: Part | None = None  # what the view adds to the answer
    charts: dict[str, Part] = field(default_factory=dict)  # their cards, by the chart's name
    sliders: dict[str, Part] = field(default_factory=dict)  # their fields, by the control's key


def parts_of(screen: Screen, form: Form, in_full: Wording) -> Parts:
    parts = Parts()
    for node, shape in _with_shapes(screen.whole(), screen.shapes, (screen.shapes["page"],)):
        if name := getattr(node, "data-chart", "") or getattr(node, "data-picture", ""):
            parts.charts[name] = Part(_chart_title(node, form, in_full), node, shape)
        elif _is(node, "answer"):
            parts.answer = Part("", node, shape)
        elif getattr(node, "data-finding", ""):
            parts.finding = Part("", node, shape)
        elif _is(node, "field") and any(_is(child, "slider") for child in components_in(node)):
            parts.sliders[getattr(node, "data-field")] = slider_part(node, shape)
    return parts


def slider_part(node: Any, shape: tuple[str, ...] = ()) -> Part:
    """Its title is its label, less the symbol."""
    label = node.children[0].children
    return Part(label if isinstance(label, str) else label[0], node, shape)


def _with_shapes(
    node: Any, shapes: Mapping[str, str], around: tuple[str, ...]
) -> Iterator[tuple[Component, tuple[str, ...]]]:
    if isinstance(node, list | tuple):
        for child in node:
            yield from _with_shapes(child, shapes, around)
    elif isinstance(node, Component):
        yield node, around
        own = shapes.get(getattr(node, "id", ""))
        yield from _with_shapes(getattr(node, "children", None), shapes, (*around, own) if own else around)


def _is(node: Any, kind: str) -> bool:
    return kind in (getattr(node, "className", None) or "").split()


def _chart_title(card: Any, form: Form, in_full: Wording) -> str:
    """The card's heading, read on through its lists, as in “Rc over [Net use] and [Treatment]”."""
    words, after_a_list = [], False
    for node in card.children[0].children:
        if options := getattr(node, "data-options", ""):
            key = getattr(node, "data-choice")
            chosen = {**dict(json.loads(options)), **in_full.get(key, {})}.get(form.good.get(key, ""), "")
            words.append(f"({chosen})" if after_a_list else chosen)
        elif not (_is(node, "menu") or _is(node, "toggle")):
            words.append(_text(node))
        after_a_list = bool(options)
    return " ".join(words)


def _text(node: Any) -> str:
    if isinstance(node, Component):
        return _text(getattr(node, "children", None))
    return "".join(map(_text, node)) if isinstance(node, list | tuple) else str(node or "")
