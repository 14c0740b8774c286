"""What each row of a table of plans gives, by `Plan`'s keywords. A cell in doubt is a question."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import INTERVALS, MEASURES, OPTIONS, OWNERS, USERS
from malaria_dash.measures.declaration import ProductChoice
from malaria_dash.measures.option import Option
from malaria_dash.surveillance.cells import Cell, as_text
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.units import plain_values
from malaria_dash.surveillance.districts.values import YES, YES_OR_NO
from malaria_dash.surveillance.number_parsing import is_missing
from malaria_dash.surveillance.plans.columns import stated_unit
from malaria_dash.surveillance.plans.questions import LEAVE_OUT, Inquiry, about_row
from malaria_dash.surveillance.plans.table import PERCENT, PRODUCT, SHARE, Column, PlanTable
from malaria_dash.surveillance.plans.values import names_nothing, products_of, read_coverage, read_option

_NO = "no"
_MOST_ROUNDS = 9  # an option with a larger value is an age or a month


class RowValues:
    """`by_row` has the values of the rows that are asked for. A yes is still `YES`.

    Each different cell of a column is read once, since most columns repeat a few.
    """

    def __init__(self, table: PlanTable, rows: Iterable[int], inquiry: Inquiry) -> None:
        self._table, self._inquiry = table, inquiry
        self.by_row: dict[int, dict[str, Any]] = {row: {} for row in rows}
        self._overruled = defaultdict[str, list[int]](list)  # by measure, the rows where its product lost
        for column in table.columns:
            if column.meaning in OPTIONS:
                self._read_option(column)
        # Of measures that share a product, the first in the catalogue chooses it.
        for measure in MEASURES:
            own = [column for column in table.columns if column.meaning == measure]
            for column in sorted(own, key=lambda column: column.unit == PRODUCT):
                (self._read_products if column.unit == PRODUCT else self._read_coverages)(column)
        self._note_overruled()
        self._note_options_alone()

    def _rows_by_cell(self, column: Column, rows: Iterable[int]) -> dict[Cell, list[int]]:
        """Cells that differ only in case are one, so they make one question."""
        found, cells = defaultdict(list), column.cells
        folded = {cell: cell.casefold() if isinstance(cell, str) else cell for cell in set(cells)}
        for row in rows:
            found[folded[cells[row]]].append(row)
        return {cells[own[0]]: own for cell, own in found.items() if cell != ""}

    def _give(self, rows: list[int], keyword: str, value: Any) -> None:
        for row in rows if value is not None else ():
            self.by_row[row][keyword] = value

    def _about(self, column: Column, rows: list[int], text: str) -> str:
        row, heading = self._table.where(rows[0]), quoted(column.heading)
        return about_row(_("{row}, under {column}").format(row=row, column=heading), text, len(rows) - 1)

    def _ask(self, column: Column, rows: list[int], fault: str, choices: dict[str, str]) -> str:
        about = [column.heading, as_text(column.cells[rows[0]]).casefold()]
        return self._inquiry.ask("cell", about, self._about(column, rows, fault), choices)

    def _read_coverages(self, column: Column) -> None:
        by_cell = self._rows_by_cell(column, self.by_row)
        if self._read_as_rounds(column, by_cell):
            return
        small = {cell: rows for cell, rows in by_cell.items() if _is_small(cell)}
        unit = self._unit_of_small_numbers(column, small) if small else column.unit
        for cell, rows in by_cell.items():
            if cell not in small:
                self._read_coverage(column, rows, column.unit or PERCENT)
            elif unit:
                is_yes = unit == YES_OR_NO and not column.unit
                self._read_coverage(column, rows, _share_or_yes(cell) if is_yes else unit)
        if column.unit == YES_OR_NO and by_cell:
            self._note_empty_cells(column)

    def _read_as_rounds(self, column: Column, by_cell: dict[Cell, list[int]]) -> bool:
        """A column of 4 and 5 under “SMC” is more likely to count rounds than to mean 4% and 5%."""
        if column.unit != PERCENT or stated_unit(column.heading):
            return False
        given = {cell: rows for cell, rows in by_cell.items() if not names_nothing(cell)}
        if not (option := _counted_by(list(given), column.meaning)):
            return False
        cell, rows = next(iter(given.items()))
        fault = _("{value} could be a coverage, or “{option}”. A % in the heading makes it a coverage.")
        text = self._about(column, rows, fault.format(value=quoted(as_text(cell)), option=_(option.label)))
        choices = {option.name: _(option.label), PERCENT: f"{_('Coverage')} (%)"}
        answer = self._inquiry.ask("unit", column.heading, text, choices)
        for cell, rows in by_cell.items() if answer == option.name else ():
            if cell in given:
                self._give(rows, column.meaning, YES)
                self._give(rows, option.name, read_option(cell, option))
            else:
                self._read_coverage(column, rows, PERCENT)
        return answer != PERCENT

    def _note_empty_cells(self, column: Column) -> None:
        """Beside yeses, an empty cell is often meant as a no."""
        unread = (row for row, values in self.by_row.items() if column.meaning not in values)
        if empty := [row for row in unread if is_missing(column.cells[row])]:
            note = _("An empty cell changes nothing. To stop a measure, write 0.")
            self._inquiry.notes.append(self._about(column, empty, note))

    def _unit_of_small_numbers(self, column: Column, small: dict[Cell, list[int]]) -> str:
        """A number up to 1 may be a share, a yes or a small percentage."""
        cell, rows = next(iter(small.items()))
        if column.unit == PERCENT:
            note = _("{column} was read as percentages, so 0.5 there means 0.5%, not half.")
            self._inquiry.notes.append(note.format(column=quoted(column.heading)))
        if column.unit == SHARE and column.heading != column.meaning:
            note = _("{column} was read as shares, so 0.5 there means 50%.")
            self._inquiry.notes.append(note.format(column=quoted(column.heading)))
        if column.unit:
            return column.unit
        fault = _("{value} stands beside percentages. How are numbers up to 1 meant?")
        choices = {
            YES_OR_NO: _("0.5 is half, and 1 is a yes"),
            SHARE: _("0.5 is half, and 1 is everyone"),
            PERCENT: _("They are percentages too"),
        }
        text = self._about(column, rows, fault.format(value=quoted(as_text(cell))))
        return self._inquiry.ask("unit", column.heading, text, choices)

    def _read_coverage(self, column: Column, rows: list[int], unit: str) -> None:
        cell, measure = column.cells[rows[0]], column.meaning
        try:
            self._give(rows, measure, read_coverage(cell, measure, unit))
        except InputError as error:
            # “PBO” in the column of nets is a yes, and says which.
            if isinstance(cell, str) and (product := read_option(cell, products_of(measure))) is not None:
                self._give(rows, measure, YES)
                self._give_product(rows, measure, product)
                return
            self._ask_about_coverage(column, rows, str(error))

    def _ask_about_coverage(self, column: Column, rows: list[int], fault: str) -> None:
        """A word may be the name of a product that the model does not know."""
        cell, measure = column.cells[rows[0]], column.meaning
        choice, products = MEASURES[measure].product_choice, {}
        if choice and as_text(cell)[:1].isalpha():
            products = {name: _(label) for name, label in choice.choices.items()}
            fault = _("{value} is neither a coverage nor a product that the model knows. It has: {choices}.")
            fault = fault.format(value=quoted(as_text(cell)), choices=", ".join(products.values()))
        others = {LEAVE_OUT: _("Leave the cell empty"), YES: _("Yes"), _NO: _("No")}
        answer = self._ask(column, rows, fault, products | others)
        self._give(rows, measure, YES if answer in products else {YES: YES, _NO: 0.0}.get(answer))
        if answer in products:
            self._give_product(rows, measure, answer)

    def _read_option(self, column: Column) -> None:
        option = OPTIONS[column.meaning]
        for cell, rows in self._rows_by_cell(column, self.by_row).items():
            if not names_nothing(cell):
                value = self._choice(column, rows, option, _("Leave the cell empty"))
                self._give(rows, option.name, None if value == LEAVE_OUT else value)

    def _read_products(self, column: Column) -> None:
        """PATH's types stand in every row, so one counts only where its measure is given."""
        measure = MEASURES[column.meaning]
        given = (row for row, values in self.by_row.items() if values.get(measure.name))
        leaving = _("Leave the cell empty") if measure.product_choice else _("Carry on as now in these rows")
        for cell, rows in self._rows_by_cell(column, given).items():
            if names_nothing(cell):
                continue
            product = self._choice(column, rows, products_of(measure.name), leaving)
            if product == LEAVE_OUT:
                for row in () if measure.product_choice else rows:
                    del self.by_row[row][measure.name]
            elif product is not None:
                self._give_product(rows, measure.name, product)

    def _choice(self, column: Column, rows: list[int], option: Option, leaving: str) -> Any:
        """The option's value, `LEAVE_OUT`, or None until the user has answered."""
        cell = column.cells[rows[0]]
        if (value := read_option(cell, option)) is not None:
            return value
        fault = (
            _("{value} is not a product that the model knows. It has: {choices}.")
            if isinstance(option, ProductChoice)
            else _("{value} is not a value that the model takes. It has: {choices}.")
        )
        # A measure's only product may have no name.
        values = {str(value) or option.name: value for value in option.choices}
        labels = {text: _(option.choices[value]) or _(option.label) for text, value in values.items()}
        fault = fault.format(value=quoted(as_text(cell)), choices=", ".join(labels.values()))
        answer = self._ask(column, rows, fault, labels | {LEAVE_OUT: leaving})
        return answer if answer == LEAVE_OUT else values.get(answer)

    def _give_product(self, rows: list[int], measure: str, product: str) -> None:
        if choice := MEASURES[measure].product_choice:
            self._overruled[measure] += [
                row for row in rows if self.by_row[row].setdefault(choice.name, product) != product
            ]

    def _note_overruled(self) -> None:
        for name, rows in self._overruled.items():
            if rows:
                measure = MEASURES[name]
                note = _(
                    "The table gives two products, and the model takes one for a district in a year. So"
                    " “{measure}” are run and costed as the product of “{first}”."
                ).format(measure=_(measure.label), first=_(OWNERS[measure.product.name].label))
                self._inquiry.departures.append(about_row(self._table.where(min(rows)), note, len(rows) - 1))

    def _note_options_alone(self) -> None:
        """“Vaccine: R21” or “SMC rounds: 4” may be meant to start the measure, and it does not."""
        meanings = {column.meaning for column in self._table.columns}
        for column in self._table.columns:
            if column.meaning in OPTIONS and meanings.isdisjoint(USERS[column.meaning]):
                note = _("{column} counts only where “{measure}” is in place. To start it, add its column.")
                label = _(OWNERS[column.meaning].label)
                self._inquiry.notes.append(note.format(column=quoted(column.heading), measure=label))


def _counted_by(cells: list[Cell], measure: str) -> Option | None:
    """The measure's option of rounds or doses, if these are all bare numbers that it takes."""
    numbers = [read_number(cell) for cell in cells]
    if not numbers or not all(number and not number.is_percent for number in numbers):
        return None
    for option in MEASURES[measure].options:
        is_a_count = all(isinstance(value, int) and value <= _MOST_ROUNDS for value in option.choices)
        if is_a_count and option.name not in INTERVALS and all(read_option(cell, option) for cell in cells):
            return option
    return None


def _is_small(cell: Cell) -> bool:
    return bool((number := read_number(cell)) and any(value <= 1 for value in plain_values([number])))


def _share_or_yes(cell: Cell) -> str:
    return YES_OR_NO if (number := read_number(cell)) and number.least == 1 else SHARE
