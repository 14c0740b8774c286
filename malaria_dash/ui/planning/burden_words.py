"""What both tabs say of the model with age and immunity: the aims that it can serve, and its limits."""

from dataclasses import dataclass

from malaria_dash.language import N_
from malaria_dash.measures.declaration import Offered


@dataclass(frozen=True)
class Aim:
    result: str  # the name of one of the model's yearly results
    name: str
    averted: str
    target: str = ""  # the label of a fall in it, if that is offered as a target


AIMS = {
    "deaths": Aim("deaths", N_("Deaths"), N_("Deaths averted"), N_("Fewer deaths")),
    "cases": Aim("cases", N_("Cases"), N_("Cases averted"), N_("Fewer cases")),
    "dalys": Aim("dalys", N_("DALYs"), N_("DALYs averted")),
}
HONESTY = N_(
    "This compares options, and is no forecast. Ratios between plans are more credible than counts, which"
    " are right to a factor of about two."
)
LIMITS = (
    N_(
        "The model is Imperial College's, in its deterministic form (Griffin et al. 2010, 2014 and"
        " 2016), with the values of malariasimulation 3.0.0. Against field trials it overstates what"
        " nets do against cases, and understates the gain from newer nets."
    ),
    N_(
        "Spraying's effect is scaled down to fit field studies, by our own judgement. The studies"
        " disagree widely."
    ),
    N_("Infections are imported only where a share is given, at a steady rate. Resistance stays as it is."),
    N_("Costs cover the whole programme, and are not discounted."),
)
NETS_UNDER_SPRAYING = N_(
    "Where mosquitoes resist the nets, a net turns them away unharmed before they can feed and rest on a"
    " sprayed"
    " wall. So in this model nets can weaken heavy spraying. That is no reason to withdraw nets without local"
    " evidence."
)
# For the measures that suit only some places. Each ends a sentence.
WHERE_IT_SUITS = {
    Offered.IN_A_SHORT_SEASON: N_("where 60% of a year's cases fall in four months in a row"),
    Offered.IN_A_LONG_SEASON: N_("from 10% prevalence, where seasonal chemoprevention is not offered"),
}
AS_NOW_IF_EMPTY = N_("stays as it is if left empty")  # under the box of a ceiling
FADES = N_("The effect of {} fades once it stops.")
