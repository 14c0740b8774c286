"""Options that more than one kind of tab offers. Links hold their keys."""

from collections.abc import Mapping

from malaria_dash.language import N_, _

SEASONS = {"none": N_("Year-round"), "one": N_("One season"), "two": N_("Two seasons")}


def translated(options: Mapping[str, str]) -> dict[str, str]:
    return {key: _(label) for key, label in options.items()}
