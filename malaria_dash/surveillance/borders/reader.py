"""Districts' borders, ready to draw as SVG."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.surveillance.borders.files import MOST_SHAPES, Outline, read_outlines
from malaria_dash.surveillance.borders.paths import MOST_CHARACTERS, SIZE, drawn
from malaria_dash.surveillance.place_names import has_letters, repaired, shown_name

_MOST_NAMES, _MOST_CODES, _LONGEST_NAME = 8, 4, 100
_CODE = re.compile(r"(?=.*[0-9])[A-Za-z0-9][A-Za-z0-9._-]{0,19}")
_MOST_SAVED = 3 * MOST_CHARACTERS  # where borders meet cannot be simplified away
_PATH = re.compile(
    r"(?:M[0-9]{1,4} [0-9]{1,4}l-?[0-9]{1,4}[ -][0-9]{1,4}(?:[ -][0-9]{1,4}[ -][0-9]{1,4})++z)++"
)
_OF_NAMES = re.compile(r"name|nom|adm|distri|regi|state|prov|lga|county", re.IGNORECASE)
_OF_OTHER_THINGS = re.compile(r"code|id$|gid|iso|hasc|type|date|valid|source|url", re.IGNORECASE)
_OF_CODES = re.compile(r"c[oó]d|gid|iso|(^|_)(id|cc)|(?<!object)(?<!f)id$", re.IGNORECASE)


@dataclass(frozen=True)
class Borders:
    paths: list[str]  # north up, for fill-rule="evenodd"
    width: int
    height: int
    properties: list[dict[str, str]]  # of each shape; the field most like a name comes first

    def to_json(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Borders":
        try:
            borders = cls(**json.loads(text))
            if _is_sound(borders):
                return borders
        except (ValueError, TypeError, RecursionError):
            pass
        raise InputError(_("The saved borders are damaged."))


def read_borders(content: bytes) -> Borders:
    """From GeoJSON or a zipped shapefile, in longitude and latitude or projected."""
    outlines = read_outlines(content)
    rings = [ring for outline in outlines for ring in outline.rings]
    points = _flattened(np.concatenate(rings)) * (1, -1)
    points -= points.min(axis=0)
    if points.max(axis=0).min() < 1e-9:
        raise InputError(_("The file has no areas. Borders must be polygons, not points or lines."))
    points *= SIZE / points.max()
    placed = iter(np.split(points, np.cumsum([len(ring) for ring in rings])))
    paths = drawn([[next(placed) for _ring in outline.rings] for outline in outlines])
    if sum(map(len, paths)) > _MOST_SAVED:
        raise InputError(_("The borders are too intricate to draw. Simplify them first."))
    width, height = (max(round(side), 2) for side in points.max(axis=0).tolist())
    names = _names(outlines)
    codes = _codes(outlines, {field for fields in names for field in fields})
    return Borders(paths, width, height, [own | more for own, more in zip(names, codes, strict=True)])


def _flattened(points: np.ndarray) -> np.ndarray:
    x, y = points.T
    if np.abs(x).max() > 361 or np.abs(y).max() > 90.01:
        return points  # projected already
    if np.ptp(x) > 180 > np.ptp(x % 360):  # across the date line
        x = x % 360
    return np.c_[x * np.cos(np.radians((y.min() + y.max()) / 2)), y]


def _is_name(value: Any) -> bool:
    return isinstance(value, str) and len(value) <= _LONGEST_NAME and has_letters(value)


def _names(outlines: list[Outline]) -> list[dict[str, str]]:
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for shape, outline in enumerate(outlines):
        for field, value in outline.fields.items():
            if _is_name(value) and _is_name(field):
                columns[shown_name(field)][shape] = shown_name(repaired(value))

    def likeness(field: str) -> tuple[bool, int, bool]:
        values = set(columns[field].values())
        is_code = sum(bool(re.search(r"\d", value)) for value in values) > len(values) / 2
        is_named = bool(_OF_NAMES.search(field))
        return (
            not _OF_OTHER_THINGS.search(field) and (is_named or not is_code),
            len(values),
            is_named and not is_code,
        )

    fields = sorted(columns, key=likeness, reverse=True)
    # What every shape has alike, such as the country, names none of them.
    telling = [f for f in fields if likeness(f)[1] > 1 or len(columns[f]) < len(outlines)] or fields
    return [
        {field: columns[field][shape] for field in telling[:_MOST_NAMES] if shape in columns[field]}
        for shape in range(len(outlines))
    ]


def _codes(outlines: list[Outline], kept: set[str]) -> list[dict[str, str]]:
    """The fields, other than those `kept`, that a table's codes are most likely to be in."""
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for shape, outline in enumerate(outlines):
        for field, value in outline.fields.items():
            text = str(value).strip().removesuffix(".0")
            is_measure = isinstance(value, float) and not value.is_integer()
            if _CODE.fullmatch(text) and not is_measure and _is_name(field):
                columns[shown_name(field)][shape] = text
    counts = {field: len(set(column.values())) for field, column in columns.items() if field not in kept}
    fields = [field for field, count in counts.items() if count > 1]
    fields.sort(key=lambda field: (bool(_OF_CODES.search(field)), counts[field]), reverse=True)
    return [
        {field: columns[field][shape] for field in fields[:_MOST_CODES] if shape in columns[field]}
        for shape in range(len(outlines))
    ]


def _is_sound(borders: Borders) -> bool:
    paths, properties = borders.paths, borders.properties
    return (
        all(type(side) is int and 0 < side <= SIZE for side in (borders.width, borders.height))
        and isinstance(paths, list)
        and isinstance(properties, list)
        and 0 < len(paths) == len(properties) <= MOST_SHAPES
        and sum(map(len, paths)) <= _MOST_SAVED
        and all(map(_PATH.fullmatch, paths))
        and all(isinstance(fields, dict) for fields in properties)
        and len({field for fields in properties for field in fields}) <= _MOST_NAMES + _MOST_CODES
        and all(
            (_is_name(text) and text == shown_name(text)) or _CODE.fullmatch(text)
            for fields in properties
            for pair in fields.items()
            for text in pair
        )
    )
