"""What the words of a heading or a label tell."""

import re

from malaria_dash.fitting.cells import Cell, folded

OF_TIME = re.compile(r"\b(period\w*|date|fecha|time|start|end|year|annee|month|mois|week|semaine)\b")
OF_AMOUNTS = re.compile(r"\b(cases?|cas|casos|count|value|valeur|per|par|tested|positives?|deaths?)\b")
OF_PLACE = re.compile(r"\b(place|location|region|district|province|country|county|facility|site|zone|area)\b")
OF_BOOKKEEPING = re.compile(r"updated|created|modified|extracted")
REMARKS = re.compile(r"^(note|comment|remark|remarque)")
LABEL = re.compile(
    r"^(no|n°|#|index|row|unnamed 0|s[lr]? ?no?|serial( no|"
    r" number)?)$|\b(id|uid|code)$|^period\w*$|^organisationunit"
)
TOTAL = re.compile(
    r"^(grand |sub ?|sous )?(total|totale|totaux|sum|somme|ensemble|mean|average|moyenne)\b|\btotal$"
    r"|^(national|nationwide|overall|all( (age|area|case|district|facilit|place|province|region|site)\w*)?)$"
)
INDICATOR = re.compile(r"^(data|dx)$|data ?element|\b(indicat\w+|variable|measure|metric)\b")
# Things that stand beside cases in a file, and must not be added to them.
OTHER_THINGS = re.compile(
    r"\b(population|pop|tested|tests|testes|suspected|deaths|deces|admissions|rainfall|temperature|rate|taux)\b|%"
)
PER_THOUSAND = re.compile(r"\b(per|par|pour) 1[ ,]?000(?![ ,]?\d)")
IN_OTHER_UNITS = re.compile(r"%|\b(percent\w*|prevalence|positivity|(per|par|pour) 10+([ ,]?000)?)\b")
OF_COUNTS = re.compile(r"^(?!.*\b(per|par|pour|rate|taux|incidence)\b).*\b(cases|cas|casos)\b")


def words(cell: Cell) -> str:
    return re.sub(r"[\s_./()-]+", " ", folded(cell)).strip()
