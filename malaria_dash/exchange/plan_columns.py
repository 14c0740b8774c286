"""Plans as columns of a table, for every download and for the command line."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import pandas as pd

from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.numerals import typed
from malaria_dash.planning.plan import Plan


def by_keyword(plans: Sequence[Plan]) -> pd.DataFrame:
    """A column for each measure and option, named and filled as `Plan` takes it."""
    return pd.DataFrame({name: [getattr(plan, name) for plan in plans] for name in (*MEASURES, *OPTIONS)})


def in_words(plans: Sequence[Plan], fields: Collection[str]) -> pd.DataFrame:
    """Those of the same columns that are among `fields`, in the reader's language."""
    columns = {}
    for name in (*MEASURES, *OPTIONS):
        if name in fields and name in MEASURES:
            columns[f"{_(MEASURES[name].label)} ({_('share')})"] = [
                _cell(plan, name, float) for plan in plans
            ]
        elif name in fields:
            labels = {value: _(label) for value, label in OPTIONS[name].choices.items()}
            columns[_(OPTIONS[name].label)] = [_cell(plan, name, labels.get) for plan in plans]
    return pd.DataFrame(columns)


def _cell(plan: Plan, name: str, shown: Callable[[Any], Any]) -> Any:
    """A value that changes by year is written out, in the order of the years."""
    values = [*map(shown, plan.by_year(name))]
    return (
        "; ".join(typed(v) if isinstance(v, float) else v or "" for v in values) if values[1:] else values[0]
    )
