"""Every measure that is declared in this folder. A file declares one by defining `MEASURE`."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules
from types import MappingProxyType
from typing import TypeVar

from malaria_dash import measures
from malaria_dash.measures import nets
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import Campaign
from malaria_dash.measures.effects import Net
from malaria_dash.measures.option import Option

Named = TypeVar("Named", Measure, Option, Assumption)

# `Plan` took these by position in the first release, so it always must. Later ones are keywords only.
RELEASED_FIELDS = (
    "nets", "spraying", "larval", "treatment", "chemoprevention", "vaccination",
    "periods", "name", "net_type", "vaccine", "replaces",
)  # fmt: skip


def _declared() -> list[Measure]:
    names = [f"{measures.__name__}.{file.name}" for file in iter_modules(measures.__path__)]
    modules = [import_module(name) for name in names if name != __name__]
    found = [module.MEASURE for module in modules if hasattr(module, "MEASURE")]
    return sorted(found, key=lambda measure: measure.position)


def _by_name(items: Iterable[Named]) -> MappingProxyType[str, Named]:
    """Two measures may share an option or a price, but two different ones may not share a name."""
    found: dict[str, Named] = {}
    for item in items:
        if found.setdefault(item.name, item) is not item:
            raise ValueError(f"{item.name} is declared twice in {measures.__name__}.")
    return MappingProxyType(found)


MEASURES = _by_name(_declared())
OPTIONS = _by_name(option for measure in MEASURES.values() for option in measure.options)
PRICES = _by_name(price for measure in MEASURES.values() for price in measure.prices)
CORRECTIONS = _by_name(each for measure in MEASURES.values() for each in measure.corrections)
# The mass net campaign. It follows a setting's calendar, and a survey's net use is converted to its coverage.
NET_CAMPAIGNS = nets.MEASURE
NET_MEASURES = tuple(name for name, measure in MEASURES.items() if measure.kind is Net)
CARE = tuple(name for name, measure in MEASURES.items() if measure.is_care)
# The choices of product, such as the type of net, that a search makes.
COMPARED = tuple(
    m.product_choice for m in MEASURES.values() if m.product_choice and m.search.compares_products
)
CAMPAIGNS = {name: m.delivery for name, m in MEASURES.items() if isinstance(m.delivery, Campaign)}
# The options that give the years between campaigns, each with its measure.
INTERVALS = {each.every.name: name for name, each in CAMPAIGNS.items() if isinstance(each.every, Option)}
USERS = {name: [m.name for m in MEASURES.values() if each in m.options] for name, each in OPTIONS.items()}
# An option that measures share is shown, and said, with the first of them.
OWNERS = {name: next(m for m in MEASURES.values() if option in m.options) for name, option in OPTIONS.items()}
