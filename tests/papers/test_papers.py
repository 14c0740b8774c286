"""The printed numbers, by paper and table."""

from itertools import combinations
from pathlib import Path

import pytest

from malaria_dash import Scenario
from malaria_dash.analysis.subunits import compare_subunits
from malaria_dash.cli import main
from malaria_dash.figures.diagram import lay_out
from malaria_dash.papers import adamu, chiyaka, kobe, marijani, nyabadza
from malaria_dash.papers.types import CORRECTED, NOT_REPRODUCED, REPRODUCED
from malaria_dash.ui.model.captions import address_of
from malaria_dash.ui.respond import respond
from tests.helpers import every_model


def claim(paper, what):
    return next(claim for claim in paper.SOURCE.claims if claim.what == what)


@pytest.mark.parametrize(("what", "printed"), [("Figure 1: Rh", 0.4352), ("Figure 2: Rv", 1.8750)])
def test_nyabadza_figures_1_and_2(what, printed):
    assert claim(nyabadza, what).compute() == pytest.approx(printed, abs=5e-5)
    assert claim(nyabadza, what).check().status == REPRODUCED


def test_nyabadza_bound_on_protection_is_not_needed():
    finding = claim(nyabadza, "Remark after Lemma 1").check()
    assert finding.status == NOT_REPRODUCED and "from 0.857 to 0.816" in finding.computed


def test_adamu_and_wilson_stand_beside_tumwiine():
    without, vaccinated = (exhibit.link for exhibit in adamu.SOURCE.exhibits)
    assert (
        without.scenario.parameters["vaccination_rate"]
        == 0
        < vaccinated.scenario.parameters["vaccination_rate"]
    )
    assert vaccinated.pinned.parameters["vaccination_rate"] == 0 < vaccinated.pinned.parameters["clearance"]


def test_kobe_table_3_does_not_give_the_printed_number():
    number = claim(kobe, "Figures 3 and 4: √Rc")
    assert (round(number.compute(), 5), number.check().status) == (0.01066, NOT_REPRODUCED)


@pytest.mark.parametrize(
    ("what", "computed", "status"),
    [
        ("3.2: √Rc", 0.8625, REPRODUCED), ("3.3: √Rc", 2.9456, REPRODUCED),
        ("3.4: √Rc", 0.8435, REPRODUCED), ("3.5: √Rc", 2.5925, REPRODUCED),
        ("4.2: √Rc, sensitive", 0.3678, REPRODUCED), ("4.2: √Rc, resistant", 0.1071, REPRODUCED),
        ("4.3: √Rc, sensitive", 0.7043, CORRECTED), ("4.3: √Rc, resistant", 0.1879, REPRODUCED),
        ("4.4: √Rc, sensitive", 0.8935, REPRODUCED), ("4.4: √Rc, resistant", 1.8775, REPRODUCED),
        ("4.5: √Rc, sensitive", 3.2862, NOT_REPRODUCED), ("4.5: √Rc, resistant", 1.3805, CORRECTED),
        ("4.6: √Rc, sensitive", 0.4556, NOT_REPRODUCED), ("4.6: √Rc, resistant", 0.9474, NOT_REPRODUCED),
    ],
)  # fmt: skip
def test_marijani_figures(what, computed, status):
    number = claim(marijani, f"Figure {what}")
    assert (round(number.compute(), 4), number.check().status) == (computed, status)


def test_chiyaka_table_2():
    rows = compare_subunits(Scenario("vaccine_stages", "table-2")).values()
    assert [round(row.number, 2) for row in rows] == [1.61] * 3 + [0.93] * 3 + [0.83]
    assert claim(chiyaka, "Table 2: R0").check().computed == "1.854 → 6.164"


def test_chiyaka_table_3():
    rows = compare_subunits(Scenario("vaccine_stages", "table-2")).values()
    assert [round(row.critical.threshold, 3) for row in rows] == [
        0.62,
        0.596,
        0.62,
        0.054,
        0.054,
        0.054,
        0.048,
    ]


def test_chiyaka_lemma_3_1_has_a_counter_example():
    finding = claim(chiyaka, "Lemma 3.1").check()
    assert finding.status == NOT_REPRODUCED and "Rc = 0.887, with a stable endemic state" in finding.computed


def test_command_prints_every_claim(capsys):
    assert main(["papers"]) == 0
    printed = capsys.readouterr().out
    assert all(
        c.what in printed for paper in (nyabadza, kobe, marijani, chiyaka) for c in paper.SOURCE.claims
    )


@every_model
def test_no_label_of_a_flow_diagram_is_covered(model):
    for names in (model.people, model.mosquitoes):
        boxes, arrows = lay_out(model, names)
        patches = [*boxes.values(), *(arrow.label for arrow in arrows)]
        assert not any(a.touches(b) for a, b in combinations(patches, 2))
        assert not any(patch.holds(arrow.path).any() for patch in patches for arrow in arrows)


@every_model
def test_the_manual_lists_each_departure(model):
    page = " ".join((Path(__file__).parents[2] / f"docs/models/{model.name}.md").read_text().split())
    assert [text for text in model.paper.departures if text not in page] == []


def test_a_figure_and_a_claim_of_one_name_each_keep_their_caption():
    figure = next(exhibit for exhibit in chiyaka.SOURCE.exhibits if exhibit.name == "Figure 3 (a)")
    claim = next(claim for claim in chiyaka.SOURCE.claims if claim.what == figure.name)
    for item, said in ((figure, figure.shows), (claim, claim.printed)):
        reply = respond({"action": {"name": "open", "value": address_of(chiyaka.SOURCE, item)}})
        assert said in str(reply["updates"])
