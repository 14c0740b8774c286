"""The three scenarios that the made-up country opens with. They are built by rules, as a user's might be."""

import json
from functools import cache

from malaria_dash.exchange.controls.country import read_inputs
from malaria_dash.exchange.controls.scenarios import COUNT, SCENARIO, read_scenarios
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.planning.country.impacts import Impacts
from malaria_dash.ui.country import documents

NAMES = (N_("Full strategic plan"), N_("What the money allows"), N_("A funding cut"))


def scenario_texts() -> dict[str, str]:
    texts = {COUNT: str(len(NAMES)), SCENARIO: "0"}
    listed = json.loads(documents.example_file("scenarios.json"))  # the texts of each rule's controls
    for number, (name, rules) in enumerate(zip(NAMES, listed, strict=True)):
        owner = f"{SCENARIO}-{number}"
        texts |= {f"{owner}-name": _(name), f"{owner}-rules": str(len(rules))}
        texts |= {
            f"{owner}-rule-{n}-{key}": text for n, rule in enumerate(rules) for key, text in rule.items()
        }
    return texts


def offer_scenarios(form: Form) -> None:
    if documents.is_example(form) and COUNT not in form.texts:
        form.put(scenario_texts())


def has_own_scenarios(form: Form) -> bool:
    """Whether there are any but the example's, as it opens."""
    if form.texts.get(COUNT, "0") == "0":
        return False
    usual = {key: text for key, text in scenario_texts().items() if key != SCENARIO}
    is_added_to = any(
        text not in ("", "[]") for key, text in form.texts.items() if key.endswith(("-edits", "-table"))
    )
    return is_added_to or any(form.texts.get(key) != text for key, text in usual.items())


@cache
def impacts() -> Impacts:
    """The server works them out as it starts, so that a first visitor waits for nothing."""
    form = Form(scenario_texts(), {})
    study = read_scenarios(form, read_inputs(form, documents.grid_of(form))).study
    return Impacts.from_json(study.run(Impacts()).to_json())
