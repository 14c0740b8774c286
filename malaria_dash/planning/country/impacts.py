"""The model's results for districts under plans. Each is filed under a key of all that it depends on.

So a change to one district's plan calls for one new run, and a change of price for none.
"""

import base64
import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from malaria_dash.language import Wordings, read_wordings
from malaria_dash.measures.catalogue import OPTIONS
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.season import Season

# Saved countries hold these, in this order. A new result goes at the end.
RESULTS = (
    "prevalence", "child_prevalence", "cases", "child_cases", "severe", "child_severe", "deaths",
    "child_deaths", "dalys", "imported_cases", "infected_pregnancies", "low_birthweights",
)  # fmt: skip
# Raise this when the model's results change, so that those in saved countries are run again.
MODEL_REVISION = 1
KEY = np.dtype("<u8")
_USUAL = vars(Setting()) | vars(Plan())
_LARGEST = 1e30


def key_of(*parts: object) -> int:
    """The same in every release, and on every machine."""
    text = json.dumps([MODEL_REVISION, *map(_plain, parts)], sort_keys=True)
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=KEY.itemsize).digest())


def _plain(value: Any) -> Any:
    """Fields that have their defaults are left out, so that a new field changes no key."""
    if isinstance(value, float):
        return f"{value:.9g}"
    if isinstance(value, tuple):
        return [*map(_plain, value)]
    if isinstance(value, Setting | Plan):
        return {name: _plain(given) for name, given in vars(value).items() if not _is_usual(name, given)}
    if isinstance(value, Season):
        return _plain(vars(value))
    return {name: _plain(given) for name, given in value.items()} if isinstance(value, dict) else value


def _is_usual(name: str, value: Any) -> bool:
    return value == _USUAL[name] or (name in OPTIONS and value == OPTIONS[name].default)


@dataclass(frozen=True, eq=False)
class Impacts:
    results: Mapping[int, np.ndarray] = field(default_factory=dict)  # a row for each year, of RESULTS
    refusals: Mapping[int, Wordings] = field(default_factory=dict)  # why the model cannot run a district

    def __contains__(self, key: int) -> bool:
        return key in self.results or key in self.refusals

    def __len__(self) -> int:
        return len(self.results) + len(self.refusals)

    def only(self, keys: Iterable[int]) -> "Impacts":
        wanted = list(dict.fromkeys(keys))
        return Impacts(
            {key: self.results[key] for key in wanted if key in self.results},
            {key: self.refusals[key] for key in wanted if key in self.refusals},
        )

    def to_json(self, precision: str = "<f4") -> str:
        """They must all be for as many years. Seven digits are ample for a page, and halve the size."""
        arrays = np.array(list(self.results), KEY), np.array(list(self.results.values()), precision)
        keys, values = (base64.b64encode(array.tobytes()).decode() for array in arrays)
        refusals = {str(key): why for key, why in self.refusals.items()}
        return json.dumps(
            {"keys": keys, "values": values, "type": precision, "columns": len(RESULTS), "refusals": refusals}
        )

    @classmethod
    def from_json(cls, text: str) -> "Impacts":
        """They come from a browser or a file. Any that are damaged count as not run."""
        try:
            saved = json.loads(text)
            keys = np.frombuffer(base64.b64decode(saved["keys"]), KEY).tolist()
            values = np.frombuffer(
                base64.b64decode(saved["values"]), {"<f4": "<f4", "<f8": "<f8"}[saved["type"]]
            )
            rows = values.reshape(len(keys), -1, len(RESULTS)) if keys else values[:0]
            refusals = {int(key): read_wordings(why) for key, why in saved["refusals"].items()}
            is_sound = saved["columns"] == len(RESULTS) and (abs(values) < _LARGEST).all()
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            return cls()
        return cls(dict(zip(keys, rows, strict=True)), refusals) if is_sound else cls()


def joined(parts: Iterable[Impacts]) -> Impacts:
    results, refusals = dict[int, np.ndarray](), dict[int, Wordings]()
    for part in parts:
        results |= part.results
        refusals |= part.refusals
    return Impacts(results, refusals)
