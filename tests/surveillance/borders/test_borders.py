"""Borders in, SVG paths out, and their join to a table's names."""

import io
import json
import re
import zipfile
from collections import Counter
from importlib.resources import files
from itertools import pairwise

import numpy as np
import pytest
import shapefile

from malaria_dash.errors import InputError
from malaria_dash.surveillance.borders import paths as border_paths
from malaria_dash.surveillance.borders.files import MOST_UNPACKED
from malaria_dash.surveillance.borders.join import join
from malaria_dash.surveillance.borders.reader import Borders, read_borders
from malaria_dash.surveillance.districts.grid import read_grid

EXAMPLE = files("malaria_dash.surveillance") / "example"


def square(x, y, side=1.0):
    return [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]]


def geojson(*shapes, kind="Polygon"):
    features = [
        {"type": "Feature", "properties": None, "geometry": {"type": kind, "coordinates": s}} for s in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def zipped(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def layer(path, names, encoding="utf-8"):
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("NOM", "C")
        writer.field("AREA", "N")
        for i, name in enumerate(names):
            writer.poly([square(5e5 + 1e4 * i, 1e6, 1e4)]) if name else writer.null()
            writer.record(name, 1)
    return {f"{path}.{end}": part.getvalue() for end, part in parts.items()}


def rings(path):
    steps = [np.array(re.findall(r"-?\d+", ring), int).reshape(-1, 2) for ring in path.split("z")[:-1]]
    return [list(map(tuple, ring.cumsum(axis=0).tolist())) for ring in steps]


def named(*places):
    properties = [dict(zip(("name", "region"), place.split("|"), strict=False)) for place in places]
    return Borders(["M0 0l1 0 0 1z"] * len(places), 1, 1, properties)


def test_the_example_joins_and_is_saved():
    borders = read_borders((EXAMPLE / "borders.geojson").read_bytes())
    districts = [
        tuple(cells[:2]) for _line, cells in read_grid((EXAMPLE / "districts.csv").read_bytes()).rows
    ]
    assert join(borders, districts).shapes == [[i] for i in range(24)]
    assert Borders.from_json(borders.to_json()) == borders


def test_north_is_up_and_shapes_are_true():
    borders = read_borders(geojson([square(0, 59)], [square(0, 60)]))
    assert (borders.width, borders.height) == (250, 1000)
    assert set(rings(borders.paths[1])[0]) == {(0, 0), (250, 0), (250, 500), (0, 500)}


def test_holes_islands_specks_and_the_date_line():
    shapes = [[square(178, 0, 2), square(179, 1, 0.5)], [square(-180, 0)]], [[square(178, 0, 1e-9)]]
    borders = read_borders(geojson(*shapes, kind="MultiPolygon"))
    assert [len(rings(path)) for path in borders.paths] == [3, 1] and borders.height == 667
    assert Borders.from_json(borders.to_json()) == borders


def test_simplified_neighbours_still_share_every_edge(monkeypatch):
    monkeypatch.setattr(border_paths, "MOST_CHARACTERS", 2000)
    y = np.linspace(0, 4, 5000)
    wiggles = np.random.default_rng(1).normal(0, 0.002, (3, len(y))).cumsum(axis=1)
    lines = [np.c_[x + w, y].tolist() for x, w in enumerate([0 * y, *wiggles, 0 * y])]
    borders = read_borders(geojson(*([left + right[::-1]] for left, right in pairwise(lines))))
    edges = Counter(frozenset(e) for p in borders.paths for r in rings(p) for e in pairwise(r + r[:1]))
    unshared = [np.array(list(edge)) for edge, count in edges.items() if count == 1]
    assert 500 < sum(map(len, borders.paths)) <= 2000
    assert all(set(e[:, 0]) <= {0, borders.width} or set(e[:, 1]) <= {0, borders.height} for e in unshared)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_finest_layer_of_a_projected_shapefile(encoding):
    parts = (
        layer("a/adm0", ["All"])
        | layer("a/ADM2", ["Béla", "", "Korà"], encoding)
        | {"__MACOSX/a/._x.shp": b"x"}
    )
    borders = read_borders(zipped(parts))
    assert (borders.properties, borders.width, borders.height) == (
        [{"NOM": "Béla"}, {"NOM": "Korà"}],
        1000,
        333,
    )


@pytest.mark.parametrize(
    ("names", "encoding", "cpg", "driver"),
    [
        (["Bélé", "Korà"], "cp850", "OEM 850", 0),
        (["Bélé", "Korà"], "cp850", "850\r\n", 87),
        (["Bélé", "Korà"], "cp850", "", 2),
        (["São", "Guijá"], "cp860", "unheard of", 36),
        (["Bélé", "Korà"], "cp1252", "UTF-8", 0),
        (["Kouré", "Korà"], "cp1252", "UTF-8", 0),
        (["Bélé", "Korà"], "utf-8", "ANSI 1252", 2),
        (["Łódź", "Aba"], "iso8859-2", "88592", 0),
        (["كسلا", "سنار"], "cp1256", "ANSI 1256", 0),
    ],
)
def test_a_shapefile_in_any_encoding(names, encoding, cpg, driver):
    parts = layer("a", names, encoding) | ({"a.cpg": cpg} if cpg else {})
    parts["a.dbf"] = parts["a.dbf"][:29] + bytes([driver]) + parts["a.dbf"][30:]
    assert [own["NOM"] for own in read_borders(zipped(parts)).properties] == names


@pytest.mark.parametrize(("other", "cpg"), [("Bélé", {}), ("Aba", {"a.cpg": "UTF-8"})])
def test_a_name_cut_in_mid_character_spoils_no_other_and_still_joins(other, cpg):
    parts = layer("a", [other, "Kouré"]) | cpg
    parts["a.dbf"] = parts["a.dbf"].replace(b"Kour\xc3\xa9", b"Kour\xc3 ")
    borders = read_borders(zipped(parts))
    assert borders.properties == [{"NOM": other}, {"NOM": "Kour\ufffd"}]
    assert join(borders, [("Kouré", "")]).shapes == [[1]]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"a,b\n1,2", "damaged"),
        (lambda: b"[" * 100_000, "damaged"),
        (lambda: geojson([square(float("nan"), 0)]), "damaged"),
        (lambda: geojson([1, 2], kind="Point"), "no areas"),
        (lambda: geojson([square(1, 1, 0)]), "no areas"),
        (lambda: b'{"type": "Topology"}', "TopoJSON"),
        (lambda: layer("a", ["Aba"])["a.shp"], "alone"),
        (lambda: zipped({"a.shp": b""}), ".dbf"),
        (lambda: zipped({"a.shp": b"x", "a.dbf": b"x"}), "damaged"),
        (lambda: zipped({"a.shp": bytes(MOST_UNPACKED + 1)}), "unpacks"),
        (lambda: bytes(20_000_001), "20 MB"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        read_borders(make())


@pytest.mark.parametrize(
    "change",
    [{"paths": ['M0 0l1 0 0 1z"/>']}, {"paths": []}, {"width": "1"}, {"properties": [{"a": 1}]}, {"x": 1}],
)
def test_damaged_saved_borders(change):
    with pytest.raises(InputError, match="damaged"):
        Borders.from_json(json.dumps(vars(named("Aba")) | change))


def test_names_join_despite_case_accents_punctuation_and_rank():
    borders = named("N'Zérékoré", "Cross-River State", "District de Ɓela", "Kora City", "Kora")
    districts = [(name, "") for name in ("NZEREKORE", "cross river", "Bela", "Kora District")]
    joined = join(borders, districts)
    assert (joined.shapes, joined.unmatched) == ([[0], [1], [2], [4]], [3])


def test_a_repeated_name_needs_its_region():
    borders = named("Bassa|North", "Bassa|South", "Aba|South")
    joined = join(borders, [("Bassa", "South Region"), ("Bassa", "north"), ("Aba", "Renamed")])
    assert joined.shapes == [[1], [0], [2]] and joined.names == ["Bassa (North)", "Bassa (South)", "Aba"]
    assert join(borders, [("Bassa", ""), ("Aba", "")]).shapes == [[], [2]]
    assert join(named("Bassa", "Bassa"), [("Bassa", "North"), ("Bassa", "South")]).shapes == [[], []]


def test_a_district_may_have_several_shapes():
    assert join(named("Aba", "Bo", "Aba"), [("Aba", ""), ("Bo", "")]).shapes == [[0, 2], [1]]
    finer = named("A|North", "B|North", "C|South", "D|South")
    assert join(finer, [("South", ""), ("North", "")]).shapes == [[2, 3], [0, 1]]


def test_a_near_spelling_is_suggested_and_the_user_decides():
    borders, districts = named("Kelvara", "Aba", "Zuno"), [("Kellvara", "N"), ("Aba", "N"), ("Other", "N")]
    joined = join(borders, districts)
    assert (joined.shapes, joined.suggested, joined.unmatched) == ([[], [1], []], {0: 0}, [0, 2])
    assert join(borders, districts, {"Kellvara|N": 0, "Other|N": 1, "Aba|N": 99}).shapes == [[0], [], [1]]
