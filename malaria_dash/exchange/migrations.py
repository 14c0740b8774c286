"""Brings the controls of a link or a saved country from an earlier format up to today's.

Only the Planner's and the Country tab's controls have changed. Other tabs' links are still of format 1.
"""

import json
import re
from collections.abc import Mapping
from contextlib import suppress

from malaria_dash.exchange.controls.adoption import BEST, CHEAPEST
from malaria_dash.exchange.controls.plans import THE_END, WHEN_DUE
from malaria_dash.exchange.form import Form
from malaria_dash.language import LANGUAGES, _, speaking
from malaria_dash.planning.calendar import next_year
from malaria_dash.planning.search import LAST_PREVALENCE

PLANNING_FORMAT = 2
COUNTRY_FORMAT = (
    3  # of a saved country. Its scenarios and results are in no link, so links stayed as they were
)
PLANNING_TABS = ("planner", "country")
_FIRST_MEASURES = ("nets", "spraying", "larval", "treatment", "chemoprevention", "vaccination")


def migrated(tab: str, controls: Mapping[str, str], version: int) -> dict[str, str]:
    if version > 1 or tab not in PLANNING_TABS:
        return dict(controls)
    texts = _as_format_1_had_it() | dict(controls)
    for key in ("cases", "deaths", "budget"):
        # Format 1 read 12.345 as a little over twelve. With a fourth decimal, it still is.
        if re.fullmatch(r"\d{1,3}\.\d{3}", texts.get(key, "").strip()):
            texts[key] = texts[key].strip() + "0"
    return _planner_from_format_1(texts) if tab == "planner" else texts | {"as-under-fives": "yes"}


def migrated_country(controls: Mapping[str, str], version: int) -> dict[str, str]:
    """Before format 3 a country had no scenarios, so a made-up one must not take the example's."""
    texts = migrated("country", controls, version)
    return texts if version >= COUNTRY_FORMAT else {"view": "allocation"} | texts | {"scenarios": "0"}


def was_corrected(tab: str, controls: Mapping[str, str], version: int) -> bool:
    """Whether its results differ from those that it gave when it was saved. `controls` are migrated ones."""
    return version == 1 and tab in PLANNING_TABS and controls.get("model") != "combined"


def _as_format_1_had_it() -> dict[str, str]:
    """The controls that it lacked. Its nets were three years old, and its budget paid for all treatment."""
    return {
        "first-year": str(next_year()),
        "last-campaign": str(next_year() - 3),
        "now-net-every": "3",
        "now-net-month": "1",
        "now-routine-nets": "0",
        "growth": "0",
        "count-treatment": "on",
    }


def _planner_from_format_1(controls: Mapping[str, str]) -> dict[str, str]:
    """The first links did not name their model, as there was only one. Drug resistance began at 5%."""
    texts = {"model": "combined", "resistant": "5"} | dict(controls)
    for key, text in dict(texts).items():
        if text == "15" and re.fullmatch(r"plan-\d-\w+-to", key):
            texts[key] = THE_END
        elif text == "1" and re.fullmatch(r"plan-\d-nets-from", key):
            texts[key] = WHEN_DUE
        elif plan := re.fullmatch(r"(plan-\d)-nets", key):
            texts[f"{plan[1]}-routine-nets"] = "0"
    code = texts.pop("adopted", "")
    return texts | (_adoptions(texts, code) if code else {})


def _adoptions(texts: Mapping[str, str], code: str) -> dict[str, str]:
    """Format 1 held only the latest adopted plan. It knew it by its name, and took the target on screen."""
    language = texts.get("language", "")
    with speaking(language if language in LANGUAGES else "en"):
        named: dict[str, dict[str, object]] = {
            _(BEST): {"name": BEST},
            _(CHEAPEST): {"name": CHEAPEST, "target": _target_on_screen(texts)},
        }
    return {
        f"{key.removesuffix('-name')}-adopted": json.dumps(_plan_by_name(code) | named[text])
        for key, text in texts.items()
        if re.fullmatch(r"plan-\d-name", key) and text in named
    }


def _target_on_screen(texts: Mapping[str, str]) -> dict[str, object]:
    is_combined = texts["model"] == "combined"
    aim = texts.get("target", "person_years") if is_combined else texts.get("burden-target", "deaths")
    key, usual = ("target-prevalence", 0.1) if aim == LAST_PREVALENCE else ("target-fall", 0.5)
    return {"aim": aim, "value": Form(texts, {}).percent(key, key, usual)}


def _plan_by_name(code: str) -> dict[str, object]:
    """Format 1 listed a plan's coverages, and then perhaps its net, vaccine and years of spraying."""
    parts, fields = code.split(";"), dict[str, object]()
    with suppress(ValueError):  # it only says which plan the next adoption replaces
        fields |= {name: float(part) for name, part in zip(_FIRST_MEASURES, parts, strict=False)}
        net_type, vaccine, first, last = parts[len(_FIRST_MEASURES) :]
        fields |= {"net_type": net_type, "vaccine": vaccine, "replaces": True}
        if (first, last) != ("1", "15"):
            fields["periods"] = {"spraying": [int(first), int(last)]}
    return {name: value for name, value in fields.items() if value}
