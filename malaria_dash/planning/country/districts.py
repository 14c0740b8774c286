"""A table's rows as districts, each a setting for the model with age and immunity."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.numerals import SHARE, Range, percent, rounded, significant
from malaria_dash.planning.country.estimates import likely_prevalence
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import (
    HIGH_INCIDENCE,
    OWN_COUNT,
    OWN_COUNTS,
    PREVALENCE,
    QUANTITIES,
    UNDER_FIVE,
    Setting,
    on_all_imported,
)
from malaria_dash.simulation.season import MONTH, STRENGTH, Season, read_season

MOST_DISTRICTS = 5000
USUAL_STRENGTH = 1.5  # for a row that gives only a peak month: rains of about five months
REQUIRED = ("district", "population")
LEVELS = ("prevalence", "cases", "incidence")  # a district starts from the first of these that it has
NO_LEVEL = N_("The prevalence is missing, and there are no cases or incidence to start from.")
IMPORTS = ("imported", "imported_cases")  # a share and a count. A row that has both uses the share
ONLY_LOCAL = "only_local"  # marks a row whose cases leave out the imported ones
INCIDENCE = Range(0, 10_000)  # cases per 1,000 people a year
_CALENDAR = ("next_campaign", "average_counts")
_OF_SETTING = [name for name in (*QUANTITIES, *_CALENDAR, "prevalence_ages") if name != "prevalence"]


@dataclass(frozen=True)
class District:
    name: str
    region: str
    setting: Setting
    # As given, and the setting's is the nearest that the model takes. Or else an estimate from its cases.
    prevalence: float
    fixed: Mapping[str, Any] = field(
        default_factory=dict, hash=False
    )  # coverages and products that rules set
    counts_ignored: bool = False  # its table gave more deaths than cases
    incidence: float | None = None  # per 1,000 people a year, if its table gave that or its cases

    @property
    def malaria_free(self) -> bool:
        return self.prevalence == 0

    @property
    def caveat(self) -> str:
        if self.malaria_free:
            return _("has no malaria, so it carries on as now, and that is paid for")
        if self.setting.prevalence is None:
            return "; ".join(filter(None, [self.on_start, self.on_counts]))
        nearest = _("is run at a prevalence of {}, the nearest that the model takes")
        is_moved = self.prevalence != self.setting.prevalence
        said = [nearest.format(percent(self.setting.prevalence))] if is_moved else []
        return "; ".join(filter(None, [*said, self.on_counts]))

    @property
    def on_prevalence(self) -> str:
        """Nothing, if it was measured in under-fives."""
        if self.setting.prevalence is None:
            return _("its prevalence is a rough estimate from its cases")
        if self.malaria_free or self.setting.prevalence_ages == UNDER_FIVE:
            return ""
        return _("its prevalence is at ages {} to {}").format(*map(rounded, self.setting.prevalence_ages))

    @property
    def on_start(self) -> str:
        if self.setting.prevalence is not None or self.setting.incidence <= HIGH_INCIDENCE:
            return ""
        return _(
            "starts from over {} cases per 1,000, so its transmission is poorly known, and its counts are"
            " scaled up if the model cannot reach them"
        ).format(HIGH_INCIDENCE)

    @property
    def on_counts(self) -> str:
        if self.counts_ignored:
            return _("has more deaths than cases, which is impossible, so both counts are ignored")
        return _("has more cases or deaths than its population could have") if self.setting.doubts else ""


def district_from(row: Mapping[str, Any], defaults: Setting) -> District:
    """`row` has only the values that were given, and the rest come from `defaults`.

    The model's counts cannot be scaled to zero cases or deaths, so a zero there is ignored. But with no
    prevalence, zero cases mean that there is no malaria.
    """
    for name in REQUIRED:
        if name not in row:
            raise InputError(_("{} is missing.").format(name), name)
    row = {**row, **_with_imported_cases(row)}
    row = {**row, **_level(row)}
    row = {**row, **_imported_share(row)}
    prevalence = row["prevalence"]
    given = {name: row[name] for name in _OF_SETTING if name in row and (row[name] or name not in OWN_COUNTS)}
    if given.get("average_counts") in (0, 1):  # a column of booleans with a gap in it becomes numbers
        given["average_counts"] = bool(given["average_counts"])
    setting = replace(
        defaults,
        prevalence=None if prevalence is None else min(max(prevalence, PREVALENCE.low), PREVALENCE.high),
        season=_season(row, defaults.season),
        in_place=in_place_from(row, defaults),
        **given,
    )
    shown = likely_prevalence(setting) if prevalence is None else prevalence
    name, region = str(row["district"]), str(row.get("region", ""))
    return District(name, region, setting, shown, incidence=_incidence(row, setting))


def _incidence(row: Mapping[str, Any], setting: Setting) -> float | None:
    if setting.cases:
        return significant(setting.incidence, 9)  # a table's 250 may have been turned into cases and back
    return INCIDENCE.check(row["incidence"], "incidence") if "incidence" in row else None


def _level(row: Mapping[str, Any]) -> dict[str, Any]:
    """The row's prevalence or, if it has none, the cases that it starts from."""
    if "prevalence" in row:
        return {"prevalence": SHARE.check(row["prevalence"], "prevalence")}
    if (cases := _cases(row)) is None:
        raise InputError(_(NO_LEVEL), "prevalence")
    return {"prevalence": None if cases else 0.0, "cases": cases}


def _cases(row: Mapping[str, Any]) -> float | None:
    if "cases" in row:
        return OWN_COUNT.check(row["cases"], "cases")
    if "incidence" not in row:
        return None
    people = QUANTITIES["population"].valid.check(row["population"], "population")
    return significant(INCIDENCE.check(row["incidence"], "incidence") * people / 1000, 10)


def _with_imported_cases(row: Mapping[str, Any]) -> dict[str, float]:
    """All of the cases, where the row counts only the local ones."""
    if not (row.get(ONLY_LOCAL) and "cases" in row):
        return {}
    if "imported" not in row:
        return {"cases": row["cases"] + row.get("imported_cases", 0)}
    return {"cases": significant(row["cases"] / (1 - row["imported"]), 10)} if row["imported"] < 1 else {}


def _imported_share(row: Mapping[str, Any]) -> dict[str, float]:
    name = "imported_cases"
    if "imported" in row or not (count := OWN_COUNT.check(row.get(name, 0), name)):
        return {}
    if (cases := _cases(row)) is None:
        raise InputError(_("Imported cases need the district's cases or incidence beside them."), name)
    if count > cases:
        message = _("There are {imported} imported cases, but only {cases} cases in all.")
        raise InputError(message.format(imported=rounded(count, 6), cases=rounded(cases, 6)), name)
    if refusal := on_all_imported(count / cases):
        raise InputError(refusal, name)
    return {"imported": significant(count / cases, 6)}


def in_place_from(row: Mapping[str, Any], defaults: Setting) -> Plan:
    return replace(defaults.in_place, **{name: row[name] for name in (*MEASURES, *OPTIONS) if name in row})


def _season(row: Mapping[str, Any], default: Season | None) -> Season | None:
    season = read_season(row.get("season", default))
    if "peak_month" in row:
        peak = MONTH.check(row["peak_month"], "peak_month")
        season = Season(season.strength if season else USUAL_STRENGTH, (peak,))
    if "season_strength" in row:
        strength = STRENGTH.check(row["season_strength"], "season_strength")
        if strength and not season:
            raise InputError(_("A season's strength needs its peak month too."), "season_strength")
        season = season and replace(season, strength=strength)
    return season if season and season.strength else None


def require_few_enough(count: int) -> None:
    if count > MOST_DISTRICTS:
        raise InputError(f"A table takes at most {MOST_DISTRICTS:,} districts, not {count:,}.", "table")


def districts_of(table: object) -> list[District]:
    """Columns that mean nothing here are ignored, unless one looks like a slip for one that does."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        given = "an empty one" if isinstance(table, pd.DataFrame) else quoted(table)
        raise InputError(f"table must be a DataFrame with a row for each district, not {given}.", "table")
    require_few_enough(len(table))
    known = [
        "district",
        "region",
        "peak_month",
        "season_strength",
        "season",
        "incidence",
        "imported_cases",
        "prevalence_ages",
        *QUANTITIES,
        *_CALENDAR,
        *MEASURES,
        *OPTIONS,
    ]
    if "last_campaign" in table and "next_campaign" not in table:
        ignored = (
            "last_campaign is ignored, as Python has no calendar years. Give next_campaign, counted from 1."
        )
        warnings.warn(ignored, stacklevel=3)
    _check_columns([str(name) for name in table.columns], known)
    districts = []
    for number, row in enumerate(table[[name for name in known if name in table]].to_dict("records"), 1):
        try:
            districts.append(district_from({k: v for k, v in row.items() if not _is_empty(v)}, Setting()))
        except InputError as error:
            raise InputError(f"Row {number}, {quoted(row['district'])}: {error}", error.field) from None
    return districts


def other_columns(table: pd.DataFrame) -> dict[str, list[Any]]:
    """Every column as it is, for the conditions of rules. An empty cell is None."""
    return {
        str(heading): [None if _is_empty(cell) else cell for cell in column.tolist()]
        for heading, column in table.items()
    }


def _is_empty(cell: object) -> bool:
    return pd.isna(cell) is True


def _check_columns(columns: list[str], known: list[str]) -> None:
    absent = [name for name in known if name not in columns]
    for column in columns:
        if columns.count(column) > 1 and column in known:
            raise InputError(f"The table has two columns named {column}.", column)
        if column not in known and (near := get_close_matches(column.lower(), absent, 1, 0.85)):
            raise InputError(f"Unknown column {quoted(column)}. Did you mean “{near[0]}”?", column)
    for first, *others in (*([name] for name in REQUIRED), LEVELS):
        if {first, *others} <= set(absent):
            named = " or ".join([first, *others])
            raise InputError(
                f"The table needs a column named {named}. It has: {quoted(', '.join(columns))}.", first
            )
