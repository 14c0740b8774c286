"""The choice of a country and an area, which fills in the controls that follow from it."""

from malaria_dash.exchange.controls.season import season_texts
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.planning.places import Nation, nations

COUNTRY, AREA = "country", "area"
NOWHERE = "none"  # no country is chosen, or no area within one


def read_nation(form: Form) -> Nation | None:
    """A new choice fills in the share under five and the growth. The user may then change them."""
    nation = nations().get(form.choice(COUNTRY, [NOWHERE, *nations()]))
    if nation and form.has_changed(COUNTRY):
        form.put({"under_fives": as_percent(nation.under_fives), "growth": as_percent(nation.growth)})
    return nation


def read_place(form: Form) -> Nation | None:
    """For one district. A new country or area also fills in the season."""
    nation = read_nation(form)
    if form.has_changed(COUNTRY):
        form.put({AREA: NOWHERE})
    area = form.choice(AREA, [NOWHERE, *(nation.rain if nation else ())])
    if nation and nation.rain and (form.has_changed(COUNTRY) or form.has_changed(AREA)):
        form.put(season_texts(nation.season("" if area == NOWHERE else area)))
    return nation
