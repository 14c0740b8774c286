"""One cell of a table of plans as a coverage, a product or another option."""

from functools import cache
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import LANGUAGES, _, speaking
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import ProductChoice
from malaria_dash.measures.option import Option
from malaria_dash.surveillance.cells import Cell, as_text
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.values import YES, YES_OR_NO, Reading, read_cell, read_choice

# Of a share. A CSV file keeps twelve digits, so a plan that is written out loads again exactly.
DECIMALS = 12
_ANY_MEASURE = next(iter(MEASURES))


def read_coverage(cell: Cell, measure: str, unit: str) -> Any:
    """A share, `YES`, or None for an empty cell. Raises InputError with the cause."""
    if unit == YES_OR_NO and (number := read_number(cell)) and number.least not in (0, 1):
        raise InputError(_("{value} is neither yes nor no.").format(value=quoted(as_text(cell))))
    value = read_cell(cell, Reading(measure, unit)).get(measure)
    return value if value in (None, YES) else round(float(value or 0), DECIMALS)


def _word(cell: Cell) -> Any:
    """`YES`, 0.0 for a no, None for an empty cell, and otherwise the cell."""
    try:
        return read_coverage(cell, _ANY_MEASURE, YES_OR_NO)
    except InputError:
        return cell


def is_coverage(cell: Cell) -> bool:
    """A number, a yes or a no."""
    return bool(read_number(cell)) or _word(cell) in (YES, 0.0)


def names_nothing(cell: Cell) -> bool:
    """In a column of products or another option, “none” and 0 are as an empty cell."""
    return _word(cell) in (None, 0.0)


def read_option(cell: Cell, option: Option) -> Any:
    """None unless the cell names one of its values. The file may be in another language than the page."""
    for language in LANGUAGES:
        with speaking(language):
            if (value := read_choice(option, cell)) is not None:
                return value
    return None


@cache
def products_of(measure: str) -> ProductChoice:
    """A measure with one product has no option for it, but a table may still name that product."""
    declared = MEASURES[measure]
    return declared.product_choice or ProductChoice(
        name=measure, label=declared.label, products=declared.products
    )
