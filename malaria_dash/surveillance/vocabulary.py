"""What the words of a heading or a label tell."""

import re

from malaria_dash.surveillance.cells import Cell, normalised

OF_TIME = re.compile(
    r"\b(period\w*|date|fecha|time|start|end|year|annee|ano|month|mois|mes|week|semaine|semana)\b"
)
OF_YEARS = re.compile(r"(iso |epi ?)?(year|yr|yyyy|e?fy|annee|an|ano|anio)")
OF_WEEKS = re.compile(r"\b((epi|iso|year)?week|semaine|semana)\b")
OF_ENDS = re.compile(
    r"(\b|week|wk|month|period|date)(end(ing|ed|s|date|day|dt)?|fin|fim|final|finissant|termin\w+|findo)\b"
    r"|\bw e\b|\blast day\b|\bdernier jour\b|\bultimo dia\b|^(date )?(to|until|au|ate)( date)?$"
)
OF_VALUES = re.compile(r"\b(cases?|cas|casos|count|value|valeur|per|par|tested|positives?|deaths?)\b")
OF_PLACE = re.compile(
    r"\b(place|location|region|district|province|country|county|facility|site|zone|area|ward|village|commune"
    r"|distrito|provincia|municipio|regiao)\b"
)
OF_RANK = re.compile(r"\b(level|niveau|tier|type)\b")  # where “National” is a kind of hospital
NOT_OBSERVED = re.compile(r"target|cible|goal|change|total|average|mean|\bvs\b")
OF_BOOKKEEPING = re.compile(r"updated|created|modified|extracted|birth|\bdob\b|naissance|nascimento")
REMARKS = re.compile(r"^(note|comment|remark|remarque)")
LABEL = re.compile(
    r"^(no|n°|#|index|row|unnamed 0|s[lr]? ?no?|serial( no|"
    r" number)?)$|\b(id|uid|code)$|^(id|code?|codigo) |^period\w*$|^organisationunit"
)
TOTAL = re.compile(
    r"^(grand |sub ?|sous )?(total|totale|totaux)\b|\btotal$|^(sum|somme|ensemble|mean|average|moyenne)($| of"
    r" | de| du )|^(media|promedio|median)$"
    r"|^(na[tc]ional|nationwide|overall|both sexes|todos|tous( ages)?"
    r"|all( (age|area|case|count|district|facilit|place|province|region|site)\w*)?)$"
)
# A row that sums up the others, but is not their sum.
STATISTIC = re.compile(
    r"\b(mean|average|avg|moyennes?|moy|media|promedio|median[ea]?|min|max|minim(um|o)|maxim(um|o)|sd|std|stdev"
    r"|standard deviation|ecart type|desvio padrao|threshold|seuil|limiar|(quart|percent)ile)\b"
)
INDICATOR = re.compile(r"^(data|dx)$|data ?element|\b(indicat\w+|variable|measure|metric)\b")
# Things that stand beside cases in a file, and must not be added to them or to each other.
OTHER_THINGS = {
    thing: re.compile(rf"\b({pattern})\b")
    for thing, pattern in {
        "people": r"population|pop|populacao|poblacion|habitant\w*",
        "tests": r"teste[ds]|tests|testados|examine[ds]|examinad[oa]s|slides|lames|laminas",
        "suspects": r"suspect\w*|suspeit\w*",
        "negatives": r"negati(ves?|fs?|vos?)",
        "deaths": r"deaths?|deces|obitos|mortes|muertes",
        "admissions": r"admissions|hospitali[sz]\w+|internamentos|internacoes",
        "rates": r"rate|taux|taxa|tasa|incidenc\w+",
        "rain": r"rain(fall|s)?\d*|precip\w*|prcp|pluies?|pluvio\w*|chuvas?|lluvias?",
        "temperature": r"(min|max|mean|avg)?temp(eratur\w+|min|max|mean)?|t ?(min|max|mean|avg|moy|med)|lst",
        "humidity": r"hum(id\w*|edad|min|max|mean)?|umid\w*|rh",
        "other weather": r"wind(speed)?|vento?|ndvi|evi|sunshine|pressure|pression|pressao|evapo\w+",
        "ages": r"^(age|edad|idade)$",
        "supplies": r"nets|itns?|llins?|moustiquaires|mosquiteiros|doses|stock",
    }.items()
}
OF_COUNTS = re.compile(r"^(?!.*\b(per|par|pour|por|rate|taux|incidence)\b).*\b(cases|cas|casos)\b")


def words(cell: Cell) -> str:
    return re.sub(r"[\s_./()-]+", " ", normalised(cell)).strip()


def sums_up(cell: Cell) -> bool:
    """Whether it labels a total, an average or the like."""
    text = words(cell)
    return bool(TOTAL.search(text) or STATISTIC.search(text))


def spaced_words(text: str) -> str:
    """With the words of a name such as RainWeek set apart."""
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
