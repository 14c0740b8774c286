"""The Budget view's table of costs and quantities: for the country, its regions or its districts."""

from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import in_currency, money_heading, money_scale
from malaria_dash.exchange.budget_tables import HEADINGS, ITEMS, Pivot, pivot
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _, localised
from malaria_dash.numerals import rounded
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.ui.country import budget_words
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen

LEVEL, SHOWN = "costs-by", "costs-shown"
_LEVELS = {
    "item": (N_("by item"), ITEMS),
    "measure": (N_("by measure"), ("measure",)),
    "region": (N_("by region"), ("region",)),
    "region-item": (N_("by region and item"), ("region", *ITEMS)),
    "district": (N_("by district"), ("region", "district")),
    "district-item": (N_("by district and item"), ("region", "district", *ITEMS)),
}
_COSTS, _QUANTITIES = "costs", "quantities"
_SHOWN = {_COSTS: N_("Cost"), _QUANTITIES: N_("Quantities")}
_DETAIL = 2e5  # costs are in thousands or millions only if their total then still has seven digits


def draw(screen: Screen, form: Form, compared: ComparedPlans, ledger: pd.DataFrame) -> None:
    """Into the region `costs`."""
    has_regions = any(district.region for district in compared.districts)
    levels = {name: _(label) for name, (label, _by) in _LEVELS.items() if has_regions or "region" not in name}
    if form.texts.get(LEVEL) not in levels:
        form.forget(LEVEL)
    level, shown = form.choice(LEVEL, levels), form.choice(SHOWN, _SHOWN)
    by = [name for name in _LEVELS[level][1] if has_regions or name != "region"]
    items = pivot(ledger, compared.years)
    table = items if level == "item" else pivot(ledger, compared.years, by)
    has_items, has_places = "item" in by, by[0] != "measure"
    is_quantities = has_items and shown == _QUANTITIES
    screen.region("costs", (levels, has_items), lambda: _card(levels, has_items))
    screen.region("cost-rows", (level, is_quantities), lambda: _table(level, is_quantities, has_places))
    caption, head, rows = _quantities(table) if is_quantities else _costs(table, has_places)
    screen.text("cost-caption", caption)
    screen.table(_id_of(level, is_quantities), head, rows)
    screen.text("cost-notes", " ".join(budget_words.on_costs(compared, items)))
    screen.tables["costs"] = table.whole


def _card(levels: dict[str, str], has_items: bool) -> Component:
    controls = [
        widgets.select(LEVEL, levels, _("Rows")),
        *[widgets.toggle(SHOWN, translated(_SHOWN), _("Show"))] * has_items,
        widgets.button("CSV", "csv", "costs", "end"),
    ]
    way = _("To change a unit price, inflation or the currency, open “Prices and currency” in the settings.")
    body = [
        html.P(id="cost-caption", className="remark"),
        html.Div(id="cost-rows"),
        html.P(id="cost-notes", className="remark"),
        widgets.remark(way, "pinned"),
    ]
    return widgets.card(_("Costs and quantities"), body, controls, "result")


def _id_of(level: str, is_quantities: bool) -> str:
    return f"{_QUANTITIES if is_quantities else _COSTS}-by-{level}"


def _table(level: str, is_quantities: bool, has_places: bool) -> Component:
    """Each has an element of its own, or it would be sorted and searched as the last one was."""
    total = "" if is_quantities or has_places else "totalled"
    kind = f"compact ledger by-{level}-rows {total} {'' if has_places else 'numeric'}"
    id_ = _id_of(level, is_quantities)
    return widgets.text_table(id_, _("Costs and quantities"), kind, sortable=has_places)


def scale_for(label: str, total: float) -> tuple[float, str]:
    """The dollars in one of a table's units, and its caption."""
    return money_scale(label, total / _DETAIL, least=1e3)


def in_full(values: np.ndarray) -> list[str]:
    """As whole numbers. They are written at one go, as there can be tens of thousands."""
    lines = "\n".join(f"{value:,.0f}" if value else "–" for value in values.tolist())
    return localised(lines).splitlines()


def _whole(values: np.ndarray) -> list[dict[str, Any]]:
    return [{"text": text, "sort": n} for text, n in zip(in_full(values), values.tolist(), strict=True)]


def _with_totals(values: np.ndarray) -> list[list[dict[str, Any]]]:
    """A column for each year, and one for the period if that is longer."""
    return [*map(_whole, [*values.T, *[values.sum(axis=1)] * (values.shape[1] > 1)])]


def _years(table: Pivot) -> list[str]:
    return [*map(str, table.years), *[_("Total")] * (len(table.years) > 1)]


def _words(table: Pivot) -> dict[str, list[Any]]:
    """The finest place comes first. An item's name holds its measure's."""
    names = [name for name in ("district", "region", "item", "unit") if name in table.labels] or ["measure"]
    return {_(HEADINGS[name]): table.labels[name].tolist() for name in names}


def _quantities(table: Pivot) -> tuple[str, list[str], list[Any]]:
    words = _words(table)
    rows = [*zip(*words.values(), *_with_totals(table.quantity), strict=True)]
    return _("What is bought ahead includes the buffer stock."), [*words, *_years(table)], rows


def _price(price: float) -> str:
    if not price:
        return _("no price")
    return rounded(price, 4) if price < 1 else localised(f"{price:,.{2 if price < 1000 else 0}f}")


def _costs(table: Pivot, has_places: bool) -> tuple[str, list[str], list[Any]]:
    """A table of places is long, so its total comes first, and it leaves out what has no price."""
    unit, caption = scale_for(_("Cost"), float(table.cost.sum()))
    words = _words(table)
    blanks: list[Any] = [""] * (len(words) - 1)
    if "item" in table.labels:
        prices = in_currency(table.unit_cost).round(6).tolist()
        cells = {price: {"text": _price(price), "sort": price} for price in {*prices}}
        words[money_heading(_("Unit price"))] = [cells[price] for price in prices]
        blanks.append({"text": "", "sort": 0})
    rows = [*zip(*words.values(), *_with_totals(table.cost / unit), strict=True)]
    total = (_("Total"), *blanks, *(cell for (cell,) in _with_totals(table.cost.sum(axis=0)[None] / unit)))
    shown = [total, *compress(rows, table.cost.sum(axis=1) > 0)] if has_places else [*rows, total]
    return caption, [*words, *_years(table)], shown
