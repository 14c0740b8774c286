"""The made-up country's three scenarios, which are built by rules as a user's might be, and its funders."""

import json
from functools import cache

from malaria_dash.exchange.controls.calendar import read_first_year
from malaria_dash.exchange.controls.country import read_inputs
from malaria_dash.exchange.controls.funders import FUNDER, funder_count, money_key
from malaria_dash.exchange.controls.scenarios import COUNT, SCENARIO, read_scenarios
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.planning.country.impacts import Impacts
from malaria_dash.ui.country import documents

_SCENARIOS = (N_("Full strategic plan"), N_("What the money allows"), N_("A funding cut"))
# For each year. Together they just pay for the second scenario.
_FUNDERS = {N_("Government"): ("$10m", "$10m", "$10m"), N_("Donors"): ("$32m", "$14m", "$20m")}
NAMES = (*_SCENARIOS, *_FUNDERS)


def scenario_texts() -> dict[str, str]:
    texts = {COUNT: str(len(_SCENARIOS)), SCENARIO: "0"}
    listed = json.loads(documents.example_file("scenarios.json"))  # the texts of each rule's controls
    for number, (name, rules) in enumerate(zip(_SCENARIOS, listed, strict=True)):
        owner = f"{SCENARIO}-{number}"
        texts |= {f"{owner}-name": _(name), f"{owner}-rules": str(len(rules))}
        texts |= {
            f"{owner}-rule-{n}-{key}": text for n, rule in enumerate(rules) for key, text in rule.items()
        }
    return texts


def _funder_texts(first_year: int) -> dict[str, str]:
    texts = {f"{FUNDER}s": str(len(_FUNDERS))}
    for number, (name, amounts) in enumerate(_FUNDERS.items()):
        texts[f"{FUNDER}-{number}-name"] = _(name)
        texts |= {money_key(number, year): amount for year, amount in enumerate(amounts, first_year)}
    return texts


def offer(form: Form) -> None:
    if not documents.is_example(form) or COUNT in form.texts:
        return
    form.put(scenario_texts())
    if not funder_count(form):
        form.put(_funder_texts(read_first_year(Form(form.texts, form.good))))


def has_own_funders(form: Form) -> bool:
    """Whether there are any but the example's, whatever years those were given."""
    held = [text for key, text in form.texts.items() if key.startswith(FUNDER) and text]
    return bool(funder_count(form)) and sorted(held) != sorted(_funder_texts(first_year=0).values())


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
