"""A situation and its plans as the texts of the Planner's controls, for a link that opens them there."""

from malaria_dash.numerals import typed
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page.choices import SEASONS
from malaria_dash.ui.planner.inputs import MOSQUITO_FIELDS, OWN_COUNTS, as_percent, plan_texts
from malaria_dash.ui.planner.season import shape_texts


def situation_texts(situation: Situation, plans: list[Plan]) -> dict[str, str]:
    setting, season = situation.setting, situation.setting.season
    texts = {
        "population": str(round(setting.population)),
        "prevalence": as_percent(setting.prevalence),
        "resistant": as_percent(setting.resistant_share),
        "years": str(situation.years),
        "season": list(SEASONS)[len(season.peaks) if season else 0],
        "now-net-type": setting.in_place.kinds["net_type"],
        "now-vaccine": setting.in_place.kinds["vaccine"],
        "plans": str(len(plans)),
    }
    texts |= {f"now-{measure}": as_percent(cover) for measure, cover in setting.in_place.by_measure.items()}
    texts |= {name: as_percent(getattr(setting, name)) for name in MOSQUITO_FIELDS}
    texts |= {name: typed(own) for name in OWN_COUNTS if (own := getattr(setting, name))}
    texts |= shape_texts(season) | {"season-balance": as_percent(season.balance)} if season else {}
    for name, value in situation.assumptions.items():
        texts[name] = as_percent(value) if ASSUMPTIONS[name].is_share else typed(value)
    for row, plan in enumerate(plans):
        texts |= plan_texts(plan, row)
    return texts
