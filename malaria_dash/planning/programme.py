"""Plans, with what is in place, as the whole programme of each year."""

from collections.abc import Sequence

import numpy as np

from malaria_dash.burden.measures import PROGRAMME_YEAR
from malaria_dash.burden.nets import CAMPAIGN_EVERY, NET_TYPES
from malaria_dash.burden.vaccines import VACCINES
from malaria_dash.planning.plan import MEASURES, MOST_YEARS, USUAL_KINDS, Plan

_KINDS = {"nets": ("net_type", list(NET_TYPES)), "vaccination": ("vaccine", list(VACCINES))}


def programmes(in_place: Plan, plans: Sequence[Plan], years: int) -> np.ndarray:
    """A row for each plan. A measure whose last year is the last that can be planned never stops."""
    year = np.arange(years) + 1
    result = np.zeros((len(plans), years), PROGRAMME_YEAR)
    adds = np.array([[not plan.replaces] for plan in plans])
    for measure in MEASURES:
        first, last = np.array([plan.period(measure) for plan in plans]).T[..., None]
        planned = np.array([[getattr(plan, measure)] for plan in plans])
        asked = np.array([[plan.asks_for(measure)] for plan in plans])
        running = asked & (first <= year) & ((year <= last) | (last == MOST_YEARS))
        kept = adds * getattr(in_place, measure)
        result[measure] = np.where(running, np.maximum(planned, kept), kept)
        if measure == "nets":
            result[measure] *= (year - np.where(running, first, 1)) % CAMPAIGN_EVERY == 0
        if measure in _KINDS:
            field, kinds = _KINDS[measure]
            now = getattr(in_place, field) or USUAL_KINDS[field]
            chosen = [[kinds.index(getattr(plan, field) or now)] for plan in plans]
            result[field] = np.where(running, chosen, kinds.index(now))
    return result
