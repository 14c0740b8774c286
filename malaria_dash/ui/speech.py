"""Speaks of a request that no tab has drawn, in the language of the page that sent it."""

from typing import Any

from malaria_dash.language import LANGUAGES, _, first_spoken, speaking
from malaria_dash.ui.tabs import PLANNING


def language_of(data: Any) -> str:
    """`data` is a request that has not been checked. One with no tab gets the Planner."""
    match data:
        case {"tab": str(tab)} if tab and tab not in PLANNING:
            return "en"
        case {"texts": {"language": str(language)}} if language in LANGUAGES:
            return language
        case {"languages": str(tags)}:
            return first_spoken(tags)
    return "en"


def in_language(language: str, *sentences: str) -> str:
    """Those marked with `N_` are translated. Any other is already as it should be."""
    with speaking(language):
        return " ".join(_(sentence) for sentence in sentences if sentence)
