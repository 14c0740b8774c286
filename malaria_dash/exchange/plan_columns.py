"""Plans as columns of a table, for every download and for the command line."""

from collections.abc import Collection, Sequence

import pandas as pd

from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.planning.plan import Plan


def by_keyword(plans: Sequence[Plan]) -> pd.DataFrame:
    """A column for each measure and option, named and filled as `Plan` takes it."""
    return pd.DataFrame({name: [getattr(plan, name) for plan in plans] for name in (*MEASURES, *OPTIONS)})


def in_words(plans: Sequence[Plan], fields: Collection[str]) -> pd.DataFrame:
    """Those of the same columns that are among `fields`, in the reader's language."""
    columns = {}
    for name, column in by_keyword(plans).items():
        if name in fields and name in MEASURES:
            columns[f"{_(MEASURES[name].label)} ({_('share')})"] = column
        elif name in fields:
            option = OPTIONS[name]
            columns[_(option.label)] = column.map(
                {value: _(label) for value, label in option.choices.items()}
            )
    return pd.DataFrame(columns)
