"""The season's controls. Its months and its peak and strength are two views of one thing, kept in step."""

from collections.abc import Mapping
from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from malaria_dash.figures.season import season_picture
from malaria_dash.language import _
from malaria_dash.numerals import exact, percent, rounded, typed
from malaria_dash.simulation.season import MONTH, STRENGTH, Season
from malaria_dash.simulation.season_months import SHARE_IN_SEASON, Months, months_of, season_of
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import SEASONS
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.wording import MONTHS, listed, month_of

_MONTH_NUMBERS = [str(number) for number in range(1, 13)]
_USUAL = season_of([(6, 10)])
_SECOND_PEAK = 3


def read_season(form: Form, opening: Mapping[str, str]) -> Season | None:
    count = list(SEASONS).index(form.choice("season", SEASONS, opening["season"]))
    if not count:
        return None
    keys = [(f"season-from{n}", f"season-to{n}") for n in range(1, count + 1)]
    season = _read_shape(form, count, opening)
    months = [
        (_read_month(form, first, usual[0]), _read_month(form, last, usual[1]))
        for (first, last), usual in zip(keys, months_of(season), strict=True)
    ]
    if any(form.earlier.get(key, form.good[key]) != form.good[key] for pair in keys for key in pair):
        season = replace(season_of(months), balance=season.balance)
        form.put(shape_texts(season))
        form.numbers["season-strength"] = season.strength
        form.errors.pop("season-strength", None)
    elif replace(season_of(months), balance=season.balance) != season:
        for pair, span in zip(keys, months_of(season), strict=True):
            form.put(dict(zip(pair, map(str, span), strict=True)))
    return season


def _read_month(form: Form, key: str, usual: int) -> int:
    return int(form.choice(key, _MONTH_NUMBERS, str(usual)))


def _read_shape(form: Form, count: int, opening: Mapping[str, str]) -> Season:
    usual_peaks = (float(opening["season-peak1"]), _SECOND_PEAK)[:count]
    peaks = [
        form.number(f"season-peak{n}", _("Peak month"), peak, MONTH) for n, peak in enumerate(usual_peaks, 1)
    ]
    balance = form.percent("season-balance", _("Mosquitoes in the first season"), 0.5)
    usual_strength = float(opening.get("season-strength", _USUAL.strength))
    return Season(
        form.number("season-strength", _("Strength of the season"), usual_strength, STRENGTH),
        tuple(peaks),
        balance,
    )


def shape_texts(season: Season) -> dict[str, str]:
    peaks = {f"season-peak{n}": exact(peak) for n, peak in enumerate(season.peaks, 1)}
    return peaks | {"season-strength": typed(season.strength)}


def draw(screen: Screen, form: Form, season: Season | None, folded: bool) -> None:
    peaks = season.peaks if season else ()
    screen.region("season", len(peaks), lambda: _controls(form, len(peaks), folded))
    if season:
        screen.region("season-peaks", [peak for peak in peaks if peak % 1], lambda: _peak_choices(peaks))
        screen.region("season-picture", season, lambda: _picture(season))


def _month_names() -> dict[str, str]:
    return dict(zip(_MONTH_NUMBERS, map(_, MONTHS), strict=True))


def _controls(form: Form, count: int, folded: bool) -> list[Component]:
    if not count:
        return []
    starts = [_("Rains from")] if count == 1 else [_("First rains from"), _("Second rains from")]
    months = [
        html.Div(
            [
                widgets.choice(f"season-from{n}", _month_names(), start),
                widgets.choice(f"season-to{n}", _month_names(), _("to the end of")),
            ],
            className="pair",
        )
        for n, start in enumerate(starts, 1)
    ]
    finer = [
        widgets.remark(
            _("The months above hold {} of the mosquitoes' breeding.").format(percent(SHARE_IN_SEASON))
        ),
        html.Div(id="season-peaks", className="pair"),
        widgets.field(
            form, "season-strength", _("Strength of the season"), _("1 is mild, 3 is very strong"), (0, 5)
        ),
    ]
    if count == 2:
        finer.append(
            widgets.field(form, "season-balance", _("Mosquitoes in the first season"), "%", (0, 100))
        )
    return [
        *months,
        html.Div(id="season-picture"),
        widgets.group(_("Fine-tune the season"), finer, not folded, "minor"),
    ]


def _peak_choices(peaks: tuple[float, ...]) -> list[Component]:
    labels = [_("Peak month")] if len(peaks) == 1 else [_("First peak"), _("Second peak")]
    return [
        widgets.choice(
            f"season-peak{n}",
            _month_names() | ({exact(peak): f"≈ {month_of(peak)}"} if peak % 1 else {}),
            label,
        )
        for n, (peak, label) in enumerate(zip(peaks, labels, strict=True), 1)
    ]


def _picture(season: Season) -> list[Component]:
    initials = [_(month)[0].upper() for month in MONTHS]
    caption = _("Mosquito breeding, month by month")
    return [
        html.Img(src=season_picture(season, initials), alt=f"{caption}. {described(season)}"),
        widgets.remark(caption),
    ]


def described(season: Season | None, months: list[Months] | None = None) -> str:
    if not season or not season.strength:
        return _("Year-round")
    spans = [
        _("{} to {}").format(_(MONTHS[first - 1]), _(MONTHS[last - 1]))
        for first, last in months or months_of(season)
    ]
    return _("Rains from {months} (strength {strength})").format(
        months=listed(spans), strength=rounded(season.strength)
    )


def chosen_months(form: Form, season: Season | None) -> list[Months]:
    count = len(season.peaks) if season else 0
    return [(int(form.good[f"season-from{n}"]), int(form.good[f"season-to{n}"])) for n in range(1, count + 1)]
