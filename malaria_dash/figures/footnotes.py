"""A note under a chart's horizontal axis, where it goes with the chart into a saved image."""

from typing import NamedTuple

from malaria_dash.figures.style import Figure
from malaria_dash.simulation.scenario import Scenario, later_changes


class Notes(NamedTuple):
    """What a chart says if it does not follow the season, and if it does not follow the timed changes."""

    season: str
    changes: str = ""


LONG_RUN = Notes("No seasons: at the yearly mean", "Before the changes: at the values of day 0")
IN_THE_KEY = Notes("The key's Rc is at the yearly mean", "The key's Rc is before the changes")
ON_THE_DAY = Notes("Each day's own R<sub>c</sub>, not the seasonal R<sub>c</sub>")


def footnoted(figure: Figure, scenario: Scenario, notes: Notes = LONG_RUN) -> Figure:
    applies = scenario.season and scenario.season.strength, later_changes(scenario)
    if title := figure["layout"]["xaxis"].get("title"):
        title["text"] += "".join(
            f"<br><i>{note}</i>" for note, needed in zip(notes, applies, strict=True) if note and needed
        )
    return figure
