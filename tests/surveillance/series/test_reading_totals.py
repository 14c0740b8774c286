"""Totals, subtotals, averages and footnotes among the data, and workbooks with a sheet for each year."""

import random

import numpy as np
import pytest

from malaria_dash.errors import InputError
from malaria_dash.surveillance.series.reader import Choices, Reader
from tests.surveillance.series.test_reading_cases import by_command, upload
from tests.surveillance.series.test_reading_files import read, workbook


def values_and_notes(content, **choices):
    reader = Reader(content.encode() if isinstance(content, str) else content, Choices(**choices))
    return reader.read().value.tolist(), " ".join(reader.notes)


@pytest.mark.parametrize(
    ("name", "options", "start", "values", "note"),
    [
        ("near-total", ["--sum"], "2020-01-01", [19127, 24457, 18674, 29832], "“VELANDIA” almost equals"),
        ("subtotals", ["--sum"], "2022-01-01", [352, 248, 335, 326], "agrees with the file's own “Total”"),
        ("footnote", ["--sum"], "2022-01-01", [289, 269, 389, 315], "rows 9–10"),
        ("numbered-places", ["--sum"], "2022-01-01", [787, 465, 649, 400, 110, 472], "over “Id_Poste”"),
        ("week-label", [], "2021-01-31", [15, 16, 17, 18, 19, 20], ""),
        ("pr-heading", [], "2010-01-01", [41.3, 39.13, 36.96, 34.79, 32.62, 30.45], "read as per cent"),
    ],
)
def test_a_case_gives_its_values(name, options, start, values, note, capsys):
    rows, said = by_command(f"{name}.csv", options, capsys)
    assert (rows[0][0], [row[2] for row in rows]) == (start, values) and note in said


def written(places, layout):
    months = [f"2022-{month:02}" for month in range(1, len(places[0][1]) + 1)]
    if layout == "long":
        lines = [["area", "month", "cases"]]
        lines += [[name, m, v] for name, row in places for m, v in zip(months, row, strict=True)]
    else:
        lines = [["area", *months], *([name, *row] for name, row in places)]
    return "\n".join(
        ";".join(map(str, line)) for line in (zip(*lines, strict=True) if layout == "columns" else lines)
    )


@pytest.mark.parametrize("layout", ["rows", "long", "columns"])
@pytest.mark.parametrize("order", ["above", "below", "first", "last"])
@pytest.mark.parametrize("whole", ["", "Total", "Velandia"])
@pytest.mark.slow
def test_regions_are_not_added_to_their_districts(layout, order, whole):
    for seed in range(8):
        rng = np.random.default_rng(seed)
        sizes = rng.permutation([1, 2, 3, 5] if order in ("above", "below") else [2, 3, 5])
        groups = [[(f"D{r}x{d}", rng.integers(10, 400, 4)) for d in range(n)] for r, n in enumerate(sizes)]
        regions = [(f"R{r}x", sum(row for _, row in group)) for r, group in enumerate(groups)]
        districts = [place for group in groups for place in group]
        places = {
            "above": [p for region, group in zip(regions, groups, strict=True) for p in (region, *group)],
            "below": [p for region, group in zip(regions, groups, strict=True) for p in (*group, region)],
            "first": regions + districts,
            "last": districts + regions,
        }[order]
        total = sum(row for _, row in regions)
        places.insert(len(places) * (seed % 2), (whole, total)) if whole else None
        assert values_and_notes(written(places, layout), add_up=True)[0] == total.tolist(), seed


def test_levels_that_are_sorted_together_give_their_total():
    rng = np.random.default_rng(1)
    districts = rng.integers(10, 400, (9, 4))
    rows = [*districts, *districts.reshape(3, 3, 4).sum(axis=1)]
    places = [(f"P{i}x", rows[i]) for i in (3, 9, 7, 0, 5, 11, 1, 4, 8, 10, 2, 6)]
    total = districts.sum(axis=0).tolist()
    for whole in ("Total", "Velandia"):
        values, notes = values_and_notes(written([*places, (whole, total)], "rows"), add_up=True)
        assert values == total and "“P9x”" in notes
    levelled = [(f"{'region' if int(name[1:-1]) > 8 else 'district'};{name}", row) for name, row in places]
    assert values_and_notes("level;" + written(levelled, "rows"), add_up=True)[0] == total


def sorted_by_name(seed, *, has_country, off):
    """Four regions among their districts, in no order, and the true total."""
    rng = np.random.default_rng(seed)
    groups = [
        rng.poisson(1500 * rng.lognormal(0, 0.6, (n, 1)) * rng.lognormal(0, 0.3, (n, 12)))
        for n in (2, 3, 4, 5)
    ]
    total = np.vstack(groups).sum(axis=0)
    sums = [group.sum(axis=0) for group in groups] + [total] * has_country
    rows = [*np.vstack(groups), *(row + rng.integers(0, off + 1, 12) for row in sums)]
    return written([(f"P{i}x", rows[i]) for i in rng.permutation(len(rows))], "rows"), total.tolist()


@pytest.mark.parametrize("has_country", [False, True])
@pytest.mark.parametrize("off", [0, 20])
def test_regions_are_found_wherever_they_stand(has_country, off):
    for seed in range(5):
        text, total = sorted_by_name(seed, has_country=has_country, off=off)
        values, notes = values_and_notes(text, add_up=True)
        assert values == pytest.approx(total, abs=off) and "No subtotal" not in notes, seed


def test_places_that_belong_to_no_subtotal_are_named():
    text = "area,2021,2022,2023\nN,410,520,305\nA,150,220,200\nB,260,300,105\nS,700,90,333\nC,95,640,71"
    assert "No subtotal was found for “S”, “C”" in values_and_notes(text, add_up=True)[1]


@pytest.mark.parametrize("scale", [1, 5, 300])
@pytest.mark.parametrize(("places", "periods"), [(8, 4), (60, 2), (300, 12)])
@pytest.mark.slow
def test_true_places_are_never_left_out(scale, places, periods):
    asked = 0
    for seed in range(10):
        rng = np.random.default_rng(seed)
        grid = rng.poisson(scale * rng.lognormal(0, 0.7, (places, 1)) * rng.uniform(0.5, 2, periods))
        try:
            values, _ = values_and_notes(
                written([(f"P{i}x", r) for i, r in enumerate(grid)], "rows"), add_up=True
            )
        except InputError:
            asked += 1
        else:
            assert values == grid.sum(axis=0).tolist(), seed
    assert asked <= 1


def test_a_total_that_never_quite_matches_is_asked_about():
    rng = random.Random(1)
    places = [(f"P{i}x", np.array(rng.sample(range(100, 900), 4))) for i in range(6)]
    total = sum(row for _, row in places)
    text = written([("Velandia", total + np.array([31, 140, -8, 77])), *places], "rows")
    with pytest.raises(InputError, match="“Velandia” almost equals the others") as raised:
        read(text, add_up=True)
    assert raised.value.field == "totals"
    assert values_and_notes(text, add_up=True, totals="drop")[0] == total.tolist()
    assert values_and_notes(text, add_up=True, totals="keep")[0][0] == 2 * total[0] + 31


@pytest.mark.parametrize("inexact", [1, 3])
def test_subtotals_that_never_quite_match_are_not_added(inexact):
    districts = np.random.default_rng(2).integers(100, 900, (3, 4, 4))
    places = []
    for r, group in enumerate(districts):
        places.append((f"R{r}x", group.sum(axis=0) + (r < inexact) * np.array([9, 21, 4, 13])))
        places += [(f"D{r}x{d}", row) for d, row in enumerate(group)]
    text, total = written(places, "rows"), districts.sum(axis=(0, 1)).tolist()
    if inexact == 3:
        with pytest.raises(InputError, match="almost equals other places"):
            read(text, add_up=True)
    assert values_and_notes(text, add_up=True, totals="drop" * (inexact == 3))[0] == total


def test_a_total_that_counts_a_likely_total_is_asked_about():
    text = "area,2021,2022\nA,300,410\nB,100,300\nC,200,110\nTotal,600,820"
    with pytest.raises(InputError, match="but the file's own total counts it"):
        read(text, add_up=True)
    assert values_and_notes(text, add_up=True, totals="named")[0] == [600, 820]
    assert values_and_notes(text, add_up=True, totals="drop")[0] == [300, 410]


@pytest.mark.parametrize(
    "rows",
    [
        "N,3,5,2\nA,1,2,2\nB,2,3,0\nS,4,6,3\nC,1,5,1\nD,3,1,2",
        "A,100,200,90\nB,250,270,100\nC,40,25,100\nN,410,520,305",
    ],
)
def test_a_match_that_may_be_chance_is_asked_about(rows):
    with pytest.raises(InputError, match=r"“N” .* Is it a total"):
        read(f"area,2021,2022,2023\n{rows}", add_up=True)


def test_a_chance_match_among_many_is_no_subtotal():
    rng = np.random.default_rng(0)
    grid = rng.poisson(rng.lognormal(2, 1.5, (8000, 1)) * np.ones(12))[5900:6100]
    text = written([(f"P{i}x", row) for i, row in enumerate(grid)], "rows")
    assert values_and_notes(text, add_up=True)[0] == grid.sum(axis=0).tolist()


def test_the_file_s_total_settles_a_doubt():
    text = "area,2021,2022\nA,3010,4120\nB,1000,3000\nC,2000,1100\nTotal,{},{}"
    for total in ([6010, 8220], [3000, 4100]):
        assert values_and_notes(text.format(*total), add_up=True)[0] == total


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("area,2021,2022\nA,30,41\nB,10,35\nTotal,40,96", "add up to 76, and the file says 96"),
        ("year,A,B,Total\n2021,30,10,40\n2022,41,35,96", "add up to 76, and the file says 96"),
        ("month,n\n2021-01,30\n2021-02,46\nTotal,96", "add up to 76, and the file says 96"),
        (
            "Year,Month,n\n2018,Jan,3\n,Feb,4\n2018 Total,,7\n2019,Jan,5\n,Feb,6\n2019 Total,,12",
            "row 7 disagrees",
        ),
        ("area,2021,2022\nA,30,41\nB,10,35\nAverage,20,38", ""),
        ("area,2021,2022\nA,30,41\nB,10,35\nMédia,20,38\nTotal,40,76", ""),
        ("area,2021,2022\nA,3,4\nB,1,5\nSubtotal,4,9\nC,9,2\nD,7,4\nSubtotal,16,6", ""),
        ("area,month,n\nA,2021-01,3\nA,2021-02,4\nB,2021-01,5\nB,2021-02,9\nA,Total,7\nB,Total,14", ""),
    ],
)
def test_the_file_s_total_is_a_check(text, note):
    _, notes = values_and_notes(text, add_up=True)
    assert note in notes and ("disagrees" in notes) == bool(note)


TWO_YEARS = {"2018-01-01": 3, "2018-02-01": 4, "2019-01-01": 5, "2019-02-01": 6}


@pytest.mark.parametrize(
    "text",
    [
        "Year,Month,n\n2018,Jan,3\n,Feb,4\n2018 Total,,7\n2019,Jan,5\n,Feb,6\n2019 Total,,11\nTotal,,18",
        "Année;Mois;Cas\n2018;1;3\n2018;2;4\nTotal 2018;;7\n2019;1;5\n2019;2;6\nTotal 2019;;11",
        "Ano;Mês;Casos\n2018;jan;3\n;fev;4\n;Total;7\n2019;jan;5\n;fev;6\n;Total;11",
        "Row Labels,n\n2018,7\nJan,3\nFeb,4\n2019,11\nJan,5\nFeb,6\nGrand Total,18",
        "Row Labels,n\n2018,\nJan,3\nFeb,4\n2018 Total,7\n2019,\nJan,5\nFeb,6\n2019 Total,11",
        "month,n\n2018-01,3\n2018-02,4\n2018 Total,7\n2019-01,5\n2019-02,6\n2019 Total,11\nGrand Total,18",
        "Year,Jan,Feb,Total\n2018,3,4,7\n2019,5,6,11\nAverage,4,5,9",
        "Year,Jan,Feb,Average\n2018,3,4,3.5\n2019,5,6,5.5\nTotal,8,10,9\nMean 2018-19,4,5,4.5\nMax,5,6,6",
        "Ano;Jan;Fev;Média\n2018;3;4;3,5\n2019;5;6;5,5\nMédia;4,0;5,0;4,5",
        ",Jan,Feb\n2018,3,4\n2019,5,6\n2-year average,4,5",
        "Month,2018,2019,Average\nJan,3,5,4\nFeb,4,6,5\nMonthly average,3.5,5.5,4.5",
        "Year,Jan,Feb\n2018,3,4\n2019,5,6\nSource: DHIS2, 2020",
        "Year,Jan,Feb\n2018,3,4\n2019,5,6\n\n* Provisional, as reports are late, and may change, a lot",
        "Year,Jan,Feb\n2018,3,4\n2019,5,6\n,Reports come in late,and may change\nTotal,8,10",
        "month;n\n2018-01;3\n2018-02;4\n2019-01;5\n2019-02;6\nFonte: SISMA; 2020; 15",
    ],
)
def test_summaries_and_footnotes_are_no_periods(text):
    assert {start: value for start, _, value in read(text)} == TWO_YEARS
    assert "disagrees" not in values_and_notes(text)[1]


def test_a_last_patient_is_no_footnote():
    text = "facility,date,sex\nBolo,2021-01-04,F\nSaint Mary of the Lake,2021-01-05,"
    assert values_and_notes(text, add_up=True)[0] == [2]


def test_a_last_place_is_no_footnote():
    text = "area,2021,2022\nA,30,41\nB,0,0\n\n{},{}"
    assert values_and_notes(text.format("*Saint Mary of the Lake", "2,5"), add_up=True)[0] == [32, 46]
    with pytest.raises(InputError, match="“late” is not a number"):
        read(text.format("Bolo", "late,late"), add_up=True)


@pytest.mark.parametrize("heading", ["Poste", "CSPS n°", "cod_mun"])
def test_places_may_be_numbers(heading):
    text = f"{heading},month,n\n11,2021-01,3\n11,2021-02,4\n12,2021-01,5\n12,2021-02,9"
    assert values_and_notes(text, add_up=True)[0] == [8, 13]
    assert values_and_notes(text, where={heading: "12"})[0] == [5, 9]
    with pytest.raises(InputError, match=f"Which “{heading}”"):
        read(text)


@pytest.mark.parametrize("label", ["W5 2021Sun 2021", "Week 5 2021 Sun", "2021SunW5 2021"])
def test_a_week_keeps_its_first_day(label):
    assert read(f"period;n\n{label};1") == [("2021-01-31", "2021-02-06", 1)]


@pytest.mark.parametrize("heading", ["PfPR2-10", "Parasite rate", "TPR", "meanPR", "Indice plasmodique"])
def test_a_parasite_rate_is_no_incidence(heading):
    reader = Reader(f"year,{heading}\n2010,41.3\n2011,39.1".encode(), Choices())
    assert reader.read().kind == "other" and reader.facts["Unit"] == "per cent"


def test_pr_may_be_a_place():
    assert values_and_notes("year,PR,SP\n2010,41,7\n2011,39,9", add_up=True)[0] == [48, 48]
    with pytest.raises(InputError, match="a percentage or a count"):
        read("year,PR\n2010,41\n2011,39")


@pytest.mark.parametrize(
    "sheet",
    [
        lambda year, a, b: [["Month", f"Cases {year}"], ["Jan", a], ["Feb", b], ["Total", a + b]],
        lambda year, a, b: [[f"Malaria in {year}"], ["Month", "Cases"], [1, a], [2, b]],
        lambda year, a, b: [["Month", "Cases"], [f"{year}-01", a], [f"{year}-02", b]],
        lambda year, a, b: [
            ["District", "Jan", "Feb"],
            ["A", 1, 1],
            ["B" if year % 2 else "C", a - 1, b - 1],
        ],
    ],
)
@pytest.mark.parametrize("name", ["{}", "Cas {}"])
def test_a_sheet_for_each_year(sheet, name):
    sheets = {
        name.format(2019): sheet(2019, 5, 6),
        "Notes": [["Made up"]],
        name.format(2018): sheet(2018, 3, 4),
    }
    assert {start: value for start, _, value in read(workbook(**sheets), add_up=True)} == TWO_YEARS
    assert read(workbook(**sheets), add_up=True, sheet="2019")[0] == ("2019-01-01", "2019-01-31", 5)


@pytest.mark.parametrize(
    ("name", "rows", "refusal"),
    [
        ("Deaths 2019", [["Month", "Cases"], ["Jan", 5], ["Feb", 6]], "Which sheet"),
        ("2019", [["Month", "Deaths"], ["Jan", 5], ["Feb", 6]], "different headings"),
        ("2019", [["Month", "Cases"], ["2018-02", 5], ["2018-03", 6]], "overlap"),
        ("2019", [["Month", "Cases"], ["Jan", 5], ["Feb", -6]], "Sheet “2019”: Row 3"),
        ("2019", [["Thing", "Cases"], ["a", 5], ["b", 6]], "Sheet “2019”: No table"),
    ],
)
def test_sheets_that_differ_are_not_joined(name, rows, refusal):
    with pytest.raises(InputError, match=refusal):
        read(workbook(**{"2018": [["Month", "Cases"], ["Jan", 3], ["Feb", 4]], name: rows}))


def test_the_page_offers_the_columns_where_no_table_is_found():
    series, shown = upload(b"Wiki;Idadi\nkwanza;3\npili;4", {})
    assert not series and "No table was found" in shown and '"data-pick": "role:Idadi"' in shown
    _, shown = upload(b"Wiki;Idadi\nkwanza;3\npili;4", {"role:Wiki": "period"})
    assert "Row 2 has “kwanza” as its period" in shown


def test_columns_can_be_given_their_roles(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("Tahun,Bulan,Kasus\n2018,1,3\n2018,2,4\n2019,1,5\n2019,2,6")
    rows, _ = by_command(path, ["--column", "Tahun=year", "--column", "bulan=month"], capsys)
    assert {start: value for start, _, value in rows} == TWO_YEARS
