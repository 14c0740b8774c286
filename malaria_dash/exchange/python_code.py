"""A scenario as a short Python program."""

import json

from malaria_dash.simulation.scenario import Scenario


def to_python(scenario: Scenario, lever: str) -> str:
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
    return (
        f"from malaria_dash import Scenario, critical_values, equilibria, {imported}, simulate\n\n"
        f"{preamble}scenario = Scenario(\n{arguments})\n"
        f'print("Rc:", reproduction_number(scenario{seasonal}))\n'
        f'print("Stable prevalences{mean}:", [e.prevalence for e in equilibria(scenario) if e.stable])\n'
        f"print(critical_values(scenario, {literal(lever)}{seasonal}))\n"
        "print(simulate(scenario).tail())\n"
    )
