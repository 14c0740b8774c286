"""A season's controls. Its months and its peak are two views of one thing, and are kept in step."""

from dataclasses import replace

from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import N_, _
from malaria_dash.numerals import exact, typed
from malaria_dash.simulation.season import MONTH, STRENGTH, Season
from malaria_dash.simulation.season_months import Months, months_of, season_of

SEASONS = {"none": N_("Year-round"), "one": N_("One season"), "two": N_("Two seasons")}
MONTH_NUMBERS = [str(number) for number in range(1, 13)]
_USUAL = season_of([(6, 10)])
_USUAL_PEAKS = (8, 3)


def read_season(form: Form) -> Season | None:
    count = list(SEASONS).index(form.choice("season", SEASONS))
    if not count:
        return None
    keys = [(f"season-from{n}", f"season-to{n}") for n in range(1, count + 1)]
    season = _read_shape(form, count)
    months = [
        (_read_month(form, first, usual[0]), _read_month(form, last, usual[1]))
        for (first, last), usual in zip(keys, months_of(season), strict=True)
    ]
    if any(form.has_changed(key) for pair in keys for key in pair):
        season = replace(season_of(months), balance=season.balance)
        form.put(_shape_texts(season))
        form.numbers["season-strength"] = season.strength
        form.errors.pop("season-strength", None)
    elif replace(season_of(months), balance=season.balance) != season:
        for pair, span in zip(keys, months_of(season), strict=True):
            form.put(dict(zip(pair, map(str, span), strict=True)))
    return season


def _read_month(form: Form, key: str, usual: int) -> int:
    return int(form.choice(key, MONTH_NUMBERS, str(usual)))


def _read_shape(form: Form, count: int) -> Season:
    usual_peaks = _USUAL_PEAKS[:count]
    peaks = [
        form.number(f"season-peak{n}", _("Peak month"), peak, MONTH) for n, peak in enumerate(usual_peaks, 1)
    ]
    balance = form.percent("season-balance", _("Mosquitoes in the first season"), 0.5)
    return Season(
        form.number("season-strength", _("Strength of the season"), _USUAL.strength, STRENGTH),
        tuple(peaks),
        balance,
    )


def _shape_texts(season: Season) -> dict[str, str]:
    peaks = {f"season-peak{n}": exact(peak) for n, peak in enumerate(season.peaks, 1)}
    return peaks | {"season-strength": typed(season.strength)}


def chosen_months(form: Form, season: Season | None) -> list[Months]:
    count = len(season.peaks) if season else 0
    return [(int(form.good[f"season-from{n}"]), int(form.good[f"season-to{n}"])) for n in range(1, count + 1)]


def season_texts(season: Season | None) -> dict[str, str]:
    if not season:
        return {"season": "none"}
    count = list(SEASONS)[len(season.peaks)]
    return {"season": count, "season-balance": as_percent(season.balance)} | _shape_texts(season)
