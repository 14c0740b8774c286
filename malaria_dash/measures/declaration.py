"""The types that declare a measure. docs/adding-a-measure.md shows how to use them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

from malaria_dash.language import N_
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.delivery import Campaign, Delivery
from malaria_dash.measures.effects import Cure, Effect
from malaria_dash.measures.eligibility import Eligible
from malaria_dash.measures.option import Column, Option


@dataclass(frozen=True, eq=False)
class Product:
    """Something that can be bought. Only a measure with several needs to name them."""

    effect: Effect
    price: Assumption
    name: str = ""  # its value in `Plan`, and its item in the ledger
    label: str = ""  # in a list of products
    phrase: str = ""  # in a sentence, where it stands for the measure. By default both labels are given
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


@dataclass(frozen=True, kw_only=True)
class Extra:
    """A further row of the ledger, in each year in which a measure is given. It has no effect of its own."""

    name: str  # its item in the ledger
    label: str
    unit: str  # in the plural
    price: Assumption
    # One is bought for each of the measure's own units, or else for each of this yearly result, whatever the
    # coverage.
    for_each: str = ""
    share_used: Assumption | None = None  # if only this share of those bought leads to one of the units


@dataclass(frozen=True)
class Purchase:
    """What is bought for each person who is reached, in each round."""

    unit: str  # in the plural
    units_each: float = 1.0
    units_priced: float = 1.0  # how many of them the product's price pays for
    delivery: Assumption | None = None  # the cost of delivering one, if the price leaves that out
    # Larval control serves everyone, and its coverage is the cut in breeding. The price buys this cut, and
    # the cost scales with it.
    priced_at: float | None = None
    buffer: Assumption | None = None  # the extra share that is bought as stock
    # The coverage that buying for every eligible person achieves, if some of what is bought goes unused.
    full_coverage: Assumption | None = None
    extras: tuple[Extra, ...] = ()


class Offered(Enum):
    """Where a search may start or raise a measure. A ceiling that the user sets offers it anywhere."""

    EVERYWHERE = auto()
    IN_A_SHORT_SEASON = auto()  # where most cases fall in a few months, or where it is in place
    # Where no measure for a short season is offered, and prevalence is not low; or where it is in place.
    IN_A_LONG_SEASON = auto()
    WITH_A_CEILING = auto()  # nowhere, but the page has a box for its ceiling
    AS_NOW = auto()  # nowhere: it stays as it is


@dataclass(frozen=True)
class Search:
    """What a search for the best plan may do with a measure."""

    ceiling: float = 0.8  # the highest coverage that a programme can expect to reach
    offered: Offered = Offered.EVERYWHERE
    compares_products: bool = False  # every product is tried. List the strongest last
    # For a measure that works only if nearly everyone has it: the coverage at which it does. A search then
    # takes it all or nothing, and may withdraw nets where it reaches that coverage.
    works_from: float | None = None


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
    field_effect: Assumption | None = (
        None  # multiplies the coverage where it acts, but not where it is paid for
    )
    caveat: str = ""  # what a reader must know of any plan that starts or raises it
    fades: bool = False  # malaria soon returns once it stops, and the page says how soon
    for_higher_transmission: bool = False  # WHO gives it priority where transmission is moderate or high
    search: Search = field(default_factory=Search)
    column: Column = field(default_factory=Column)

    def __post_init__(self) -> None:
        effect = self.products[0].effect
        if any(type(product.effect) is not type(effect) for product in self.products):
            raise TypeError(f"The products of {self.name} must all have the same kind of effect.")
        for part, allowed in ((self.eligible, effect.is_for), (self.delivery, effect.is_given)):
            if not isinstance(part, allowed):
                names = " or ".join(f"{kind.__name__}(…)" for kind in allowed)
                raise TypeError(f"{self.name}: a {type(effect).__name__} takes {names}, not {part!r}.")

    @property
    def product_choice(self) -> ProductChoice | None:
        return self.product if isinstance(self.product, ProductChoice) else None

    @cached_property
    def products(self) -> tuple[Product, ...]:
        return self.product.products if isinstance(self.product, ProductChoice) else (self.product,)

    @cached_property
    def options(self) -> tuple[Option, ...]:
        parts = (self.product, *vars(self.delivery).values(), *vars(self.eligible).values())
        return tuple(part for part in parts if isinstance(part, Option))

    @property
    def prices(self) -> list[Assumption]:
        delivery = [self.purchase.delivery] if self.purchase.delivery else []
        extras = [extra.price for extra in self.purchase.extras]
        return [*(product.price for product in self.products), *delivery, *extras]

    @property
    def corrections(self) -> list[Assumption]:
        """The assumptions that take it from the published model to the field."""
        return list(filter(None, (self.field_effect, self.purchase.full_coverage, self.purchase.buffer)))

    @property
    def kind(self) -> type:
        """The kind of effect that its products have."""
        return type(self.products[0].effect)

    @property
    def is_care(self) -> bool:
        """Whether it treats the sick. Every other measure is prevention."""
        return self.kind is Cure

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
