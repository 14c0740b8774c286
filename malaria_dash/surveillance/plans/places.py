"""Which of the country's districts each row of a table of plans is for."""

from collections import ChainMap, defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from malaria_dash.errors import quoted
from malaria_dash.language import _
from malaria_dash.planning.country.districts import District
from malaria_dash.surveillance.cells import as_text, forward_filled
from malaria_dash.surveillance.matching.codes import match_codes
from malaria_dash.surveillance.matching.places import match_places
from malaria_dash.surveillance.place_names import bare_name, plain_name, restored, unnumbered
from malaria_dash.surveillance.plans.questions import LEAVE_OUT, Inquiry, about_row, listed
from malaria_dash.surveillance.plans.sheets import are_merged
from malaria_dash.surveillance.plans.table import PlanTable

Name = tuple[str, str]  # with its region
_LONGEST_NAME = 200  # as in a table of districts
_FEW = 5  # names. So many are asked about one by one, even if the table seems to be another country's
_BY_REGION = "by-region"


class Place(NamedTuple):
    name: str
    region: str
    code: str


def place_label(name: str, region: str) -> str:
    return f"{name} ({region})" if region else name


class Places:
    """`by_row` has the districts of each row that has any. A region's row has several."""

    def __init__(
        self,
        table: PlanTable,
        districts: Sequence[District],
        codes: Sequence[str],
        rows: Collection[int],
        inquiry: Inquiry,
    ) -> None:
        self._table, self._inquiry = table, inquiry
        self._country = [(district.name, district.region) for district in districts]
        self._rows = _rows_of_each_place(table, rows, set(self._country))
        self._places = list(self._rows)
        names = [(place.name, place.region) for place in self._places]
        self._found = {self._places[i]: [district] for i, district in _by_name(names, self._country).items()}
        if any(codes) and len(self._found) < len(names):
            self._found = self._by_code(codes) | self._found

    def by_row(self, planned: Callable[[int], bool]) -> dict[int, list[int]]:
        """Asks about each place that is not recognised, if any of its rows is `planned`."""
        unknown = [place for place in self._places if place not in self._found]
        if idle := [place for place in unknown if not any(map(planned, self._rows[place]))]:
            note = _("Left out, as they name no district and plan nothing: {rows}.")
            rows = [self._described(place) for place in idle]
            self._inquiry.notes.append(note.format(rows=listed(rows)))
            unknown = [place for place in unknown if any(map(planned, self._rows[place]))]
        if unknown and not self._is_of_another_level(unknown):
            self._ask_for_each(unknown)
        return {row: districts for place, districts in self._found.items() for row in self._rows[place]}

    def _described(self, place: Place) -> str:
        name = quoted(place.name or place.region or place.code)
        return f"{self._table.where(self._rows[place][0])} ({name})"

    def _about(self, place: Place, text: str) -> str:
        return about_row(self._table.where(self._rows[place][0]), text, len(self._rows[place]) - 1)

    def _by_code(self, codes: Sequence[str]) -> dict[Place, list[int]]:
        by_name: list[list[int]] = [[] for _district in self._country]
        for i, place in enumerate(self._places):
            for district in self._found.get(place, ()):
                by_name[district].append(i)
        likely = self._suggestions([place for place in self._places if place not in self._found])

        def are_alike(district: int, i: int) -> bool:
            return not self._places[i].name or likely.get(self._places[i]) == district

        pairs = match_codes({"code": [place.code for place in self._places]}, codes, by_name, are_alike)
        return {self._places[i]: [district] for district, own in pairs.items() for i in own}

    def _is_of_another_level(self, unknown: list[Place]) -> bool:
        """Says so once, if most rows are for parts of the country's districts, or for its regions."""
        if len(unknown) <= len(self._found):
            return False
        names = {bare_name(name) for name, _region in self._country}
        names -= {bare_name(region) for _name, region in self._country}
        within = [place for place in unknown if place.region and bare_name(place.region) in names]
        if 2 * len(within) > len(unknown):
            fault = _(
                "{name} is a part of {region}, which is one district here. This table plans for smaller areas"
                " than the country has. Load a table of districts at that level, or plans at this one."
            ).format(name=quoted(within[0].name), region=quoted(within[0].region))
            row = self._table.where(self._rows[within[0]][0])
            self._inquiry.ask("level", "finer", about_row(row, fault), {})
            self._found = {}
            return True
        return self._is_by_region(unknown)

    def _is_by_region(self, unknown: list[Place]) -> bool:
        members = defaultdict(list)
        for district, (_name, region) in enumerate(self._country):
            members[region].append(district)
        regions = [(region, "") for region in members if region]
        found = _by_name([(place.name, "") for place in self._places], regions)
        named = [self._places[i] for i in found if self._places[i] not in self._found]
        if 2 * len(named) <= len(unknown) or len(found) <= len(self._found):
            return False
        fault = _("{name} is a region here, and so are most of the table's places.").format(
            name=quoted(named[0].name)
        )
        choices = {_BY_REGION: _("Give each district its region's plan")}
        self._found = {}
        if self._inquiry.ask("level", "coarser", self._about(named[0], fault), choices, _BY_REGION):
            self._found = {self._places[i]: members[regions[region][0]] for i, region in found.items()}
            others = [place for place in self._places if place not in self._found]
            self._ask_among(others, regions, [members[region] for region, _none in regions])
        return True

    def _suggestions(self, places: list[Place], known: Sequence[Name] = ()) -> dict[Place, int]:
        """Those that no row names are tried first. Another year's sheet may spell a name otherwise."""
        known, taken = known or self._country, {self._country[own[0]] for own in self._found.values()}
        likely: dict[Place, int] = {}
        for pool in ([i for i in range(len(known)) if known[i] not in taken], range(len(known))):
            if pool and (left := [place for place in places if place.name and place not in likely]):
                records = [{"name": known[i][0], "region": known[i][1]} for i in pool]
                join = match_places(records, [(place.name, place.region) for place in left])
                near = {i: own[0] for i, own in enumerate(join.shapes) if len(own) == 1} | join.suggested
                likely |= {left[i]: pool[record] for i, record in near.items()}
        return likely

    def _ask_for_each(self, unknown: list[Place]) -> None:
        if not self._found and len(unknown) > _FEW and not self._suggestions(unknown):
            fault = _("{name} is not a district of this country, and nor is any other in the table.")
            name = quoted(unknown[0].name or unknown[0].code)
            self._inquiry.ask("level", "other", self._about(unknown[0], fault.format(name=name)), {})
        else:
            self._ask_among(unknown, self._country, [[district] for district in range(len(self._country))])

    def _ask_among(self, unknown: list[Place], known: Sequence[Name], members: list[list[int]]) -> None:
        """The choices share one list, or a thousand questions would each hold a thousand names."""
        values = [f"{name}|{region}" for name, region in known]
        labels = {value: place_label(*name) for value, name in zip(values, known, strict=True)}
        position = {value: i for i, value in enumerate(values)}
        taken = {district for own in self._found.values() for district in own}
        free = {value: labels[value] for value in values if members[position[value]][0] not in taken}
        namesakes = defaultdict(list)
        for value, (name, _region) in zip(values, known, strict=True):
            namesakes[bare_name(name)].append(value)
        likely = self._suggestions([p for p in unknown if bare_name(p.name) not in namesakes], known)
        for place in unknown:
            first = [values[likely[place]]] if place in likely else namesakes.get(bare_name(place.name), [])
            first = sorted(first[: 2 * _FEW], key=lambda value: value not in free)
            # A ChainMap lists the keys of its last part first.
            choices = ChainMap(labels, free, {**{v: labels[v] for v in first}, LEAVE_OUT: _("Leave it out")})
            text = self._about(place, _on_unknown(place, [labels[value] for value in first]))
            suggested = first[0] if len(first) == 1 else ""
            answer = self._inquiry.ask("district", place, text, choices, suggested)
            if answer in position:
                self._found[place] = members[position[answer]]


def _on_unknown(place: Place, likely: list[str]) -> str:
    if not (place.name or place.code):
        return _("The district has no name.")
    name = quoted(place_label(place.name or place.code, place.region))
    if len(likely) > 1:
        return _("{name} could be any of: {districts}.").format(name=name, districts=listed(likely))
    fault = _("{name} is not among the country's districts.").format(name=name)
    return " ".join([fault, *(_("Did you mean {}?").format(quoted(label)) for label in likely)])


def _rows_of_each_place(
    table: PlanTable, rows: Collection[int], country: set[Name]
) -> dict[Place, list[int]]:
    """A region that is written only beside its first district holds for the rows below."""
    names, regions, codes = map(table.cells, ("district", "region", "code"))
    by_cells = defaultdict(list)
    above = forward_filled(regions) if are_merged(regions) else regions
    for row in rows:
        by_cells[names[row], regions[row], above[row], codes[row]].append(row)
    found = defaultdict[Place, list[int]](list)
    for cells, own in by_cells.items():
        name, region, continued, code = (as_text(cell)[:_LONGEST_NAME] for cell in cells)
        found[Place(name, region if (name, region) in country else continued, code)] += own
    return found


def _by_name(names: Sequence[Name], country: Sequence[Name]) -> dict[int, int]:
    """The district of each name that is beyond doubt. Several spellings may be one district."""
    exact = _only_ones(country)
    found = {i: exact[name] for i, name in enumerate(names) if name in exact}
    if len(found) == len(names):
        return found
    names, country = _comparable(names, country)
    regions = {region for _name, region in country} - {""}
    # The closest spelling goes first, since an accent or a word may be all that tells two places apart.
    for spelling in (str.casefold, plain_name, bare_name):
        in_region = _only_ones([(spelling(name), region) for name, region in country])
        anywhere = _only_ones([(spelling(name), "") for name, _region in country])
        regions_given = defaultdict[str, set[str]](set)
        for name, region in names:
            regions_given[spelling(name)] |= {region} - {""}
        for i, (name, region) in enumerate(names):
            if i in found or not (name := spelling(name)):
                continue
            # A namesake in another of the country's regions is not the same district.
            only = anywhere.get((name, "")) if len(regions_given[name]) <= 1 else None
            if region and (name, region) in in_region:
                found[i] = in_region[name, region]
            elif only is not None and (region not in regions or not country[only][1]):
                found[i] = only
    return found


def _only_ones(names: Sequence[Name]) -> dict[Name, int]:
    """The position of each name that is not repeated."""
    positions = defaultdict(list)
    for position, name in enumerate(names):
        positions[name].append(position)
    return {name: own[0] for name, own in positions.items() if len(own) == 1}


def _comparable(names: Sequence[Name], country: Sequence[Name]) -> tuple[list[Name], list[Name]]:
    """With garbled accents mended, without the numbering that only one list has, and with bare regions."""
    parts = []
    for part in (0, 1):
        ours, theirs = ([name[part] for name in side] for side in (names, country))
        mended = restored(ours, theirs), restored(theirs, ours)
        parts.append(unnumbered(*([(text, "") for text in side] for side in mended)))
    table, known = (
        [(name, bare_name(region)) for name, region in zip(parts[0][side], parts[1][side], strict=True)]
        for side in (0, 1)
    )
    return table, known
