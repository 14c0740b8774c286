"""The effects and prices that each of the Planner's models lets users change, each with its source."""

from collections.abc import Mapping

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import CORRECTIONS, PRICES
from malaria_dash.planning.combined_model.assumptions import COMBINED_ASSUMPTIONS, TREATMENT_FAILURE

Assumptions = Mapping[str, float]

BURDEN_ASSUMPTIONS = {TREATMENT_FAILURE.name: TREATMENT_FAILURE, **CORRECTIONS, **PRICES}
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
