"""What is lost by running about a hundred packages, and not all: `python -m benchmarks.choosing`."""

from unittest.mock import patch

import numpy as np

from malaria_dash.planning.country.allocation import Allocator
from malaria_dash.planning.country.runs import run_country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.menus import Menu
from tests.planning.countries import country_of, made_up_table

TABLES, DISTRICTS = 6, 10
BUDGETS = (0.5, 0.75, 1, 1.5, 2, 3, 5)  # times what carrying on costs


def _run_every_package(menu: Menu) -> None:
    menu.run(menu.packages.every())


def losses(seed: int) -> list[float]:
    """As shares of carrying on's burden."""
    aim = AIMS[seed % len(AIMS)]
    country = country_of(made_up_table(DISTRICTS, seed), 3, aim, keep_treatment=bool(seed % 2))
    chosen = Allocator(country, run_country(country))
    with patch.multiple(Menu, explore=_run_every_package, search=_run_every_package):
        every = Allocator(country, run_country(country))
    cost, burden = (chosen.carrying_on[name].sum() for name in ("cost", aim))
    budgets = [times * cost for times in BUDGETS if times >= 1 or not country.limits.keep_treatment]
    return [(chosen.share(budget).total(aim) - every.share(budget).total(aim)) / burden for budget in budgets]


if __name__ == "__main__":
    found = np.concatenate([losses(seed) for seed in range(TABLES)])
    print(f"Of {len(found)} allocations: mean loss {found.mean():.4%}, largest {found.max():.4%}")
