"""A choice about how a measure is run, and the headings by which a table's column is recognised."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_

PRODUCT_WORDS = r"types?|tipos?|kind|class|product|produit|produto"  # in a heading
# These mark a drug that is given to other people, or for another reason, than a heading's other words say.
PREGNANCY_WORDS = r"pregnan\w+|enceintes?|grossesse|gravid\w+|gestantes?|ipt\w*|tpi\w*|tip"
MASS_WORDS = r"mass[ae]?|mda|tdm|amm|reactiv\w+|focal"
INFANCY_WORDS = r"perenn\w+|perene|pmc|cpp|qpp|ipti|tpi[ni]|infan(ts?|cy)|nourrissons?|lactentes?"
SCHOOL_WORDS = r"school\w*|scolaires?|escolar\w*|iptsc"
MONTH_WORDS = r"month|mois|mes"
ROUND_WORDS = r"rounds?|cycles?|passages?|tours?|ciclos?|rondas?"
COVERAGE_WORDS = r"cov|cover\w+|couv\w*|cobert\w+|percent|pct|share"
CHEMOPREVENTION_WORDS = r"(chemo|chimio|quimio) ?prev\w+"
NUMBER_WORDS = r"number|nombre|numero"
SP_SPELLINGS = r"^(sp|fansidar|sul(f|ph)adoxin\w p[yi]rimeth?amin\w( sp)?)$"  # alone, with no second drug
CARE_SEEKING_WORDS = (
    r"(care|treatment|health) ?seeking|sought (care|treatment|advice)|(recours|recherche) (aux|de) soins"
    r"|procura (de|por) (cuidados|tratamento)"
)


def both(first: str, second: str, unless: str = "") -> str:
    """The pattern of a heading that has one word of each kind, in any order, and none of a third."""
    lacking = rf"^(?!.*\b({unless})\b)" if unless else ""
    return rf"{lacking}(?=.*\b({first})\b).*\b({second})"


@dataclass(frozen=True)
class Column:
    """A column of a table of districts. The keyword in `Plan` and the label are always recognised.

    The patterns are regular expressions of whole words, in lower case and without accents.
    """

    words: str = ""  # any of these in a heading marks the column. By default, the label does
    but_not: str = ""  # unless one of these is there too
    is_broad: bool = False  # its words turn up in other measures' headings, so those are tried first
    is_never_tiny: bool = False  # if no value in the column is above 1, 0.6 is read as 60%
    title: str = ""  # in the template, if not the label
    examples: tuple[str, str] = ("", "")  # for the template's two rows
    coded_as: str = ""  # what follows `code_` and `type_` in the plans of PATH's budget tool


@dataclass(frozen=True, eq=False, kw_only=True)
class Option:
    """A plan that leaves an option as None takes the value in place, and failing that the default."""

    name: str  # its keyword in `Plan`
    label: str
    choices: Mapping[Any, str]  # each value, with its label
    default: Any  # None, if the delivery has a rule of its own for when nothing is chosen
    own_rule: str = ""  # the label of that rule, among the measures in place
    as_now: str = N_("As now")  # the label of None, in a plan
    phrase: str = ""  # in a sentence, with {} for the choice. By default both labels are given
    column: Column = field(default_factory=Column)

    @property
    def value_type(self) -> type:
        return type(next(iter(self.choices)))

    def check(self, value: object) -> Any:
        """The choice that equals `value`. A spreadsheet gives 3.0 for 3."""
        if self.value_type is str:
            return require_known(value, self.choices, self.name)
        if isinstance(value, Real) and not isinstance(value, bool) and value in self.choices:
            return self.value_type(value)
        allowed = ", ".join(map(str, self.choices))
        raise InputError(f"{self.name} must be one of {allowed}, not {quoted(value)}.", self.name)
