"""How each column of a district table is to be read, and what the user must first be asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

from malaria_dash.errors import quoted
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import CARE, MEASURES
from malaria_dash.planning.country.districts import IMPORTS, LEVELS, ONLY_LOCAL, REQUIRED
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.columns import (
    IGNORED,
    Cells,
    column_name,
    find_columns,
    share_of_numbers,
)
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.headings import (
    COUNTS,
    KEYS,
    MEANINGS,
    OF_CARE_SEEKING,
    OF_LOCAL_CASES,
    OF_MORTALITY,
    OF_OTHER_AGES,
    OF_PERCENTAGES,
    OF_RAPID_TESTS,
    OF_RATES,
    OF_SHARES,
    OF_TWO_TO_TEN,
    SHARES,
    heading_words,
    meaning_of,
    multiplier,
    people_of_rate,
    preference,
)
from malaria_dash.surveillance.districts.numbers import Number, marks_shown, read_number
from malaria_dash.surveillance.districts.totals import is_called_total
from malaria_dash.surveillance.districts.units import is_yes_or_no, likely_units, plain_values, stated_unit
from malaria_dash.surveillance.districts.values import YES_OR_NO, Reading
from malaria_dash.surveillance.number_parsing import DECIMAL_MARKS

AS_UNDER_FIVES = "as-under-fives"  # a choice that countries of format 1 have, as they knew no other ages
MISSING = "missing"  # the key of a question that no choice can answer
UNITS = {"share": N_("Shares: 0.5 is half"), "percent": N_("Percentages: 50 is half")}


@dataclass(frozen=True)
class Question:
    key: str  # the choice that answers it
    text: str
    options: dict[str, str]


class Readings:
    """`by_column` has the columns in use; `notes` say what was assumed, and `questions` what was not."""

    def __init__(self, grid: Grid, choices: Mapping[str, str]) -> None:
        self._grid, self._choices = grid, choices
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.for_every_row: dict[str, object] = {}  # values that a heading gives
        self.cells: Sequence[Cells] = [
            [row[i] for _line, row in grid.rows] for i in range(len(grid.headings))
        ]
        self.index = find_columns(grid.headings, self.cells, choices, self.notes)
        self._headings = {meaning: grid.headings[i] for meaning, i in self.index.items()}
        districts = self._named_rows()
        self._numbers: dict[str, list[tuple[Cell, Number]]] = {
            meaning: [
                (cell, number) for cell in compress(self.cells[i], districts) if (number := read_number(cell))
            ]
            for meaning, i in self.index.items()
            if meaning in SHARES + COUNTS
        }
        self._ask_for_missing_columns()
        units = self._units()
        self.by_column = {
            i: self._reading(meaning, units.get(meaning, "")) for meaning, i in self.index.items()
        }
        self._note_unused_columns()
        self.doubts = self._rivals()

    def _named_rows(self) -> list[bool]:
        """A total may add up shares to more than 1, so it has no say in a column's unit."""
        if "district" not in self.index:
            return [True] * len(self._grid.rows)
        return [name != "" and not is_called_total(name) for name in self.cells[self.index["district"]]]

    def _name(self, meaning: str) -> str:
        return column_name(self._grid.headings, self.index[meaning])

    def _note(self, message: str, meaning: str) -> None:
        self.notes.append(message.format(column=self._name(meaning)))

    def _ask(self, key: str, text: str, options: Mapping[str, str]) -> None:
        if all(question.key != key for question in self.questions):
            self.questions.append(Question(key, text, {name: _(label) for name, label in options.items()}))

    def _unused(self) -> list[int]:
        used = set(self.index.values())
        return [
            i for i, cells in enumerate(self.cells) if i not in used and any(cell != "" for cell in cells)
        ]

    def _note_unused_columns(self) -> None:
        if names := [column_name(self._grid.headings, i) for i in self._unused()]:
            self.notes.append(_("Columns not used: {columns}.").format(columns=", ".join(names)))

    def _ask_for_missing_columns(self) -> None:
        missing = {meaning: _(MEANINGS[meaning]) for meaning in REQUIRED if meaning not in self.index}
        if self.index.keys().isdisjoint(LEVELS):
            missing["prevalence"] = _("Prevalence, cases or incidence")
        if not missing:
            return
        text = _("No column was found for: {meanings}.").format(meanings=", ".join(missing.values()))
        wanted = next(iter(missing))
        likely = [
            i
            for i in self._unused()
            if self._choices.get(f"column-{i}") != IGNORED
            and meaning_of(self._grid.headings[i]) not in self.index  # as a rival of a column in use
            and (share_of_numbers(self.cells[i]) > 0.5) != (wanted == "district")
            and not (wanted == "population" and OF_RATES.search(heading_words(self._grid.headings[i])))
        ]
        if likely:
            text += " " + _("What does {column} hold?").format(
                column=column_name(self._grid.headings, likely[0])
            )
            self._ask(f"column-{likely[0]}", text, MEANINGS | {IGNORED: N_("Not used")})
        else:
            text += " " + _(
                "Add it to the file, join a second table that has it, or correct a column's meaning."
            )
            self._ask(MISSING, text, {})

    def _units(self) -> dict[str, str]:
        numbers = {m: [number for _cell, number in self._numbers[m]] for m in SHARES if m in self.index}
        units = {}
        for meaning, column in numbers.items():
            if (choice := self._choices.get(f"unit-{self.index[meaning]}", "")) in UNITS:
                units[meaning] = choice
                continue
            if meaning in MEASURES and (choice == YES_OR_NO or is_yes_or_no(self._headings[meaning], column)):
                units[meaning] = YES_OR_NO
                continue
            units[meaning], plain = stated_unit(self._headings[meaning], column), plain_values(column)
            if units[meaning] == "percent" and sum(value <= 1 for value in plain) * 2 >= len(plain) > 0:
                self._note(_("{column} was read as percentages, so 0.5 there means 0.5%, not half."), meaning)
        for meaning, unit in likely_units(self._headings, units).items():
            units[meaning] = unit or "share"
            if not plain_values(numbers[meaning]):
                continue
            if unit:
                self._note(_("{column} was read as shares, so 0.5 there means 50%."), meaning)
            else:
                text = _("No value in {column} is above 1. Are they shares or percentages?")
                self._ask(f"unit-{self.index[meaning]}", text.format(column=self._name(meaning)), UNITS)
        return units

    def _reading(self, meaning: str, unit: str) -> Reading:
        text = heading_words(self._headings[meaning])
        if any(number.is_limit for _cell, number in self._numbers.get(meaning, ())):
            self._note(_("In {column}, a value such as “<0.1” was read as half of that limit."), meaning)
        if meaning == "prevalence" and "prevalence_ages" not in self.index:
            self._read_ages(text)
        if meaning == "prevalence" and OF_RAPID_TESTS.search(text):
            rapid = _("{column} is by rapid test, which runs above microscopy. The model's is by microscopy.")
            self._note(rapid, meaning)
        if meaning in CARE and OF_CARE_SEEKING.search(text):
            self._note(
                _("{column} was taken as treatment, though not all who seek care are treated."), meaning
            )
        if meaning == "insecticide_resistance" and OF_MORTALITY.search(text):
            self._note(
                _("{column} is the share of mosquitoes that die, so resistance was taken as the rest."),
                meaning,
            )
            return Reading(meaning, unit, is_mortality=True)
        if meaning == "imported" and not (OF_PERCENTAGES.search(text) or OF_SHARES.search(text)):
            self._note(
                _("{column} was read as the share of cases imported, and not as their number."), meaning
            )
        if meaning == "imported_cases" and meaning_of(self._headings[meaning]) == "imported":
            self._note(
                _("{column} was read as the number of cases imported, and not as their share."), meaning
            )
        if meaning == "cases" and OF_LOCAL_CASES.search(text) and not self.index.keys().isdisjoint(IMPORTS):
            self.for_every_row[ONLY_LOCAL] = True
            self._note(_("{column} holds only local cases, so the imported ones were added."), meaning)
        if meaning == "incidence":
            return self._incidence()
        if meaning not in COUNTS:
            return Reading(meaning, unit)
        factor = multiplier(self._headings[meaning])
        if factor > 1:
            self._note(
                _("{column} was read in thousands.")
                if factor == 1e3
                else _("{column} was read in millions."),
                meaning,
            )
        return Reading(meaning, mark=self._decimal_mark(meaning, factor), multiplier=factor)

    def _incidence(self) -> Reading:
        if not (people := people_of_rate(self._headings["incidence"])):
            self._note(_("{column} was read as cases per 1,000 people a year."), "incidence")
        return Reading(
            "incidence", mark=self._decimal_mark("incidence", 1), multiplier=1000 / (people or 1000)
        )

    def _read_ages(self, heading: str) -> None:
        if OF_TWO_TO_TEN.search(heading) and not self._choices.get(AS_UNDER_FIVES):
            self.for_every_row["prevalence_ages"] = (2, 10)
            self._note(_("{column} was taken as the prevalence at ages 2 to 10."), "prevalence")
        elif OF_OTHER_AGES.search(heading):
            self._note(_("{column} was taken as the prevalence in children under five."), "prevalence")

    def _rivals(self) -> list[str]:
        """Where nothing in the headings chose between columns, the result should say so too."""
        said = _("{used} was read as “{meaning}”, though {other} could be too.")
        headings, doubts = self._grid.headings, []
        for other in (i for i in self._unused() if not self._choices.get(f"column-{i}")):
            used = self.index.get(meaning := meaning_of(headings[other]))
            if used is None or meaning in KEYS or self._choices.get(f"column-{used}"):
                continue
            is_tie = preference(headings[used], meaning) == preference(headings[other], meaning)
            if is_tie and share_of_numbers(self.cells[other]) > 0.5:
                names = dict(used=column_name(headings, used), other=column_name(headings, other))
                doubts.append(said.format(meaning=_(MEANINGS[meaning]), **names))
        return doubts

    def _decimal_mark(self, meaning: str, factor: float) -> str:
        """It matters only for counts such as 1,250: no share has thousands."""
        if (choice := self._choices.get("decimal", "")) in DECIMAL_MARKS:
            return choice
        column = self._numbers[meaning]
        doubtful = [(cell, number) for cell, number in column if number.is_ambiguous and not number.factor]
        if not doubtful:
            return "point"
        cell, number = doubtful[0]
        marks = marks_shown(number for _cell, number in column)
        if factor == 1e6:  # no district has a thousand million people
            return "point" if number.point == number.least else "comma"
        marks = marks or marks_shown(n for other in self._numbers.values() for _cell, n in other)
        if not marks and self._grid.separator == "," and "," in str(cell):
            marks = {"point"}  # a file with decimal commas would have had semicolons
        if len(marks) == 1:
            (mark,) = marks
            if meaning != "population" or factor > 1 or all(n.value(mark) > n.least for _cell, n in doubtful):
                return mark
        text = _("{value} in {column} can be read in two ways. Which is the decimal mark?")
        self._ask("decimal", text.format(value=quoted(cell), column=self._name(meaning)), DECIMAL_MARKS)
        return "comma" if number.point == number.least else "point"
