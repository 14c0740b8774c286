"""A scenario as a short Python program."""

import json
from collections.abc import Mapping

from malaria_dash.simulation.scenario import Scenario


def to_python(scenario: Scenario, lever: str, by_chance: Mapping[str, object] | None = None) -> str:
    """`by_chance` holds arguments of `simulate_by_chance`, if its runs are wanted too."""

    def literal(value: object) -> str:
        if isinstance(value, list):
            return (
                "["
                + "".join(f"\n        {json.dumps(item, ensure_ascii=False)}," for item in value)
                + "\n    ]"
            )
        return json.dumps(value, indent=4, ensure_ascii=False).replace("\n", "\n    ")

    data = scenario.to_dict()
    written = {name: literal(value) for name, value in data.items() if value and name != "text"}
    imported, preamble = "reproduction_number", ""
    if scenario.text is not None:
        imported, written["model"] = "load_model, reproduction_number", "load_model(text)"
        lines = "".join(f"    {line!r}\n" for line in scenario.text.splitlines(keepends=True))
        preamble = f"text = (\n{lines})\n"
    arguments = "".join(f"    {name}={value},\n" for name, value in written.items())
    seasonal, mean = (", seasonal=True", " at the yearly mean") if scenario.season else ("", "")
    functions = f"{imported}, simulate" + ", simulate_by_chance" * bool(by_chance)
    return (
        f"from malaria_dash import Scenario, critical_values, equilibria, {functions}\n\n"
        f"{preamble}scenario = Scenario(\n{arguments})\n"
        f'print("Rc:", reproduction_number(scenario{seasonal}))\n'
        f'print("Stable prevalences{mean}:", [e.prevalence for e in equilibria(scenario) if e.stable])\n'
        f"print(critical_values(scenario, {literal(lever)}{seasonal}))\n"
        "print(simulate(scenario).tail())\n"
        f"{_runs_by_chance(by_chance) if by_chance else ''}"
    )


def _runs_by_chance(arguments: Mapping[str, object]) -> str:
    given = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
    return (
        f"runs = simulate_by_chance(scenario, at=[scenario.days], {given})\n"
        'print("Runs in which malaria ended:", runs.ended.count())\n'
    )
