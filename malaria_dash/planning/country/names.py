"""The names by which a country's districts and regions are shown, and by which a rule selects them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _, plain_text
from malaria_dash.planning.country.districts import District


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
