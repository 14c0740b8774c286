"""Plans that came from a search. Each remembers what it was when adopted, and the target that it was for."""

import json
from typing import Any, NamedTuple

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.plans import owner_of, plan_texts
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import SHARE
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import LAST_LOCAL_CASES, Target
from malaria_dash.planning.setting import OWN_COUNT

BEST, CHEAPEST, NEAREST = NAMES = (
    N_("Best for the budget"),
    N_("Cheapest for the target"),
    N_("Nearest to the target"),
)


class Adoption(NamedTuple):
    plan: Plan  # its name is one of NAMES, in English
    target: Target | None = None

    @property
    def code(self) -> str:
        """One text, for a button or a link to carry. Fields go by name, so new ones cannot shift them."""
        fields: dict[str, Any] = {name: value for name, value in vars(self.plan).items() if value}
        return json.dumps(
            fields | ({"target": vars(self.target)} if self.target else {}), separators=(",", ":")
        )

    @classmethod
    def from_code(cls, code: str) -> "Adoption":
        try:
            fields = {"name": BEST} | json.loads(code)
            aimed = fields.pop("target", None)
            valid = OWN_COUNT if aimed and aimed["aim"] == LAST_LOCAL_CASES else SHARE
            target = Target(str(aimed["aim"]), valid.check(aimed["value"], "target")) if aimed else None
            return cls(Plan(**fields), target)
        except (ValueError, TypeError, KeyError, RecursionError):
            raise InputError(_("The plan to adopt is damaged. Search again.")) from None

    def texts(self, row: int) -> dict[str, str]:
        """Those of the plan's controls, in the reader's language."""
        return plan_texts(self.plan.with_({"name": _(self.plan.name)}), row)


def adoption_key(row: int) -> str:
    return f"{owner_of(row)}-adopted"


def read_adoption(form: Form, row: int) -> Adoption | None:
    """None, for a plan that the user made."""
    key = adoption_key(row)
    return (
        form.read(key, "", lambda code: Adoption.from_code(code) if code else None)
        if key in form.texts
        else None
    )
