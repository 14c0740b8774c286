import math
from collections.abc import Callable
from functools import partial

from malaria_dash.analysis.critical import nearest_threshold
from malaria_dash.analysis.equilibria import equilibria
from malaria_dash.analysis.reproduction import basic_number, reproduction_number
from malaria_dash.analysis.subunits import with_subunits
from malaria_dash.models.vaccine_stages import MODEL
from malaria_dash.numerals import percent, significant
from malaria_dash.papers.measures import bistability, defined
from malaria_dash.papers.types import Exhibit, Number, Source, Statement, sweep_of, view_of
from malaria_dash.simulation.run import simulate
from malaria_dash.simulation.scenario import Scenario, with_values

PRE, BLOOD, BLOCKING = MODEL.subunits
TABLE_1, TABLE_2, PRE_ONLY = (
    Scenario(MODEL.name, preset) for preset in ("table-1", "table-2", "pre-erythrocytic")
)
COUNTER_EXAMPLE = with_values(PRE_ONLY, {"infection_blocking": 0.6})
FIGURE_3 = with_values(
    Scenario(MODEL.name, "table-1", days=150), {"infection_blocking": 0.4, "transmission_blocking": 0.4}
)
FIGURE_3A, FIGURE_3B = with_subunits(FIGURE_3, [PRE]), with_subunits(FIGURE_3, [BLOCKING])
STEPS, ZIMBABWE = "0.2; 0.4; 0.6; 0.8", 11_634_663
FLIPPED = "With the sign of both survival exponents changed."
ROUNDED = "From the tables' rounded entries, which have the sign of both survival exponents changed."
Measure = Callable[[Scenario], float]


def _flipped(scenario: Scenario) -> Scenario:
    """As many more mosquitoes as changing the exponents' sign amounts to."""
    v = scenario.parameters
    hazard = v["human_death"] * v["human_latency"] + v["mosquito_death"] * v["mosquito_latency"]
    return with_values(scenario, {"mosquito_births": v["mosquito_births"] * math.exp(2 * hazard)})


def _r0(scenario: Scenario) -> float:
    return basic_number(MODEL, scenario.parameters)


def _rate(scenario: Scenario) -> float:
    return nearest_threshold(MODEL, scenario.parameters, "vaccination_rate") or math.inf


def _fall(scenario: Scenario, digits: int = 12) -> float:
    return 100 * (1 - round(reproduction_number(scenario), digits) / round(_r0(scenario), digits))


def _extra_rate(scenario: Scenario, digits: int = 12) -> float:
    whole = with_values(TABLE_2, {"mosquito_births": scenario.parameters["mosquito_births"]})
    return 100 * (significant(_rate(scenario), digits) / significant(_rate(whole), digits) - 1)


def _entry(
    what: str,
    printed: str,
    subunits: list[str],
    measure: Measure,
    rounded: Measure | None = None,
    efficacy: float = 0.85,
) -> Number:
    efficacies = {"infection_blocking": efficacy, "transmission_blocking": efficacy}
    stated = with_subunits(
        with_values(TABLE_2, efficacies | {"mosquito_births": TABLE_1.parameters["mosquito_births"]}),
        subunits,
    )
    corrections = {FLIPPED: lambda: measure(_flipped(stated))} | (
        {ROUNDED: lambda: rounded(_flipped(stated))} if rounded else {}
    )
    names = " + ".join(subunits).lower() if len(subunits) < 3 else "all three subunits"
    label = what + (f", {names}" if names else "") + (f" at {efficacy:.0%}" if efficacy != 0.85 else "")
    return Number(
        label,
        printed,
        lambda: measure(stated),
        view_of(with_values(TABLE_2, efficacies), {"view": "subunits"}),
        corrections,
    )


def _lemma() -> tuple[bool, str]:
    bistable, found = bistability(COUNTER_EXAMPLE)
    return not bistable, found


def _figure_2() -> tuple[bool, str]:
    early, late = simulate(TABLE_1, at=[3650, TABLE_1.days]).prevalence
    remains = "under 0.01%" if late < 1e-4 else percent(late)
    return late < 1e-4, f"Prevalence is {percent(early)} after 10 years, and {remains} after 80"


def _figure_3(scenario: Scenario, name: str, day: int) -> tuple[bool, str]:
    runs = [simulate(with_values(scenario, {name: value}), at=[day]) for value in (0.2, 0.4, 0.6, 0.8)]
    infectious = [run.I[0] + run.Y[0] for run in runs]
    return (
        min(infectious) < 0.5,
        f"{min(infectious):.0f} to {max(infectious):.0f} infectious people on day {day}, from 25",
    )


ALL = [PRE, BLOOD, BLOCKING]
TABLE_2_ROWS = [
    ([PRE], "1.61", "73.86", 0.85), ([BLOOD], "1.61", "73.86", 0.85), ([BLOCKING], "1.61", "73.86", 0.85),
    ([PRE, BLOOD], "0.93", "84.90", 0.85), ([BLOOD, BLOCKING], "0.93", "84.90", 0.85),
    ([PRE, BLOCKING], "0.93", "84.90", 0.85), (ALL, "0.82", "86.61", 0.85),
    ([PRE], "4.56", "25.97", 0.3), ([PRE, BLOCKING], "3.43", "44.32", 0.3),
]  # fmt: skip
TABLE_3_ROWS = [
    (ALL, "0.048"),
    ([PRE], "0.62"),
    ([BLOOD], "0.62"),
    ([BLOCKING], "0.62"),
    ([PRE, BLOOD], "0.054"),
    ([BLOOD, BLOCKING], "0.054"),
    ([PRE, BLOCKING], "0.054"),
]
DURATION = "The duration is ours, and so is putting the other five people in the latent class."

SOURCE = Source(
    "Chiyaka, Garira and Dube",
    MODEL.paper,
    "A vaccine may block infection, speed recovery or block onward transmission. With fixed latent periods in"
    " people and mosquitoes, the paper compares these subunits alone and together, and finds that combining"
    " them lowers the vaccination rate needed about tenfold.",
    (
        Exhibit(
            "Figure 2 (a, c)",
            "A pre-erythrocytic vaccine alone",
            view_of(PRE_ONLY, {"units": "counts"}),
            "The duration is ours, and the start of the latent class.",
        ),
        Exhibit("Figure 2 (b, d)", "All three subunits", view_of(TABLE_1, {"units": "counts"}), DURATION),
        Exhibit(
            "Figure 3 (a)",
            "Infectious people as γ varies alone",
            sweep_of(FIGURE_3A, "infection_blocking", STEPS, "infectious"),
            DURATION,
        ),
        Exhibit(
            "Figure 3 (b)",
            "Infectious people as ε varies alone",
            sweep_of(FIGURE_3B, "transmission_blocking", STEPS, "infectious"),
            DURATION,
        ),
        Exhibit(
            "Figure 3 (c), z1",
            "As ε varies, with the other subunits",
            sweep_of(FIGURE_3, "transmission_blocking", "0.4; 0.6; 0.8", "infectious"),
            DURATION,
        ),
        Exhibit(
            "Figure 3 (c), z2",
            "As γ varies, with the other subunits",
            sweep_of(FIGURE_3, "infection_blocking", "0.4; 0.6; 0.8", "infectious"),
            DURATION,
        ),
        Exhibit(
            "Tables 2 and 3",
            "The seven combinations of subunits",
            view_of(TABLE_2, {"view": "subunits"}),
            "We raise mosquito emergence to reach the printed R0.",
        ),
    ),
    (
        Statement(
            "Lemma 3.1",
            "Infection dies out whenever Rc < 1",
            _lemma,
            view_of(COUNTER_EXAMPLE),
            "In the paper's system (2.5), at Table 1 with γ = 0.6. A vaccination rate that only brings Rc"
            " below 1 may not end malaria.",
        ),
        _entry("Table 2: R0", "6.16", [], _r0),
        *(
            _entry("Table 2: Rc", number, subunits, reproduction_number, None, efficacy)
            for subunits, number, _, efficacy in TABLE_2_ROWS
        ),
        *(
            _entry("Table 2: % fall", fall, subunits, _fall, partial(_fall, digits=2), efficacy)
            for subunits, _, fall, efficacy in TABLE_2_ROWS
        ),
        *(_entry("Table 3: critical rate", rate, subunits, _rate) for subunits, rate in TABLE_3_ROWS),
        *(
            _entry("Table 3: % increase", rise, subunits, _extra_rate, partial(_extra_rate, digits=2))
            for subunits, rise in (([PRE], "1191.67"), ([PRE, BLOCKING], "12.50"))
        ),
        *(
            _entry(
                "Zimbabwe: people to vaccinate a day",
                people,
                subunits,
                lambda s: ZIMBABWE * _rate(s),
                lambda s: ZIMBABWE * significant(_rate(s), 2),
            )
            for subunits, people in (([PRE], "7.21e6"), ([PRE, BLOCKING], "6.28e5"), (ALL, "5.58e5"))
        ),
        Number(
            "Longer infectious period that efficacies of 20% and 30% offset",
            "1.7857",
            lambda: (
                1
                / defined(
                    with_values(PRE_ONLY, {"infection_blocking": 0.2, "transmission_blocking": 0.3}), "f"
                )
            ),
            view_of(TABLE_1),
        ),
        Number(
            "Figure 2: people without malaria",
            "2444",
            lambda: sum(equilibria(TABLE_1)[0].state[name] for name in MODEL.people),
            view_of(TABLE_1),
        ),
        Number("Figure 2: mosquitoes", "120", lambda: equilibria(TABLE_1)[0].state["Sm"], view_of(TABLE_1)),
        Statement(
            "Figure 2",
            "The full vaccine clears infection",
            _figure_2,
            view_of(TABLE_1),
            "It is slow because 150 people start, against 2,444 without malaria.",
        ),
        Statement(
            "Figure 3 (a)",
            "Infection reaches zero in about 60 days",
            partial(_figure_3, FIGURE_3A, "infection_blocking", 60),
            sweep_of(FIGURE_3A, "infection_blocking", STEPS, "infectious"),
        ),
        Statement(
            "Figure 3 (b)",
            "Infection reaches zero in about 80 days",
            partial(_figure_3, FIGURE_3B, "transmission_blocking", 80),
            sweep_of(FIGURE_3B, "transmission_blocking", STEPS, "infectious"),
        ),
    ),
)
