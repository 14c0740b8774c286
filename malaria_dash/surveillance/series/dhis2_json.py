"""The JSON of DHIS2's analytics API as a sheet, with names in place of identifiers."""

import json
import re
from collections import Counter
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.language import Wordings
from malaria_dash.surveillance.cells import Cell, Sheet, decode, require_within_size, tidy
from malaria_dash.surveillance.series.calendars import calendar_of_month

_DIMENSIONS = {"dx": "Data", "pe": "Period", "ou": "Organisation unit", "value": "Value"}
_WORKINGS = ("numerator", "denominator", "factor", "multiplier", "divisor")  # of an indicator


def is_json(content: bytes) -> bool:
    return bool(
        re.match(rb'(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\[]*\{\s*"', content[:200].replace(b"\0", b""))
    )


def read_analytics(content: bytes) -> Sheet:
    require_within_size(content)
    try:
        return _sheet(json.loads(decode(content)[0].lstrip("\ufeff")))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError):
        raise InputError(
            "This JSON is cut short, or is not from DHIS2's analytics, which has “headers” and “rows”."
        ) from None


def _sheet(document: Any) -> Sheet:
    about = document.get("metaData") or {}
    names = about.get("names") or {key: item.get("name") for key, item in about.get("items", {}).items()}
    columns: list[list[Cell]] = []
    keys = [header["name"] for header in document["headers"]]
    for position, header in enumerate(document["headers"]):
        key, cells = header["name"], [row[position] for row in document["rows"]]
        heading = tidy(_DIMENSIONS.get(key) or header.get("column") or key)
        if key == "pe":
            columns.append([heading, *map(tidy, cells)])
            shown = [tidy(names.get(cell)) for cell in cells]
            if any(map(calendar_of_month, set(shown))):  # only the names tell a code's calendar
                columns.append(["Period name", *shown])
        elif key == "value" or header.get("valueType") == "NUMBER":
            filtered = about.get("dimensions", {}).get("dx", [])
            if key == "value" and "dx" not in keys and len(filtered) == 1:
                heading = tidy(names.get(filtered[0])) or heading  # it may state the unit
            if key not in _WORKINGS:
                columns.append([heading, *map(_number, cells)])
        else:
            columns.append([heading, *_named(cells, names)])
    workings = [key for key in keys if key in _WORKINGS]
    notes: list[Wordings] = (
        [{"en": f"The indicators' workings were left out: {', '.join(workings)}."}] if workings else []
    )
    return Sheet([(n, list(row)) for n, row in enumerate(zip(*columns, strict=True), 1)], notes=notes)


def _number(cell: Any) -> Cell:
    """The API always writes a decimal point."""
    return float(cell) if re.fullmatch(r"-?[0-9]{1,20}(\.[0-9]+)?(E-?[0-9]{1,2})?", str(cell)) else tidy(cell)


def _named(identifiers: list[str], names: dict[str, str]) -> list[Cell]:
    """Two clinics of one name stay apart."""
    named = {key: tidy(names.get(key) or key) for key in identifiers}
    uses = Counter(named.values())
    return [named[key] if uses[named[key]] == 1 else f"{named[key]} ({key})" for key in identifiers]
