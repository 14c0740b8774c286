"""How the model with age and immunity agrees with others, and with trials: `python -m benchmarks.agreement`.

The tests hold the same figures to their limits.
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from malaria_dash import AS_PUBLISHED, Plan, Setting, estimate_burden
from malaria_dash.burden.census import MODEL_UNDER_FIVES
from malaria_dash.burden.population import CHILD_SHARE, AgeClasses
from malaria_dash.burden.rounds import ROUND
from malaria_dash.burden.run import burden_of
from malaria_dash.burden.site import AGE_CLASSES, Site
from malaria_dash.burden.start import Start, start_at
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation

_FOLDER = Path(__file__).parents[1] / "tests/reference"
_REFERENCE = json.loads((_FOLDER / "burden.json").read_text())
FIELD, MEASURE_RUNS = (
    json.loads((_FOLDER / name).read_text())["cases"] for name in ("field.json", "measures.json")
)
STEADY_STATES = pd.DataFrame(_REFERENCE["steady_states"]).set_index("eir")
SEVERE_WITHOUT_TREATMENT = 1 / 0.958  # cases for each severe infection
TREATED_IN_TRIALS = 0.45
SEASON_MONTHS = slice(6, 10)  # July to October, which four rounds cover when breeding peaks in August


def _setting(case: dict) -> Setting:
    return Setting(**case["setting"] | {"in_place": Plan(**case["setting"]["in_place"])})


def uncontrolled(eir: float, ages: AgeClasses = AGE_CLASSES) -> Start:
    return start_at(Site(ages=ages), np.zeros(0, ROUND), eir)


def steady_states(ages: AgeClasses = AGE_CLASSES) -> pd.DataFrame:
    """Ours, laid out as STEADY_STATES."""
    ours = pd.DataFrame(
        burden_of(np.array([uncontrolled(eir, ages).before for eir in STEADY_STATES.index])),
        STEADY_STATES.index,
    )
    ours["cases_a_child"] = ours.child_cases / CHILD_SHARE
    ours["severe_infections"] = ours.severe / SEVERE_WITHOUT_TREATMENT
    return ours[STEADY_STATES.columns]


def against_malariasimulation(cases: list[dict] = _REFERENCE["cases"]) -> pd.DataFrame:
    """For each quantity, over the reference runs.

    `error` is the mean gap between our and their ratio of a year to the year before the plan, relative to
    theirs where that is above 1. `level` is our year before over theirs.
    """
    rows = []
    for case in cases:
        setting = replace(_setting(case), population=1, under_fives=MODEL_UNDER_FIVES)
        theirs = pd.DataFrame(case["yearly"])
        ours = estimate_burden(setting, Plan(**case["plan"]), len(theirs) - 1, AS_PUBLISHED)
        for name, (before, *years) in theirs.items():
            ratios = np.array(years) / before
            gaps = np.abs(ours.yearly[name] / ours.before[name] - ratios) / np.maximum(ratios, 1)
            rows.append({"quantity": name, "error": gaps.mean(), "level": ours.before[name] / before})
    return pd.DataFrame(rows).groupby("quantity", sort=False).mean()


def against_mint() -> np.ndarray:
    """For each plan and year, the gap in under-fives' prevalence as a share of that with no plan."""
    gaps = []
    for prevalence, rows in pd.read_csv(_FOLDER / "mint.csv", comment="#").groupby("prevalence"):
        plans = [Plan(), *(Plan(row.nets, row.spraying, row.larval) for row in rows.itertuples())]
        ours = Situation.checked(BURDEN, Setting(prevalence=prevalence), 3, AS_PUBLISHED).run(plans)
        yearly = ours.yearly["child_prevalence"]
        gaps.append(np.abs(yearly[1:] / yearly[0] - rows[["year1", "year2", "year3"]].to_numpy()))
    return np.concatenate(gaps)


def _trial(prevalence: float, resistance: float, nets_before: float) -> Setting:
    in_place = Plan(nets=nets_before, treatment=TREATED_IN_TRIALS)
    return Setting(prevalence=prevalence, insecticide_resistance=resistance, in_place=in_place)


def _over_two_years(setting: Setting, arm: Plan, control: Plan, result: str = "child_cases") -> float:
    ours, theirs = (estimate_burden(setting, plan, years=2).yearly[result].sum() for plan in (arm, control))
    return ours / theirs


def _chemoprevention_in_season() -> float:
    setting = replace(_trial(0.35, 0.3, 0), season={"strength": 2, "peaks": [8]})
    outcomes = Situation.checked(BURDEN, setting, 1, None).run(
        [Plan(chemoprevention=0.9), Plan()], course=True
    )
    arm, control = outcomes.course["child_cases"][:, SEASON_MONTHS].sum(axis=1)
    return arm / control


def field_trials() -> pd.DataFrame:
    """Rate ratios in children, in our approximations of the trials' settings."""
    no_nets, tanzania, benin = _trial(0.4, 0, 0), _trial(0.42, 0.67, 0.8), _trial(0.5, 0.92, 0.9)
    nets, standard = Plan(nets=0.8), Plan(nets=0.85, treatment=TREATED_IN_TRIALS, replaces=True)
    pbo, pyrrole = (replace(standard, net_type=kind) for kind in ("pbo", "pyrrole"))
    trials = {
        "Nets against none, cases (Pryce 2018)": (0.55, _over_two_years(no_nets, nets, Plan())),
        "Nets against none, severe cases": (0.56, _over_two_years(no_nets, nets, Plan(), "child_severe")),
        "PBO against pyrethroid (Mosha 2022)": (0.72, _over_two_years(tanzania, pbo, standard)),
        "Pyrrole against pyrethroid (Mosha 2022)": (0.50, _over_two_years(tanzania, pyrrole, standard)),
        "Pyrrole against pyrethroid (Accrombessi 2023)": (0.54, _over_two_years(benin, pyrrole, standard)),
        "Chemoprevention, cases in season (Thwing 2024)": (0.27, _chemoprevention_in_season()),
    }
    return pd.DataFrame(trials, ["observed", "ours"]).T


def spraying_in_the_field() -> pd.DataFrame:
    """Spraying added to nets, as a ratio to nets alone. A study of a spray that we lack is not scored."""

    def ratio(case: dict, assumptions: dict | None) -> float:
        first, last = case["scored_years"]
        arm, control = (
            estimate_burden(_setting(case), Plan(**case[plan]), case["years"], assumptions).yearly[
                case["outcome"]
            ]
            for plan in ("plan", "control")
        )
        return arm[first - 1 : last].sum() / control[first - 1 : last].sum()

    rows = [
        {name: case[name] for name in ("id", "design", "outcome", "scored", "observed")}
        | {"as_published": ratio(case, AS_PUBLISHED), "ours": ratio(case, None)}
        for case in FIELD
        if case["kind"] == "spraying"
    ]
    return pd.DataFrame(rows).set_index("id")


def mean_errors(spraying: pd.DataFrame) -> pd.Series:
    scored = spraying[spraying.scored]
    return scored[["as_published", "ours"]].sub(scored.observed, axis=0).abs().mean()


if __name__ == "__main__":
    steady, spraying = steady_states(), spraying_in_the_field()
    for title, table, style in (
        ("Steady states", steady, "{:.3g}"),
        ("Their gap to malariaEquilibrium", steady / STEADY_STATES - 1, "{:+.1%}"),
        (
            f"Against {len(_REFERENCE['cases'])} runs of malariasimulation",
            against_malariasimulation(),
            "{:.3f}",
        ),
        (
            f"Against its {len(MEASURE_RUNS)} runs of other measures and options",
            against_malariasimulation(MEASURE_RUNS),
            "{:.3f}",
        ),
        ("Against field trials", field_trials(), "{:.2f}"),
        ("Against field studies of spraying", spraying, "{:.2f}"),
        ("Their mean error", mean_errors(spraying), "{:.3f}"),
    ):
        print(title, table.to_string(float_format=style.format), "", sep="\n")
    gaps = against_mint()
    print(f"Against MINT on {len(gaps)} plans: mean error {gaps.mean():.3f}, largest {gaps.max():.3f}")
