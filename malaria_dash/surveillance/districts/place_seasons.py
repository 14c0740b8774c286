"""Gives a season to each district that lacks one, from the rain in the area of its name."""

from difflib import get_close_matches
from typing import Any

from malaria_dash.language import _, plural
from malaria_dash.planning.places import Nation
from malaria_dash.planning.setting import Setting
from malaria_dash.surveillance.place_names import bare_name

SEASON_COLUMNS = {"season", "peak_month", "season_strength"}
_NEARLY = (
    0.86  # how alike two spellings must be, as “Nasarawa” and “Nassarawa” are, but not “Nord” and “Nord-Est”
)
_MOST_NAMED = 8


class PlaceSeasons:
    """It remembers what it gave, so that the page can say so."""

    def __init__(self, nation: Nation | None, defaults: Setting) -> None:
        self._nation, self._has_default = nation, bool(defaults.season)
        self._areas = {bare_name(area): area for area in (nation.rain if nation else ())}
        self.matched = 0
        self._guessed: dict[str, str] = {}
        self._unmatched: dict[str, None] = {}

    @property
    def serves_all(self) -> bool:
        """Whether no district is left to the default season."""
        return bool(self._areas) and not (self._has_default and self._unmatched)

    def filled(self, values: dict[str, Any]) -> dict[str, Any]:
        """A row's values. Its region's name is tried first, and then its own."""
        if not self._nation or not self._areas or values.keys() & {"season", "peak_month"}:
            return values
        names = [values[place] for place in ("region", "district") if place in values]
        if area := self._area_named(names):
            self.matched += 1
            return values | {"season": self._nation.season(area)}
        self._unmatched[names[0]] = None
        return values if self._has_default else values | {"season": self._nation.season()}

    def _area_named(self, names: list[str]) -> str:
        for name in names:
            if bare_name(name) in self._areas:
                return self._areas[bare_name(name)]
        for name in names:
            # Only a lone near spelling is safe: “Centre-Ouest” must not become “Centre-Est”.
            if len(near := get_close_matches(bare_name(name), self._areas, 2, _NEARLY)) == 1:
                self._guessed[name] = self._areas[near[0]]
                return self._guessed[name]
        return ""

    def notes(self) -> list[str]:
        said = []
        if self.matched and self._nation:
            message = plural(
                "{count} district that had no season takes that of the rain in its area of {country}.",
                "{count} districts that had no season take that of the rain in their area of {country}.",
                self.matched,
            )
            said.append(message.format(count=self.matched, country=self._nation.name))
        if self._guessed:
            pairs = [f"{name} → {area}" for name, area in self._guessed.items()]
            said.append(_("Matched by a near spelling: {}.").format(_some(pairs)))
        if self._unmatched:
            message = (
                _("No area has these names, so they take the side panel's season: {}.")
                if self._has_default
                else _("No area has these names, so they take the country's average season: {}.")
            )
            said.append(message.format(_some(list(self._unmatched))))
        return said


def _some(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
