"""The choice of a country and an area, which fills in the controls that follow from it."""

from malaria_dash.exchange.controls.season import read_season, season_texts
from malaria_dash.exchange.controls.setting import read_quantity
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.planning.places import Nation, nations
from malaria_dash.simulation.season import Season

COUNTRY, AREA = "country", "area"
NOWHERE = "none"  # no country is chosen, or no area within one
_CENSUS = ("under_fives", "growth")


def read_nation(form: Form) -> Nation | None:
    """A new choice fills in the share under five and the growth. The user may then change them."""
    nation = _nation(form)
    if nation and form.has_changed(COUNTRY):
        if _has_own_census(form.as_it_was()):
            form.replaced.append(_("The country's share under five and its growth replaced yours."))
        form.put({name: as_percent(getattr(nation, name)) for name in _CENSUS})
    return nation


def read_place(form: Form) -> Nation | None:
    """For one district. A new country or area also fills in the season."""
    nation = read_nation(form)
    if form.has_changed(COUNTRY):
        form.put({AREA: NOWHERE})
    form.choice(AREA, _areas(nation))
    if nation and nation.rain and (form.has_changed(COUNTRY) or form.has_changed(AREA)):
        if _has_own_season(form.as_it_was()):
            form.replaced.append(_("The place's season replaced yours."))
        form.put(season_texts(_season(form, nation)))
    return nation


def _nation(form: Form) -> Nation | None:
    return nations().get(form.choice(COUNTRY, [NOWHERE, *nations()]))


def _areas(nation: Nation | None) -> list[str]:
    return [NOWHERE, *(nation.rain if nation else ())]


def _season(form: Form, nation: Nation) -> Season | None:
    area = form.choice(AREA, _areas(nation))
    return nation.season("" if area == NOWHERE else area)


def _has_own_census(form: Form) -> bool:
    """Whether the user set it, rather than a country or the defaults."""
    nation = _nation(form)
    given = [getattr(nation, name) if nation else read_quantity(form.blank(), name) for name in _CENSUS]
    return [read_quantity(form, name) for name in _CENSUS] != given


def _has_own_season(form: Form) -> bool:
    nation = _nation(form)
    given = _season(form, nation) if nation and nation.rain else read_season(form.blank())
    return season_texts(read_season(form)) != season_texts(given)
