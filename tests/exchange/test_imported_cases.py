"""Imported cases in a table of districts, as programmes count them."""

import pytest

from malaria_dash.exchange.controls.country import read_inputs
from malaria_dash.exchange.form import Form
from malaria_dash.surveillance.districts.grid import read_grid


def inputs_of(headings, cells):
    return read_inputs(Form({}, {}), read_grid(f"District,Population,{headings}\nA,100000,{cells}".encode()))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Cases,Imported cases", "200,50"),
        ("Cases,Imported", "200,50"),
        ("Cases,imported", "200,0.25"),
        ("Cases,Imported (%)", "200,25"),
        ("Cases,Imported cases (%)", "200,25"),
        ("Cases,Imported cases", "200,25%"),
        ("Incidence,Cas importés", "2,50"),
        ("Indigenous cases,Imported cases", "150,50"),
        ("Casos autóctones,Importados (%)", "150,25"),
        ("Local cases,Imported cases,Confirmed cases", "150,50,200"),
        ("Prevalence (%),Cases,Imported cases", "2,200,50"),
    ],
)
def test_a_quarter_of_200_cases_are_imported(headings, cells):
    (district,) = inputs_of(headings, cells).question.districts
    assert (district.setting.cases, district.setting.imported) == (200, 0.25)


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Cases,Imported cases", "40,50", "only 40 cases in all"),
        ("Cases,Imported cases", "40,40", "every case is imported"),
        ("Prevalence (%),Imported cases", "2,50", "cases or incidence beside them"),
    ],
)
def test_a_count_that_cannot_be_used_is_named_and_costs_no_row(headings, cells, words):
    inputs = inputs_of(headings, cells)
    assert words in inputs.unused_lines()[0] and inputs.question.districts[0].setting.imported == 0


def test_a_district_with_no_local_case_has_no_malaria():
    assert inputs_of("Local cases,Imported cases", "0,12").question.districts[0].malaria_free
