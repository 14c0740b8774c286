"""The least and the most of each measure that a search may propose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure, Offered
from malaria_dash.numerals import SHARE
from malaria_dash.planning.model import Situation, measures_in
from malaria_dash.planning.plan import true_or_false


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
        if measure.name in self.ceilings or measure.search.offered is Offered.EVERYWHERE:
            return True
        if measure.search.offered is Offered.AS_NOW:
            return False
        is_in_place = bool(getattr(situation.setting.in_place, measure.name))
        return is_in_place or situation.model.is_highly_seasonal(situation)


def default_ceiling(measure: Measure, now: float) -> float:
    """What is in place is always within reach."""
    return now if measure.search.offered is Offered.AS_NOW else max(measure.search.ceiling, now)
