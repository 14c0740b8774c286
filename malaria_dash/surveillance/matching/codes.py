"""Which field of the records holds the districts' codes, judged by whether the names bear it out."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence

from malaria_dash.surveillance.place_names import plain_code

Pairs = dict[int, list[int]]  # the records of each district
_OF_CODES = re.compile(r"c[oó]d", re.IGNORECASE)
_OF_COUNTERS = re.compile(r"object_?id|(^|_)[fo]id|cartodb", re.IGNORECASE)  # as mapping programs name them
_FOR_EACH_AGAINST = 4  # codes are given out anew when districts split, and then many names disagree


def match_codes(
    columns: Mapping[str, list[str]],
    codes: Sequence[str],
    by_name: list[list[int]],
    are_alike: Callable[[int, int], bool],
) -> Pairs:
    """`by_name` has the records that each district would get by its name alone."""
    uses = Counter(plain := [plain_code(code) for code in codes])
    wanted = {code: district for district, code in enumerate(plain) if code and uses[code] == 1}
    found = [
        _borne_out(field, [*map(plain_code, column)], wanted, by_name, are_alike)
        for field, column in columns.items()
    ]
    return max(found, key=len, default={})


def _borne_out(
    field: str,
    column: list[str],
    wanted: Mapping[str, int],
    by_name: list[list[int]],
    are_alike: Callable[[int, int], bool],
) -> Pairs:
    pairs: Pairs = defaultdict(list)
    for record, code in enumerate(column):
        if code in wanted:
            pairs[wanted[code]].append(record)
    owners = {record: district for district, own in enumerate(by_name) for record in own}
    against = {
        district
        for district, own in pairs.items()
        if not {*by_name[district]} <= {*own} or any(owners.get(r, district) != district for r in own)
    }
    alike = {i: own for i, own in pairs.items() if i not in against and (by_name[i] or are_alike(i, own[0]))}
    if len(alike) < _FOR_EACH_AGAINST * len(against):
        return {}
    values = {*column} - {""}
    if not all(map(str.isdecimal, values)):
        return pairs
    # Plain numbers can be equal by chance, so where there is any doubt they only join names that are alike.
    are_few = 2 * len(pairs) <= min(len(wanted), len(values))
    return alike if against or are_few or _is_counter(field, values) else pairs


def _is_counter(field: str, numbers: set[str]) -> bool:
    are_first = 2 * len(numbers & {*map(str, range(len(numbers) + 1))}) > len(numbers)
    return bool(_OF_COUNTERS.search(field)) or (are_first and not _OF_CODES.search(field))
