"""A season as twelve small bars."""

import html
from collections.abc import Sequence
from urllib.parse import quote

import numpy as np

from malaria_dash.figures import style
from malaria_dash.models.types import YEAR
from malaria_dash.simulation.season import Season, seasonal_factor

_PITCH, _GAP, _HEIGHT, _LABEL = 22, 3, 30, 13
_POINTS_A_MONTH = 30


def season_picture(season: Season, initials: Sequence[str]) -> str:
    """An SVG, as the address of an image."""
    days = (np.arange(12 * _POINTS_A_MONTH) + 0.5) * YEAR / (12 * _POINTS_A_MONTH)
    monthly = seasonal_factor(season.bumps(), days).reshape(12, -1).mean(axis=1)
    shapes = []
    for month, (height, initial) in enumerate(
        zip(1 + (_HEIGHT - 1) * monthly / monthly.max(), initials, strict=True)
    ):
        left, width = month * _PITCH, _PITCH - _GAP
        shapes += [
            f'<rect x="{left}" y="{_HEIGHT - height:.1f}" width="{width}" height="{height:.1f}"'
            f' fill="{style.TEAL}"/>',
            f'<text x="{left + width / 2}" y="{_HEIGHT + _LABEL - 2}">{html.escape(initial)}</text>',
        ]
    size = f'viewBox="0 0 {12 * _PITCH - _GAP} {_HEIGHT + _LABEL}"'
    text = f'font-family="sans-serif" font-size="10" text-anchor="middle" fill="{style.MUTED}"'
    return "data:image/svg+xml," + quote(
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {text}>{"".join(shapes)}</svg>'
    )
