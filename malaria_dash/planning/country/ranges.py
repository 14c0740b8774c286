"""A country's totals in each draw, as they are kept, and the ranges that are read from them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.uncertainty import PERCENTILES, Draws

COUNTED = (*AIMS, "cost")  # saved countries hold these, in this order
_LARGEST = 1e30


class Ends(NamedTuple):
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class NationalRanges:
    """Over the whole period, in US dollars. Each list has an item for each scenario, carrying on first."""

    figures: Mapping[str, Sequence[Ends]]  # for each of COUNTED, each `…_averted`, and `extra_cost`
    aim: str
    averts_most: Sequence[float]  # these two are shares of the draws
    best_value: Sequence[float]
    draws: int
    sampled: int  # the districts that were run
    districts: int
    out_of_reach: float  # the share of their runs that were moved towards the values entered


@dataclass(frozen=True, eq=False)
class NationalDraws:
    key: str  # of all that they depend on
    totals: np.ndarray  # by draw, result and scenario. The cost leaves out the added lines
    sampled: int
    out_of_reach: int  # runs of one district in one draw

    def ranges(self, compared: ComparedPlans, aim: str) -> NationalRanges:
        total = dict(zip(COUNTED, self.totals.transpose(1, 0, 2), strict=True))
        averted = {name: values[:, :1] - values for name, values in total.items()}
        added_lines = compared.total("cost")[0] - compared.results["cost"][0].sum()
        figures = total | {f"{name}_averted": averted[name] for name in AIMS}
        figures |= {"cost": total["cost"] + added_lines, "extra_cost": 0 - averted["cost"]}
        draws = Draws(total, averted, 0)
        return NationalRanges(
            {name: _ends(values) for name, values in figures.items()},
            aim,
            draws.averts_most(aim).tolist(),
            draws.best_value(aim).tolist(),
            len(self.totals),
            self.sampled,
            len(compared.numbers),
            self.out_of_reach / (self.sampled * len(self.totals)),
        )

    def to_json(self) -> str:
        return json.dumps(vars(self) | {"totals": self.totals.tolist()})

    @classmethod
    def from_json(cls, text: str, compared: ComparedPlans, key: str) -> "NationalDraws | None":
        """They come from a browser or a file. Any that are damaged or out of date count as not run."""
        try:
            saved = json.loads(text)
            totals = np.array(saved["totals"], float)
            sampled, out_of_reach = int(saved["sampled"]), int(saved["out_of_reach"])
            is_sound = (
                saved["key"] == key
                and totals.shape[1:] == (len(COUNTED), len(compared.names))
                and (abs(totals) < _LARGEST).all()
                and 0 < sampled <= len(compared.numbers)
                and 0 <= out_of_reach <= sampled * len(totals)
            )
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            return None
        return cls(key, totals, sampled, out_of_reach) if is_sound else None


def _ends(values: np.ndarray) -> list[Ends]:
    """Hazen's rule suits a hypercube, whose draws each stand in a slice of their own."""
    return [Ends(*each) for each in np.percentile(values, PERCENTILES, axis=0, method="hazen").T.tolist()]
