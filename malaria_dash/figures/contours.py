"""Rc over two parameters."""

from typing import Any

import contourpy
import numpy as np

from malaria_dash.analysis.plane import Plane
from malaria_dash.figures import style
from malaria_dash.figures.style import RC, AxisRange, Figure
from malaria_dash.numerals import rounded

_SHADES = ["#8fbbd9", "#aecde3", "#cbdfee", "#e6f0f7", "#fdeee4", "#fad9c4", "#f5bf9f", "#eda27c"]
_HALF_LETTER = 0.011  # of the plot's width, at its narrowest, on a phone
_PAPER = "rgba(255,255,255,0.8)"
Point = tuple[float, float]


def contours(
    plane: Plane,
    numbers: np.ndarray,
    x: AxisRange,
    y: AxisRange,
    here: Point,
    pinned: Point | None = None,
    *,
    here_label: str,
) -> Figure:
    """`numbers` is the field to shade: one strain's, or the larger."""
    spread = np.abs(np.log10(np.clip(_quantiles(numbers, [0.15, 0.85]), 1e-12, None))).max()
    base = 1.25 if spread < 0.25 else 2 if spread < 1.6 else 10
    steps = np.clip(np.log(np.clip(numbers, 1e-30, None)) / np.log(base), -9, 9)
    tracer = contourpy.contour_generator(plane.x, plane.y, steps, line_type="Separate")
    traces, labels = [_shading(plane, numbers, steps, x, y)], _Labels(x, y)
    labels.beside(here_label, here)
    if plane.bistable.any():
        traces.append(_band(plane))
    for piece in tracer.lines(0):
        traces.append(style.line(piece[:, 0], piece[:, 1], style.INK, 2, hoverinfo="skip", name="Rc = 1"))
    labels.along(f"{RC} = 1", tracer.lines(0), bgcolor=_PAPER)
    if plane.bistable.any():
        rows, columns = np.nonzero(plane.bistable)
        labels.along("Bistable", [np.column_stack([plane.x[columns], plane.y[rows]])], bgcolor=_PAPER)
    if len(plane.numbers) == 2:
        ties = _equal_strains(plane)
        traces += [
            style.line(tie[:, 0], tie[:, 1], style.PURPLE, 1.5, "dot", hoverinfo="skip", name="Equal strains")
            for tie in ties
        ]
        labels.along("Winner changes", ties, colour=style.PURPLE, bgcolor=_PAPER)
    for level in (1, -1, 2, -2, 3, -3):
        labels.along(rounded(float(base) ** level), tracer.lines(level), colour=style.MUTED)
    if pinned and labels.in_view(pinned):
        traces.append(style.dot(*pinned, "Pinned", style.PINNED, "diamond"))
    if labels.in_view(here):
        traces.append(style.dot(*here, here_label))
    return style.figure(
        traces,
        x.axis(),
        y.axis(upright=True),
        annotations=labels.placed,
        hovermode="closest",
        clickanywhere=True,  # Otherwise Plotly reports a click only while it shows a hover label.
    )


def _quantiles(values: np.ndarray, shares: Any) -> Any:
    """As `np.quantile`, whose checks take ten times as long as this does."""
    return np.interp(np.multiply(shares, values.size - 1), np.arange(values.size), np.sort(values, axis=None))


def _shading(plane: Plane, numbers: np.ndarray, steps: np.ndarray, x: AxisRange, y: AxisRange) -> Figure:
    """Coloured by `steps`, the logarithms of the `numbers` that hovering shows."""
    row_format = "%.3g " * len(plane.x)  # twice as quick as a number at a time
    return dict(
        type="contour",
        x=plane.x.tolist(),
        y=plane.y.tolist(),
        z=style.packed(steps),
        text=[(row_format % tuple(row)).split() for row in numbers.tolist()],
        zmin=-4,
        zmax=4,
        autocontour=False,
        contours=dict(start=-3, end=3, size=1),
        colorscale=[[(i + end) / 8, shade] for i, shade in enumerate(_SHADES) for end in (0, 1)],
        line=dict(width=0.6, color="white"),
        showscale=False,
        hovertemplate=(
            f"{RC} %{{text}}<br>{style.plain(x.parameter.label)}"
            f" %{{x:.3~g}}<br>{style.plain(y.parameter.label)}"
            " %{y:.3~g}<extra></extra>"
        ),
    )


def _equal_strains(plane: Plane) -> Any:
    """The lines along which the two strains have the same Rc."""
    first, last = np.log(np.clip(list(plane.numbers.values()), 1e-30, None))
    return contourpy.contour_generator(plane.x, plane.y, first - last, line_type="Separate").lines(0)


def _band(plane: Plane) -> Figure:
    """Where malaria holds, less where Rc > 1: the second's outline runs backwards, which cuts it out."""
    rings = []
    for field, direction in ((plane.persistence, 1), ((plane.largest - 1) / (plane.largest + 1), -1)):
        tracer = contourpy.contour_generator(plane.x, plane.y, field, fill_type="OuterOffset")
        for points, offsets in zip(*tracer.filled(0, 2), strict=True):
            rings += [ring[::direction] for ring in np.split(points, offsets[1:-1])]
    outline = np.concatenate([part for ring in rings for part in (ring, rings[0][:1])])
    hatching = dict(shape="/", size=7, solidity=0.14, fgcolor="#c99a3c", bgcolor="rgba(255,243,208,0.75)")
    return style.line(
        outline[:, 0],
        outline[:, 1],
        style.AMBER,
        0,
        fill="toself",
        fillpattern=hatching,
        hoverinfo="skip",
        name="Bistable",
    )


class _Labels:
    """Places each label where it touches neither an edge nor an earlier one."""

    def __init__(self, x: AxisRange, y: AxisRange) -> None:
        self._x, self._y = x, y
        self._taken: list[tuple[float, float, float]] = []  # centre and half width, as shares of the plot
        self.placed: list[Figure] = []

    def in_view(self, point: Point) -> bool:
        return self._x.low <= point[0] <= self._x.high and self._y.low <= point[1] <= self._y.high

    def beside(self, text: str, point: Point) -> None:
        if self.in_view(point):
            across, up = self._x.share(point[0]), self._y.share(point[1])
            half = 0.008 + _HALF_LETTER * len(text)
            side, lift = (1 if across + 2 * half < 0.98 else -1), (1 if up < 0.9 else -1)
            self._taken.append((across + (half + 0.01) * side, up + 0.04 * lift, half))
            self._add(
                text,
                point,
                xanchor="left" if side > 0 else "right",
                xshift=6 * side,
                yshift=10 * lift,
                bgcolor=_PAPER,
            )

    def along(self, text: str, pieces: Any, **details: Any) -> None:
        if not len(pieces):
            return
        points, half = np.concatenate(pieces), 0.02 + _HALF_LETTER * len(text.replace(RC, "Rc"))
        across, up = self._x.share(points[:, 0]), self._y.share(points[:, 1])
        free = (np.abs(across - 0.5) < 0.5 - half) & (np.abs(up - 0.5) < 0.45)
        for x, y, width in self._taken:
            free &= (np.abs(across - x) > half + width) | (np.abs(up - y) > 0.1)
        if free.any():
            distance = np.abs(across - _quantiles(across, 0.7)) + 0.2 * np.abs(up - _quantiles(up, 0.5))
            best = np.where(free, distance, np.inf).argmin()
            self._taken.append((across[best], up[best], half))
            self._add(text, points[best], **details)

    def _add(self, text: str, point: Any, **details: Any) -> None:
        self.placed.append(style.label(text, self._x.place(point[0]), self._y.place(point[1]), **details))
