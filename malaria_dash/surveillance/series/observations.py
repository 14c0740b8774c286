"""A series to fit: one value, or none, for each period."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, require_known

KINDS = {
    "counts": "Counts per period",
    "rate": "Rate per 1,000 people",
    "survey": "Survey: people positive",
    "other": "Something else",
}
MOST_PERIODS = 100_000


@dataclass(frozen=True, eq=False)
class Observations:
    start: np.ndarray  # dates, ascending
    end: np.ndarray  # included
    value: np.ndarray  # NaN where missing
    kind: str = "counts"
    tested: np.ndarray | None = None

    def __post_init__(self) -> None:
        require_known(self.kind, KINDS, "kind")
        if self.kind == "survey" and self.tested is None:
            raise InputError("A survey needs the column with the number of people tested.", "tested")
        if self.tested is not None and (over := np.flatnonzero(self.value > self.tested)).size:
            raise InputError(
                "More people are positive than were tested, in the period that starts on"
                f" {self.start[over[0]]}."
            )

    @property
    def reported(self) -> np.ndarray:
        return np.isfinite(self.value) & (True if self.tested is None else self.tested > 0)

    @property
    def lengths(self) -> np.ndarray:
        return (self.end - self.start).astype(int) + 1

    @property
    def shown(self) -> np.ndarray:
        """The values as charts and errors give them: for a survey, the share positive."""
        if self.kind != "survey" or self.tested is None:
            return self.value
        return self.value / np.where(self.tested > 0, self.tested, np.nan)

    def only(self, rows: np.ndarray) -> "Observations":
        tested = None if self.tested is None else self.tested[rows]
        return Observations(self.start[rows], self.end[rows], self.value[rows], self.kind, tested)

    def table(self) -> pd.DataFrame:
        columns = {"start": self.start.astype(str), "end": self.end.astype(str), "value": self.value}
        return pd.DataFrame(columns | ({} if self.tested is None else {"tested": self.tested}))

    def to_json(self) -> str:
        return json.dumps({"kind": self.kind} | self.table().to_dict("list"))


def from_json(text: str) -> Observations:
    """What `to_json` wrote, come back from a browser and so untrusted."""
    if not text:
        raise InputError("Choose a file first, and answer any question about it.")
    try:
        data = json.loads(text)
        start, end = (np.array(data[name], dtype="datetime64[D]") for name in ("start", "end"))
        value, tested = (
            np.array(data["value"], float),
            np.array(data["tested"], float) if "tested" in data else None,
        )
        valid: object = (
            value.ndim == 1
            and 0 < len(value) <= MOST_PERIODS
            and all(a is None or a.shape == value.shape for a in (start, end, tested))
        )
        valid = valid and (start <= end).all() and (end[:-1] < start[1:]).all()
        if valid and not any(a is not None and ((a < 0) | (a > 1e15)).any() for a in (value, tested)):
            return Observations(start, end, value, data["kind"], tested)
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        pass
    raise InputError("The series did not arrive whole. Choose the file again.")
