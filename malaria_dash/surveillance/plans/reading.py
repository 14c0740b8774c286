"""What each row of a table of plans gives, by `Plan`'s keywords. A cell in doubt is a question."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS, OWNERS, USERS
from malaria_dash.measures.declaration import ProductChoice
from malaria_dash.measures.option import Option
from malaria_dash.surveillance.cells import Cell, as_text, normalised
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.units import plain_values
from malaria_dash.surveillance.districts.values import YES, YES_OR_NO
from malaria_dash.surveillance.plans.questions import LEAVE_OUT, Inquiry, about_row
from malaria_dash.surveillance.plans.table import PERCENT, PRODUCT, SHARE, Column, PlanTable
from malaria_dash.surveillance.plans.values import names_nothing, products_of, read_coverage, read_option

_NO = "no"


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
        self._note_products_alone()

    def _rows_by_cell(self, column: Column, rows: Iterable[int]) -> dict[Cell, list[int]]:
        found, cells = defaultdict(list), column.cells
        for row in rows:
            found[cells[row]].append(row)
        found.pop("", None)
        return found

    def _give(self, rows: list[int], keyword: str, value: Any) -> None:
        for row in rows if value is not None else ():
            self.by_row[row][keyword] = value

    def _ask(self, column: Column, rows: list[int], fault: str, choices: dict[str, str]) -> str:
        about = [column.heading, normalised(column.cells[rows[0]])]
        where = _("{row}, under {column}").format(
            row=self._table.where(rows[0]), column=quoted(column.heading)
        )
        return self._inquiry.ask("cell", about, about_row(where, fault, len(rows) - 1), choices)

    def _read_coverages(self, column: Column) -> None:
        by_cell = self._rows_by_cell(column, self.by_row)
        small = {cell: rows for cell, rows in by_cell.items() if _is_small(cell)}
        unit = self._unit_of_small_numbers(column, small) if small else column.unit
        for cell, rows in by_cell.items():
            if cell not in small:
                self._read_coverage(column, rows, column.unit or PERCENT)
            elif unit:
                is_yes = unit == YES_OR_NO and not column.unit
                self._read_coverage(column, rows, _share_or_yes(cell) if is_yes else unit)

    def _unit_of_small_numbers(self, column: Column, small: dict[Cell, list[int]]) -> str:
        """A number up to 1 may be a share, a yes or a small percentage."""
        cell, rows = next(iter(small.items()))
        if column.unit == PERCENT:
            note = _("{column} was read as percentages, so 0.5 there means 0.5%, not half.")
            self._inquiry.notes.append(note.format(column=quoted(column.heading)))
        if column.unit:
            return column.unit
        fault = _("{value} stands beside percentages. How are numbers up to 1 meant?")
        choices = {
            YES_OR_NO: _("0.5 is half, and 1 is a yes"),
            SHARE: _("0.5 is half, and 1 is everyone"),
            PERCENT: _("They are percentages too"),
        }
        return self._ask(column, rows, fault.format(value=quoted(as_text(cell))), choices)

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
            choices = {LEAVE_OUT: _("Leave the cell empty"), YES: _("Yes"), _NO: _("No")}
            self._give(rows, measure, {YES: YES, _NO: 0.0}.get(self._ask(column, rows, str(error), choices)))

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
            product = (
                None
                if names_nothing(cell)
                else self._choice(column, rows, products_of(measure.name), leaving)
            )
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
        values = {
            str(value) or option.name: value for value in option.choices
        }  # a lone product may be unnamed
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
                    "A district has one “{option}” in a year, so that of “{measure}” gave way to that of"
                    " “{first}”."
                ).format(
                    option=_(products_of(name).label),
                    measure=_(measure.label),
                    first=_(OWNERS[measure.product.name].label),
                )
                self._inquiry.notes.append(about_row(self._table.where(min(rows)), note, len(rows) - 1))

    def _note_products_alone(self) -> None:
        """“Vaccine: R21” may be meant to start vaccination, and it does not."""
        meanings = {column.meaning for column in self._table.columns}
        for column in self._table.columns:
            is_product = isinstance(OPTIONS.get(column.meaning), ProductChoice)
            if is_product and meanings.isdisjoint(USERS[column.meaning]):
                note = _(
                    "{column} only changes the product where “{measure}” is in place. To start it, add its"
                    " column."
                )
                label = _(OWNERS[column.meaning].label)
                self._inquiry.notes.append(note.format(column=quoted(column.heading), measure=label))


def _is_small(cell: Cell) -> bool:
    return bool((number := read_number(cell)) and any(value <= 1 for value in plain_values([number])))


def _share_or_yes(cell: Cell) -> str:
    return YES_OR_NO if (number := read_number(cell)) and number.least == 1 else SHARE
