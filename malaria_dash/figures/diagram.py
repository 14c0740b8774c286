"""The flow diagram of one host, as SVG. Arrows and labels each take the first place where they are clear."""

import html
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from sympy import Add, Symbol

from malaria_dash.figures import style
from malaria_dash.figures.notation import one_line
from malaria_dash.models.types import Model

CELL, HALF_BOX = np.array([215.0, 140.0]), np.array([46.0, 26.0])
_ALONG = np.linspace(0, 1, 161)[:, None]
_BENDS = (0, 0.16, -0.16, 0.3, -0.3, 0.5, -0.5, 0.7, -0.7)
_STUBS = np.array([(0, 1), (0, -1), (-1, 0), (1, 0), (0.8, 0.6), (-0.8, 0.6), (0.8, -0.6), (-0.8, -0.6)])


@dataclass(frozen=True, eq=False)
class Patch:
    centre: np.ndarray
    half: np.ndarray

    def holds(self, points: np.ndarray, margin: float = 0) -> np.ndarray:
        return (np.abs(points - self.centre) < self.half + margin).all(axis=-1)

    def touches(self, other: "Patch") -> bool:
        return bool((np.abs(self.centre - other.centre) < self.half + other.half + 2).all())


@dataclass(frozen=True, eq=False)
class Arrow:
    path: np.ndarray
    text: str
    label: Patch
    kind: str  # "infection", "delay", "move", or "vital" for births and deaths


def _routes(model: Model, names: list[str]) -> dict[tuple[str | None, str | None], tuple[str, str]]:
    """The label and kind of each arrow. Flows between the same two places share one."""
    routes = {
        (d.source, d.target): (f"after {one_line(model, d.latency)}", "delay")
        for d in model.delays
        if d.source in names
    }
    for flow in (flow for flow in model.flows if (flow.source or flow.target) in names):
        rates = [f.rate for f in model.flows if (f.source, f.target) == (flow.source, flow.target)]
        per_head = Add(*(rate / Symbol(flow.source) if flow.source else rate for rate in rates))
        kind = "infection" if model.is_infection(flow) else "move" if flow.source and flow.target else "vital"
        routes[flow.source, flow.target] = one_line(model, per_head), kind  # type: ignore[index]
    return routes  # type: ignore[return-value]


def _paths(source: Patch | None, target: Patch | None, two_way: bool) -> Iterator[np.ndarray]:
    if source and target:
        run = target.centre - source.centre
        for bend in _BENDS[two_way:]:
            across = bend * np.array([run[1], -run[0]]) * min(1, 260 / np.hypot(*run)) ** 0.5
            points = source.centre + _ALONG * run + 2 * _ALONG * (1 - _ALONG) * across
            yield points[~source.holds(points, 1) & ~target.holds(points, 3)]
    elif box := source or target:
        for direction in _STUBS if source else _STUBS[[2, 1, 0, 3, 7, 5, 6, 4]]:
            points = box.centre + _ALONG * 130 * direction
            points = points[~box.holds(points, 2)][:36]
            yield points if source else points[::-1]


def _label_spots(path: np.ndarray, text: str, loose_end: int | None) -> Iterator[Patch]:
    half = np.array([3.9 * len(re.sub(r"[_{}]", "", text)) + 1, 9.0])
    if loose_end is not None:
        outward = path[loose_end] - path[len(path) // 2]
        yield Patch(path[loose_end] + outward / np.hypot(*outward) * (half + 5), half)
        return
    bulge = path[len(path) // 2] - (path[0] + path[-1]) / 2 + [1e-3, -1e-2]
    for share in (0.5, 0.35, 0.65, 0.22, 0.78):
        i = int(share * len(path))
        normal = (path[i + 1] - path[i - 1])[::-1] * [1, -1]
        normal *= np.sign(normal @ bulge) / np.hypot(*normal)
        for side in (1, -1):
            yield Patch(path[i] + side * normal * (np.abs(normal) @ half + 4), half)


def lay_out(model: Model, names: list[str]) -> tuple[dict[str, Patch], list[Arrow]]:
    boxes = {
        name: Patch(CELL * (model.compartments[name].at or (place, 0)), HALF_BOX)
        for place, name in enumerate(names)
    }
    routes, arrows = _routes(model, names), list[Arrow]()
    for source, target in sorted(routes, key=lambda route: _drawing_order(route, boxes)):
        text, kind = routes[source, target]
        loose_end = None if source and target else -1 if source else 0
        paths = _paths(boxes.get(source or ""), boxes.get(target or ""), (target, source) in routes)
        options = (
            Arrow(path, text, spot, kind) for path in paths for spot in _label_spots(path, text, loose_end)
        )
        if arrow := _clearest(options, list(boxes.values()), arrows):
            arrows.append(arrow)
    return boxes, arrows


def _drawing_order(route: tuple[str | None, str | None], boxes: dict[str, Patch]) -> tuple[int, float]:
    """Neighbours first; then the longest, which have the fewest ways round; births and deaths last."""
    source, target = route
    if not (source and target):
        return 2, 0
    length = float(np.hypot(*(boxes[source].centre - boxes[target].centre)))
    return (1, -length) if length > 300 else (0, 0)


def _clearest(options: Iterator[Arrow], boxes: list[Patch], drawn: list[Arrow]) -> Arrow | None:
    best, least = None, np.inf
    for option in options:
        clutter = _clutter(option, boxes, drawn)
        if clutter == 0:
            return option
        if clutter < least:
            best, least = option, clutter
    return best


def _clutter(arrow: Arrow, boxes: list[Patch], drawn: list[Arrow]) -> float:
    """Covering a box or a label is far worse than running close to another arrow."""
    ends = arrow.path[[0, -1]]
    covered: Any = sum(box.holds(arrow.path, 8).any() and not box.holds(ends, 8).any() for box in boxes)
    covered += sum(arrow.label.touches(patch) for patch in [*boxes, *(a.label for a in drawn)])
    covered += sum(
        a.label.holds(arrow.path, 2).any() + arrow.label.holds(a.path, 2).any() for a in [*drawn, arrow]
    )
    close = sum(
        (np.abs(arrow.path[::2, None] - a.path[::2]).max(axis=-1) < 9).any(axis=1).sum() for a in drawn
    )
    return 100 * covered + close


def _text(text: str, x: float, y: float, size: int, colour: str, extra: str = "") -> str:
    marked = re.sub(
        r"_\{(.*?)\}",
        r'<tspan dy="3" font-size="75%">\1</tspan><tspan dy="-3">&#8203;</tspan>',
        html.escape(text),
    )
    return (
        f'<text x="{x:.0f}" y="{y:.0f}" font-size="{size}" fill="{colour}" text-anchor="middle"'
        f" {extra}>{marked}</text>"
    )


def _box_svg(model: Model, name: str, box: Patch) -> Iterator[str]:
    compartment, (x, y), (width, height) = model.compartments[name], box.centre, 2 * box.half
    yield (
        f'<rect x="{x - width / 2}" y="{y - height / 2}" width="{width}" height="{height}" rx="8"'
        f' fill="{style.ROLE_COLOURS[compartment.role]}"/>'
    )
    lines = textwrap.wrap(compartment.group or compartment.label, 15)
    symbol = name.partition("_")[0] if compartment.group else one_line(model, Symbol(name))
    size = max(min(16, 140 // len(re.sub(r"[_{}]", "", symbol))), 7)  # so that a long name fits its box
    yield _text(symbol, x, y + 3 - 6 * len(lines), size, "white", 'font-weight="600"')
    for row, line in enumerate(lines):
        yield _text(line, x, y + 20 - 5 * len(lines) + 11 * row, 11, "white")


def _arrow_svg(arrow: Arrow) -> Iterator[str]:
    colour = {"infection": style.RED, "vital": style.MUTED}.get(arrow.kind, style.INK)
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in arrow.path[:-2])
    dashes = ' stroke-dasharray="5 3"' if arrow.kind == "delay" else ""
    yield f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.4"{dashes}/>'
    tip, heading = arrow.path[-1], arrow.path[-1] - arrow.path[-5]
    back, side = 9 * heading / np.hypot(*heading), 4 * heading[::-1] * [1, -1] / np.hypot(*heading)
    corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in (tip, tip - back + side, tip - back - side))
    yield f'<polygon points="{corners}" fill="{colour}"/>'
    yield _text(arrow.text, arrow.label.centre[0], arrow.label.centre[1] + 4, 14, colour)


@lru_cache(maxsize=32)
def flow_diagram(model: Model, host: str) -> str:
    boxes, arrows = lay_out(model, model.people if host == "people" else model.mosquitoes)
    parts = [part for name, box in boxes.items() for part in _box_svg(model, name, box)]
    parts += [part for arrow in arrows for part in _arrow_svg(arrow)]
    patches = [*boxes.values(), *(arrow.label for arrow in arrows)]
    extent = np.vstack(
        [*(p.centre + sign * p.half for p in patches for sign in (1, -1)), *(a.path for a in arrows)]
    )
    (left, top), (width, height) = extent.min(axis=0) - 8, np.ptp(extent, axis=0) + 16
    size = (
        f'width="{width:.0f}" height="{height:.0f}" viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}"'
    )
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{style.FONT}">{"".join(parts)}</svg>'
