"""Rules that fix or forbid a measure in chosen districts or regions."""

from collections import defaultdict
from dataclasses import replace
from difflib import get_close_matches
from functools import partial

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import N_, _
from malaria_dash.numerals import Range
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.plan import MEASURES
from malaria_dash.surveillance.cells import normalised
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

MOST_RULES = 12
FORBID, KEEP, FIX = "forbid", "keep", "fix"
KINDS = {FORBID: N_("Forbid"), KEEP: N_("Keep as now"), FIX: N_("Fix at")}
Places = dict[str, list[int]]  # districts, by a name that stands for them


def _count(form: Form) -> int:
    return form.whole("rules", "The number of rules", 0, Range(0, MOST_RULES))


def _places(districts: list[District], labels: list[str]) -> Places:
    """A region that has the name of a district is told apart by a word after it."""
    regions: Places = defaultdict(list)
    for number, district in enumerate(districts):
        regions[district.region].append(number)
    regions.pop("", None)
    names = {label.replace(";", ","): [number] for number, label in enumerate(labels)}
    return {
        name.replace(";", ",") + " (region)" * (name in names): rows for name, rows in regions.items()
    } | names


def _read_places(places: Places, text: str) -> list[int] | None:
    """None stands for everywhere."""
    known, chosen = {normalised(name): name for name in places}, []
    for name in filter(None, map(str.strip, text.split(";"))):
        if normalised(name) not in known:
            near = get_close_matches(normalised(name[:80]), known, 1)
            hint = [_("Did you mean {}?").format(quoted(known[near[0]]))] if near else []
            raise InputError(" ".join([_("No district or region is named {}.").format(quoted(name)), *hint]))
        chosen += places[name] if name in places else places[known[normalised(name)]]
    return chosen or None


def applied(form: Form, districts: list[District], labels: list[str]) -> list[District]:
    """A later rule overrides an earlier one."""
    places, fixed = _places(districts, labels), defaultdict[int, dict[str, float]](dict)
    for rule in range(_count(form)):
        measure = form.choice(f"rule-{rule}-measure", MEASURES, "spraying")
        kind = form.choice(f"rule-{rule}-kind", KINDS)
        level = form.percent(f"rule-{rule}-level", _("Coverage"), 0.8) if kind == FIX else 0.0
        chosen = form.read(f"rule-{rule}-where", "", partial(_read_places, places)) if districts else None
        for number in range(len(districts)) if chosen is None else chosen:
            now = getattr(districts[number].setting.in_place, measure)
            fixed[number][measure] = now if kind == KEEP else level
    return [replace(d, fixed=fixed[number]) if number in fixed else d for number, d in enumerate(districts)]


def edit(form: Form, action: Action) -> None:
    count = _count(form)
    if action.name == "add-rule" and count < MOST_RULES:
        form.put({"rules": str(count + 1)})
    elif action.name == "remove-rule" and action.value in map(str, range(count)):
        form.remove_row("rule", int(action.value), count)
        form.put({"rules": str(count - 1)})
    for rule in range(_count(form)):
        if picked := form.texts.get(f"rule-{rule}-pick"):
            key = f"rule-{rule}-where"
            form.texts[key] = "; ".join(filter(None, [form.texts.get(key, "").strip("; "), picked]))
        form.texts[f"rule-{rule}-pick"] = ""


def draw(screen: Screen, form: Form, districts: list[District], labels: list[str]) -> None:
    names, kinds = (
        list(_places(districts, labels)),
        [form.good[f"rule-{n}-kind"] for n in range(_count(form))],
    )
    add = [widgets.button(_("Add a rule"), "add-rule", kind="quiet")] * (len(kinds) < MOST_RULES)
    screen.region(
        "rules", (kinds, names), lambda: [*(_controls(form, n, k, names) for n, k in enumerate(kinds)), *add]
    )


def _controls(form: Form, rule: int, kind: str, names: list[str]) -> Component:
    key, prompt = f"rule-{rule}", _("Add a region or a district")
    what = [
        widgets.select(f"{key}-kind", translated(KINDS), _("Rule")),
        widgets.select(f"{key}-measure", translated(MEASURES), _("Measure")),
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


def described(form: Form) -> list[str]:
    said = []
    for rule in range(_count(form)):
        measure, kind, where = (
            form.good.get(f"rule-{rule}-{part}", "") for part in ("measure", "kind", "where")
        )
        level = " " + _("{}%").format(form.good[f"rule-{rule}-level"].strip("% ")) if kind == FIX else ""
        places = where.strip() or _("everywhere")
        what = f"{_(KINDS[kind]).lower()}{level} ({places})"
        said.append(_("{}: {}").format(_(MEASURES[measure]), what))
    return said
