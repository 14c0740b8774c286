from functools import partial

from malaria_dash.exchange.link import Link
from malaria_dash.models import immunity, resistance
from malaria_dash.papers.measures import bistability, square_root
from malaria_dash.papers.types import Exhibit, Number, Source, Statement, sweep_of, view_of
from malaria_dash.simulation.scenario import Scenario, with_values


def _figure(number: str, **values: float) -> Scenario:
    return Scenario((immunity if number < "4" else resistance).MODEL.name, f"fig-{number}", values)


def _contours(scenario: Scenario, strain: str, x: str, y: str) -> Link:
    return view_of(scenario, {"strain": strain, "lever": x, "partner": y})


def _strain(
    number: str, strain: str, printed: str, correction: str = "", note: str = "", **values: float
) -> Number:
    corrections = {correction: partial(square_root, _figure(number, **values), strain)} if correction else {}
    return Number(
        f"Figure {number}: √Rc, {strain}",
        printed,
        partial(square_root, _figure(number), strain),
        view_of(_figure(number)),
        corrections,
        note,
    )


COUNTS = {"units": "counts"}
FADING = COUNTS | {"scale": "log"}
START = "The starting state and the duration are ours."
SWEPT = "The four values, the start and the duration are ours."
TRANSMISSION = "0.00009; 0.0002; 0.0004; 0.0008"
FIGURE_3_6 = Scenario(
    immunity.MODEL.name,
    parameters=dict(
        human_infection_rate=9e-5,
        mosquito_infection_rate=9e-5,
        immunity_waning=0.02,
        disease_death=0.004,
        clearance=0.04,
        human_death=4.6e-5,
        mosquito_births=245,
        human_births=0.033,
        mosquito_death=0.1,
        recovery=0.25,
    ),
    initial=dict(S=700, I=17, R=0, Sm=2450, Im=0),
    days=365,
)
SENSITIVE, RESISTANT = (
    ("human_infection_rate", "mosquito_infection_rate"),
    ("resistant_human_infection_rate", "resistant_mosquito_infection_rate"),
)
FIGURE_4_7 = _figure(
    "4.3",
    human_infection_rate=0.1,
    mosquito_infection_rate=0.07,
    resistant_human_infection_rate=0.005,
    resistant_mosquito_infection_rate=0.1,
    recovery=0.1,
    immunity_waning=0.04,
    disease_death=0.003,
    clearance=0.008,
    mosquito_death=0.1,
)
FIGURE_4_8 = _figure("4.6", human_births=500, immunity_waning=0.001, clearance=0.004)
FIGURE_4_9 = with_values(
    FIGURE_4_7, dict(immunity_waning=0.01, disease_death=0.0045, mosquito_infection_rate=0.1)
)
FIGURE_4_10 = with_values(FIGURE_4_7, dict(mosquito_infection_rate=0.1))
POINT = "It is the third chart. The ranges and the marked point are ours."
UNEXPLAINED = "We found no simple misprint that explains it, and our equations are a reconstruction."

SOURCE = Source(
    "Marijani",
    immunity.MODEL.paper,
    "Chapter 3 of this thesis studies malaria with fading immunity, in a constant and then a changing"
    " population. Chapter 4 adds a drug-resistant strain, and finds that malaria can outlast its threshold"
    " when that strain dominates. Our copy lacks chapter 4's equations; we reconstructed them from its prose"
    " and captions.",
    (
        Exhibit(
            "Figure 3.2",
            "A constant population, free of malaria",
            view_of(_figure("3.2"), FADING),
            "The duration and the log scale are ours.",
        ),
        Exhibit(
            "Figure 3.3",
            "A constant population, with endemic malaria",
            view_of(_figure("3.3"), COUNTS),
            "The duration is ours.",
        ),
        Exhibit(
            "Figure 3.4",
            "A changing population, free of malaria",
            view_of(_figure("3.4"), FADING),
            "The duration and the log scale are ours.",
        ),
        Exhibit(
            "Figure 3.5",
            "A changing population, with endemic malaria",
            view_of(_figure("3.5"), COUNTS),
            "The duration is ours.",
        ),
        Exhibit(
            "Figure 3.6 (a)",
            "Prevalence as mosquitoes die faster",
            sweep_of(FIGURE_3_6, "mosquito_death", "0.04; 0.06; 0.08; 0.1"),
            f"{SWEPT} γ is figure 3.7's.",
        ),
        Exhibit(
            "Figure 3.6 (b)",
            "Prevalence as recovery speeds up",
            sweep_of(FIGURE_3_6, "recovery", "0.02; 0.05; 0.1; 0.25"),
            f"{SWEPT} μv is figure 3.7's.",
        ),
        Exhibit(
            "Figure 3.7 (a)",
            "Prevalence as βh varies",
            sweep_of(FIGURE_3_6, SENSITIVE[0], TRANSMISSION),
            f"{SWEPT} βv and ε are figure 3.6's.",
        ),
        Exhibit(
            "Figure 3.7 (b)",
            "Prevalence as βv varies",
            sweep_of(FIGURE_3_6, SENSITIVE[1], TRANSMISSION),
            f"{SWEPT} βh and ε are figure 3.6's.",
        ),
        Exhibit(
            "Figure 4.2",
            "Both strains below the threshold",
            view_of(_figure("4.2"), FADING),
            f"{START} So is the log scale.",
        ),
        Exhibit(
            "Figure 4.3",
            "The caption's values, which leave both strains below the threshold",
            view_of(_figure("4.3"), FADING),
            f"{START} So is the log scale.",
        ),
        Exhibit(
            "Figure 4.3, corrected",
            "The sensitive strain alone above the threshold",
            view_of(_figure("4.3", recovery=0.02), COUNTS),
            f"{START} We take γ = 0.02, which gives the printed number.",
        ),
        Exhibit(
            "Figure 4.4",
            "The resistant strain alone above the threshold",
            view_of(_figure("4.4"), COUNTS),
            f"{START} So is mosquito emergence.",
        ),
        Exhibit(
            "Figure 4.5",
            "Both above the threshold, the sensitive strain ahead",
            view_of(_figure("4.5"), COUNTS | {"second-chart": "prevalence"}),
            START,
        ),
        Exhibit(
            "Figure 4.6",
            "The resistant strain ahead",
            view_of(_figure("4.6"), COUNTS | {"second-chart": "prevalence"}),
            f"{START} Our reconstruction is bistable here, and from this start infection falls where the"
            " thesis's rises.",
        ),
        Exhibit(
            "Figure 4.7",
            "Prevalence as mosquitoes die faster",
            sweep_of(FIGURE_4_7, "mosquito_death", "0.04; 0.06; 0.08; 0.1"),
            f"{START} So are the four rates.",
        ),
        Exhibit(
            "Figure 4.8",
            "The resistant strain's Rc, over βr and mosquito deaths",
            _contours(FIGURE_4_8, "resistant", "mosquito_death", RESISTANT[0]),
            POINT,
        ),
        Exhibit(
            "Figure 4.9 (a)",
            "The sensitive strain's Rc, over its transmission rates",
            _contours(FIGURE_4_9, "sensitive", *SENSITIVE),
            POINT,
        ),
        Exhibit(
            "Figure 4.9 (b)",
            "The resistant strain's Rc, over its transmission rates",
            _contours(FIGURE_4_9, "resistant", *RESISTANT),
            POINT,
        ),
        Exhibit(
            "Figure 4.10 (a)",
            "Mosquitoes with the resistant strain, as βr1 varies",
            sweep_of(FIGURE_4_10, RESISTANT[1], "0.02; 0.05; 0.1", "Imr"),
            f"{START} So are βr and βr1.",
        ),
        Exhibit(
            "Figure 4.10 (b)",
            "People with the resistant strain, as βr varies",
            sweep_of(FIGURE_4_10, RESISTANT[0], "0.05; 0.1; 0.2", "Ir"),
            f"{START} So are βr and βr1.",
        ),
    ),
    (
        *(
            Number(
                f"Figure {number}: √Rc",
                printed,
                partial(square_root, _figure(number)),
                view_of(_figure(number)),
            )
            for number, printed in {
                "3.2": "0.8625",
                "3.3": "2.9456",
                "3.4": "0.8435",
                "3.5": "2.5925",
            }.items()
        ),
        _strain("4.2", "sensitive", "0.3678"),
        _strain("4.2", "resistant", "0.1071"),
        _strain("4.3", "sensitive", "1.7387", "With γ = 0.02 for the caption's 0.1425.", recovery=0.02),
        _strain("4.3", "resistant", "0.1879"),
        _strain("4.4", "sensitive", "0.8935", note="Taking Πv = 250,000, which the caption omits."),
        _strain("4.4", "resistant", "1.8775", note="Taking Πv = 250,000, which the caption omits."),
        _strain("4.5", "sensitive", "3.7376", note=UNEXPLAINED),
        _strain("4.5", "resistant", "2.7376", "With δ = 0.002 for the caption's 0.008.", disease_death=0.002),
        _strain("4.6", "sensitive", "2.0443", note=UNEXPLAINED),
        _strain("4.6", "resistant", "2.2105", note=UNEXPLAINED),
        Statement(
            "Backward bifurcation",
            "Where the resistant strain dominates",
            lambda: bistability(_figure("4.6")),
            view_of(_figure("4.6")),
            "At figure 4.6's captioned values.",
        ),
    ),
)
