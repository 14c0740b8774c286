"""Measurements that several papers' claims share."""

import math

from malaria_dash.analysis.equilibria import equilibria, established
from malaria_dash.analysis.reproduction import reproduction_number, strain_numbers
from malaria_dash.models.symbolic import evaluator
from malaria_dash.numerals import percent
from malaria_dash.simulation.scenario import Scenario, model_of


def square_root(scenario: Scenario, strain: str = "") -> float:
    return math.sqrt(strain_numbers(model_of(scenario), scenario.parameters)[strain])


def defined(scenario: Scenario, symbol: str) -> float:
    model = model_of(scenario)
    return evaluator(model, [d.value for d in model.definitions if d.symbol.name == symbol])(
        scenario.parameters
    )[0]


def bistability(scenario: Scenario) -> tuple[bool, str]:
    number, held = reproduction_number(scenario), established(equilibria(scenario))
    state = (
        f"a stable endemic state at {percent(held.prevalence)} prevalence"
        if held
        else "no stable endemic state"
    )
    return number < 1 and held is not None, f"Rc = {number:.3g}, with {state}"
