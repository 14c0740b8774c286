"""The Borders view."""

import json
import re

import pytest

from tests.ui.test_country_replies import QUICK, Page, square


def page_with(districts, shapes):
    table = "District,Population,Prevalence (%)\n" + "".join(f"{name},90000,21.2\n" for name in districts)
    features = [square(name, left) for left, name in enumerate(shapes)]
    borders = json.dumps({"type": "FeatureCollection", "features": features})
    return Page(**QUICK).draw("table", table.encode()).draw("borders", borders.encode())


@pytest.mark.parametrize(
    ("districts", "shapes"),
    [
        (["Bélé", "Sébété", "Kouré"], ["BÃ©lÃ©", "SÃ©bÃ©tÃ©", "KourÃ©"]),
        (["01 Abeko", "02 Dusala", "03 Kintoro"], ["Abeko", "Dusala", "Kintoro"]),
    ],
)
def test_garbled_and_numbered_names_join(districts, shapes):
    shown = page_with(districts, shapes).shown
    assert "joined a shape: 3 of 3" in shown and "Accept all" not in shown


def test_suggestions_are_listed_and_accepted_at_once_but_not_the_shape_of_a_faulty_row():
    page = page_with(["Kellvara", "Dusalla", "Kintoro", "Kintora"], ["Dusala", "Kelvara", "Kintora"])
    page.draw("edit-cell", "3,1,many").draw(view="borders")
    assert re.findall(r"\w+ → \w+", page.shown) == ["Kellvara → Kelvara", "Dusalla → Dusala"]
    page.draw(**json.loads(re.search(r'\{"match-[^}]*\}', page.shown)[0]))
    assert "joined a shape: 2 of 3" in page.shown and "Accept all" not in page.shown
