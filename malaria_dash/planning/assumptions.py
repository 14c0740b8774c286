"""The effects and prices that each of the Planner's models lets users change, each with its source."""

from collections.abc import Mapping

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import CORRECTIONS, MEASURES, PRICES
from malaria_dash.numerals import Range
from malaria_dash.planning.combined_model.assumptions import COMBINED_ASSUMPTIONS, TREATMENT_FAILURE

Assumptions = Mapping[str, float]

INFLATION = Assumption(
    "inflation",
    N_("Yearly inflation"),
    0,
    N_("It raises every price from the plan's second year. The exchange rate stays as it is."),
    Range(-0.5, 1),
)
_SHARES_USED = [e.share_used for m in MEASURES.values() for e in m.purchase.extras if e.share_used]
COSTING = {
    each.name: each for each in (INFLATION, *_SHARES_USED)
}  # they bear on the ledger, but are no prices
BURDEN_ASSUMPTIONS = {TREATMENT_FAILURE.name: TREATMENT_FAILURE, **CORRECTIONS, **PRICES, **COSTING}
# The names of those on which cases and deaths depend. The others change only what is bought, and its cost.
EFFECTS = (TREATMENT_FAILURE.name, *(m.field_effect.name for m in MEASURES.values() if m.field_effect))
ASSUMPTIONS = BURDEN_ASSUMPTIONS | COMBINED_ASSUMPTIONS
# With these, and the model's own share under five, results are those of the model as it was published.
AS_PUBLISHED = {
    name: each.as_published for name, each in CORRECTIONS.items() if each.as_published is not None
}


def read_assumptions(given: object, known: Mapping[str, Assumption]) -> dict[str, float]:
    """Every one of a model's `known` assumptions, at its default unless given."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"assumptions must map names to numbers, not be {quoted(given)}.", "assumptions")
    values = {name: float(assumption.value) for name, assumption in known.items()}
    for name, value in (given or {}).items():
        if name not in known and name in ASSUMPTIONS:
            raise InputError(f"This model cannot honour {name}. It takes: {', '.join(known)}.", name)
        values[name] = known[require_known(name, known, "assumption")].valid.check(value, name)
    return values
