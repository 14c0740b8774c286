"""The bifurcation diagram: stable solid, unstable dashed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from malaria_dash.analysis.bifurcation import DISEASE_FREE, Curve
from malaria_dash.analysis.summary import Summary
from malaria_dash.figures import style
from malaria_dash.figures.style import RC, AxisRange, Figure


def branches(
    summary: Summary,
    curves: Sequence[Curve],
    axis_range: AxisRange,
    to_number: Callable[[np.ndarray], np.ndarray] | None,
    pinned: Sequence[Curve] = (),
) -> Figure:
    """Against the parameter, or against Rc if `to_number` says what that is at each value."""
    model, across = summary.model, to_number or np.asarray
    colours = {
        strain or "endemic": style.ROLE_COLOURS[model.compartments[model.carrier(strain)].role]
        for strain in model.strains
    }
    colours[DISEASE_FREE] = style.BLUE
    traces = [
        style.line(
            c.value[part],
            c.prevalence[part],
            style.PINNED,
            1.3,
            "solid" if stable else "dash",
            hoverinfo="skip",
            name="Pinned",
        )
        for c in pinned
        if c.branch != DISEASE_FREE
        for part, stable in _stretches(c)
    ]
    x = axis_range.axis()
    place: Callable[[float], float] = axis_range.place
    here = summary.values[axis_range.parameter.name]
    if to_number:
        here, reach = summary.number, float(to_number(curves[0].value).max())
        x, place = (
            style.axis(RC, range=[0, min(reach, max(2, 1.5 * here)) or 1], showgrid=False, ticks="outside"),
            float,
        )
    labels = []
    for curve in curves:
        colour = colours[curve.branch]
        for part, stable in _stretches(curve):
            name = f"{curve.branch.capitalize()}, {'stable' if stable else 'unstable'}"
            hover = f"{name}<br>Prevalence %{{y:.3~p}} at %{{x:.3~g}}<extra></extra>"
            traces.append(
                style.line(
                    across(curve.value[part]),
                    curve.prevalence[part],
                    colour,
                    2.4 if stable else 1.8,
                    "solid" if stable else "dash",
                    name=name,
                    hovertemplate=hover,
                )
            )
        for fold in curve.folds:
            at = float(across(curve.value[fold : fold + 1])[0]), float(curve.prevalence[fold])
            traces.append(
                style.dot(
                    *at,
                    "Fold",
                    colour,
                    "square",
                    hoverinfo="all",
                    hovertemplate="Fold at %{x:.4~g}<extra></extra>",
                    cliponaxis=True,
                )
            )
            labels.append(style.label("Fold", place(at[0]), at[1], colour, xanchor="left", xshift=7))
    top = 1.12 * max(float(curve.prevalence.max()) for curve in [*curves, *pinned]) or 1.0
    level = summary.established.prevalence if summary.established else 0.0
    share = (place(here) - x["range"][0]) / (x["range"][1] - x["range"][0])
    if 0 <= share <= 1:
        traces.append(style.dot(here, level, "You are here"))
        side = 1 if share < 0.7 else -1
        labels.append(
            style.label(
                "You are here",
                place(here),
                level,
                xanchor="left" if side > 0 else "right",
                xshift=6 * side,
                yshift=11,
            )
        )
    key = "━ stable  ╍ unstable"
    labels += _strain_labels(
        [c for c in curves if c.branch in model.strains], axis_range, colours, across, place
    )
    labels.append(
        style.label(
            key, 1, 1, style.MUTED, xref="paper", yref="paper", xanchor="right", yanchor="bottom", yshift=-3
        )
    )
    y = style.axis("Prevalence in the long run", range=[-0.03 * top, top], tickformat="~p")
    return style.figure(
        traces, x, y, annotations=labels, shapes=[style.rule(x=1)] if to_number else [], hovermode="closest"
    )


def _strain_labels(
    curves: list[Curve],
    axis_range: AxisRange,
    colours: dict[str, str],
    across: Callable[[np.ndarray], np.ndarray],
    place: Callable[[float], float],
) -> list[Figure]:
    """Each strain's name beside its longest branch, on the side away from the other."""
    longest = {curve.branch: curve for curve in sorted(curves, key=lambda curve: len(curve.value))}
    spots, tallest = [], max((curve.prevalence.max() for curve in curves), default=0)
    inner = axis_range.grid(9)[1:-1]
    for strain, curve in longest.items():
        at_edge = (curve.value < inner[0]) | (curve.value > inner[-1])  # where a name would be cut off
        i = (np.abs(curve.prevalence - 0.25 * curve.prevalence.max()) + at_edge).argmin()
        spots.append((place(float(across(curve.value)[i])), max(curve.prevalence[i], tallest / 12), strain))
    return [
        style.label(strain, x, y, colours[strain], xanchor=anchor, xshift=shift, bgcolor="white")
        for (x, y, strain), anchor, shift in zip(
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
