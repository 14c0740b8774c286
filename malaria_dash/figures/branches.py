"""The bifurcation diagram: stable solid, unstable dashed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from malaria_dash.analysis.bifurcation import DISEASE_FREE, Curve
from malaria_dash.analysis.summary import Summary
from malaria_dash.figures import style
from malaria_dash.figures.style import RC, AxisRange, Figure


@dataclass(frozen=True)
class _XAxis:
    layout: Figure
    from_parameter: Callable[[np.ndarray], np.ndarray]
    place: Callable[[float], float]  # where a label goes, which differs from the value on a log axis
    here: float


def branches(
    summary: Summary,
    curves: Sequence[Curve],
    axis_range: AxisRange,
    to_number: Callable[[np.ndarray], np.ndarray] | None,
    pinned: Sequence[Curve] = (),
    here: str = "You are here",
) -> Figure:
    """Against the parameter, or against Rc if `to_number` says what that is at each value."""
    model = summary.model
    x = _x_axis(summary, curves, axis_range, to_number)
    colours = {
        strain or "endemic": style.ROLE_COLOURS[model.compartments[model.carrier(strain)].role]
        for strain in model.strains
    }
    colours[DISEASE_FREE] = style.BLUE
    traces, labels = _pinned_lines(pinned), []
    for curve in curves:
        colour = colours[curve.branch]
        traces += _branch_lines(curve, colour, x)
        for fold in curve.folds:
            dot, label = _fold_marker(curve, fold, colour, x)
            traces.append(dot)
            labels.append(label)
    if marker := _here_marker(summary, x, here):
        dot, label = marker
        traces.append(dot)
        labels.append(label)
    labels += _strain_labels([c for c in curves if c.branch in model.strains], axis_range, colours, x)
    labels.append(_key())
    top = 1.12 * max(float(curve.prevalence.max()) for curve in [*curves, *pinned]) or 1.0
    y = style.axis("Prevalence in the long run", range=[-0.03 * top, top], tickformat="~p")
    shapes = [style.rule(x=1)] if to_number else []
    return style.figure(traces, x.layout, y, annotations=labels, shapes=shapes, hovermode="closest")


def _x_axis(
    summary: Summary,
    curves: Sequence[Curve],
    axis_range: AxisRange,
    to_number: Callable[[np.ndarray], np.ndarray] | None,
) -> _XAxis:
    if not to_number:
        here = summary.values[axis_range.parameter.name]
        return _XAxis(axis_range.axis(), np.asarray, axis_range.place, here)
    end = min(float(to_number(curves[0].value).max()), max(2, 1.5 * summary.number)) or 1
    return _XAxis(
        style.axis(RC, range=[0, end], showgrid=False, ticks="outside"), to_number, float, summary.number
    )


def _pinned_lines(pinned: Sequence[Curve]) -> list[Figure]:
    return [
        style.line(
            curve.value[part],
            curve.prevalence[part],
            style.PINNED,
            1.3,
            "solid" if stable else "dash",
            hoverinfo="skip",
            name="Pinned",
        )
        for curve in pinned
        if curve.branch != DISEASE_FREE
        for part, stable in _stretches(curve)
    ]


def _branch_lines(curve: Curve, colour: str, x: _XAxis) -> Iterator[Figure]:
    for part, stable in _stretches(curve):
        name = f"{curve.branch.capitalize()}, {'stable' if stable else 'unstable'}"
        yield style.line(
            x.from_parameter(curve.value[part]),
            curve.prevalence[part],
            colour,
            2.4 if stable else 1.8,
            "solid" if stable else "dash",
            name=name,
            hovertemplate=f"{name}<br>Prevalence %{{y:.3~p}} at %{{x:.3~g}}<extra></extra>",
        )


def _fold_marker(curve: Curve, fold: int, colour: str, x: _XAxis) -> tuple[Figure, Figure]:
    """A dot and its label."""
    value, level = float(x.from_parameter(curve.value[fold : fold + 1])[0]), float(curve.prevalence[fold])
    hover = "Fold at %{x:.4~g}<extra></extra>"
    return (
        style.dot(
            value, level, "Fold", colour, "square", hoverinfo="all", hovertemplate=hover, cliponaxis=True
        ),
        style.label("Fold", x.place(value), level, colour, xanchor="left", xshift=7),
    )


def _here_marker(summary: Summary, x: _XAxis, text: str) -> tuple[Figure, Figure] | None:
    """A dot and its label, unless they are out of view."""
    low, high = x.layout["range"]
    share = (x.place(x.here) - low) / (high - low)
    if not 0 <= share <= 1:
        return None
    level = summary.established.prevalence if summary.established else 0.0
    anchor, shift = ("left", 6) if share < 0.7 else ("right", -6)
    return (
        style.dot(x.here, level, text),
        style.label(text, x.place(x.here), level, xanchor=anchor, xshift=shift, yshift=11),
    )


def _key() -> Figure:
    text = "━ stable  ╍ unstable"
    return style.label(
        text, 1, 1, style.MUTED, xref="paper", yref="paper", xanchor="right", yanchor="bottom", yshift=-3
    )


def _strain_labels(
    curves: list[Curve], axis_range: AxisRange, colours: dict[str, str], x: _XAxis
) -> list[Figure]:
    """Each strain's name beside its longest branch, on the side away from the other."""
    longest = {curve.branch: curve for curve in sorted(curves, key=lambda curve: len(curve.value))}
    spots, tallest = [], max((curve.prevalence.max() for curve in curves), default=0)
    inner = axis_range.grid(9)[1:-1]
    for strain, curve in longest.items():
        at_edge = (curve.value < inner[0]) | (curve.value > inner[-1])  # where a name would be cut off
        i = (np.abs(curve.prevalence - 0.25 * curve.prevalence.max()) + at_edge).argmin()
        across = x.place(float(x.from_parameter(curve.value)[i]))
        spots.append((across, max(curve.prevalence[i], tallest / 12), strain))
    return [
        style.label(strain, across, up, colours[strain], xanchor=anchor, xshift=shift, bgcolor="white")
        for (across, up, strain), anchor, shift in zip(
            sorted(spots, reverse=True), ("left", "right"), (7, -7), strict=False
        )
    ]


def _stretches(curve: Curve) -> Iterator[tuple[slice, bool]]:
    """Runs of equal stability, each reaching the next. A fold counts as unstable, a threshold as stable."""
    cuts = [0, *(np.flatnonzero(np.diff(curve.stable)) + 1), len(curve.stable)]
    for begin, end in pairwise(cuts):
        stable = bool(curve.stable[begin])
        reaches = stable != (curve.branch == DISEASE_FREE)
        yield (slice(max(begin - 1, 0), end + 1) if reaches else slice(begin, end)), stable
