"""The types that declare a measure. docs/adding-a-measure.md shows how to use them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from malaria_dash.language import N_
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.delivery import Campaign, Delivery
from malaria_dash.measures.effects import Cure, Effect, Net
from malaria_dash.measures.eligibility import Eligible
from malaria_dash.measures.option import Column, Option


@dataclass(frozen=True, eq=False)
class Product:
    """Something that can be bought. Only a measure with several needs to name them."""

    effect: Effect
    price: Assumption
    name: str = ""  # its value in `Plan`, and its item in the ledger
    label: str = ""  # in a list of products
    phrase: str = ""  # in a sentence, where it stands for the measure
    spellings: str = ""  # a pattern for the other ways in which a table may name it


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductChoice(Option):
    """The option that chooses among a measure's products. The first is the default."""

    products: tuple[Product, ...]
    choices: dict[str, str] = field(init=False)
    default: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "choices", {product.name: product.label for product in self.products})
        object.__setattr__(self, "default", self.products[0].name)


@dataclass(frozen=True)
class Purchase:
    """What is bought for each person who is reached, in each round."""

    unit: str  # in the plural
    units_each: float = 1.0
    units_priced: float = 1.0  # how many of them the product's price pays for
    delivery: Assumption | None = None  # the cost of delivering one, if the price leaves that out
    # For a measure that serves everyone, and whose coverage is its intensity: the coverage that the price
    # buys.
    priced_at: float | None = None


@dataclass(frozen=True)
class Search:
    """What a search for the best plan may do with a measure."""

    ceiling: float = 0.8  # the highest coverage that a programme can expect to reach
    needs_season: bool = False  # it is not started or raised where transmission is year-round
    compares_products: bool = False  # every product is tried from the start. List the strongest last
    may_stop: bool = False  # it is also tried in only some of the years


@dataclass(frozen=True, eq=False, kw_only=True)
class Measure:
    name: str  # its keyword in `Plan`, and its key in links and tables
    position: int  # in every list of measures
    label: str
    help: str
    coverage_unit: str = N_("% coverage")
    eligible: Eligible
    delivery: Delivery
    product: Product | ProductChoice
    purchase: Purchase
    search: Search = field(default_factory=Search)
    column: Column = field(default_factory=Column)

    def __post_init__(self) -> None:
        effect = self.products[0].effect
        if any(type(product.effect) is not type(effect) for product in self.products):
            raise TypeError(f"The products of {self.name} must all have the same kind of effect.")
        for part, allowed in ((self.eligible, effect.is_for), (self.delivery, effect.is_given)):
            if not isinstance(part, allowed):
                names = " or ".join(kind.__name__ for kind in allowed)
                raise TypeError(
                    f"{self.name}: a {type(effect).__name__} takes {names}, not {type(part).__name__}."
                )

    @property
    def product_choice(self) -> ProductChoice | None:
        return self.product if isinstance(self.product, ProductChoice) else None

    @cached_property
    def products(self) -> tuple[Product, ...]:
        return self.product.products if isinstance(self.product, ProductChoice) else (self.product,)

    @cached_property
    def options(self) -> tuple[Option, ...]:
        parts = (self.product, *vars(self.delivery).values())
        return tuple(part for part in parts if isinstance(part, Option))

    @property
    def prices(self) -> list[Assumption]:
        delivery = [self.purchase.delivery] if self.purchase.delivery else []
        return [*(product.price for product in self.products), *delivery]

    @property
    def kind(self) -> type:
        """The kind of effect that its products have."""
        return type(self.products[0].effect)

    @property
    def is_care(self) -> bool:
        """Whether it treats the sick. Every other measure is prevention."""
        return self.kind is Cure

    @property
    def is_net_campaign(self) -> bool:
        return self.kind is Net and isinstance(self.delivery, Campaign)

    def years_between(self, options: Mapping[str, Any]) -> int:
        """The years from one campaign to the next, given the options' values.

        It is 1 for a yearly measure.
        """
        every = self.delivery.every if isinstance(self.delivery, Campaign) else 1
        return options[every.name] if isinstance(every, Option) else every

    def product_for(self, options: Mapping[str, Any]) -> Product:
        """The product that is chosen by the options' values."""
        name = options[self.product.name] if self.product_choice else None
        return next((product for product in self.products if product.name == name), self.products[0])
