"""What the Planner says of the chance of elimination, on the page and in the brief."""

import math
from collections.abc import Mapping

import numpy as np

from malaria_dash.burden.census import MODEL_UNDER_FIVES
from malaria_dash.language import N_, _
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.elimination import FAR, YEARS_TO_CERTIFY, on_cases_out_of_reach
from malaria_dash.planning.resurgence import (
    AS_NOW,
    CARE_ALONE,
    CASES_OF_A_RETURN,
    GOES_ON,
    YEARS_WATCHED,
    cases_of_a_return,
)
from malaria_dash.ui.planner.elimination.study import Answer, Study
from malaria_dash.ui.planning.wording import count, listed

_LIKELY, _PLAIN_RISK = 0.5, 0.1
_PLAINLY_APART = 0.1  # the runs' local cases from the other views', as a share of the larger
_UNDER = {
    GOES_ON: N_("{} if the plan goes on"),
    AS_NOW: N_("{} under today's measures"),
    CARE_ALONE: N_("{} if all prevention stops"),
}
STRICTER = N_(
    "Our test of a free year is stricter than WHO's, which excuses cases caught directly from an imported"
    " one. These runs hold every assumption fixed, so the real doubt is larger."
)


def chance(share: float) -> str:
    """Some hundreds of runs can show neither that a thing is certain, nor that it is impossible."""
    if share < 0.01:
        return _("under {}").format(percent(0.01))
    return _("over {}").format(percent(0.99)) if share > 0.99 else percent(round(float(share), 2))


def last_year(study: Study) -> int:
    return study.report.calendar_years[-1]


def question(study: Study) -> str:
    return _("How likely is it that {} has no local case?").format(last_year(study))


def finding(study: Study, answer: Answer) -> tuple[str, str]:
    report, lead, year = study.report, answer.lead, last_year(study)
    free, said = answer.free[lead], []
    if free < 0.01 and study.asked_about is None:
        first = _("No plan here has even a {chance} chance of no local case in {year}.")
        if len(study.affordable) < len(report.impacts):
            first = _("No plan within the budget has even a {chance} chance of no local case in {year}.")
        return first.format(
            chance=percent(0.01), year=year
        ), f"{on_distance(study)} {_why(study, lead, free)}".strip()
    if lead:
        first = _(
            "With “{plan}”, the chance of no local case in {year} is {chance}, against {now} if you carry on."
        )
    else:
        first = _("If you carry on as now, the chance of no local case in {year} is {chance}.")
        said += [_("No plan here does better.")] * (len(study.may_lead) == len(report.impacts) > 1)
    if report.inputs.years >= YEARS_TO_CERTIFY:
        three = _(
            "The chance of none from {first} to {last}, the three years that WHO asks for, is {chance}."
        )
        begins = year - YEARS_TO_CERTIFY + 1
        said.append(three.format(first=begins, last=year, chance=chance(answer.three_years[lead])))
    said += [_on_a_better_plan(study, answer), _why(study, lead, free)]
    if free >= _PLAIN_RISK and not study.situation.setting.imported:
        said.append(_("This assumes that no case is imported."))
    words = dict(plan=report.names[lead], year=year, chance=chance(free), now=chance(answer.free[0]))
    return first.format(**words), " ".join(filter(None, said))


def _on_a_better_plan(study: Study, answer: Answer) -> str:
    names, free = study.report.names, answer.free
    best, within_budget = int(np.argmax(free)), max(study.affordable, key=free.__getitem__)
    if within_budget and _is_better(free[within_budget], free[answer.lead]):
        return _("“{}” does better: {}.").format(names[within_budget], chance(free[within_budget]))
    if best not in study.affordable and _is_better(free[best], free[answer.lead]):
        return _("“{}” does better, but is over the budget.").format(names[best])
    return ""


def _is_better(one: float, other: float) -> bool:
    """As the two are written."""
    return one > other and chance(one) != chance(other)


def _why(study: Study, lead: int, free: float) -> str:
    """For a chance that would otherwise seem at odds with what the other views say of ending transmission."""
    ends = study.report.impacts[lead].ends_as_planned
    if free >= _LIKELY and not ends:
        return _("Malaria could still spread, so it ends here by luck, and an import can bring it back.")
    if free >= _LIKELY or not ends:
        return ""
    if (left := study.left_by_imports(lead)) >= 1:  # with fewer, free years become common
        said = _("Transmission cannot keep itself up, but imports would hold local cases at about {} a year.")
        return said.format(count(left))
    return _("Transmission is dying out, so more years would raise the chance.")


def on_distance(study: Study) -> str:
    """Far from elimination, it quotes the figures that the user has seen in the other views."""
    seen = study.report.outcomes.yearly["local_cases"]
    local_cases = seen if min(seen.min(), study.local_cases.min()) > FAR else study.local_cases
    row, year = np.unravel_index(local_cases.argmin(), local_cases.shape)
    said = _("At their fewest, in {year} with “{plan}”, local cases are about {cases}.")
    words = dict(plan=study.report.names[row], year=study.report.calendar_years[year])
    return said.format(cases=count(local_cases.min()), **words)


def on_reach() -> str:
    said = _(
        "With more than {} local cases in every year, a year with none is out of reach, so there is nothing"
        " to run."
    )
    return said.format(rounded(FAR))


def on_return(study: Study, returns: Mapping[str, float]) -> tuple[str, str]:
    chances = listed([_(_UNDER[name]).format(chance(share)) for name, share in returns.items()])
    said = _(
        "If malaria is gone by the end of {year}, the chance that it is back within {years} years is"
        " {chances}."
    )
    if study.imports_as_typed or study.situation.setting.imported:
        imports = _("Imported cases are taken to go on at {} a year.")
    else:
        imports = _("You gave no imported cases, but no district is sealed off, so this assumes {} a year.")
    first = said.format(year=last_year(study), years=YEARS_WATCHED, chances=chances)
    return first, imports.format(rounded(study.imports, 2))


def on_being_back(study: Study) -> str:
    cases = cases_of_a_return(study.imports)
    said = _("Malaria counts as back after three years in a row with {} or more local cases.")
    why = _("That is as many as are imported, since imports leave some cases behind under any plan.")
    return " ".join([said.format(rounded(cases, 6)), *[why] * (cases > CASES_OF_A_RETURN)])


def on_timing(study: Study, returns: Mapping[str, np.ndarray]) -> str:
    """For the future in which a return is likeliest, if it is likely enough for its timing to be known."""
    name = max(returns, key=lambda name: returns[name][-1])
    if returns[name][-1] < _PLAIN_RISK:
        return ""
    year = last_year(study) + 1 + int(np.argmax(returns[name] >= returns[name][-1] / 2))
    said = _("With “{future}”, half of the returns begin by {year}.")
    return said.format(future=_(name), year=year)


def on_fading(study: Study, lead: int, returns: Mapping[str, np.ndarray]) -> str:
    """For a risk of return under measures that, the other views say, would end transmission."""
    said = {
        (AS_NOW, 0): _("Under today's measures each outbreak fades in the end, but it can last for years."),
        (GOES_ON, lead): _("If the plan goes on, each outbreak fades in the end, but it can last for years."),
    }
    for (name, row), sentence in said.items():
        if name in returns and returns[name][-1] >= _PLAIN_RISK and study.report.impacts[row].ends_as_planned:
            return sentence
    return ""


def on_method(study: Study) -> list[str]:
    runs = study.repeats.runs
    said = _(
        "Each plan was run {runs} times in whole people, so each chance is good to about {points} points. A"
        " year is free when nobody falls ill from a local bite, whether or not a clinic would see them."
        " People with no symptoms may still carry malaria."
    )
    points = rounded(100 / math.sqrt(runs), 1)  # two standard errors, at an even chance
    return [said.format(runs=rounded(runs, 6), points=points), _(STRICTER)]


def _starts_differently(study: Study) -> bool:
    return study.situation.setting.prevalence != study.report.inputs.setting.prevalence


def on_whole_people(study: Study) -> str:
    """Nothing, unless the runs' cases will not be those of the other views."""
    report, setting = study.report, study.report.inputs.setting
    if doubt := on_cases_out_of_reach(study.situation):
        return doubt
    ours, theirs = study.local_cases, report.outcomes.yearly["local_cases"]
    if (np.abs(ours - theirs) <= _PLAINLY_APART * np.maximum(ours, theirs) + 1).all():
        return ""
    ways = [_("the model's own ages ({} under five)").format(percent(MODEL_UNDER_FIVES))]
    ways += [_("a constant population")] * bool(setting.growth)
    if _starts_differently(study):
        ways.insert(0, _("a start from your own cases instead of your prevalence"))
    said = _(
        "Whole cases cannot be scaled, so these counts differ from those of the other views. They use {}."
    )
    return said.format(listed(ways))


def for_brief(study: Study, answer: Answer) -> tuple[str, str]:
    """The findings, and their small print."""
    said, small = [*finding(study, answer)], [_(STRICTER), on_cases_out_of_reach(study.situation)]
    if _starts_differently(study):
        small.insert(1, _("They start from your own cases, and not your prevalence."))
    if answer.returns:
        returns, imports = on_return(
            study, dict(zip(study.futures(answer.lead), answer.returns, strict=True))
        )
        said += [returns, imports]
        small.insert(0, on_being_back(study))
    return " ".join(filter(None, said)), " ".join(filter(None, small))
