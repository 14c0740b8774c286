"""Made-up tables of plans, for a made-up table of districts."""

import numpy as np
import pandas as pd

FIRST_YEAR, YEARS = 2027, 3


def made_up_plans(table, seed=0):
    """A row for each district and year. Every district gets something of its own, so no run can be shared."""
    random, count = np.random.default_rng(seed), len(table)
    year = np.tile(np.arange(YEARS), count)

    def by_district(values):
        return np.repeat(np.asarray(values), YEARS)

    def some(share):
        return by_district((random.random(count) < share) * random.uniform(0.6, 0.9, count).round(2))

    return pd.DataFrame(
        {
            "district": by_district(table.district),
            "region": by_district(table.region),
            "year": FIRST_YEAR + year,
            "nets": some(0.9) * (year == by_district(random.integers(0, YEARS, count))),
            "net_type": by_district(random.choice(["pyrethroid", "pbo", "pyrrole"], count)),
            "routine_nets": 0.1,
            "spraying": some(0.15),
            "treatment": (by_district(random.uniform(0.5, 0.7, count)) + 0.05 * year).round(2),
            "chemoprevention": some(0.4),
            "vaccination": some(0.3) * (year > 0),
            "iptp": some(0.8),
        }
    )
