"""The headings, columns and tables from which the sheets are put together."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.exchange.annex.extras import Finding
from malaria_dash.exchange.xlsx.content import Block, Column, Paragraph, Shown, Table, Voice
from malaria_dash.language import _
from malaria_dash.planning.country.districts import District


def title(text: str, *about: str) -> list[Block]:
    return [Paragraph(text, Voice.TITLE), *notes(about)]


def heading(text: str) -> Paragraph:
    return Paragraph(text, Voice.HEADING)


def notes(texts: Iterable[str]) -> list[Block]:
    return [Paragraph(text, Voice.NOTE) for text in texts if text]


def section(name: str, texts: Sequence[str]) -> list[Block]:
    """Nothing, if there is nothing to say."""
    return [heading(name), *map(Paragraph, texts)] if texts else []


def money_column(label: str, dollars: np.ndarray, shown: Shown = Shown.AMOUNT) -> Column:
    return Column(money_heading(label), in_currency(dollars), shown)


def by_year(years: Sequence[int], values: np.ndarray) -> list[Column]:
    """`values` has a column for each year. Their total comes last."""
    return [*map(Column, years, values.T), Column(_("Total"), values.sum(axis=1))]


def places(districts: Sequence[District], rows: np.ndarray) -> list[Column]:
    names, regions = np.array([(each.name, each.region) for each in districts], object).T
    return [*[Column(_("Region"), regions[rows])] * any(regions), Column(_("District"), names[rows])]


def found(finding: Finding) -> list[Block]:
    def column(name: str, values: pd.Series) -> Column:
        usual = Shown.GROUPED if values.dtype.kind == "i" else Shown.AMOUNT
        return Column(name, values, Shown.SHARE if name in finding.shares else usual)

    tables = [Table([column(*each) for each in frame.items()]) for frame in finding.tables]
    return [Paragraph(finding.sentence), *tables, *notes(finding.remarks)]
