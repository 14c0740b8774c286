"""A paper's exhibits and claims. A claim's status is worked out each time, from the engine."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from malaria_dash.exchange.link import Link
from malaria_dash.models.types import Paper
from malaria_dash.simulation.scenario import Scenario

REPRODUCED, CORRECTED, NOT_REPRODUCED = "reproduced", "reproduced after a correction", "not reproduced"


def view_of(
    scenario: Scenario, controls: Mapping[str, str] | None = None, pinned: Scenario | None = None
) -> Link:
    return Link(scenario.model, scenario, pinned, controls or {})


def sweep_of(scenario: Scenario, name: str, values: str, output: str = "prevalence", **controls: str) -> Link:
    return view_of(
        scenario,
        {"view": "sweep", "sweep": name, f"sweep-{name}": values, "sweep-output": output, "lever": name}
        | controls,
    )


@dataclass(frozen=True)
class Exhibit:
    name: str
    shows: str
    link: Link
    ours: str = ""  # what the caption leaves out, and we chose


@dataclass(frozen=True)
class Finding:
    computed: str
    status: str
    note: str


@dataclass(frozen=True)
class Number:
    """A printed number. It is reproduced if ours rounds to it."""

    what: str
    printed: str
    compute: Callable[[], float]
    link: Link
    corrections: Mapping[str, Callable[[], float]] = field(default_factory=dict)  # tried in order
    note: str = ""

    def check(self) -> Finding:
        last_digit = 10.0 ** int(Decimal(self.printed).as_tuple().exponent)
        digits = len(Decimal(self.printed).as_tuple().digits) + 1
        shown, note = list[str](), ""
        for correction, compute in {"": self.compute, **self.corrections}.items():
            value, note = compute(), correction
            shown = [*shown[:1], f"{value:.{max(digits, 3)}g}".replace("e+0", "e")]
            if abs(value - float(self.printed)) <= 0.5000001 * last_digit:
                return Finding(
                    " → ".join(shown),
                    CORRECTED if correction else REPRODUCED,
                    f"{correction} {self.note}".strip(),
                )
        tried = note and f"It still differs {note[0].lower()}{note[1:]}"
        return Finding(" → ".join(shown), NOT_REPRODUCED, f"{tried} {self.note}".strip())


@dataclass(frozen=True)
class Statement:
    what: str
    printed: str
    test: Callable[[], tuple[bool, str]]  # whether it holds, and what we find
    link: Link
    note: str = ""

    def check(self) -> Finding:
        holds, found = self.test()
        return Finding(found, REPRODUCED if holds else NOT_REPRODUCED, self.note)


@dataclass(frozen=True)
class Source:
    authors: str
    paper: Paper
    account: str
    exhibits: tuple[Exhibit, ...]
    claims: tuple[Number | Statement, ...]
