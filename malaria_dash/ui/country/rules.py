"""A list of rules on the page. Each is a sentence, and the one that is open shows its controls."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.rules import (
    AS_IT_IS,
    FIX,
    MOST_CONDITIONS,
    MOST_RULES,
    SWITCH,
    YES_OR_NO,
    column_label,
    condition_count,
    is_share,
    kinds_for,
    rule_count,
    texts_in,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.country.conditions import (
    ELIGIBLE,
    FIGURES,
    INCIDENCE,
    STRATUM,
    TESTS_OF_TEXT,
    values_in,
)
from malaria_dash.planning.country.rules import Rule
from malaria_dash.planning.country.scenarios import Reach
from malaria_dash.surveillance.districts.headings import KEYS
from malaria_dash.surveillance.districts.other_columns import OWN
from malaria_dash.ui.country.rule_words import STRATUM_WORDS, TEST_WORDS, described, on_reach
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen, shape_of

# An action's value is the number of a rule, or of a rule and a condition, after the key of a scenario if any.
_TARGET = re.compile(r"(?P<owner>(?:scenario-\d-)?)(?P<rule>\d{1,2})?(?:,(?P<condition>\d))?")
_COLUMN_KEY = re.compile(r"(.*rule-\d+-if-\d)-column")
_PICK_KEY = re.compile(r"(.*rule-\d+)-pick")


def open_key(owner: str) -> str:
    return f"{owner}rule"


def open_rule(form: Form, owner: str = "") -> int | None:
    text = form.read(open_key(owner), "", str)
    return int(text) if text in map(str, range(rule_count(form, owner))) else None


def edit(form: Form, action: Action) -> None:
    for key, text in list(form.texts.items()):
        if (changed := _COLUMN_KEY.fullmatch(key)) and text != form.good.get(key, text):
            form.forget(*(f"{changed[1]}-{part}" for part in ("test", "value", "option")))
        if (picked := _PICK_KEY.fullmatch(key)) and text:
            where = f"{picked[1]}-where"
            form.texts |= {
                where: "; ".join(filter(None, [form.texts.get(where, "").strip("; "), text])),
                key: "",
            }
    target = _TARGET.fullmatch(action.value)
    if target and action.name in ("add-rule", "remove-rule", "add-condition", "remove-condition"):
        _carry_out(
            form, action.name, target["owner"], int(target["rule"] or 0), int(target["condition"] or 0)
        )


def _carry_out(form: Form, action: str, owner: str, rule: int, condition: int) -> None:
    count, key = rule_count(form, owner), f"{owner}rule-{rule}"
    if action == "add-rule" and count < MOST_RULES:
        form.put({f"{owner}rules": str(count + 1), open_key(owner): str(count)})
        if owner:  # a scenario mostly adds something, where the allocation's rules mostly hold it back
            form.put({f"{owner}rule-{count}-kind": FIX, f"{owner}rule-{count}-measure": NET_CAMPAIGNS.name})
    if rule >= count:
        return
    conditions = condition_count(form, key)
    if action == "remove-rule":
        form.replaced.append(_("Rule {} was removed.").format(rule + 1))
        form.remove_row(f"{owner}rule", rule, count)
        form.put({f"{owner}rules": str(count - 1), open_key(owner): ""})
    elif action == "add-condition" and conditions < MOST_CONDITIONS:
        form.put({f"{key}-conditions": str(conditions + 1)})
    elif action == "remove-condition" and condition < conditions:
        form.replaced.append(_("A condition was removed."))
        form.remove_row(f"{key}-if", condition, conditions)
        form.put({f"{key}-conditions": str(conditions - 1)})


def allocations_reach(form: Form, inputs: Inputs) -> Reach | None:
    """Of the allocation's rule that is open. It binds the search in every district that it selects."""
    if (opened := open_rule(form)) is None:
        return None
    rows = inputs.selector.rows(inputs.question.rules[opened])
    return Reach(rows, len(rows))


@dataclass(frozen=True, eq=False)
class RuleList:
    """It goes into the region `rules`, after its owner."""

    form: Form
    inputs: Inputs
    rules: Sequence[Rule]
    owner: str = ""

    def draw(self, screen: Screen, reach: Reach | None) -> None:
        """`reach` is that of the rule that is open."""
        opened = open_rule(self.form, self.owner)
        screen.region(f"{self.owner}rules", (len(self.rules), opened), lambda: self._list(opened))
        for number, rule in enumerate(self.rules):
            screen.text(f"{self._key(number)}-said", described(rule, self.inputs.calendar))
        if opened is None or reach is None:
            return
        key = self._key(opened)
        self.form.texts.setdefault(f"{key}-pick", "")
        parts = {"what": self._what(key), "where": self._where(key, opened)}
        for name, controls in parts.items():
            screen.region(f"{key}-{name}-controls", shape_of(controls), controls.copy)
        for number in range(condition_count(self.form, key)):
            screen.notes[f"{key}-if-{number}-value"] = self._on_range(
                self.form.good[f"{key}-if-{number}-column"]
            )
        screen.text(f"{key}-reach", " ".join(on_reach(self.rules[opened], reach, self.inputs)))

    def _key(self, number: int) -> str:
        return f"{self.owner}rule-{number}"

    def _list(self, opened: int | None) -> list[Component]:
        rows = []
        for number in range(len(self.rules)):
            key, is_open = self._key(number), number == opened
            said = widgets.setter(
                html.Span(id=f"{key}-said"),
                {open_key(self.owner): "" if is_open else str(number)},
                "rule-said",
                aria_expanded=str(is_open).lower(),
            )
            body = [
                html.Div(id=f"{key}-what-controls", className="rule-line what"),
                html.Div(id=f"{key}-where-controls"),
                html.P(id=f"{key}-reach", className="remark", role="status"),
                widgets.button(_("Remove this rule"), "remove-rule", f"{self.owner}{number}", "quiet"),
            ]
            rows.append(html.Div([said, *body * is_open], className="rule"))
        add = widgets.button(_("Add a rule"), "add-rule", self.owner, "quiet")
        return [*rows, add] if len(rows) < MOST_RULES else [*rows]

    def _what(self, key: str) -> list[Component]:
        form = self.form
        measure, kind = MEASURES[form.good[f"{key}-measure"]], form.good[f"{key}-kind"]
        parts = [
            widgets.choice(
                f"{key}-measure", {name: _(m.label) for name, m in MEASURES.items()}, _("Measure")
            ),
            widgets.choice(f"{key}-kind", translated(kinds_for(measure)), _("Rule")),
        ]
        if kind == FIX:
            parts.append(widgets.field(form, f"{key}-level", f"{_('Coverage')} (%)", kind="long short"))
        if (choice := measure.product_choice) and kind in (FIX, SWITCH):
            products = ({AS_IT_IS: _("As it is")} if kind == FIX else {}) | translated(choice.choices)
            parts.append(widgets.choice(f"{key}-product", products, _(choice.label)))
        for end, label, neither in (("from", _("From"), _("The start")), ("to", _("Until"), _("The end"))):
            years = {str(self.inputs.calendar.year(n + 1)) for n in range(self.inputs.calendar.years)}
            options = {
                year: year or neither for year in sorted({AS_IT_IS, form.good[f"{key}-{end}"], *years})
            }
            parts.append(widgets.choice(f"{key}-{end}", options, label))
        return parts

    def _where(self, key: str, rule: int) -> list[Component]:
        count, target, prompt = (
            condition_count(self.form, key),
            f"{self.owner}{rule}",
            _("Add a region or a district"),
        )
        conditions = [self._condition(f"{key}-if-{n}", f"{target},{n}", is_first=not n) for n in range(count)]
        add = widgets.button(_("Add a condition"), "add-condition", target, "quiet")
        places = [
            widgets.field(
                self.form,
                f"{key}-where",
                _("Only in"),
                _("names with ; between them, or empty for everywhere"),
                kind="long",
            ),
            widgets.select(
                f"{key}-pick", {"": prompt} | {n: n for n in self.inputs.selector.places.named}, prompt
            ),
        ]
        return [
            *conditions,
            *[add] * (count < MOST_CONDITIONS),
            html.Div(places, className="rule-line places"),
        ]

    def _condition(self, key: str, target: str, is_first: bool) -> Component:
        column, columns = self.form.good[f"{key}-column"], self._columns()
        options = {name: column_label(name) for name in (*columns, column)}
        parts = [widgets.choice(f"{key}-column", options, _("Where") if is_first else _("And where"))]
        if column == ELIGIBLE:
            parts.append(widgets.choice(f"{key}-option", translated(YES_OR_NO), _("Value")))
        elif column in columns or column in self.inputs.selector.columns:
            parts += self._test_and_value(key, column)
        remove = widgets.button(
            "×", "remove-condition", target, "remove", aria_label=_("Remove this condition")
        )
        return html.Div([*parts, remove], className="rule-line")

    def _test_and_value(self, key: str, column: str) -> list[Component]:
        texts = texts_in(column, self.inputs.selector)
        tests = {test: _(TEST_WORDS[test]) for test in (TEST_WORDS if texts is None else TESTS_OF_TEXT)}
        if column == STRATUM:
            value = widgets.choice(f"{key}-option", translated(STRATUM_WORDS), _("Value"))
        elif texts is not None:
            value = widgets.choice(
                f"{key}-option", {t: t for t in (*texts, self.form.good[f"{key}-option"])}, _("Value")
            )
        else:
            unit = "%" if is_share(column) else _("per 1,000") if column == INCIDENCE else ""
            value = widgets.field(
                self.form, f"{key}-value", f"{_('Value')} ({unit})" if unit else _("Value"), kind="long"
            )
        return [widgets.choice(f"{key}-test", tests, _("Test")), value]

    def _columns(self) -> list[str]:
        """The table's own come last, but for those that are offered already in another form."""
        own = [
            OWN + c.heading
            for c in self.inputs.table.columns
            if c.heading and c.meaning not in (*KEYS, *FIGURES)
        ]
        return [STRATUM, ELIGIBLE, *FIGURES, *own]

    def _on_range(self, column: str) -> str:
        """It shows whether a column holds shares or percentages, and where a threshold would divide it."""
        selector = self.inputs.selector
        if column not in FIGURES and column not in selector.columns:
            return ""
        numbers: list[Any] = [
            v for v in values_in(column, selector.districts, selector.columns) if isinstance(v, Real)
        ]
        write = percent if is_share(column) else rounded
        return _("{} to {}").format(write(min(numbers)), write(max(numbers))) if numbers else ""
