"""Fits the combined model's six effective values to MINT's predictions: `python -m benchmarks.fit_mint`."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from malaria_dash import Plan, Setting
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.planning.combined_model.model import COMBINED
from malaria_dash.planning.model import Situation

MINT = pd.read_csv(Path(__file__).parents[1] / "tests/reference/mint.csv", comment="#")
FREE = ["days_infectious", "high_exposure", "net_blocking", "net_killing", "net_half_life", "spray_killing"]


def errors(rows: pd.DataFrame, assumptions: dict[str, float]) -> np.ndarray:
    """Ours less MINT's, for each plan and year."""
    found = []
    for prevalence, group in rows.groupby("prevalence"):
        plans = [Plan(), *(Plan(row.nets, row.spraying, row.larval) for row in group.itertuples())]
        yearly = (
            Situation.checked(COMBINED, Setting(prevalence=prevalence), 3, assumptions)
            .run(plans)
            .yearly["child_prevalence"]
        )
        found.append(yearly[1:] / yearly[0] - group[["year1", "year2", "year3"]].to_numpy())
    return np.concatenate(found).ravel()


def fit(rows: pd.DataFrame) -> dict[str, float]:
    bounds = np.transpose([(ASSUMPTIONS[name].valid.low, ASSUMPTIONS[name].valid.high) for name in FREE])
    neutral = [180, 2.5, 0.5, 1, 1.5, 1]
    solution = least_squares(
        lambda x: errors(rows, dict(zip(FREE, x, strict=True))),
        neutral,
        bounds=bounds,
        x_scale=neutral,
        diff_step=1e-3,
    )
    return dict(zip(FREE, solution.x.tolist(), strict=True))


def _report(name: str, found: np.ndarray) -> None:
    print(
        f"{name}: mean absolute error {np.abs(found).mean():.4f}, 95th percentile"
        f" {np.percentile(np.abs(found), 95):.4f}"
    )


if __name__ == "__main__":
    print("Fitted:", {name: float(f"{value:.3g}") for name, value in fit(MINT).items()})
    _report("The defaults", errors(MINT, {}))
    folds = MINT.groupby(["nets", "spraying", "larval"]).ngroup() % 5
    _report(
        "Mixes held out, in five folds",
        np.concatenate([errors(MINT[folds == k], fit(MINT[folds != k])) for k in range(5)]),
    )
