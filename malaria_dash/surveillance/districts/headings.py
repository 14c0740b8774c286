"""What a heading of a district table means, in English, French or Portuguese."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from typing import Any

from malaria_dash.language import LANGUAGES, N_, _, speaking
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.measures.option import CARE_SEEKING_WORDS, PRODUCT_WORDS, Column
from malaria_dash.planning.setting import QUANTITIES
from malaria_dash.surveillance.cells import normalised
from malaria_dash.surveillance.month_names import MONTHS

# The label and the column of each measure, followed by those of its options.
_PARTS: list[Any] = [part for measure in MEASURES.values() for part in (measure, *measure.options)]
DECLARED: dict[str, tuple[str, Column]] = {part.name: (part.label, part.column) for part in _PARTS}
_SELDOM_GIVEN = ("under_fives", "growth", "resistant_share", "bites_on_people", "bites_in_bed", "imported")
MEANINGS = {
    "district": N_("District"),
    "region": N_("Region"),
    "code": N_("District code"),
    "year": N_("Year"),
    "population": N_("Population"),
    "prevalence": N_("Prevalence"),
    "season": N_("Rainy season"),
    "peak_month": N_("Peak month"),
    "season_strength": N_("Season strength"),
    "insecticide_resistance": N_("Insecticide resistance"),
    **{name: label for name, (label, _column) in DECLARED.items()},
    "cases": N_("Cases"),
    "deaths": N_("Deaths"),
    "last_campaign": N_("Year of the last net campaign"),
    "next_campaign": N_("Plan year of the next net campaign"),
    "average_counts": N_("Counts are an average year's"),
    **{name: QUANTITIES[name].label for name in _SELDOM_GIVEN},
    "imported_cases": N_("Imported cases"),
    "incidence": N_("Cases per 1,000 people a year"),
    "prevalence_ages": N_("Ages of the prevalence"),
}
PLACES = ("district", "region")
KEYS = (*PLACES, "code", "year")  # these say what a row is about
SHARES = ("prevalence", "insecticide_resistance", *MEASURES, *_SELDOM_GIVEN)
COUNTS = ("population", "cases", "deaths", "incidence", "imported_cases")


def _any(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"\b({alternatives})\b")


_SEASON = r"season\w*|saison\w*|hivernage|estacao|epoca|sazona\w+|rains|rainy|pluies|chuvas?|chuvos\w"
_KILLED = r"mortalit\w+|mortalidade|susceptib\w+|sus?cep?tibilidade|sensibilite|killed"
_ASSAY = r"bio ?(assay|essai|ensaio)s?|insec?ticid\w+|p[yi]reth?r\w+|\w+met(h)?rin\w?|mosquito\w*|moustiques?"
_CHILDREN = (
    r"child\w*|enfants?|criancas?|under|u ?5s?|moins|menores|[0-9]+ (years|ans|anos|months|mois|meses)"
)
_SUBGROUP = rf"{_CHILDREN}|pregnan\w+|enceintes|gravidas|(fe)?males?|(wo)?men|femmes|hommes|mulheres|homens"
_SUBGROUP += r"|(aged? )?\d\d? (to |a )?\d\d?"  # as in “Population 0-4”
_PART_OF_A_YEAR = "|".join([*MONTHS, r"month\w*|week\w*|[qt] ?[1-4]|quarter\w*|trimest\w+|semest\w+"])
_RATE = (
    r"rates?|taux|taxa|ratio|incidenc\w+|percent|share|proportion|(per|par|pour|por) (10+|1 000|1k"
    r"|\w*mil\w*|thousand|capita)"
)
_LOCAL = r"local|locally|locaux|locais|indigenous|indigenes|autoch?th?on\w+"
_OTHER_CASES = r"severe|graves?|suspe\w+|test\w+|avert\w+|evit\w+|fatality|import\w+|" + _PART_OF_A_YEAR
_NOT_A_COUNT = rf"{_SUBGROUP}|{_RATE}|{_OTHER_CASES}"
# Neither what is measured now, nor its best estimate.
_NEVER = _any(
    r"targets?|cibles?|metas?|goal|objectif|planned|prevue?s?|costs?|couts?|custos?|price|prix"
    r"|preco|budget|usd"
    r"|lower|upper|[lu]ci|inferieure?|superieure?|error|sd|change|source|fonte|notes?|comment\w*|rank"
    r"|sample|date|^(year|annee|ano) (of|de|du|da)|^interval"
)
# These turn a measure's or a count's heading into that of something else: its lack, a need, another disease.
_SOMETHING_ELSE = _any(
    r"not|no(?! of| de)|non|without|sans|sem|nao|never|un(treat|spray|protect|vaccin|met)\w*"
    r"|stock\w*|ruptures?"
    r"|priorit\w+|needs?|needed|besoins?|necessi\w+|gaps?|requir\w+|propos\w+|recommend\w+|scenario\w*|refus\w+"
    r"|recusa\w*|attrition|drop ?outs?|abandon\w*|wast\w+|densi\w+|migra\w+|deletions?"
    r"|hrp ?2|score|index|indice"
    r"|cholera|measles|rougeole|sarampo|dengue|covid\w*|tb|hiv|vih|diarrh?\w+|pneumon\w+|typhoid\w*|meningit\w+"
    r"|stunt\w+|malnutri\w+|underweight|poverty|pauvrete|pobreza|schisto\w*|all causes?"
)
_OF_MALARIA = _any(r"malaria|palu\w*|falciparum|pf\w*")
_OF_ALL = _any(r"total\w*|all|tous|todos")


def _declared_rules(names: Iterable[str]) -> list[tuple[str, str, str]]:
    """Later measures come first, because they tend to qualify the words of earlier ones."""
    columns = {name: DECLARED[name][1] for name in names}
    words = {
        name: columns[name].words or re.sub(r"[\W_]+", " ", normalised(DECLARED[name][0])) for name in columns
    }
    specific = [name for name in reversed(columns) if not columns[name].is_broad]
    broad = [name for name in columns if columns[name].is_broad]
    return [(name, words[name], columns[name].but_not) for name in (*specific, *broad)]


# In order: the first whose words are there decides, unless it also has words that speak against it.
_RULES = [
    (meaning, _any(signs), _any(against or "$^"))
    for meaning, signs, against in (
        *_declared_rules(OPTIONS),
        ("growth", r"growth|croissance|accroissement|crescimento", r"gdp|pib|cases|cas|casos|econom\w+"),
        (
            "under_fives",
            r"^((share|percent|proportion|part|proporcao|pop\w*|of|des?|da|children|enfants|criancas) )+"
            r"(under (5|five)s?|u ?5s?|moins de (5|cinq) ans|menores de (5|cinco) anos)( percent)?$",
            r"^pop\w* (?!.*\bpercent)",
        ),
        (
            "insecticide_resistance",
            rf"resist\w+|bio ?(assay|essai|ensaio)s?|(?=.*\b({_KILLED}|surviv\w+)\b).*\b({_ASSAY})",
            r"drugs?|artemisinin\w*|medicament\w*|act|sp|kdr|intensi\w+|pbo|bendiocarb\w?"
            r"|pirimiphos|chlorfenapyr|ddt|status",
        ),
        *_declared_rules(MEASURES),
        ("imported", r"(?=.*\b(percent\w*|share|proportion|part|proporcao)\b).*\bimport(ed|es|ados)", ""),
        (
            "imported_cases",
            r"(?=.*\b(cases|cas|casos|number|nombre|numero)\b).*\bimport(ed|es|ados)",
            rf"{_SUBGROUP}|{_RATE}|{_PART_OF_A_YEAR}|severe|graves?|{_LOCAL}|incl\w*|excl\w*",
        ),
        (
            "prevalence",
            r"prev|prevalen\w+|pf ?pr\w*|(?<!incidence )(?<!incidencia )parasit\w+\b(?! incidence)"
            rf"|(?=.*\b({_CHILDREN})\b).*\bpositi(ves?|fs?|v[oa]s?)",
            r"ana?emi\w|hiv|vih|fever|fievre|febre|vivax|pregnan\w+|density|incidenc\w+|(per|pour"
            r"|por) (1 ?000|mil\w*)",
        ),
        (
            "season_strength",
            r"seasonality|saisonnalite|sazonalidade|(?=.*\b(strength|force|forca"
            rf"|intensi\w+)\b).*\b({_SEASON})",
            "index",
        ),
        ("peak_month", r"(peak|pic|pico|pointe)\b(?!.*\b(season|saison)\b)", r"cases|cas|casos|mm"),
        (
            "season",
            rf"{_SEASON}|transmission (months|period)|(periode|mois|periodo|meses) de transmiss\w+",
            r"start\w*|ends?|onset|debut|fin|inicio|fim|length|duration|duree|duracao|dry|seche"
            r"|seca|mm|first|last",
        ),
        (
            "deaths",
            r"deaths?|deces|obitos?|mortes?|morts",
            rf"{_NOT_A_COUNT}|all causes?|toutes causes|maternal",
        ),
        (
            "incidence",
            r"incidenc\w+|api|ipa|(cases|cas|casos)\b.*\b(per|par|pour|por)"
            r" (10*( 000)?|1k|thousand|mille|mil)",
            rf"{_SUBGROUP}|{_OTHER_CASES}|mortalit\w+|mortalidade|vivax|hiv|vih|tb",
        ),
        ("cases", r"cases|cas|casos", rf"{_NOT_A_COUNT}|^(?!.*\b(malaria|palu)).*\b(opd|outpatients?)"),
        (
            "population",
            r"pop|popn|pop(ul)?(ation|acao)s?|(in)?habitante?s|people|residents|totpop",
            rf"{_SUBGROUP}|{_RATE}|densi\w+|km2?|growth|croissance|crescimento|urba\w+|rural\w*"
            r"|cover\w+|prote\w+",
        ),
        (
            "district",
            r"districts?|distritos?|lgas?|local government|count(y|ies)|communes?|cercles?|woredas?|councils?"
            r"|municip\w+|concelhos?|zones? (de sante|sanitaires?)|health zones?|zs|ds"
            r"|(adm|admin|name) ?[23]",
            PRODUCT_WORDS,
        ),
        (
            "region",
            r"regions?|regiao|regioes|provinces?|provincias?|states?|etats?|estados?|zones?|zonas?"
            r"|departe?ment\w*|prefectures?|governorate|(adm|admin|name) ?1",
            PRODUCT_WORDS,
        ),
        (
            "district",
            r"^(name|nom|nome|characteristic|place|area|location|localite|localidade|org\w* ?unit ?(name)?)$",
            "",
        ),
    )
]
_LAST_CAMPAIGN = _any(
    rf"^(?!.*\b(month|mois|mes|{PRODUCT_WORDS}|cover\w+|couverture|cobertura|percent|smc|cps|irs|mda|vacc?in\w*)\b)"
    r"(?=.*\b(last|latest|previous|derniere|ultima)\b).*\b(campaign|campagne|campanha)"
)
_CODE = _any(r"\w*codes?|codigo|cod|uid|id|iso\d?|hasc ?\d?|gid ?\d?|orgunitid|organisationunitid")
_YEAR = re.compile(
    r"survey|((survey|data|reference|calendar) ?)?(year|yr|annee|an|ano|period[eo]?( ?name)?)"
    r"( (of|de l|do) (survey|enquete|inquerito))?"
)
_MILLIONS = _any(r"millions?|milhoes|milhao|mn|m$|1?000 000s?")
_THOUSANDS = _any(r"thousands?|milliers?|milhares|mil|k$|(x ?)?1? ?000 ?s?")
_SECOND_BEST = _any(
    r"rdts?|tdr|risk|risque|risco|pregnan\w+|enceintes|seek\w+|sought|recours|procura|interval"
)
OF_RAPID_TESTS = _any(r"m?rdts?|tdr|rapid\w*")
OF_CARE_SEEKING = _any(CARE_SEEKING_WORDS)
OF_LOCAL_CASES = _any(_LOCAL)
OF_RATES = _any(_RATE)
OF_MORTALITY = _any(_KILLED)
OF_SHARES = _any(r"shares?|proportions?|proporcao|fractions?|fracao|0 (to |a )?1")
OF_PERCENTAGES = _any(
    r"percent\w*|per cent|pct|pour ?cent\w*|por ?cento|0 (to |a )?100|(per|pour|por) 100(?! ?0)"
)
OF_OTHER_AGES = _any(r"all ages?|tous ages|todas as idades|2 (to |a )?10|adults?|adultes")
OF_TWO_TO_TEN = re.compile(r"(\b|pr)2 (to |a )?10\b")  # the ages that maps of prevalence are for


@lru_cache(maxsize=2000)
def heading_words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z0-9])", " ", heading[:200])
    text = re.sub(r"(95 ?% ?)?\b(ci|ic)\b( ?95 ?%)?", " interval ", normalised(spaced))
    text = text.replace("%", " percent ").replace("‰", " per 1000 ").replace("<", " under ")
    return re.sub(r"[\W_]+", " ", re.sub(r"/ ?(?=1[ ,.]?0)", " per ", text)).strip()


def exact_meaning(heading: str) -> str:
    name = heading.casefold().replace(" ", "_")
    return name if name in MEANINGS else ""


@cache
def _declared_labels() -> dict[str, str]:
    """The meanings, by the words of our own labels for them in every language."""
    found: dict[str, str] = {}
    for language in LANGUAGES:
        with speaking(language):
            found |= {heading_words(_(label)): name for name, label in MEANINGS.items()}
            found |= {heading_words(_(c.title)): name for name, (_label, c) in DECLARED.items() if c.title}
    return found


@lru_cache(maxsize=2000)
def meaning_of(heading: str) -> str:
    """Empty if it has none."""
    if exact := exact_meaning(heading):
        return exact
    text = heading_words(heading)
    without_unit = _declared_labels().get(text.removesuffix(" percent").removesuffix(" share"))
    if labelled := without_unit if without_unit in SHARES else _declared_labels().get(text):
        return labelled
    if _LAST_CAMPAIGN.search(text):  # before the next test, which refuses any heading of a year or a date
        return "last_campaign"
    if _YEAR.fullmatch(text):
        return "year"
    ruled = next(((meaning, against) for meaning, signs, against in _RULES if signs.search(text)), None)
    if _CODE.search(text):
        return "code" if not ruled or ruled[0] in PLACES else ""
    if not ruled or ruled[1].search(text) or _NEVER.search(text):
        return ""
    return "" if ruled[0] not in PLACES and _SOMETHING_ELSE.search(text) else ruled[0]


def preference(heading: str, meaning: str) -> tuple[bool | int, ...]:
    """Among headings of one meaning, the greatest is used. Of years, it is the latest that has begun."""
    text = heading_words(heading)
    year = max(map(int, re.findall(r"\b20\d\d\b", text)), default=0)
    return (
        bool(exact_meaning(heading)),
        meaning != "cases" or not OF_LOCAL_CASES.search(text),
        meaning in ("cases", "deaths") or not _SECOND_BEST.search(text),
        bool(_OF_MALARIA.search(text)) and meaning in ("prevalence", "cases", "deaths", "incidence"),
        year if year <= date.today().year else -year,
        bool(_OF_ALL.search(text)) and meaning in COUNTS,
    )


def multiplier(heading: str) -> float:
    """Of a count that is given in thousands or millions."""
    text = heading_words(heading)
    in_brackets = heading_words(" ".join(re.findall(r"[(\[](.{1,20}?)[)\]]", heading[:200])))
    for factor, signs in ((1e6, _MILLIONS), (1e3, _THOUSANDS)):
        if signs.search(text) or signs.search(in_brackets):
            return factor
    return 1.0


def people_of_rate(heading: str) -> float | None:
    """How many people an incidence is for, if its heading says."""
    text = heading_words(heading)
    found = re.search(
        r"\b(?:per|par|pour|por) ?(10*(?: 000)*)?\b ?(k|thousand|mille|mil)?\b", text.replace("0k", "0 k")
    )
    if found and any(found.groups()):
        return float((found[1] or "1").replace(" ", "")) * (1000 if found[2] else 1)
    if re.search(r"\b(per|par|por) (capita|person|personne|pessoa|habitante?)\b", text):
        return 1.0
    return 100.0 if OF_PERCENTAGES.search(text) else None
