"""What the browser sends. None of it is trusted."""

import base64
from dataclasses import asdict, dataclass
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.language import N_

MOST_CONTROLS = 9000  # a hundred changes of every parameter, at three controls each
MOST_TEXT = 1_500_000
SECONDS_A_REQUEST = 5  # for all its runs
FORGED = N_("The request is not one that this page sends.")


@dataclass(frozen=True)
class Action:
    name: str = ""
    value: str = ""

    def content(self) -> bytes:
        """The file that an upload carries."""
        try:
            return base64.b64decode(self.value, validate=True)
        except ValueError:
            raise InputError(N_("The upload did not arrive whole. Choose the file again.")) from None


@dataclass(frozen=True)
class Request:
    tab: str
    texts: dict[str, str]
    good: dict[str, str]
    shown: dict[str, str]
    action: Action
    address: str  # of the page, without its fragment
    attachments: dict[str, str]
    languages: str = ""  # that the user reads, best first, with commas between

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def read_request(data: Any) -> Request:
    if not isinstance(data, dict):
        raise InputError(FORGED)
    texts, good, shown, action = (_texts(data.get(part, {})) for part in ("texts", "good", "shown", "action"))
    tab, address, languages = _texts(
        {part: data.get(part, "") for part in ("tab", "address", "languages")}
    ).values()
    if sum(map(len, [*texts, *texts.values(), *good, *good.values(), address, languages])) > MOST_TEXT:
        raise InputError(N_("The settings are too long."))
    asked = Action(action.get("name", ""), action.get("value", ""))
    return Request(tab, texts, good, shown, asked, address, _texts(data.get("attachments", {})), languages)


def _texts(given: Any) -> dict[str, str]:
    if (
        not isinstance(given, dict)
        or len(given) > MOST_CONTROLS
        or not all(isinstance(t, str) for t in given.values())
    ):
        raise InputError(FORGED)
    # Half of a surrogate pair is valid in a browser, but cannot be written back as UTF-8.
    return {
        key.encode(errors="replace").decode(): text.encode(errors="replace").decode()
        for key, text in given.items()
    }
