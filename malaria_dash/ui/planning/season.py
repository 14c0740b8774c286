"""A season on the page: its controls, its picture, and its months in words."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.season import MONTH_NUMBERS
from malaria_dash.exchange.form import Form
from malaria_dash.figures.season import season_picture
from malaria_dash.language import MONTHS, _
from malaria_dash.numerals import exact, percent, rounded
from malaria_dash.simulation.season import Season
from malaria_dash.simulation.season_months import SHARE_IN_SEASON, Months, months_of
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.wording import listed, month_of


def draw(screen: Screen, form: Form, season: Season | None) -> None:
    peaks = season.peaks if season else ()
    screen.region("season", len(peaks), lambda: _controls(form, len(peaks)))
    if season:
        screen.region("season-peaks", [peak for peak in peaks if peak % 1], lambda: _peak_choices(peaks))
        screen.region("season-picture", season, lambda: _picture(season))


def _month_names() -> dict[str, str]:
    return dict(zip(MONTH_NUMBERS, map(_, MONTHS), strict=True))


def _controls(form: Form, count: int) -> list[Component]:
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
        widgets.group(_("Fine-tune the season"), finer, kind="minor"),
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
