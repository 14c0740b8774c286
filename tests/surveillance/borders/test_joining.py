"""Names that were garbled or numbered, and codes."""

import json

import pytest

from malaria_dash.surveillance.borders.join import join
from malaria_dash.surveillance.borders.reader import Borders, read_borders
from malaria_dash.surveillance.matching.places import match_places
from tests.surveillance.borders.test_borders import square

NAMES = ["Bélé", "Sébété", "Kouré", "São Tomé", "Région de Ségou", "Água Grande", "Maniça-Leste"]


def places(texts):
    return [(*text.split("|"), "")[:2] for text in texts]


def shapes_of(districts, shapes):
    records = [{"other": f"x{i}", "name": n, "region": r} for i, (n, r) in enumerate(places(shapes))]
    return match_places(records, places(districts)).shapes


def borders_with(*properties):
    features = [
        {"properties": own, "geometry": {"type": "Polygon", "coordinates": [square(i, 0)]}}
        for i, own in enumerate(properties)
    ]
    read = read_borders(json.dumps({"type": "FeatureCollection", "features": features}).encode())
    return Borders.from_json(read.to_json())


@pytest.mark.parametrize(
    "spoil",
    [
        lambda name: name.encode().decode("latin-1"),
        lambda name: name.encode().decode("cp1252", "replace"),
        lambda name: name.encode().decode("latin-1").encode().decode("latin-1"),
        lambda name: name.encode().decode("mac_roman"),
        lambda name: name.encode().decode("cp850"),
        lambda name: name.encode().decode("ascii", "replace"),
        lambda name: name.encode("cp1252").decode("utf-8", "replace"),
        lambda name: name.encode("cp1252").decode("utf-8", "replace").encode().decode("cp1252"),
        lambda name: name.upper().encode("ascii", "replace").decode(),
        lambda name: f"0{len(name)} {name}",
        lambda name: f"({len(name)}) {name}",
        lambda name: f"1.{len(name)}-{name}".encode("ascii", "replace").decode(),
    ],
)
def test_spoilt_names_join_from_either_side(spoil):
    spoilt, each = [*map(spoil, NAMES)], [[i] for i in range(len(NAMES))]
    assert shapes_of(NAMES, spoilt) == shapes_of(spoilt, NAMES) == each
    assert join(borders_with(*({"name": name} for name in spoilt)), places(NAMES)).shapes == each


@pytest.mark.parametrize(
    ("one", "other", "joined"),
    [
        (["B?l?", "R?gion de Kour?"], ["BELE", "Koure"], [[0], [1]]),
        (["B‚l‚", "SÚbÚtÚ"], ["Bélé", "Sébété"], [[0], [1]]),
        (["K?ra", "Kara"], ["Kara", "Kéra"], [[1], [0]]),
        (["Kour?", "Kour"], ["Kour", "Kouré"], [[1], [0]]),
        (["K?ra", "Kara"], ["Kara"], [[], [0]]),
        (["K?ra"], ["Kéra", "Kôra"], [[]]),
        (["Bélé", "Ba?a", "???"], ["Bâlô", "Bata", "Oio"], [[], [], []]),
        (["Zone 1", "Zone 03"], ["Zone 2", "Zone 3"], [[], [1]]),
        (["01 Nord"], ["02 Nord"], [[]]),
        (["01 Nord", "02 Nord"], ["Nord"], [[], []]),
        (["01 Nord", "02 Nord"], ["01 Nord", "Nord"], [[0], []]),
        (["01 Nord", "02 Nord"], ["2. Nord", "1. Nord"], [[1], [0]]),
        (["1er Arrondissement"], ["Arrondissement"], [[]]),
        (["01 Bassa|1 Kédé", "14 Bassa|2 Sud"], ["Bassa|Sud", "Bassa|K?d?"], [[1], [0]]),
    ],
)
def test_only_the_same_place_joins(one, other, joined):
    assert shapes_of(one, other) == joined
    assert shapes_of(other, one) == [
        [i for i, own in enumerate(joined) if s in own] for s in range(len(other))
    ]


@pytest.mark.parametrize(
    ("name", "same", "neighbour"),
    [("Commune 1", "Commune I", "Commune 2"), ("Kano North", "Kano Nord", "Kano South")],
)
def test_a_neighbour_is_not_suggested(name, same, neighbour):
    assert match_places([{"name": same}], [(name, "")]).suggested == {0: 0}
    assert match_places([{"name": neighbour}], [(name, "")]).suggested == {}


@pytest.mark.parametrize(
    ("field", "held", "codes"),
    [
        ("ADM2_PCODE", ["NG020", "NG021", "NG022"], ["ng022", "NG020", "NG021"]),
        ("DIST", [701.0, 702.0, 803.0], ["0803", "701.0", "702"]),
        ("CODE", ["01", "02", "03"], ["3", "1", "2"]),
    ],
)
def test_codes_join_a_renamed_district_and_a_repeated_name(field, held, codes):
    borders = borders_with(
        *(
            {"OBJECTID": 3 - i, "name": name, field: held[i]}
            | {f"name_{n}": f"{name}{n}" for n in "abcdefgh"}
            for i, name in enumerate(["Bassa", "Bassa", "Old Town"])
        )
    )
    districts = places(["Zuno|N", "Bassa|N", "Bassa|S"])
    assert join(borders, districts, codes=codes).shapes == [[2], [0], [1]]
    assert join(borders, districts, {"Zuno|N": 1}, codes).shapes == [[1], [0], []]


@pytest.mark.parametrize(
    ("field", "districts", "joined"),
    [
        ("OBJECTID", ["Kora", "Aba", "Zuno"], [[1], [0], []]),
        ("CODE", ["Kora", "Aba", "Zuno"], [[1], [0], []]),
        ("OBJECTID", ["Aba", "Kora", "Zuno"], [[0], [1], []]),
        ("N", ["Lume", "Teso", "Zuno"], [[], [], []]),
    ],
)
def test_numbers_that_the_names_do_not_bear_out_join_nothing(field, districts, joined):
    records = [{"name": name, field: str(i)} for i, name in enumerate(["Aba", "Kora", "Dili"], 1)]
    assert match_places(records, places(districts), ["1", "2", "3"]).shapes == joined


def test_a_code_goes_before_a_name_and_a_shared_code_is_not_used():
    names = ["Aba", "Bo", "Dili", "Efe", "Kora", "Old", "Lume"]
    records = [{"name": name, "code": f"X{i}"} for i, name in enumerate(names)]
    codes = ["X0", "X1", "X2", "X3", "X5", "X6", "X6"]
    joined = match_places(records, places([*names[:5], "Teso", "Zuno"]), codes)
    assert joined.shapes == [[0], [1], [2], [3], [5], [], []]


def test_a_counter_does_not_part_the_shapes_of_one_district():
    borders = borders_with(*({"FID": i, "name": name} for i, name in enumerate(["Aba", "Bo", "Aba"])))
    assert join(borders, places(["Aba", "Bo"])).shapes == [[0, 2], [1]]
