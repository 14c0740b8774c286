from malaria_dash.analysis.reproduction import basic_number, reproduction_number
from malaria_dash.models.prophylaxis import MODEL
from malaria_dash.papers.measures import bistability, defined
from malaria_dash.papers.types import Exhibit, Number, Source, Statement, sweep_of, view_of
from malaria_dash.simulation.scenario import Scenario

CAPTION, THIRD, BISTABLE = (Scenario(MODEL.name, preset) for preset in ("fig-2", "fig-3", "bistable"))
START = "The starting mosquitoes and the duration are ours too."


def _pi() -> float:
    values = CAPTION.parameters
    return values["human_death"] * (1 - values["coverage"]) + values["immunity_waning"]


def _least_protection() -> tuple[bool, str]:
    values = CAPTION.parameters
    bound = 1 - values["protected_infection_rate"] / values["human_infection_rate"]
    without, under = basic_number(MODEL, values), reproduction_number(CAPTION)
    helps_below = values["protection"] < bound and under < without
    return (
        not helps_below,
        (
            f"At ψ = {values['protection']:g}, under the bound of {bound:.3f}, Rc falls from {without:.3f} to"
            f" {under:.3f}"
        ),
    )


SOURCE = Source(
    "Nyabadza",
    MODEL.paper,
    "Some newborns are put on a preventive drug that lowers their chance of infection and wears off. The"
    " paper splits the reproduction number into a human and a mosquito part, finds the coverage that brings"
    " it to 1, and shows that malaria can outlast that threshold.",
    (
        Exhibit(
            "Figure 1",
            "Prevalence for several mosquito death rates",
            sweep_of(CAPTION, "mosquito_death", "0.2; 0.3; 0.4; 0.5"),
            f"The four rates are ours. {START}",
        ),
        Exhibit(
            "Figure 2",
            "Prevalence as protection wanes faster",
            sweep_of(CAPTION, "protection_waning", "0.04; 0.06; 0.08; 0.1"),
            f"The four rates span Table II's range, over which the curves barely differ. {START}",
        ),
        Exhibit(
            "Figure 3",
            "The reproduction number against protection",
            sweep_of(THIRD, "protection", "0; 0.25; 0.5; 0.75; 1", form="root"),
        ),
    ),
    (
        Number("Figure 1: Rh", "0.4352", lambda: defined(CAPTION, "R_h"), view_of(CAPTION)),
        Number("Figure 2: Rv", "1.8750", lambda: defined(CAPTION, "R_v"), view_of(CAPTION)),
        Number(
            "Captions: π",
            "0.2",
            _pi,
            view_of(CAPTION, {"view": "equations"}),
            note="Ours is its definition, μ(1−ε) + σ. No other result depends on it.",
        ),
        Statement(
            "Remark after Lemma 1",
            "Prophylaxis helps only if ψ > 1 − β2/β1",
            _least_protection,
            sweep_of(CAPTION, "coverage", "0; 0.2; 1"),
            "The bound is enough, but not needed: it helps exactly when (1−ψ)β2 < β1.",
        ),
        Statement(
            "Backward bifurcation",
            "Possible",
            lambda: bistability(BISTABLE),
            view_of(BISTABLE),
            "At values of ours, outside Table II's ranges.",
        ),
    ),
)
