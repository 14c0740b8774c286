"""Options that more than one kind of tab offers. Links hold their keys."""

from malaria_dash.language import N_

SEASONS = {"none": N_("Year-round"), "one": N_("One season"), "two": N_("Two seasons")}
