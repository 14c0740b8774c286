"""The models, each declared once in its own file."""

from importlib import import_module
from types import MappingProxyType

from malaria_dash.errors import require_known
from malaria_dash.models.types import Model

_IN_TAB_ORDER = [
    "combined",
    "prophylaxis",
    "vaccination",
    "spitr",
    "immunity",
    "resistance",
    "vaccine_stages",
]
MODELS: MappingProxyType[str, Model] = MappingProxyType(
    {name: import_module(f"{__name__}.{name}").MODEL for name in _IN_TAB_ORDER}
)


def find_model(name: object) -> Model:
    return MODELS[require_known(name, MODELS, "model")]
