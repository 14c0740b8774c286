"""Links. Everything is in the part after #, which needs no server to store it and reaches no log."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import unquote

from malaria_dash.errors import InputError, require_known
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.migrations import PLANNING_FORMAT, PLANNING_TABS, migrated, was_corrected
from malaria_dash.exchange.scenario_file import FORMAT, MOST_BYTES
from malaria_dash.language import N_, _
from malaria_dash.simulation.scenario import Scenario

LOCAL_ADDRESS = "http://127.0.0.1:8050/"
_DAMAGED = N_("The link is damaged or cut short. Ask for it to be copied again, whole.")


@dataclass(frozen=True)
class Link:
    tab: str
    scenario: Scenario | None = None
    pinned: Scenario | None = None
    controls: Mapping[str, str] = field(default_factory=dict)  # every other control, as its text
    was_corrected: bool = False  # whether it was made before the model was corrected for the field


def encode(link: Link) -> str:
    """The link's fragment: `#v`, its format and a full stop, then compressed JSON in URL-safe base64."""
    scenarios = {"scenario": link.scenario, "pinned": link.pinned}
    document = {"tab": link.tab, "controls": dict(link.controls)}
    document |= {name: scenario_file.to_document(s) for name, s in scenarios.items() if s}
    packed = zlib.compress(json.dumps(document, separators=(",", ":")).encode(), 9)
    version = PLANNING_FORMAT if link.tab in PLANNING_TABS else FORMAT
    return f"#v{version}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def decode(address: str) -> Link:
    """Read a whole address, or its fragment. The controls of an earlier format are brought up to date."""
    # Mail programs add escapes and line breaks, and take in the full stop after a link.
    fragment = "".join(unquote(address.rpartition("#")[2]).split()).rstrip(".,;)>=")
    match = re.fullmatch(r"v(\d{1,6})\.(.*)", fragment, re.ASCII)
    if not match:
        raise InputError(_(_DAMAGED))
    scenario_file.require_format(int(match[1]), "link", PLANNING_FORMAT)
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(match[2] + "=="), MOST_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_(_DAMAGED)) from None
    if len(content) <= MOST_BYTES and not unpacker.eof:
        raise InputError(_(_DAMAGED))
    document = scenario_file.parse_json(content, "link")
    for name in document:
        require_known(name, ("tab", "controls", "scenario", "pinned"), "part of a link")
    tab, controls = document.get("tab"), document.get("controls", {})
    if not (
        isinstance(tab, str)
        and isinstance(controls, dict)
        and all(isinstance(t, str) for t in controls.values())
    ):
        raise InputError(_("The link's tab and controls must be text."))
    scenario, pinned = (
        scenario_file.from_document(document[name]) if name in document else None
        for name in ("scenario", "pinned")
    )
    controls = migrated(tab, controls, int(match[1]))
    return Link(tab, scenario, pinned, controls, was_corrected(tab, controls, int(match[1])))
