"""The kinds of effect that the model knows, each with the values that describe one product.

Each kind also says who can receive it and how it can be delivered. `burden/` turns the values into curves.
"""

from dataclasses import dataclass
from typing import ClassVar

from malaria_dash.measures.delivery import (
    AllYear,
    AtAges,
    BeforeTheSeason,
    Campaign,
    FromMonth,
    Monthly,
    ThroughTheSeason,
)
from malaria_dash.measures.eligibility import Aged, AgedUpTo, Births, Cases, Everyone, Infants

_IN_ROUNDS = (Campaign, Monthly, BeforeTheSeason, ThroughTheSeason, FromMonth)


def _require_shares(*values: float) -> None:
    if not all(0 <= value <= 1 for value in values):
        raise ValueError(f"An effect's chances must be from 0 to 1, not {values}.")


@dataclass(frozen=True)
class Net:
    """Repels or kills a mosquito that tries to bite a person in bed. A new net replaces any other."""

    resistance: tuple[float, ...]  # shares of mosquitoes that survive the pyrethroid bioassay
    kills: tuple[float, ...]  # the chance when new, at each of those shares
    repels: tuple[float, ...]
    insecticide_years: tuple[float, ...]  # the mean life of the insecticide
    worn_repels: float  # the chance once no insecticide is left
    years_in_use: float  # the mean, until a net is lost or thrown away

    is_for, is_given = (Everyone,), _IN_ROUNDS

    def __post_init__(self) -> None:
        for at_one_resistance in zip(self.resistance, self.kills, self.repels, strict=True):
            _require_shares(*at_one_resistance, self.worn_repels)


@dataclass(frozen=True)
class Spray:
    """What becomes of a mosquito at a sprayed home. A new round replaces any other.

    Each fate is a logistic curve, given as its log odds on the day of spraying and their change a day.
    """

    killed: tuple[float, float]
    fed: tuple[float, float]
    kept_out: tuple[float, float]

    is_for, is_given = (Everyone,), _IN_ROUNDS


@dataclass(frozen=True)
class Larval:
    """Cuts the number of larvae that the breeding sites can hold. The coverage is the size of the cut."""

    is_for, is_given = (Everyone,), (AllYear,)


@dataclass(frozen=True)
class Cure:
    """Ends a clinical case's infection, and makes severe illness less likely."""

    is_for, is_given = (Cases,), (AllYear,)


@dataclass(frozen=True)
class Drug:
    """Clears any infection, and then protects for some weeks: exp(−(days / protection_days) ^ shape)."""

    works_in: float  # the share of those who take it
    protection_days: float
    protection_shape: float

    is_for: ClassVar[tuple[type, ...]] = (Aged, AgedUpTo)
    is_given: ClassVar[tuple[type, ...]] = _IN_ROUNDS

    def __post_init__(self) -> None:
        _require_shares(self.works_in)


@dataclass(frozen=True)
class InfantDrug(Drug):
    """A drug that each child takes at set ages, so that its doses are spread over the year."""

    is_for, is_given = (Births,), (AtAges,)


@dataclass(frozen=True)
class InPregnancy:
    """Prevents a share of the low birthweights that malaria causes. Transmission does not change."""

    prevents: float

    is_for, is_given = (Births,), (AllYear,)

    def __post_init__(self) -> None:
        _require_shares(self.prevents)


@dataclass(frozen=True)
class Vaccine:
    """Prevents a share of infections, which depends on the child's age. It is zero outside these ages."""

    ages: tuple[int, ...]  # in days
    efficacy: tuple[float, ...]

    is_for, is_given = (Infants,), (AllYear,)

    def __post_init__(self) -> None:
        _require_shares(*self.efficacy)


Effect = Net | Spray | Larval | Cure | Drug | InfantDrug | InPregnancy | Vaccine
