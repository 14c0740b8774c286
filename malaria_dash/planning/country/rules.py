"""Rules, which take a measure out of the search's hands in some districts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import _, plain_text
from malaria_dash.measures.catalogue import COMPARED, MEASURES
from malaria_dash.numerals import SHARE
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.plan import Plan


@dataclass(frozen=True)
class Rule:
    """Fixes a measure's coverage, whatever the ceilings. Zero forbids the measure, and None keeps it as now.

    A measure that is kept also keeps its product, such as the type of net. `where` names districts or
    regions. If it is None, the rule holds everywhere.
    """

    measure: str
    coverage: float | None
    where: Sequence[str] | None = None

    def __post_init__(self) -> None:
        require_known(self.measure, MEASURES, "measure")
        if self.coverage is not None:
            object.__setattr__(self, "coverage", SHARE.check(self.coverage, "coverage"))
        if self.where is None:
            return
        is_list = isinstance(self.where, Iterable) and not isinstance(self.where, str)
        names = tuple(self.where) if is_list else (self.where,)
        if not all(isinstance(name, str) for name in names):
            raise InputError(f"where must name districts or regions, not be {quoted(self.where)}.", "where")
        object.__setattr__(self, "where", names)


def labels_of(districts: Sequence[District]) -> list[str]:
    """Each district's name, with its region if another district has the same name."""
    uses = Counter(district.name for district in districts)
    return [f"{d.name} ({d.region})" if uses[d.name] > 1 and d.region else d.name for d in districts]


class Places:
    """The names that a rule can use. A region that has the name of a district gets “(region)” after it."""

    def __init__(self, districts: Sequence[District]) -> None:
        regions, labelled = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        for number, (district, label) in enumerate(zip(districts, labels_of(districts), strict=True)):
            labelled[_listable(label)].append(number)
            if district.region:
                regions[_listable(district.region)].append(number)
        self.named = {
            name + " (region)" * (name in labelled): rows for name, rows in regions.items()
        } | labelled
        self._by_plain_name = {plain_text(name): name for name in self.named}

    def __contains__(self, name: str) -> bool:
        return plain_text(_listable(name)) in self._by_plain_name

    def districts_in(self, name: str) -> list[int]:
        """Their positions in the country. Case and accents do not matter."""
        name = _listable(name)
        if known := name if name in self.named else self._by_plain_name.get(plain_text(name)):
            return self.named[known]
        near = get_close_matches(plain_text(name[:80]), self._by_plain_name, 1)
        hint = [_("Did you mean {}?").format(quoted(self._by_plain_name[near[0]]))] if near else []
        raise InputError(
            " ".join([_("No district or region is named {}.").format(quoted(name)), *hint]), "rules"
        )


def _listable(name: str) -> str:
    """The page keeps a rule's names in one text, with semicolons between them."""
    return name.replace(";", ",")


def checked_rules(rules: object) -> tuple[Rule, ...]:
    if rules is None:
        return ()
    listed = tuple(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else (rules,)
    for rule in listed:
        if not isinstance(rule, Rule):
            raise InputError(f"rules must be a list of Rule, but it holds {quoted(rule)}.", "rules")
    return listed


def under_rules(districts: Sequence[District], rules: Sequence[Rule]) -> tuple[District, ...]:
    """The districts, each with what rules fix there. A later rule overrides an earlier one."""
    places, ruled = Places(districts), defaultdict[int, dict[str, Rule]](dict)
    for rule in rules:
        named = [number for name in rule.where or () for number in places.districts_in(name)]
        for number in range(len(districts)) if rule.where is None else named:
            ruled[number][rule.measure] = rule
    return tuple(
        replace(d, fixed=_fixed(ruled[n].values(), d.setting.in_place)) if n in ruled else d
        for n, d in enumerate(districts)
    )


def _fixed(rules: Iterable[Rule], in_place: Plan) -> dict[str, Any]:
    fixed: dict[str, Any] = {}
    for rule in rules:
        now, choice = getattr(in_place, rule.measure), MEASURES[rule.measure].product_choice
        fixed[rule.measure] = now if rule.coverage is None else rule.coverage
        if rule.coverage is None and now and choice and choice in COMPARED:
            fixed[choice.name] = in_place.options[choice.name]
    return fixed
