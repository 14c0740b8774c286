"""The options of a list, in the reader's language."""

from collections.abc import Mapping

from malaria_dash.language import _


def translated(options: Mapping[str, str]) -> dict[str, str]:
    return {key: _(label) for key, label in options.items()}
