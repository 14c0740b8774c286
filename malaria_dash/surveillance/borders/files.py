"""The outlines in a GeoJSON file or a zipped shapefile, with what the file says of each."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapefile

from malaria_dash.errors import InputError
from malaria_dash.language import _, localised
from malaria_dash.surveillance.borders.encodings import declared_encoding, decoded
from malaria_dash.surveillance.cells import ZIP_MARK, decode, require_within_size

MOST_SHAPES, MOST_UNPACKED = 10_000, 50_000_000
_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)


class Outline(NamedTuple):
    rings: list[np.ndarray]  # of x and y; parts and holes alike
    fields: dict[str, Any]


def read_outlines(content: bytes) -> list[Outline]:
    require_within_size(content)
    try:
        found = _from_zip(content) if content.startswith(ZIP_MARK) else _from_geojson(content)
    except InputError:
        raise
    except Exception:  # a damaged file can fail in any of its parsers
        raise InputError(
            _("The borders are damaged, or are neither GeoJSON nor a zipped shapefile.")
        ) from None
    if not (outlines := [outline for outline in found if outline.rings]):
        raise InputError(_("The file has no areas. Borders must be polygons, not points or lines."))
    _require_few_enough(len(outlines))
    return outlines


def _require_few_enough(count: int) -> None:
    if count > MOST_SHAPES:
        message = _("The borders have more than the limit of {count} shapes.")
        raise InputError(message.format(count=localised(f"{MOST_SHAPES:,}")))


def _rings(lines: Any) -> list[np.ndarray]:
    rings = [np.array([point[:2] for point in line], float) for line in lines if len(line) > 2]
    if not all(ring.shape[1:] == (2,) and (np.abs(ring) < 1e10).all() for ring in rings):
        raise ValueError
    return rings


def _from_geojson(content: bytes) -> list[Outline]:
    if content.startswith(b"\0\0\x27\x0a"):
        raise InputError(_("A .shp file alone has no names. Zip it together with its .dbf file."))
    document = json.loads(decode(content)[0].lstrip("\ufeff"))
    if document["type"] == "Topology":
        raise InputError(_("This is TopoJSON. Save it again as GeoJSON or a zipped shapefile."))
    features = document["features"] if document["type"] == "FeatureCollection" else [document]
    _require_few_enough(len(features))
    return [
        Outline(_rings(_lines(f.get("geometry", f))), {"id": f.get("id")} | (f.get("properties") or {}))
        for f in features
    ]


def _lines(geometry: Any) -> Iterator[Any]:
    kind = geometry and geometry["type"]
    if kind == "Polygon":
        yield from geometry["coordinates"]
    elif kind == "MultiPolygon":
        for polygon in geometry["coordinates"]:
            yield from polygon
    elif kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _lines(part)


def _unpacked(content: bytes) -> dict[str, bytes]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = [
        part
        for part in archive.infolist()
        # A Mac adds a hidden twin of each file.
        if re.search(r"(^|/)[^./][^/]*\.(shp|shx|dbf|cpg|geojson|json)$", part.filename.lower())
    ]
    if sum(part.file_size for part in parts) > MOST_UNPACKED:
        message = _(
            "The zip file unpacks to more than the limit of {size} MB. Zip only the layer that you need."
        )
        raise InputError(message.format(size=MOST_UNPACKED // 10**6))
    # Only these are unpacked a piece at a time, so that a false size cannot fill the memory.
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise ValueError
    return {part.filename.lower(): archive.open(part).read(part.file_size) for part in parts}


def _from_zip(content: bytes) -> list[Outline]:
    files = _unpacked(content)
    layers = [name[:-4] for name in files if name.endswith(".shp") and f"{name[:-4]}.dbf" in files]
    if not layers:
        if texts := [text for name, text in files.items() if name.endswith("json")]:
            require_within_size(text := max(texts, key=len))
            return _from_geojson(text)
        raise InputError(_("The zip file must hold a .shp file and the .dbf file of the same name."))
    areas = {layer: len(reader) for layer in layers if (reader := _open(files, layer)).shapeType in _POLYGONS}
    if not areas:
        return []
    # The finest level also carries the names of the coarser ones, so it serves a table of any.
    layer = max(areas, key=lambda layer: (areas[layer] <= MOST_SHAPES, areas[layer]))
    _require_few_enough(areas[layer])
    return [
        Outline(
            _rings(shape.points[a:b] for a, b in zip(shape.parts, [*shape.parts[1:], None], strict=True)),
            record,
        )
        for shape, record in zip(_open(files, layer).iterShapes(), _records(files, layer), strict=True)
        if shape is not None and shape.points and record is not None
    ]


def _open(files: dict[str, bytes], layer: str) -> Any:
    parts: Any = {
        end: io.BytesIO(files[name]) for end in ("shp", "shx", "dbf") if (name := f"{layer}.{end}") in files
    }
    return shapefile.Reader(**parts, encoding="latin-1")  # which keeps every byte


def _records(files: dict[str, bytes], layer: str) -> list[dict[str, Any] | None]:
    """None for a deleted one, so that the rest stay beside their shapes."""
    reader = _open(files, layer)
    records = [None if (own := reader.record(i)) is None else own.as_dict() for i in range(len(reader))]
    texts = {text for own in records if own for pair in own.items() for text in pair if isinstance(text, str)}
    real = decoded(texts, declared_encoding(files.get(f"{layer}.cpg", b""), files[f"{layer}.dbf"]))
    return [own and {real.get(k, k): real.get(v, v) for k, v in own.items()} for own in records]
