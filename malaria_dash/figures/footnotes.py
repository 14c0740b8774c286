"""A note under a chart's horizontal axis, where it goes with the chart into a saved image."""

from malaria_dash.figures.style import Figure
from malaria_dash.simulation.season import Season

YEARLY_MEAN = "No seasons: at the yearly mean"
YEARLY_MEAN_RC = "The key's Rc is at the yearly mean"
ON_THE_DAY = "Each day's own R<sub>c</sub>, not the seasonal R<sub>c</sub>"


def with_season_note(figure: Figure, season: Season | None, note: str = YEARLY_MEAN) -> Figure:
    """For a chart that does not follow the season, if there is one."""
    if season and season.strength and (title := figure["layout"]["xaxis"].get("title")):
        title["text"] += f"<br><i>{note}</i>"
    return figure
