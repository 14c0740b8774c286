from malaria_dash.models.vaccination import MODEL
from malaria_dash.papers.types import Exhibit, Source, view_of
from malaria_dash.simulation.scenario import Scenario

TUMWIINE = Scenario(MODEL.name, "no-vaccine")
OURS = "The paper has no numbers or numerical figures, so every value is ours."

SOURCE = Source(
    "Adamu and Wilson",
    MODEL.paper,
    "The authors take the model of Tumwiine and others, let every recovery bring immunity, and add a vaccine"
    " that gives the same passing immunity. Their result is a formula for how far vaccination lowers the"
    " reproduction number.",
    (
        Exhibit(
            "Without vaccination",
            "Their model, with Tumwiine's dotted",
            view_of(Scenario(MODEL.name), pinned=TUMWIINE),
            OURS,
        ),
        Exhibit(
            "With vaccination",
            "Their model at 1% a day, with Tumwiine's dotted",
            view_of(Scenario(MODEL.name, "with-vaccine"), pinned=TUMWIINE),
            OURS,
        ),
    ),
    (),
)
