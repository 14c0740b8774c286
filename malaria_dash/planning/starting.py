"""A setting's start on the model with age and immunity, and what a user must know about it."""

import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from malaria_dash.burden.feeding import Habits
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import Site, main_peak_day
from malaria_dash.burden.start import HIGHEST_EIR, RUN_IN, Known, OutOfReachError, Start, find_start
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.eligibility import Aged
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.programme import programme_of
from malaria_dash.planning.setting import HIGH_INCIDENCE, UNDER_FIVE, Setting

_MATCHED = 0.99  # a start that has this share of a setting's cases has reached them
_CARRYING_ON = Plan()


def rounds_of(
    setting: Setting, plans: Sequence[Plan], years: range, assumptions: Mapping[str, float]
) -> np.ndarray:
    """A row of dated rounds for each plan, with what is in place."""
    return dated_rounds(programme_of([setting], plans, years), main_peak_day(setting.season), assumptions)


def start_of(situation: Situation) -> Start:
    setting = situation.setting
    if not setting.bites_on_people:
        raise InputError(_("With no bites on people, there can be no malaria."), "bites_on_people")
    site = Site(
        setting.season,
        setting.insecticide_resistance,
        Habits(setting.bites_on_people, setting.bites_in_bed),
        setting.resistant_share * situation.assumptions["treatment_failure"],
        under_fives=setting.under_fives,
    )
    # Only what the start depends on, so that a new population or price does not find it again.
    history = Setting(season=setting.season, in_place=setting.in_place, next_campaign=setting.next_campaign)
    in_place = [measure for name, measure in MEASURES.items() if getattr(setting.in_place, name)]
    effects = tuple((e.name, situation.assumptions[e.name]) for m in in_place if (e := m.field_effect))
    try:
        return _start(site, history, effects, _known(setting))
    except OutOfReachError as error:
        if setting.prevalence is None:
            message = _("In the model the measures in place leave no local cases. Check their coverage.")
            raise InputError(message, "cases") from None
        message = _(
            "A prevalence of {prevalence} is out of reach with these measures in place. Up to {bites}"
            " infectious bites a person a year, the model reaches {highest} at most."
        )
        raise InputError(
            message.format(
                prevalence=percent(setting.prevalence, 3),
                bites=rounded(HIGHEST_EIR),
                highest=percent(error.highest, 3) if error.highest >= 1e-4 else percent(0),
            ),
            "prevalence",
        ) from None


@lru_cache(maxsize=16)
def _start(site: Site, history: Setting, field_effects: tuple[tuple[str, float], ...], known: Known) -> Start:
    rounds = rounds_of(history, [_CARRYING_ON], RUN_IN, dict(field_effects))[0]
    return find_start(site, rounds, known)


def _known(setting: Setting) -> Known:
    years = setting.counted_years
    if setting.prevalence is None:
        return Known(incidence=setting.incidence / 1000, imported=setting.imported, years=years)
    ages = None if setting.prevalence_ages == UNDER_FIVE else Aged(*setting.prevalence_ages)
    return Known(setting.prevalence, ages, imported=setting.imported, years=years if setting.imported else 1)


def cases_reached(situation: Situation) -> float | None:
    """The most cases per 1,000 that the model has, if it starts from cases and cannot reach them."""
    setting = situation.setting
    reached = 1000 * start_of(situation).incidence(setting.counted_years)
    return reached if setting.prevalence is None and reached < _MATCHED * setting.incidence else None


def doubts_on_start(situation: Situation) -> list[str]:
    """Sentences on a start from cases that fix the transmission poorly, or not at all."""
    setting = situation.setting
    if setting.prevalence is not None:
        return []
    if (reached := cases_reached(situation)) is not None:
        said = _(
            "With these measures in place the model reaches {highest} cases per 1,000 at most, and you have"
            " {own}. It starts from its most, and its counts are scaled up to yours. A prevalence would give"
            " a surer start."
        )
        return [said.format(highest=rounded(reached), own=rounded(setting.incidence))]
    said = _(
        "Above {} cases per 1,000, cases hardly rise with transmission, so the start is poorly known. A"
        " prevalence would give a surer start."
    )
    return [said.format(HIGH_INCIDENCE)] if setting.incidence > HIGH_INCIDENCE else []


def warn_of_start(situation: Situation) -> None:
    """For a public function to call."""
    for doubt in doubts_on_start(situation):
        warnings.warn(doubt, DoubtfulInputWarning, stacklevel=3)
