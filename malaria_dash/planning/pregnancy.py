"""Malaria in pregnancy. It follows from the year's prevalence, and enters neither transmission nor deaths.

The table is the output of the model in patrickgtwalker/malaria_in_pregnancy_istp_model_open (MIT). See Walker
et al. 2014, Lancet Glob Health 2:e460.
"""

import numpy as np

from malaria_dash.burden.census import eligible_share
from malaria_dash.measures.effects import InPregnancy
from malaria_dash.measures.eligibility import Births
from malaria_dash.measures.programme import Programme
from malaria_dash.planning.setting import Setting, growth_factors
from malaria_dash.simulation.outputs import Columns

_CHILD_PREVALENCE = (0, 0.008, 0.019, 0.035, 0.063, 0.106, 0.191, 0.275, 0.372, 0.513, 0.726)
# For each birth, with no preventive treatment.
_INFECTED = (0, 0.063, 0.129, 0.208, 0.302, 0.402, 0.522, 0.594, 0.648, 0.716, 0.836)
_LOW_BIRTHWEIGHTS = (0, 0.0049, 0.0095, 0.0143, 0.0195, 0.0247, 0.030, 0.033, 0.0352, 0.0372, 0.0409)


def in_pregnancy(programme: Programme, setting: Setting, child_prevalence: np.ndarray) -> Columns:
    """Counts by plan and year. They follow a setting's births, so its own cases do not scale them."""
    people = setting.population * growth_factors([setting], programme.years)
    births = people * eligible_share(Births(), setting.under_fives)
    low = births * np.interp(child_prevalence, _CHILD_PREVALENCE, _LOW_BIRTHWEIGHTS)
    for given in programme.given:
        if given.measure.kind is InPregnancy:
            effects = [p.effect for p in given.measure.products if isinstance(p.effect, InPregnancy)]
            low *= 1 - given.coverage * np.array([effect.prevents for effect in effects])[given.product]
    infected = births * np.interp(child_prevalence, _CHILD_PREVALENCE, _INFECTED)
    return {"infected_pregnancies": infected, "low_birthweights": low}
