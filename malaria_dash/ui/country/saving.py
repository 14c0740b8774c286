"""Saving the whole country to a file, and opening one."""

import json
from dataclasses import replace

from malaria_dash.exchange import country_file
from malaria_dash.exchange.controls.scenarios import PLANS, held_tables
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.ui.country import comparing, documents, replacing
from malaria_dash.ui.country.district_editor import BOXES
from malaria_dash.ui.country.documents import BORDERS, IMPACTS, NEW_IMPACTS, RESULTS, RUNS, TABLE
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import corrections


def save(screen: Screen, work: Work) -> None:
    form, said = work.form, []
    saved = country_file.SavedCountry(
        documents.grid_of(form),
        documents.borders_of(form),
        {key: text for key, text in form.good.items() if not key.startswith(BOXES)},
        documents.is_example(form),
        plans=held_tables(form),
        results=_results(work),
    )
    if form.unreadable:
        said.append(
            _("A box has a fault, so the file holds its last good value. {}").format(form.unreadable[0])
        )
    text = country_file.to_json(saved)
    for name in (RUNS, IMPACTS):  # a file that is too large would not open, and results can be run again
        if len(text.encode()) > country_file.MOST_BYTES and name in saved.results:
            saved = replace(saved, results={key: held for key, held in saved.results.items() if key != name})
            text = country_file.to_json(saved)
            said.append(_("Some results would make the file too large, so they must be run again from it."))
    if said:
        screen.extras["notice"] = " ".join(dict.fromkeys(said))
    screen.download("country.json", text, "application/json")


def _results(work: Work) -> dict[str, str]:
    held = {name: work.form.attachments.get(name, "") for name in RESULTS} | {IMPACTS: "", NEW_IMPACTS: ""}
    if work.scenarios.ready:
        held[IMPACTS] = comparing.known_impacts(work.form, work.scenarios.study).to_json()
    if not work.runs:
        held[RUNS] = ""
    return {name: text for name, text in held.items() if text}


def open_saved(form: Form, content: bytes) -> None:
    saved = country_file.from_json(content)
    work = replacing.work_in(form) | {"settings": _("your settings")}
    replacing.say_replaced(form, work, *work)
    form.forget("")
    form.put(saved.controls)
    form.earlier = dict(saved.controls)
    if saved.was_corrected:
        corrections.announce(form)
    are_the_examples = saved.made_up and saved.borders == documents.example_borders()
    form.attachments |= {
        TABLE: saved.table.to_json(),
        BORDERS: saved.borders.to_json() if saved.borders and not are_the_examples else "",
        PLANS: json.dumps(dict(saved.plans), ensure_ascii=False) if saved.plans else "",
        **{name: saved.results.get(name, "") for name in RESULTS},
        "made-up": "yes" * saved.made_up,
    }
