"""Random plans that spend a budget, for a search to beat. They are made without any of the search's code."""

import numpy as np

from malaria_dash import Plan
from tests.planning.samples import MEASURES

USUAL_CEILINGS = dict.fromkeys(MEASURES, 0.8) | {"larval": 0.4}
TREATMENT, SPRAYING = MEASURES.index("treatment"), MEASURES.index("spraying")
NET_TYPES = ("pyrethroid", "pbo", "pyrrole")


def bounds(setting, ceilings=None, keep_treatment=True, keep_nets=True):
    """The least and the most coverage of each measure. Chemoprevention is for one season, and not two."""
    now = setting.in_place
    kept = {"treatment": now.treatment * keep_treatment, "nets": now.nets * keep_nets}
    is_seasonal = setting.season and len(setting.season.peaks) == 1
    unsuited = {} if is_seasonal else {"chemoprevention": 0}
    if is_seasonal or "chemoprevention" in (ceilings or {}) or setting.prevalence < 0.1:
        unsuited["pmc"] = 0  # it is offered only where seasonal chemoprevention is not
    most = USUAL_CEILINGS | {"routine_nets": 0, "mda": 0, "iptp": 0} | unsuited | (ceilings or {})
    return np.array([[min(kept.get(measure, 0), most[measure]), most[measure]] for measure in MEASURES]).T


def rivals(situation, budget, least, most, aim, count=2000):
    """So many plans within the budget, the cost of each, and the total of `aim` that it leaves."""
    random, found = np.random.default_rng(0), []
    for _ in range(20):
        found += _affordable(situation, budget, least, most, aim, random, max(count - len(found), 200))
        if len(found) >= count:
            plans, costs, burdens = zip(*found[:count], strict=True)
            return plans, np.array(costs), np.array(burdens)
    raise AssertionError(f"Only {len(found)} random plans are within the budget.")


def _affordable(situation, budget, least, most, aim, random, count):
    choices = [{"net_type": str(random.choice(NET_TYPES))} for _ in range(count)]
    # Spraying is all or nothing, so it is paid for first or not at all.
    least, most = np.tile(least, (count, 1)), np.tile(most, (count, 1))
    least[:, SPRAYING] = most[:, SPRAYING] = most[:, SPRAYING] * (random.random(count) < 0.2)
    # Some measures get money only once the others are at their ceilings.
    mixes = random.random((count, len(MEASURES))) ** 2 * np.where(
        random.random((count, len(MEASURES))) < 0.7, 1, 1e-6
    )
    prices = _prices(situation, choices)
    cases = situation.run([Plan()]).yearly["cases"].sum() * random.uniform(0.6, 1.4, count)
    mixes[::2] *= budget / prices[::2]  # half are mixes of spending, and half of coverage
    rows, found = np.arange(count), {}
    # Treatment's price depends on the cases that a plan leaves, so each pass mends the last one's guess.
    for _ in range(3):
        prices[rows, TREATMENT] = 1.03 * situation.assumptions["treatment_cost"] * cases
        covers = _scaled(mixes, prices, budget, least, most)
        plans = [
            Plan(**dict(zip(MEASURES, covers[row], strict=True)), **choices[row], replaces=True)
            for row in rows
        ]
        totals = {name: each.sum(axis=1) for name, each in situation.run(plans).yearly.items()}
        for row, plan, cost, burden in zip(rows, plans, totals["cost"], totals[aim], strict=True):
            if cost <= budget:
                found[row] = plan, cost, burden
        again = (totals["cost"] > budget) | (totals["cost"] < 0.95 * budget)
        rows, cases = rows[again], totals["cases"][again]
        if not again.any():
            break
    return list(found.values())


def _scaled(mixes, prices, budget, least, most):
    """Coverages, by bisection on the logarithm of each mix's scale."""
    low, high = np.full((len(mixes), 1), -30.0), np.full((len(mixes), 1), 30.0)
    for _ in range(30):
        middle = (low + high) / 2
        within = (np.minimum(least + mixes * np.exp(middle), most) * prices).sum(
            axis=1, keepdims=True
        ) <= budget
        low, high = np.where(within, middle, low), np.where(within, high, middle)
    return np.minimum(least + mixes * np.exp(low), most).tolist()


def _prices(situation, choices):
    """Of each measure at full coverage."""
    keys = [repr(choice) for choice in choices]
    distinct = dict(zip(keys, choices, strict=True))
    costs = situation.run(
        [Plan(**dict.fromkeys(MEASURES, 1), **choice, replaces=True) for choice in distinct.values()]
    ).costs
    rows = dict(zip(distinct, np.transpose([costs[m].sum(axis=1) for m in MEASURES]), strict=True))
    return np.array([rows[key] for key in keys])
