"""The least and the most of each measure that a search may propose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import SHARE
from malaria_dash.planning.model import Situation, measures_in
from malaria_dash.planning.plan import true_or_false


@dataclass(frozen=True)
class Limits:
    ceilings: Mapping[str, float] = field(default_factory=dict)  # those that differ from the defaults
    keep_treatment: bool = True

    @classmethod
    def checked(cls, ceilings: object, keep_treatment: object) -> "Limits":
        if not isinstance(ceilings, Mapping | None):
            raise InputError(f"ceilings must map measures to shares, not be {quoted(ceilings)}.", "ceilings")
        shares = {
            require_known(measure, MEASURES, "measure"): SHARE.check(share, f"The ceiling of {measure}")
            for measure, share in (ceilings or {}).items()
        }
        return cls(shares, true_or_false(keep_treatment, "keep_treatment"))

    def ranges(self, situation: Situation) -> dict[str, tuple[float, float]]:
        """The least and the most coverage of each measure."""
        ranges = {}
        for measure in measures_in(situation.model):
            is_kept = "replaces" not in situation.model.fields or (measure.is_care and self.keep_treatment)
            least = getattr(situation.setting.in_place, measure.name) if is_kept else 0.0
            most = self.ceilings.get(measure.name, default_ceiling(measure, situation))
            ranges[measure.name] = least, max(least, most)
        return ranges


def is_offered(measure: Measure, situation: Situation) -> bool:
    """Whether a search may start or raise a measure that has been given no ceiling."""
    is_out_of_place = measure.search.needs_season and not situation.setting.is_seasonal
    return not (is_out_of_place and "replaces" in situation.model.fields)


def default_ceiling(measure: Measure, situation: Situation) -> float:
    """What is in place is always within reach."""
    now = getattr(situation.setting.in_place, measure.name)
    return max(measure.search.ceiling, now) if is_offered(measure, situation) else now
