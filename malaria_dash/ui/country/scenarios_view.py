"""The Scenarios view: each scenario's table, rules and edits, beside a map of what they come to."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import quoted
from malaria_dash.exchange.controls.scenarios import SCENARIO, ScenarioAsRead, answer_key, owner_of, yes_key
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.country.scenarios import MOST_SCENARIOS
from malaria_dash.planning.plan import Plan
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.plans.matching import MatchedPlans, Question
from malaria_dash.ui.country import district_editor, maps, plan_map, rules, scenario_words
from malaria_dash.ui.country.documents import TABLE_FILES
from malaria_dash.ui.country.map_card import MapCard
from malaria_dash.ui.country.scenario_actions import DISTRICT, FILE_NAME
from malaria_dash.ui.country.table_view import some_of
from malaria_dash.ui.country.work import Work, say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen, shape_of
from malaria_dash.ui.planning.wording import capitalised, count_of, districts, measure_name, measures_of

MOST_QUESTIONS = 25  # at once. More appear as these are answered


def draw(screen: Screen, work: Work) -> None:
    count, can_adopt = len(work.scenarios.each), bool(work.runs)
    if not count:
        screen.region("view", ("no scenarios", can_adopt), lambda: _first_steps(can_adopt))
        say(screen, _("Which plans should be compared?"), _("Each is set against carrying on as now."))
        return
    number = work.chosen - 1
    screen.region("view", "scenarios", _layout)
    bar = _bar(work.choices, can_adopt)
    screen.region("scenario-bar", shape_of(bar), bar.copy)
    screen.region(
        "scenario-card", (number, work.inputs.labels), lambda: _card(work.form, number, work.inputs.labels)
    )
    read = work.scenarios.each[number]
    table = _table_section(work.form, number, read.matched)
    screen.region("scenario-table", shape_of(table), table.copy)
    if read.matched and read.matched.yes_measures:
        _note_yeses(screen, work.form, number, read.matched.yes_measures)
    plans = [*map(work.scenarios.study.schedules[work.chosen].plan, range(len(work.inputs.rows)))]
    _draw_rules_and_map(screen, work, read, plans)
    _draw_edits(screen, work, read)
    _draw_districts(screen, work, read, plans)


def _ways_to_add(can_adopt: bool) -> list[tuple[Component, str]]:
    """Each with a sentence on what it does."""
    load = widgets.upload(_("Load a table of plans"), "plans", TABLE_FILES, MOST_BYTES, FILE_NAME)
    build = widgets.button(_("Build by rules"), "add-scenario")
    label = _("Adopt the allocation")
    adopt = (
        widgets.button(label, "adopt-allocation")
        if can_adopt
        else widgets.setter(label, {"view": "allocation"})
    )
    template = widgets.button(_("Get a template of plans"), "plans-template")
    return [
        (
            load,
            _("A row for each district, or for each district and year. PATH's workbook is read as it is."),
        ),
        (build, _("Choose districts by name, stratum or any column, and say what they get, and when.")),
        (adopt, _("Start from the best use of a budget, and edit it district by district.")),
        (template, _("A table of plans, filled with your districts and what they get now.")),
    ]


def _first_steps(can_adopt: bool) -> Component:
    ways = [part for way, said in _ways_to_add(can_adopt) for part in (way, html.P(said))]
    return widgets.card(_("Add a scenario"), [html.Div(ways, className="ways")], kind="text")


def _bar(choices: dict[str, str], can_adopt: bool) -> list[Component]:
    *ways, template = (way for way, _said in _ways_to_add(can_adopt))
    add = widgets.menu(
        _("Add a scenario"), [*ways, widgets.button(_("Copy this one"), "copy-scenario"), template]
    )
    tools = [add] * (len(choices) < MOST_SCENARIOS) + [
        widgets.setter(_("Compare"), {"view": "comparison"}, "primary")
    ]
    return [widgets.toggle(SCENARIO, choices, _("Scenario"), "scenarios"), html.Div(tools, className="tools")]


def _layout() -> list[Component]:
    table = widgets.text_table("scenario-districts", _("What each district gets"), "districts", sortable=True)
    download = widgets.button(_("Download this plan"), "download-plan", kind="end")
    cards = [
        html.Div(id="scenario-card"),
        html.Div(id="map-card"),
        widgets.card(_("What each district gets"), [table], [download], "wide result"),
    ]
    return [html.Div(id="scenario-bar"), html.Div(cards, className="cards country building")]


def _card(form: Form, number: int, labels: list[str]) -> Component:
    owner, prompt = owner_of(number), _("Choose a district to edit")
    options = {"": prompt} | {
        str(row): label for row, label in sorted(enumerate(labels), key=lambda each: each[1])
    }
    name = widgets.field(form, f"{owner}name", _("Name"), kind="long")
    parts = [
        html.Div(
            [name, widgets.button(_("Remove this scenario"), "remove-scenario", kind="quiet")],
            className="named",
        ),
        html.H3(_("It starts from")),
        html.Div(id="scenario-table"),
        html.H3(_("Then these rules apply, in order")),
        html.Div(id=f"{owner}rules"),
        html.H3(_("Then edits to single districts")),
        html.Div(
            [widgets.select(DISTRICT, options, prompt), html.Span(id="scenario-edits")], className="tools"
        ),
        html.Div(id="district-editor"),
        html.Div(id="scenario-cautions"),
    ]
    return html.Section(parts, className="card text scenario")


def _table_section(form: Form, number: int, matched: MatchedPlans | None) -> list[Component]:
    upload = widgets.upload(
        _("Replace") if matched else _("Start from a table"), "replace-plans", TABLE_FILES, MOST_BYTES
    )
    if not matched:
        return [html.Div([html.Span(_("Carrying on as now")), upload], className="tools source")]
    source = _("A table of plans for {}").format(districts(len({each.district for each in matched.entries})))
    remove = widgets.button(_("Remove"), "remove-plans", kind="quiet")
    parts = [
        html.Div([html.Span(source), upload, remove], className="tools source"),
        *(_question(number, each, "remark warning") for each in matched.open_questions[:MOST_QUESTIONS]),
        *map(widgets.remark, some_of(matched.notes)),
    ]
    if matched.yes_measures:
        boxes = [
            widgets.field(form, yes_key(number, name), _(MEASURES[name].label), "%")
            for name in matched.yes_measures
        ]
        parts += [
            html.P(id="yeses", className="remark"),
            widgets.group(_("Set what a yes stands for"), boxes, kind="minor"),
        ]
    if answered := [_question(number, each) for each in matched.questions if each.answer]:
        parts.append(widgets.group(_("Your answers"), answered, kind="minor"))
    return parts


def _question(number: int, question: Question, kind: str = "remark") -> Component:
    key, choices = answer_key(number, question.key), {"": "…"} | dict(question.choices)
    answer = [widgets.select(key, choices, question.text)] if question.choices else []
    return html.Div([html.P(question.text), *answer], className=kind)


def _note_yeses(screen: Screen, form: Form, number: int, measures: list[str]) -> None:
    said = []
    for name in measures:
        key, usual = yes_key(number, name), MEASURES[name].search.ceiling
        screen.notes[key] = _("if empty, {} or what is in place if that is higher").format(percent(usual))
        own = form.optional_percent(key, _(MEASURES[name].label))
        said.append(f"{measure_name(Plan(), name)} {percent(usual if own is None else own, 3)}")
    screen.text("yeses", _("A yes stands for: {}.").format(", ".join(said)))


def _draw_rules_and_map(screen: Screen, work: Work, read: ScenarioAsRead, plans: list[Plan]) -> None:
    form, inputs, owner = work.form, work.inputs, owner_of(work.chosen - 1)
    opened = rules.open_rule(form, owner)
    reach = None if opened is None else read.scenario.reaches(work.scenarios.as_now, inputs.selector)[opened]
    rules.RuleList(form, inputs, read.scenario.rules, owner).draw(screen, reach)
    clicking = {"opens": "edit-district", "hint": _("Click a district to edit it.")}
    if opened is not None and reach:
        card = MapCard(_("Whom rule {} selects").format(opened + 1), "", {}, **clicking)
        card.draw(screen, form, inputs, maps.by_selection(inputs, reach.selected))
    else:
        plan_map.draw(screen, work, plans, **clicking)


def _draw_edits(screen: Screen, work: Work, read: ScenarioAsRead) -> None:
    study, edited = work.scenarios.study, {entry.district for entry in read.scenario.edits}
    said = [
        _("Edited: {}.").format(districts(len(edited))),
        widgets.button(_("Remove all edits"), "remove-edits", kind="quiet"),
    ]
    screen.text("scenario-edits", said if read.edits else [])
    is_edited = district_editor.open_district(work.form, work.inputs) in edited
    district_editor.draw(screen, work.form, work.inputs, study.schedules[work.chosen], is_edited)
    cautions = scenario_words.cautions_on(study, work.chosen)
    screen.text("scenario-cautions", [widgets.remark(" ".join(cautions), "warning")] * bool(cautions))


def _draw_districts(screen: Screen, work: Work, read: ScenarioAsRead, plans: list[Plan]) -> None:
    study, every = work.scenarios.study, work.inputs.question.districts
    schedule, has_regions = study.schedules[work.chosen], any(each.region for each in every)
    changes = scenario_words.differences(schedule, study.schedules[0], study.calendar, [*range(len(every))])
    rows = [
        [
            {"text": district.name, "action": "edit-district", "value": row},
            *[district.region] * has_regions,
            capitalised(measures_of(plan, study.calendar)),
            change,
        ]
        for row, (district, plan, change) in enumerate(zip(every, plans, changes, strict=True))
    ]
    screen.table(
        "scenario-districts",
        [_("District"), *[_("Region")] * has_regions, _("Package"), _("Against carrying on")],
        rows,
    )
    if not read.ready:
        say(screen, _("The table of {} needs an answer first.").format(quoted(read.name)))
        return
    changed = [
        each
        for each, differs in zip(every, schedule.differs_from(study.schedules[0]), strict=True)
        if differs
    ]
    said = _("{name} differs from carrying on in {some} out of {all}, where {people} people live.")
    people = count_of(sum(each.setting.population for each in changed))
    parts = dict(some=districts(len(changed)), all=len(every), people=people)
    say(
        screen,
        (said if changed else _("So far, {name} carries on as now.")).format(name=quoted(read.name), **parts),
    )
