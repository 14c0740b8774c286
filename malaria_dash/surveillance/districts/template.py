"""The template of a table of districts: a column for all that is commonly given, and two rows as examples."""

from malaria_dash.language import N_
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.surveillance.districts.headings import DECLARED, MEANINGS

# For each column that is not a measure's: its heading, then its two examples.
_COLUMNS = {
    "district": ("District", N_("First district"), N_("Second district")),
    "region": ("Region", N_("North"), N_("South")),
    "population": ("Population", "350000", "520000"),
    "prevalence": (N_("Prevalence in children") + " (%)", "18", "35"),
    "season": ("Rainy season", "June - October", ""),
    "peak_month": ("Peak month", "", "August"),
    "season_strength": ("Season strength", "", "1.5"),
    "insecticide_resistance": ("Insecticide resistance (%)", "60", "45"),
    "cases": ("Cases a year", "", "210000"),
    "deaths": ("Deaths a year", "", "380"),
    "last_campaign": (MEANINGS["last_campaign"], "2025", ""),
    "under_fives": (MEANINGS["under_fives"] + " (%)", "17", ""),
    "growth": (MEANINGS["growth"] + " (%)", "2.5", ""),
}


def template_rows() -> list[tuple[str, ...]]:
    """In English."""
    declared = {
        name: ((column.title or label) + " (%)" * (name in MEASURES), *column.examples)
        for name, (label, column) in DECLARED.items()
    }
    columns = _COLUMNS | declared
    return list(zip(*(columns[meaning] for meaning in MEANINGS if meaning in columns), strict=True))
