from malaria_dash.models.spitr import MODEL
from malaria_dash.papers.measures import bistability, square_root
from malaria_dash.papers.types import Exhibit, Number, Source, Statement, sweep_of, view_of
from malaria_dash.simulation.scenario import Scenario

TABLE_3, BISTABLE = Scenario(MODEL.name, "table-3"), Scenario(MODEL.name, "bistable")
EARLY, LONG = Scenario(MODEL.name, "table-3", days=30), Scenario(MODEL.name, "table-3", days=365)
COUNTS = {"units": "counts"}
DURATION = "The duration is ours."

SOURCE = Source(
    "Kobe, Nune and Kadiso",
    MODEL.paper,
    "People move into a protected class through nets, spraying or a vaccine, and into a treated class once"
    " ill. The paper derives the reproduction number with these measures together, and compares prevention"
    " with treatment.",
    (
        Exhibit("Figure 3", "The five classes of people", view_of(EARLY, COUNTS), DURATION),
        Exhibit(
            "Figure 4", "Protected people, beside infectious mosquitoes", view_of(TABLE_3, COUNTS), DURATION
        ),
        Exhibit(
            "Figure 5",
            "Protected and treated people",
            view_of(LONG, COUNTS | {"scale": "log"}),
            "The duration and the log scale are ours.",
        ),
        Exhibit(
            "Figure 6, protected",
            "Protected people as g varies",
            sweep_of(EARLY, "protection_rate", "0.05; 0.2; 0.78", "P"),
            "The values and the duration are ours.",
        ),
        Exhibit(
            "Figure 6, treated",
            "Treated people as λ varies",
            sweep_of(TABLE_3, "treatment_rate", "0.01; 0.05; 0.1", "T"),
            "The values and the duration are ours.",
        ),
    ),
    (
        Number(
            "Figures 3 and 4: √Rc",
            "0.8741",
            lambda: square_root(TABLE_3),
            view_of(TABLE_3),
            note="Ours is the paper's formula at its Table 3.",
        ),
        Statement(
            "Backward bifurcation",
            "Possible",
            lambda: bistability(BISTABLE),
            view_of(BISTABLE),
            "With heavy malaria deaths; there is none at Table 3's rates.",
        ),
    ),
)
