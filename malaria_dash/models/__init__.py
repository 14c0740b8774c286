"""The models, each declared once in its own file."""

from types import MappingProxyType

from malaria_dash.errors import require_known
from malaria_dash.models import (
    combined,
    immunity,
    prophylaxis,
    resistance,
    spitr,
    vaccination,
    vaccine_stages,
)
from malaria_dash.models.types import Model

_IN_TAB_ORDER = [
    combined.MODEL,
    prophylaxis.MODEL,
    vaccination.MODEL,
    spitr.MODEL,
    immunity.MODEL,
    resistance.MODEL,
    vaccine_stages.MODEL,
]
MODELS = MappingProxyType({model.name: model for model in _IN_TAB_ORDER})


def find_model(name: object) -> Model:
    return MODELS[require_known(name, MODELS, "model")]
