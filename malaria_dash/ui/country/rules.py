"""A country's rules on the page."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.rules import FIX, FORBID, KEEP, KINDS, MOST_RULES, rule_count
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.country.rules import Rule
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen


def edit(form: Form, action: Action) -> None:
    count = rule_count(form)
    if action.name == "add-rule" and count < MOST_RULES:
        form.put({"rules": str(count + 1)})
    elif action.name == "remove-rule" and action.value in map(str, range(count)):
        form.replaced.append(_("Rule {} was removed.").format(int(action.value) + 1))
        form.remove_row("rule", int(action.value), count)
        form.put({"rules": str(count - 1)})
    for rule in range(rule_count(form)):
        if picked := form.texts.get(f"rule-{rule}-pick"):
            key = f"rule-{rule}-where"
            form.texts[key] = "; ".join(filter(None, [form.texts.get(key, "").strip("; "), picked]))
        form.texts[f"rule-{rule}-pick"] = ""


def draw(screen: Screen, form: Form, names: list[str]) -> None:
    """`names` are those of the regions and districts."""
    kinds = [form.good[f"rule-{number}-kind"] for number in range(rule_count(form))]
    add = [widgets.button(_("Add a rule"), "add-rule", kind="quiet")] * (len(kinds) < MOST_RULES)
    screen.region(
        "rules", (kinds, names), lambda: [*(_controls(form, n, k, names) for n, k in enumerate(kinds)), *add]
    )


def _controls(form: Form, rule: int, kind: str, names: list[str]) -> Component:
    key, prompt = f"rule-{rule}", _("Add a region or a district")
    what = [
        widgets.select(f"{key}-kind", translated(KINDS), _("Rule")),
        widgets.select(f"{key}-measure", {name: _(m.label) for name, m in MEASURES.items()}, _("Measure")),
    ]
    parts = [
        html.Div(what, className="pair"),
        *([widgets.field(form, f"{key}-level", _("Coverage"), "%")] if kind == FIX else []),
        widgets.field(
            form,
            f"{key}-where",
            _("Where"),
            _("names with ; between them, or empty for everywhere"),
            kind="long",
        ),
        widgets.select(f"{key}-pick", {"": prompt} | {name: name for name in names}, prompt),
        widgets.button(_("Remove this rule"), "remove-rule", rule, "quiet"),
    ]
    return html.Div(parts, className="change rule")


def described(rule: Rule) -> str:
    kind = KEEP if rule.coverage is None else FIX if rule.coverage else FORBID
    level = f" {percent(rule.coverage, 6)}" if rule.coverage else ""
    where = _("everywhere") if rule.where is None else "; ".join(rule.where) or _("nowhere")
    return _("{}: {}").format(_(MEASURES[rule.measure].label), f"{_(KINDS[kind]).lower()}{level} ({where})")
