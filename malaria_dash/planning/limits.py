"""The least and the most of each measure that a search may propose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure, Offered
from malaria_dash.numerals import SHARE
from malaria_dash.planning.model import Situation, measures_in
from malaria_dash.planning.plan import true_or_false

# WHO recommends perennial chemoprevention where transmission is moderate or high.
LEAST_PREVALENCE = 0.1
FOR_A_SHORT_SEASON = [name for name, m in MEASURES.items() if m.search.offered is Offered.IN_A_SHORT_SEASON]
_LEFT_ALONE = (Offered.WITH_A_CEILING, Offered.AS_NOW)


@dataclass(frozen=True)
class Limits:
    ceilings: Mapping[str, float] = field(default_factory=dict)  # those that differ from the defaults
    keep_treatment: bool = True
    keep_nets: bool = True

    @classmethod
    def checked(cls, ceilings: object, keep_treatment: object, keep_nets: object = True) -> "Limits":
        if not isinstance(ceilings, Mapping | None):
            raise InputError(f"ceilings must map measures to shares, not be {quoted(ceilings)}.", "ceilings")
        shares = {
            require_known(measure, MEASURES, "measure"): SHARE.check(share, f"The ceiling of {measure}")
            for measure, share in (ceilings or {}).items()
        }
        return cls(
            shares, true_or_false(keep_treatment, "keep_treatment"), true_or_false(keep_nets, "keep_nets")
        )

    def ranges(self, situation: Situation) -> dict[str, tuple[float, float]]:
        """The least and the most coverage of each measure, where it is offered.

        Nets in place can go only under conditions, which `packages.py` holds, so their least is zero here.
        """
        ranges = {}
        for measure in measures_in(situation.model):
            now = getattr(situation.setting.in_place, measure.name)
            most = self.ceilings.get(measure.name, default_ceiling(measure, now))
            least = now if self._cannot_fall(measure, situation) else 0.0
            ranges[measure.name] = least, max(least, most)
        return ranges

    def _cannot_fall(self, measure: Measure, situation: Situation) -> bool:
        can_stop = "replaces" in situation.model.fields
        return not can_stop or (measure.is_care and (self.keep_treatment or not situation.count_treatment))

    def offers(self, measure: Measure, situation: Situation) -> bool:
        """Whether a search may change the measure at all. To judge the season, it runs the model."""
        offered, in_place = measure.search.offered, situation.setting.in_place
        if measure.name in self.ceilings or offered is Offered.EVERYWHERE:
            return True
        if self.leaves_alone(measure):
            return False
        if getattr(in_place, measure.name):
            return True
        if offered is Offered.IN_A_SHORT_SEASON:
            return situation.model.is_highly_seasonal(situation)
        has_rival = any(self.ceilings.get(name, getattr(in_place, name)) for name in FOR_A_SHORT_SEASON)
        if has_rival or situation.model.is_highly_seasonal(situation):
            return False
        # The start matches a setting's prevalence only to about five digits.
        return round(situation.model.before(situation)["child_prevalence"], 4) >= LEAST_PREVALENCE

    def leaves_alone(self, measure: Measure) -> bool:
        """Whether a search keeps the measure as it is, in any place."""
        return measure.search.offered in _LEFT_ALONE and measure.name not in self.ceilings


def default_ceiling(measure: Measure, now: float) -> float:
    """What is in place is always within reach."""
    return now if measure.search.offered in _LEFT_ALONE else max(measure.search.ceiling, now)
