"""A scenario as a short Python program."""

import json

from malaria_dash.simulation.scenario import Scenario


def to_python(scenario: Scenario, lever: str) -> str:
    def literal(value: object) -> str:
        if isinstance(value, list):
            return "[" + "".join(f"\n        {json.dumps(item)}," for item in value) + "\n    ]"
        return json.dumps(value, indent=4).replace("\n", "\n    ")

    arguments = "".join(
        f"    {name}={literal(value)},\n" for name, value in scenario.to_dict().items() if value
    )
    return (
        "from malaria_dash import Scenario, critical_values, equilibria, reproduction_number, simulate\n\n"
        f"scenario = Scenario(\n{arguments})\n"
        'print("Rc:", reproduction_number(scenario))\n'
        'print("Stable prevalences:", [e.prevalence for e in equilibria(scenario) if e.stable])\n'
        f'print(critical_values(scenario, "{lever}"))\n'
        "print(simulate(scenario).tail())\n"
    )
