"""WHO's adjustment of routine counts, for testing, for reporting and for care-seeking.

The steps are those on which BLSQ/snt_development and ahadi-analytics/sntmethods agree.
"""

from typing import NamedTuple

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.numerals import rounded
from malaria_dash.planning.setting import OWN_COUNT


class Step(NamedTuple):
    label: str
    cases: float


class RoutineCounts(NamedTuple):
    """A year's. Each is None where it is not known."""

    confirmed: float | None = None
    tested: float | None = None
    presumed: float | None = None  # treated as malaria with no test
    reporting: float | None = None  # the share of the reports due that came in
    care_seeking: float | None = None  # the share of fevers that are seen in the public sector

    def steps(self) -> list[Step]:
        """The crude count, and the count after each step that there are data for."""
        cases = self._checked_confirmed()
        steps = [Step(_("Confirmed"), cases)]
        if self.presumed is not None and self.tested:
            cases += self.presumed * cases / self.tested
            steps.append(Step(_("Adjusted for testing"), cases))
        if self.reporting:
            cases /= self.reporting
            steps.append(Step(_("Adjusted for reporting"), cases))
        if self.care_seeking:
            cases /= self.care_seeking
            steps.append(Step(_("Adjusted for care-seeking"), cases))
        if cases not in OWN_COUNT:
            raise InputError(_("Adjusted, these are more cases than there can be. Check them."), "confirmed")
        return steps

    def _checked_confirmed(self) -> float:
        if self.confirmed is None:
            raise InputError(_("Enter the year's confirmed cases."), "confirmed")
        if not self.confirmed:
            message = _("With no cases there is nothing to start from. Give the last year that had some.")
            raise InputError(message, "confirmed")
        if self.tested == 0 or (self.presumed and self.tested is None):
            message = _("Adjusting for testing needs the number of people tested, and it cannot be zero.")
            raise InputError(message, "tested")
        if self.tested is not None and self.confirmed > self.tested:
            message = _("More cases are confirmed ({}) than people were tested ({}).")
            raise InputError(message.format(rounded(self.confirmed, 9), rounded(self.tested, 9)), "tested")
        if self.reporting == 0:
            message = _(
                "With a reporting rate of zero, no case would be known. Correct it, or leave it empty."
            )
            raise InputError(message, "reporting")
        if self.care_seeking == 0:
            message = _(
                "If nobody sought public care, no case would be known. Correct it, or leave it empty."
            )
            raise InputError(message, "care_seeking")
        return self.confirmed
