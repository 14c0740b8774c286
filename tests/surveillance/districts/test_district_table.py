"""Tables of districts, as people save them. All are made up."""

import io
from importlib.resources import files

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.errors import InputError
from malaria_dash.language import LANGUAGES, _, speaking
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.simulation.season_months import season_of
from malaria_dash.surveillance.districts.grid import MOST_DISTRICTS, Grid, read_grid
from malaria_dash.surveillance.districts.headings import meaning_of, multiplier
from malaria_dash.surveillance.districts.table import MEANINGS, interpret
from malaria_dash.surveillance.districts.template import template_rows

EXAMPLE = files("malaria_dash.surveillance") / "example"
HEAD = "District;Population;Prevalence (%)"


def table(text, **choices):
    return interpret(read_grid(text.encode()), {key.replace("_", "-"): c for key, c in choices.items()})


def column(read, meaning):
    return [row.values.get(meaning) for row in read.rows if not row.skipped]


def row_with(heading, cell):
    return table(f'{HEAD};{heading}\nAba;50000;20;"{cell}"').rows[0]


def workbook(sheets, formats=()):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    book.save(saved)
    return saved.getvalue()


def test_every_district_of_the_example_is_within_the_models_reach():
    read = interpret(read_grid((EXAMPLE / "districts.csv").read_bytes()))
    assert (len(read.rows), read.questions, read.notes) == (24, [], [])
    for row in read.rows:
        v = row.values
        in_place = Plan(**{name: v[name] for name in (*MEASURES, "net_type") if name in v})
        setting = Setting(
            v["population"], v["prevalence"], v["season"], in_place, 0, v["insecticide_resistance"]
        )
        assert not row.faults and estimate_burden(setting, Plan(), 1).before.cases > 0


def test_the_template_has_every_common_meaning():
    read = interpret(read_grid("\n".join(map(",".join, template_rows())).encode()))
    seldom = {
        "code",
        "year",
        "next_campaign",
        "average_counts",
        "resistant_share",
        "bites_on_people",
        "bites_in_bed",
        "imported",
        "imported_cases",
        "incidence",
        "prevalence_ages",
    }
    assert [c.meaning for c in read.columns] == [name for name in MEANINGS if name not in seldom]
    assert not (read.questions or read.notes or any(row.faults for row in read.rows))


@pytest.mark.parametrize(
    ("heading", "cell", "values"),
    [
        ("Routine nets (%)", "12", {"routine_nets": 0.12}),
        ("MILDA de routine", "12 %", {"routine_nets": 0.12}),
        ("Last ITN campaign", "2024", {"last_campaign": 2024}),
        ("Date de la dernière campagne", "juin 2023", {"last_campaign": 2023}),
        ("Ano da última campanha", "2022-06-15", {"last_campaign": 2022}),
        ("next_campaign", "2", {"next_campaign": 2}),
        ("Years between campaigns", "2", {"net_every": 2}),
        ("Mois de la campagne", "juin", {"net_month": 6}),
        ("SMC age group", "3-59 months", {"chemoprevention_age": 5}),
        ("Âge CPS", "3 à 120 mois", {"chemoprevention_age": 10}),
        ("Âge CPS", "moins de 10 ans", {"chemoprevention_age": 10}),
        ("SMC age group", "3-10 months", {}),
        ("SMC cycles", "5 cycles", {"chemoprevention_rounds": 5}),
        ("SMC cycles", "5.0", {"chemoprevention_rounds": 5}),
        ("SMC cycles", "4-5", {}),
        ("net_month", "11", {"net_month": 11}),
        ("average_counts", "Oui", {"average_counts": True}),
        ("average_counts", "0", {"average_counts": False}),
        ("Population growth rate (%)", "-0.5", {"growth": -0.005}),
        ("Taux de croissance", "2.9%", {"growth": 0.029}),
        ("% under five", "17", {"under_fives": 0.17}),
        ("Population under 5", "17000", {}),
        ("Last SMC campaign", "2024", {}),
    ],
)
def test_the_calendar_and_the_ages_are_read(heading, cell, values):
    read = interpret(read_grid(f"District,Population,Prevalence,{heading}\nA,50000,30%,{cell}\n".encode()))
    assert read.rows[0].values == {"district": "A", "population": 50_000, "prevalence": 0.3} | values
    assert not (read.rows[0].faults or read.questions)


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_own_names_and_labels_are_headings(language):
    with speaking(language):
        assert [meaning_of(_(label)) for label in MEANINGS.values()] == list(MEANINGS)
    assert list(map(meaning_of, MEANINGS)) == list(MEANINGS)


HEADINGS = {
    "district": "LGA|District sanitaire|Zone de santé|Município|ADM2_EN|NAME_2|Nom du district|orgunitname",
    "region": "Région|Província|State|admin1",
    "population": "Pop. 2024|População total|Habitants|Total population|District population|Population2023",
    "prevalence": "PfPR2-10|Prévalence (%)|Taxa de prevalência|Malaria prevalence, under 5"
    "|% RDT positive (children)",
    "nets": "ITN use|Mass campaign of treated nets|Utilisation des MILDA|Uso de redes mosquiteiras"
    "|Population using insecticide-treated nets",
    "net_type": "Type de moustiquaire|Tipo de rede|ITN type",
    "spraying": "IRS coverage|Homes sprayed with insecticide (%)|Couverture PID|Pulverização",
    "treatment": "Traitement|Tratamento (%)|Cases treated (%)|CM_coverage|Recours aux soins|Care-seeking",
    "chemoprevention": "SMC|SMC coverage, age 3-59 months|Couverture CPS|Quimioprevenção sazonal",
    "season": "Saison des pluies|Época chuvosa|Transmission season|Peak season",
    "peak_month": "Mois de pic|Mês de pico|Season peak",
    "insecticide_resistance": "Résistance aux pyréthrinoïdes|Bioassay mortality|Deltamethrin mortality (%)",
    "cases": "No. of cases|OPD malaria cases|Cases 2023-24|Cas confirmés|Casos|Malaria cases per year",
    "deaths": "Décès|Óbitos",
    "code": "District code|ADM2_PCODE|Código|orgunitid",
    "year": "Année|Survey year|Ano",
    "routine_nets": "Routine nets|ITN via ANC/EPI|Redes de rotina",
    "pmc": "PMC|CPP|QPP|Chimioprévention pérenne|Quimioprevenção perene|PMC coverage (%)|IPTi|TPIn|PMC3"
    "|Perennial malaria chemoprevention|Intermittent preventive treatment in infants|PMC 3 doses",
    "mda": "MDA|TDM|AMM|Traitement de masse|Mass treatment|Tratamento em massa|Couverture TDM"
    "|Administração massiva de medicamentos|Mass drug administration",
    "iptp": "IPTp|TPIg|TIP|TPI|IPTp3|IPTp3+ coverage|TPIg 3|Couverture TPI3|Chemoprevention in pregnancy"
    "|IPTp treatment|Traitement préventif intermittent chez la femme enceinte|Cobertura de TIP (%)",
    "spray": "IRS product|IRS insecticide|Insecticide PID|Produto da pulverização",
    "spray_month": "IRS month|Mois de la PID|Mês de pulverização",
    "chemoprevention_rounds": "SMC cycles|Nombre de passages CPS|Ciclos de QPS",
    "chemoprevention_age": "SMC age limit|Âge CPS",
    "pmc_doses": "PMC doses|Nombre de doses CPP",
    "mda_rounds": "MDA rounds|Tours de TDM|Rondas de AMM",
    "imported_cases": "Imported cases|Cas importés|Nº de casos importados|Number imported",
    "mda_month": "MDA month|Mois du TDM",
    "": "IPTp1|IPTp 2 coverage|IPTsc|School chemoprevention|Focal MDA|Ivermectin MDA|SMC coverage, cycle 1"
    "|Pregnant women|Infant mortality|Number of IPTp doses|Treatment in pregnancy"
    "|School nets|Rainfall (cm)|Year of IRS"
    "|ACT stock-outs (%)|Did not seek treatment (%)|Vaccine priority|No net (%)|Untreated nets|LLIN needs"
    "|Net migration|Not sprayed|Proposed IRS|Larval density|HRP2 deletion prevalence|Cholera cases|OPD cases"
    "|Pop 0-4|Malaria cases January 2024|Cases 2024 Q1|Stunting prevalence"
    "|Population under 5|Population density|Incidence under 5|Imported cases (rate)|Deaths per 100,000"
    "|Mortality|IRS code|Net ownership|Nets distributed|Target net use"
    "|Anaemia prevalence|Prevalence lower CI|Drug resistance"
    "|Season start|Cost of nets|Severe cases|Test positivity|95% CI|Population (%)",
}


@pytest.mark.parametrize(("meaning", "headings"), HEADINGS.items(), ids=list(HEADINGS))
def test_headings(meaning, headings):
    assert {h: meaning_of(h) for h in headings.split("|") if meaning_of(h) != meaning} == {}


@pytest.mark.parametrize(
    ("factor", "headings"),
    [
        (1, "Population 2000|Population (2020)|Pop2000"),
        (1e3, "Population ('000)|Population (000s)|Population (en milliers)|Pop (x1,000)|População (mil)"),
        (1e6, "Population (millions)|Pop (M)|População (milhões)|Population, mn|Population (x 1,000,000)"),
    ],
)
def test_counts_in_thousands_or_millions(factor, headings):
    assert {multiplier(heading) for heading in headings.split("|")} == {factor}


def test_a_french_table_with_titles_merged_regions_totals_and_footnotes():
    text = (
        "Prévalence du paludisme par district\n\nRégion;District;Population;Prévalence;Remarque\n"
        "Nord;Béla;1 250 000;42 %;x\n;Kora;350 000;0,5 %\n;Sous-total;1 600 000;33 %\n"
        "Sud;Béla;90 000;<0,1 %\n;Mino;80 000;0\nTotal;;1 770 000;30 %\nSource : PNLP;2021"
    )
    read = interpret(read_grid(text.encode("cp1252")))
    assert column(read, "region") == ["Nord", "Nord", "Sud", "Sud"]
    assert column(read, "population") == [1_250_000, 350_000, 90_000, 80_000]
    assert column(read, "prevalence") == [0.42, 0.005, 0.0005, 0]
    assert [row.line for row in read.rows if row.skipped] == [6, 9]
    assert not read.questions and not any(row.faults for row in read.rows)
    assert "Columns not used: “Remarque”." in read.notes


@pytest.mark.parametrize(
    "headings",
    [
        "District,Population,Prevalence,Coverage (%),\n,(thousands),(%),Nets,Spraying",
        ",,,Coverage (%),\nDistrict,Population (thousands),Prevalence (%),Nets,Spraying",
        "District,Population,Prevalence,Nets,Spraying\nname,thousands,%,%,%",
        "Prevalence, nets, by district\nDistrict,Population ('000),Prevalence (%),Nets,Spraying",
    ],
)
def test_two_rows_of_headings(headings):
    (row,) = table(f"{headings}\nAba,350,0.8,60,5").rows
    assert row.values == dict(district="Aba", population=350_000, prevalence=0.008, nets=0.6, spraying=0.05)


def test_a_workbook_with_cells_in_percent_format():
    rows = [
        ["District", "Population", "Prevalence (%)"],
        ["Aba", 5e4, 0.42],
        ["Bo", 6e4, 0.008],
        ["Ca", 7e4, 12],
    ]
    content = workbook(
        {"Notes": [["About"], ["this"]], "Data": rows}, [("C2", "0%"), ("C3", "0.0%"), ("C4", '0"%"')]
    )
    read = interpret(read_grid(content), {"decimal": "comma"})
    assert column(read, "prevalence") == [0.42, 0.008, 0.12] and "“Data” was read" in read.notes[0]
    with pytest.raises(InputError, match="no sheet called"):
        read_grid(content, "Other")


@pytest.mark.parametrize(
    ("heading", "cells", "shares"),
    [
        ("prevalence", "0.4 0.8", [0.4, 0.8]),
        ("Prevalence (%)", "0.4 0.8", [0.004, 0.008]),
        ("PfPR", "0.4 8", [0.004, 0.08]),
        ("PfPR", "0.4 8%", [0.004, 0.08]),
        ("PfPR (proportion)", "0,4 1", [0.4, 1]),
        ("prevalence", "0.4 0.2 35%", [0.4, 0.2, 0.35]),
        ("prevalence", "0.4 0.2 350", [0.4, 0.2, None]),
        ("Proportion parasitaemic (95% CI)", "0.4(0.3-0.5)", [0.4]),
        ("PfPR", "0 0", [0, 0]),
        ("PfPR", "12.5* 3.125 14¹", [0.125, 0.03125, 0.14]),
    ],
)
def test_shares_or_percentages(heading, cells, shares):
    read = table(f"Name;Pop;{heading}\n" + "\n".join(f"D{i};50000;{c}" for i, c in enumerate(cells.split())))
    assert column(read, "prevalence") == shares and not read.questions


def test_it_asks_whether_small_values_are_shares():
    text = "Name;Pop;PfPR\nAba;50000;0,4\nBo;60000;0,8"
    assert [(q.key, list(q.options)) for q in table(text).questions] == [("unit-2", ["share", "percent"])]
    read = table(text, unit_2="percent")
    assert column(read, "prevalence") == [0.004, 0.008] and not read.questions


def test_it_asks_for_the_decimal_mark_only_where_nothing_tells():
    text = f"{HEAD}\nAba;350.000;20\nBo;420.500;30"
    assert [q.key for q in table(text).questions] == ["decimal"]
    assert [q.key for q in table(text + ".5").questions] == ["decimal"]
    for read in (table(text, decimal="comma"), table(text + ",5"), table(text + "\nCa;1.200.000;4")):
        assert column(read, "population")[:2] == [350_000, 420_500] and not read.questions


def test_it_asks_for_a_missing_column():
    text = "District;Size;Prevalence (%)\nAba;50000;20"
    assert [q.key for q in table(text).questions] == ["column-1"]
    assert table(text, column_1="ignored").questions
    assert column(table(text, column_1="population"), "population") == [50_000]


def test_the_finer_place_is_the_district():
    read = table("Zone;State;Pop;Prevalence\nNorth;Aba;50000;20\nNorth;Bo;60000;30")
    assert [c.meaning for c in read.columns[:2]] == ["region", "district"]


@pytest.mark.parametrize(
    ("cell", "spans"),
    [
        ("April - October", [(4, 10)]),
        ("de novembro a março", [(11, 3)]),
        ("entre mai et août", [(5, 8)]),
        ("d'avril à oct.", [(4, 10)]),
        ("mid-June to Sept", [(6, 9)]),
        ("Jun, Jul, Aug", [(6, 8)]),
        ("6–9", [(6, 9)]),
        ("Mar-May/Oct-Dec", [(3, 5), (10, 12)]),
        ("March - May and October - December", [(3, 5), (10, 12)]),
        ("May/June - September/October", [(5.5, 9.5)]),
        ("Year-round", [(1, 12)]),
        ("toute l’année", [(1, 12)]),
    ],
)
def test_seasons(cell, spans):
    assert row_with("Season", cell).values["season"] == season_of(spans)


@pytest.mark.parametrize(
    ("heading", "cell", "meaning", "value"),
    [
        ("Season", "août", "peak_month", 8),
        ("peak_month", "9.0", "peak_month", 9),
        ("Bioassay mortality (%)", "70", "insecticide_resistance", 0.3),
        ("Nets", "Pyrethroid-PBO", "net_type", "pbo"),
        ("Net type", "Interceptor G2", "net_type", "pyrrole"),
        ("Net type", "pyréthrinoïde", "net_type", "pyrethroid"),
        ("vaccine", "RTS,S/AS01", "vaccine", "rtss"),
        ("IRS", "none", "spraying", 0),
        ("IRS", "n/a", "spraying", None),
        ("Nets", "45 (40-50)", "nets", 0.45),
        ("Nets", "250000", "nets", None),
        ("Cases", "1.2 million", "cases", 1_200_000),
    ],
)
def test_cells(heading, cell, meaning, value):
    row = row_with(heading, cell)
    assert row.values.get(meaning) == value and not row.faults


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Season", "April, October"), ("Season", "13"), ("Season", "2024-06-10"),
        ("nets", "120"), ("nets", "-5"),
        ("nets", "40-60"), ("nets", "<50"), ("SMC", "maybe"), ("Net type", "non-PBO"),
        ("Net type", "PBO/IG2"), ("Cases", "12%"), ("Deaths", "#REF!"), ("season_strength", "9"),
    ],
)  # fmt: skip
def test_a_bad_cell_is_named_and_the_rest_of_its_row_kept(heading, cell):
    row = table(f'{HEAD};{heading}\nAba;50000;20;"{cell}"', column_3=meaning_of(heading)).rows[0]
    assert (
        cell in row.unread[3]
        and not row.faults
        and set(row.values) == {"district", "population", "prevalence"}
    )


def test_bad_rows():
    read = table(
        "District,Population,Prevalence\nAba,50000,20\naba,60000,20\nBo,70000,14,5\n,9000,3\nCa,4.4,3\nDu"
    )
    assert [list(row.faults) for row in read.rows] == [[], [0], [3], [0], [1], [1, 2]]


@pytest.mark.parametrize(
    ("rows", "skipped"),
    [
        ("Aba;100000;10|Bo;200000;20|;300000;17", [2]),
        ("Utopia;358023;17|Aba;123456;10|Bo;234567;20", [0]),
        ("A;10000;10|B;20000;20|;30000;17|C;40000;5|D;10000;9|;50000;6|;80000;10", [2, 5, 6]),
        ("Utopia;81110;10|N;30123;17|A;10100;10|B;20023;20|S;50987;6|C;40900;5|D;10087;9", [0, 1, 4]),
        ("A;10100;10|B;20023;20|N;30123;17|C;40900;5|D;10087;9|S;50987;6", [2, 5]),
        ("Aba;100000;10|Bo;200000;20|Ca;300000;15", []),
        ("Aba;100000;20|Bo;200000;20|Ca;300000;20|Du;600000;20", []),
        ("Aba;100000;10|District;Population;Prevalence (%)|Total Nord;5;5|National Park;9000;5", [1, 2]),
    ],
)
def test_totals(rows, skipped):
    assert [row.index for row in table(f"{HEAD}|{rows}".replace("|", "\n")).rows if row.skipped] == skipped


def test_a_subtotal_named_for_its_region_but_not_a_capital():
    rows = "N;A;10000;10|N;B;20000;20|N;N;30000;17|S;S;40000;5|S;C;10000;9|S;D;15000;9"
    assert column(table(f"Region;{HEAD}|{rows}".replace("|", "\n")), "district") == list("ABSCD")


def test_a_total_that_adds_up_shares_does_not_make_them_percentages():
    read = table("district,population,prevalence\nAba,50000,0.6\nBo,60000,0.5\nTotal,110000,1.1")
    assert column(read, "prevalence") == [0.6, 0.5]


def test_spellings_of_one_name():
    read = table(f"Region;{HEAD}\nNord;Béla;50000;20\nNORD.;Be\u0301la\x07;70000;10")
    assert (column(read, "region"), column(read, "district")) == (["Nord"] * 2, ["Béla"] * 2)
    assert "also on line 2" in read.rows[1].faults[1]


def test_the_most_districts():
    text = HEAD + "".join(f"\nD{i};{50_000 + i};20" for i in range(MOST_DISTRICTS))
    assert len(column(table(text + "\nTotal;1;1"), "district")) == MOST_DISTRICTS
    with pytest.raises(InputError, match="5,000 districts"):
        table(text + "\nOne more;1;1")


def test_a_grid_is_corrected_saved_and_loaded():
    grid = read_grid(f"{HEAD}\nAba;50000;x".encode())
    mended = Grid.from_json(grid.with_cell(0, 2, " 12,5 ").to_json())
    assert interpret(grid).rows[0].faults and column(interpret(mended), "prevalence") == [0.125]


@pytest.mark.parametrize(
    "rows", ["3", "[[1, []]]", "[[1, [NaN]]]", "[[1, [null]]]", '[["1", [1]]]', '[[1, "a"]]', "["]
)
def test_a_damaged_grid_is_refused(rows):
    with pytest.raises(InputError, match="damaged"):
        Grid.from_json(f'{{"headings": ["a"], "separator": "", "notes": [], "rows": {rows}}}')


CELLS = st.sampled_from(
    ["", "0", "1,250", "<1", "5%", "1e99", "May-", "Total", "-", ".", "N", 0.0, 5e4, -1e300]
)


@given(st.lists(st.sampled_from([*MEANINGS, "", "Pop (M)"]), max_size=8), st.data())
@settings(deadline=None)
def test_no_content_raises(headings, data):
    cells = st.lists(CELLS | st.text(max_size=6), min_size=len(headings), max_size=len(headings))
    rows = list(enumerate(data.draw(st.lists(cells, max_size=6))))
    assert len(interpret(Grid(headings, rows, ",", [])).rows) == len(rows)
