"""What the words of a heading or a label tell."""

import re

from malaria_dash.surveillance.cells import Cell, normalised

OF_TIME = re.compile(r"\b(period\w*|date|fecha|time|start|end|year|annee|month|mois|week|semaine)\b")
OF_VALUES = re.compile(r"\b(cases?|cas|casos|count|value|valeur|per|par|tested|positives?|deaths?)\b")
OF_PLACE = re.compile(
    r"\b(place|location|region|district|province|country|county|facility|site|zone|area|ward|village|commune)\b"
)
OF_RANK = re.compile(r"\b(level|niveau|tier|type)\b")  # where “National” is a kind of hospital
NOT_OBSERVED = re.compile(r"target|cible|goal|change|total|average|mean|\bvs\b")
OF_BOOKKEEPING = re.compile(r"updated|created|modified|extracted")
REMARKS = re.compile(r"^(note|comment|remark|remarque)")
LABEL = re.compile(
    r"^(no|n°|#|index|row|unnamed 0|s[lr]? ?no?|serial( no|"
    r" number)?)$|\b(id|uid|code)$|^period\w*$|^organisationunit"
)
TOTAL = re.compile(
    r"^(grand |sub ?|sous )?(total|totale|totaux)\b|\btotal$|^(sum|somme|ensemble|mean|average|moyenne)($| of"
    r" | de| du )"
    r"|^(na[tc]ional|nationwide|overall|both sexes|todos|tous( ages)?"
    r"|all( (age|area|case|count|district|facilit|place|province|region|site)\w*)?)$"
)
INDICATOR = re.compile(r"^(data|dx)$|data ?element|\b(indicat\w+|variable|measure|metric)\b")
# Things that stand beside cases in a file, and must not be added to them.
OTHER_THINGS = re.compile(
    r"\b(population|pop|tested|tests|testes|examined|suspect\w*|deaths|deces|obitos|muertes|admissions"
    r"|rain|rainfall|temp|temperature|rate|taux|incidence)\b|%"
)
_PER = r"(\b(per|par|pour|por) |/ ?)"
PER_THOUSAND = re.compile(rf"{_PER}(1[ ,.]?000(?![ ,.]?\d)|1k|thousand|mille\b)|‰")
IN_OTHER_UNITS = re.compile(rf"%|\b(percent\w*|prevalence|positivity)\b|{_PER}10+([ ,.]?000|k)?\b")
OF_COUNTS = re.compile(r"^(?!.*\b(per|par|pour|por|rate|taux|incidence)\b).*\b(cases|cas|casos)\b")


def words(cell: Cell) -> str:
    return re.sub(r"[\s_./()-]+", " ", normalised(cell)).strip()
