"""The rows in which a user enters money: funders, and lines that are added to the budget."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import current_currency, in_currency, money, money_heading, money_in_full
from malaria_dash.errors import quoted
from malaria_dash.exchange.controls.added_lines import BASES, LINE, MOST_LINES, line_count
from malaria_dash.exchange.controls.funders import FUNDER, MOST_FUNDERS, funder_count, money_key
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import rounded
from malaria_dash.planning.country.compared import AddedLine
from malaria_dash.planning.country.funding import Funding
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

_WHOLE_FROM = 1000  # units of the currency. A smaller amount is said back with its decimals


class _Rows(NamedTuple):
    prefix: str  # of its keys
    count_in: Callable[[Form], int]
    most: int
    unnamed: str
    add: str

    def name(self, form: Form, number: int) -> str:
        return form.good.get(f"{self.prefix}-{number}-name", "").strip() or _(self.unnamed).format(number + 1)

    def edit(self, form: Form, action: Action) -> None:
        count = self.count_in(form)
        if action.name == f"add-{self.prefix}" and count < self.most:
            form.put({f"{self.prefix}s": str(count + 1)})
        elif action.name == f"remove-{self.prefix}" and action.value in map(str, range(count)):
            form.replaced.append(_("{} was removed.").format(quoted(self.name(form, int(action.value)))))
            form.remove_row(self.prefix, int(action.value), count)
            form.put({f"{self.prefix}s": str(count - 1)})

    def controls(self, form: Form, boxes: Callable[[int], list[Component]]) -> list[Component]:
        rows = []
        for number in range(self.count_in(form)):
            called = _(self.unnamed).format(number + 1)
            key, label = f"{self.prefix}-{number}-name", _("Remove {}").format(called)
            amounts = boxes(number)
            parts = [
                widgets.field(form, key, _("Name"), kind="long name", placeholder=called),
                html.Div(amounts, className="amounts", style={"--boxes": str(len(amounts))}),
                widgets.button("×", f"remove-{self.prefix}", number, "remove", aria_label=label, title=label),
            ]
            marks = widgets.attributes(aria_label=called)
            rows.append(html.Div(parts, className="money-row", role="group", **marks))
        add = widgets.button(_(self.add), f"add-{self.prefix}")
        return [*rows, add] if len(rows) < self.most else [*rows]


_FUNDERS = _Rows(FUNDER, funder_count, MOST_FUNDERS, N_("Funder {}"), N_("Add a funder"))
_LINES = _Rows(LINE, line_count, MOST_LINES, N_("Added line {}"), N_("Add a line"))


def edit(form: Form, action: Action) -> None:
    for rows in (_FUNDERS, _LINES):
        rows.edit(form, action)


def _as_understood(dollars: float) -> str:
    """It is not rounded, so that a user who meant 1.125 sees that it was read as 1,125."""
    amount = in_currency(dollars)
    return (
        money_in_full(dollars)
        if amount >= _WHOLE_FROM
        else f"{rounded(amount, 6)} {current_currency().label}"
    )


def draw_funders(screen: Screen, form: Form, funding: Funding) -> None:
    """Into the region `funder-rows`."""

    def boxes(number: int) -> list[Component]:
        return [
            widgets.field(form, money_key(number, year), money_heading(str(year)), kind="long")
            for year in funding.years
        ]

    shape = len(funding.funders), funding.years, screen.currency.code
    screen.region("funder-rows", shape, lambda: _FUNDERS.controls(form, boxes))
    for number, funder in enumerate(funding.funders):
        for year, amount in zip(funding.years, funder.money, strict=True):
            screen.notes[money_key(number, year)] = _as_understood(amount) if amount else ""
        total = sum(funder.money)
        screen.notes[f"{FUNDER}-{number}-name"] = _("{} in all").format(money(total)) if total else ""


def draw_lines(screen: Screen, form: Form, lines: Sequence[AddedLine], people: float) -> None:
    """Into the region `line-rows`. `people` are those of the first year."""

    def boxes(number: int) -> list[Component]:
        return [
            widgets.field(form, f"{LINE}-{number}-amount", money_heading(_("Amount")), kind="long"),
            widgets.choice(f"{LINE}-{number}-basis", translated(BASES), _("Counted")),
        ]

    screen.region("line-rows", (len(lines), screen.currency.code), lambda: _LINES.controls(form, boxes))
    for number, line in enumerate(lines):
        said = _("{each} a person, or {all} a year") if line.is_per_person else _("{each} a year")
        note = said.format(each=_as_understood(line.price), all=money(line.price * people))
        screen.notes[f"{LINE}-{number}-amount"] = note if line.price else ""
