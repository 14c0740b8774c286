"""Putting other files in place of the user's: what carries over, and a sentence on what does not."""

from collections import Counter

from malaria_dash.errors import quoted
from malaria_dash.exchange.controls.added_lines import LINE, line_count
from malaria_dash.exchange.controls.country import BY_COLUMN, CHOICES, read_table
from malaria_dash.exchange.controls.funders import FUNDER
from malaria_dash.exchange.controls.rules import rule_count
from malaria_dash.exchange.controls.scenarios import PLANS, SCENARIO
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.table import REMOVED
from malaria_dash.surveillance.place_names import bare_name
from malaria_dash.ui.country.documents import (
    BORDERS,
    MATCHES,
    OF_THE_TABLE,
    RESULTS,
    RULES,
    RUNS,
    TABLE,
    grid_of,
)
from malaria_dash.ui.country.example import has_own_funders, has_own_scenarios
from malaria_dash.ui.country.scenario_actions import DISTRICT
from malaria_dash.ui.planning.wording import districts, listed

_Place = tuple[str, str]  # a district's name and its region's
_BY_ROW = (MATCHES, REMOVED)  # each is followed by a row's index
# The work that another country has no use for.
_FOR_THE_DISTRICTS = (RULES, SCENARIO, LINE, FUNDER, MATCHES, "budget")


def work_in(form: Form) -> dict[str, str]:
    """What the user has put in, in words, by the attachment or the start of the keys that hold it."""
    held = {
        TABLE: (_("your table"), form.attachments.get(TABLE) or _is_any_set(form, *CHOICES)),
        BORDERS: (_("your borders"), form.attachments.get(BORDERS)),
        RULES: (_("your rules"), rule_count(form)),
        SCENARIO: (_("your scenarios"), has_own_scenarios(form)),
        LINE: (_("your added lines"), line_count(form)),
        FUNDER: (_("your funders"), has_own_funders(form)),
        MATCHES: (_("your matches of names"), _is_any_set(form, MATCHES)),
        "budget": (_("your budget"), form.texts.get("budget")),
        RUNS: (_("the model's run"), form.attachments.get(RUNS)),
    }
    return {name: words for name, (words, is_there) in held.items() if is_there}


def _is_any_set(form: Form, *starts: str) -> bool:
    return any(text for key, text in form.texts.items() if key.startswith(starts))


def say_replaced(form: Form, work: dict[str, str], *kinds: str) -> None:
    if lost := [words for name, words in work.items() if name in kinds]:
        form.replaced.append(_("This replaced {}.").format(listed(lost)))


def back_to_example(form: Form) -> None:
    work = work_in(form)
    if work.keys() == {RUNS}:  # it is the example already, and its run still holds
        form.forget(SCENARIO)
        return
    say_replaced(form, work, *work)
    form.forget(*OF_THE_TABLE, "budget")
    form.attachments |= dict.fromkeys((TABLE, BORDERS, PLANS, *RESULTS, "made-up"), "")


def replace_borders(form: Form, borders: Borders) -> None:
    if (text := borders.to_json()) != form.attachments.get(BORDERS):
        say_replaced(form, work_in(form), BORDERS, MATCHES)
        form.attachments[BORDERS] = text
        form.forget(MATCHES)


def replace_table(form: Form, grid: Grid) -> None:
    """If most names are the same, it is a corrected table, and all that was set for the old one is kept."""
    work, old = work_in(form), grid_of(form)
    before = _rows_by_place(form, old)
    by_row = {key: text for key, text in form.texts.items() if key.startswith(_BY_ROW)}
    form.forget(*_BY_ROW, DISTRICT)
    _follow_headings(form, old.headings, grid.headings)
    after = _rows_by_place(form, grid)
    form.attachments |= {TABLE: grid.to_json(), "made-up": ""}
    if not _are_one_country(before, after):
        say_replaced(form, work, TABLE, RUNS, *_FOR_THE_DISTRICTS)
        form.forget(*OF_THE_TABLE, "budget")
        form.attachments |= dict.fromkeys((PLANS, *RESULTS), "")
        return
    for place in before.keys() & after.keys():
        for start in _BY_ROW:
            if text := by_row.get(f"{start}{before[place]}"):
                form.put({f"{start}{after[place]}": text})
    say_replaced(form, work, TABLE)
    if TABLE in work and (
        gone := [quoted(each) for each in old.headings if each and each not in grid.headings]
    ):
        form.replaced.append(_("It lacks these columns: {}.").format(", ".join(gone)))
    if kept := [words for name, words in work.items() if name in _FOR_THE_DISTRICTS]:
        form.replaced.append(_("It is for the same country, so the page kept {}.").format(listed(kept)))
        if lost := _names(before) - _names(after):
            form.replaced.append(_("It no longer has {}.").format(districts(lost.total())))


def _follow_headings(form: Form, old: list[str], new: list[str]) -> None:
    """What was chosen for a column stays with its heading, wherever that now stands."""
    if old == new:
        return
    chosen = {
        f"{start}{new.index(heading)}": text
        for start in BY_COLUMN
        for number, heading in enumerate(old)
        if heading and heading in new and (text := form.texts.get(f"{start}{number}"))
    }
    form.forget(*BY_COLUMN, "decimal")
    form.put(chosen)


def _rows_by_place(form: Form, grid: Grid) -> dict[_Place, int]:
    rows = [row for row in read_table(form, grid).rows if "district" in row.values]
    return {(row.values["district"], row.values.get("region", "")): row.index for row in reversed(rows)}


def _names(places: dict[_Place, int]) -> Counter[str]:
    return Counter(bare_name(name) for name, _region in places)


def _are_one_country(before: dict[_Place, int], after: dict[_Place, int]) -> bool:
    old, new = _names(before), _names(after)
    return len(old & new) > min(len(old), len(new)) / 2
