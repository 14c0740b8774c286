"""Any column of a table of districts, as it is written, for a rule to select by."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from malaria_dash.surveillance.cells import Cell, as_text
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.numbers import marks_shown, read_number
from malaria_dash.surveillance.number_parsing import is_missing

OWN = "column:"  # comes before a heading, so that none is taken for a figure that every district has


class OtherColumns(Mapping[str, Sequence[Any]]):
    """A column is read when it is first asked for. It holds numbers or texts, and None for an empty cell.

    `rows` are the positions of the districts in the grid. `mark` is the decimal mark, if the user chose one.
    """

    def __init__(self, grid: Grid, rows: Sequence[int], mark: str = "") -> None:
        self._grid, self._rows, self._mark = grid, rows, mark
        self._positions = {OWN + each: grid.headings.index(each) for each in grid.headings if each}
        self._read: dict[str, list[Any]] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __contains__(self, name: object) -> bool:
        return name in self._positions

    def __getitem__(self, name: str) -> list[Any]:
        if name not in self._read:
            self._read[name] = self._values(
                [self._grid.rows[row][1][self._positions[name]] for row in self._rows]
            )
        return self._read[name]

    def _values(self, cells: list[Cell]) -> list[Any]:
        numbers = [read_number(cell) for cell in cells]
        if 2 * sum(number is not None for number in numbers) <= sum(not is_missing(cell) for cell in cells):
            return [None if is_missing(cell) else as_text(cell) for cell in cells]
        shown = marks_shown(numbers) or marks_shown(
            read_number(c) for _line, row in self._grid.rows for c in row
        )
        usual = "comma" if self._grid.separator == ";" else "point"
        mark = self._mark or (shown.pop() if len(shown) == 1 else usual)
        return [number and number.value(mark) * (number.factor or 1) for number in numbers]
