"""What a heading of a table of plans means. Most are those of a table of districts."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from malaria_dash.language import N_, _, in_every_language
from malaria_dash.measures.catalogue import MEASURES, OPTIONS, OWNERS
from malaria_dash.measures.option import PRODUCT_WORDS
from malaria_dash.surveillance.districts.headings import KEYS, exact_meaning, heading_words, meaning_of
from malaria_dash.surveillance.districts.values import YES_OR_NO
from malaria_dash.surveillance.plans.table import PRODUCT
from malaria_dash.surveillance.plans.years import split_year
from malaria_dash.surveillance.vocabulary import OF_YEARS

SCENARIO = "scenario"
SCENARIO_HEADING = N_("Scenario")
_OF_A_SCENARIO = re.compile(
    r"(name of|nom du|nome do) (s?cenario|plano?)|(scenario|plan) (short ?)?name|s?cenario"
)
# A table of districts refuses these words, because it holds what is in place. A plan is made of them.
_INTENDED = re.compile(
    r"\b(plan(ned|ning)?|plano|planifi\w+|planead[oa]s?|prevue?s?|previst[oa]s?|propos\w+"
    r"|target(s|ed)?|cibles?|objectifs?|metas?|alvo|goals?)\b"
)
# What there is today, or what only a part of the district gets.
_NOT_THE_PLAN = re.compile(
    r"\b(current\w*|baseline|existing|in place|en place|actuel\w*|ac?tual|survey|enquete|inquerito"
    r"|urba\w+|rura\w+|publi[cq]\w*|priv[ae]\w*|schools?|scolaires?|escola\w*)\b"
)
_KIND_OF_YEAR = re.compile(
    r"\b(fiscal\w*|financ\w+|budg\w+|implement\w+|mise en (oe|œ)uvre|execu\w+|of|the|d[eou]?|la)\b"
)
_OF_A_PRODUCT = re.compile(rf"\b({PRODUCT_WORDS})\b")
_CODED = re.compile(r"(code|type) (.+)")


class Heading(NamedTuple):
    meaning: str = ""  # as a column's, or "scenario". It is empty if the column is not used
    unit: str = ""  # only where the heading is that of a code or of a product
    year: int | None = None  # as in “Nets 2027”

    @property
    def is_of_a_plan(self) -> bool:
        return self.meaning in MEASURES or self.meaning in OPTIONS


def read_headings(headings: list[str]) -> list[Heading]:
    """In PATH's layout, a `code_` or `type_` column that names no measure of ours is not used."""
    coded = [_coded(heading) for heading in headings]
    if not any(each and each.unit == YES_OR_NO for each in coded):
        return [read_heading(heading) for heading in headings]
    return [own or read_heading(heading) for own, heading in zip(coded, headings, strict=True)]


def without_its_group(own: str, joined: str) -> str:
    """Of headings in two rows. “Cost” changes the meaning of “Nets”, but not of “Year” or `code_irs`."""
    meaning = read_heading(own).meaning
    if meaning in (*KEYS, SCENARIO):
        return own
    if own in OPTIONS or re.match("(code|type)_", own):
        return f"{own} {split_year(joined)[0] or ''}".strip() if joined != own else own
    return joined


def _coded(heading: str) -> Heading | None:
    """None unless it has the form of `code_smc` or `type_smc`. A district's code is another matter."""
    year, rest = split_year(heading)
    found = _CODED.fullmatch(heading_words(rest))
    if not found or meaning_of(found[2]) in KEYS:
        return None
    if measure := _measure_coded_as(found[2]):
        return Heading(measure, YES_OR_NO if found[1] == "code" else PRODUCT, year)
    return Heading()


def _measure_coded_as(text: str) -> str:
    return next((n for n, m in MEASURES.items() if text and re.fullmatch(m.column.coded_as, text)), "")


@lru_cache(maxsize=2000)
def read_heading(heading: str) -> Heading:
    year, rest = split_year(heading)
    if measure := _measure_of_product(rest):
        return Heading(measure, PRODUCT, year)
    found = Heading(_meaning(rest))
    if found.is_of_a_plan:
        return found._replace(year=year)
    # “Year 2027” heads that year's column of something.
    return Heading() if year and found.meaning == "year" else found


def _meaning(heading: str) -> str:
    text = heading_words(heading)
    if _OF_A_SCENARIO.fullmatch(text) or text in _scenario_words():
        return SCENARIO
    plainer = " ".join(_INTENDED.sub("", text).split())
    if OF_YEARS.fullmatch(_KIND_OF_YEAR.sub("", plainer).strip()):
        return "year"
    meaning = meaning_of(heading) or meaning_of(plainer)
    if meaning in MEASURES or meaning in OPTIONS:
        return "" if _NOT_THE_PLAN.search(text) else meaning
    return meaning if meaning in KEYS else _measure_coded_as(text)


def _measure_of_product(heading: str) -> str:
    """Of “SMC type” or “Type of routine net”. The product of a measure that owns the choice is an option."""
    text = heading_words(heading)
    if exact_meaning(heading) or not _OF_A_PRODUCT.search(text):
        return ""
    measure = MEASURES.get(_meaning(_OF_A_PRODUCT.sub("", text)))
    if not measure or (measure.product_choice and OWNERS[measure.product.name] is measure):
        return ""
    return measure.name


@cache
def _scenario_words() -> set[str]:
    return {*map(heading_words, in_every_language(lambda: _(SCENARIO_HEADING)).values())}
