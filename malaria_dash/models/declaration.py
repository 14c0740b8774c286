"""The builder that lets a model's file read like its paper."""

from typing import Any

from sympy import Expr, Symbol, sympify

from malaria_dash.models.glossary import GLOSSARY
from malaria_dash.models.types import Compartment, Definition, Delay, Flow, Model, Paper, Parameter, Role
from malaria_dash.models.validation import check_details, check_model, check_new_name


def _expression(rate: Expr | float) -> Expr:
    return rate if isinstance(rate, Expr) else sympify(rate, strict=True)  # strict refuses text


class Declaration:
    """Collects compartments, parameters and flows. Each call returns a symbol to write rates with.

    A fault raises `InputError`, at its own line where it can be seen there, and otherwise from `model`.
    """

    def __init__(self, rate_unit: str = "per day") -> None:
        self._rate_unit = rate_unit
        self._compartments: dict[str, Compartment] = {}
        self._parameters: dict[str, Parameter] = {}
        self._definitions: list[Definition] = []
        self._flows: list[Flow] = []
        self._delays: list[Delay] = []

    def people(self, name: str, role: Role, label: str = "", **details: Any) -> Symbol:
        return self._add(Compartment(name, label or role.value, role, human=True, **details))

    def mosquitoes(self, name: str, role: Role, label: str = "", **details: Any) -> Symbol:
        return self._add(Compartment(name, label or role.value, role, human=False, **details))

    def parameter(self, name: str, symbol: str, **details: Any) -> Symbol:
        """Declare a parameter. The glossary fills in the details of a name that models share."""
        self._require_new(name)
        described: dict[str, Any] = {"unit": self._rate_unit} | GLOSSARY.get(name, {}) | details
        check_details(Parameter, f"Parameter “{name}”", dict(described, name=name, symbol=symbol))
        self._parameters[name] = Parameter(name, symbol, **described)
        return Symbol(name)

    def define(self, symbol: str, label: str, value: Expr) -> Symbol:
        self._require_new(symbol, is_definition=True)
        self._definitions.append(Definition(Symbol(symbol), label, value))
        return Symbol(symbol)

    def births(self, target: Symbol, rate: Expr, *, infection: bool | None = None) -> None:
        self._flows.append(Flow(None, target.name, _expression(rate), infection))

    def flow(self, source: Symbol, target: Symbol, rate: Expr, *, infection: bool | None = None) -> None:
        """`infection` says whether these are new infections. By default, moves into infected classes are."""
        self._flows.append(Flow(source.name, target.name, _expression(rate), infection))

    def outflow(self, source: Symbol, rate: Expr) -> None:
        """Deaths or emigration, as a whole rate and not one per head."""
        self._flows.append(Flow(source.name, None, _expression(rate)))

    def deaths(self, rate_per_head: Expr, *sources: Symbol) -> None:
        self._flows += [Flow(source.name, None, rate_per_head * source) for source in sources]

    def delay(self, source: Symbol, target: Symbol, latency: Symbol) -> None:
        self._delays.append(Delay(source.name, target.name, latency))

    def model(self, name: str, **details: Any) -> Model:
        contents: dict[str, Any] = dict(
            name=name,
            compartments=self._compartments,
            parameters=self._parameters,
            definitions=tuple(self._definitions),
            flows=tuple(self._flows),
            delays=tuple(self._delays),
            **details,
        )
        defaults: dict[str, Any] = dict(
            title=name, summary="", paper=Paper("", ""), axes=self._first_levers(details)
        )
        contents = defaults | contents
        check_details(Model, f"Model “{name}”", contents)
        model = Model(**contents)
        check_model(model)
        return model

    def _first_levers(self, details: dict[str, Any]) -> tuple[str, ...]:
        listed = [
            name for kind in ("controls", "levers", "mosquito_numbers") for name in details.get(kind, ())
        ]
        return tuple(dict.fromkeys([*listed, *self._parameters]))[:2]

    def _add(self, compartment: Compartment) -> Symbol:
        self._require_new(compartment.name)
        self._compartments[compartment.name] = compartment
        return Symbol(compartment.name)

    def _require_new(self, name: str, *, is_definition: bool = False) -> None:
        defined = (definition.symbol.name for definition in self._definitions)
        check_new_name(name, {*self._compartments, *self._parameters, *defined}, is_definition=is_definition)
