"""The verdict in words. Each sentence must be right on both sides of every threshold."""

from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.reproduction import (
    ROUNDING,
    season_in_use,
    strain_numbers,
)
from malaria_dash.analysis.seasonal.cycles import Cycle
from malaria_dash.analysis.summary import NOT_FOUND, SeasonalSummary, Summary
from malaria_dash.models.types import Parameter
from malaria_dash.numerals import exact, percent, rounded, rounded_near_one, significant
from malaria_dash.simulation.scenario import Scenario, later_changes
from malaria_dash.ui.model.ending import Ending, Outlook

SHRUNK = 0.7  # of the disease-free population
_JUST_PAST = 0.2  # of the elimination value
_TRACE = 1e-4  # a lower prevalence out of season is not worth its digits


def with_unit(parameter: Parameter, value: float, digits: int = 3) -> str:
    if parameter.unit == "share":
        return percent(value, digits)
    return f"{rounded(value, digits)} {parameter.unit}".strip()


def span(cycle: Cycle) -> str:
    return f"{percent(cycle.low) if cycle.low >= _TRACE else 'near 0%'} to {percent(cycle.high)}"


def outcome(summary: Summary, ending: Ending | None = None) -> str:
    """With the `ending` of the run too, where the chart would seem to say otherwise."""
    held, at_one = summary.established, abs(summary.number - 1) <= ROUNDING
    if summary.regime is Regime.ENDEMIC and not held:
        level = "yearly cycle" if isinstance(summary, SeasonalSummary) else "steady level"
        why = ", as a population keeps shrinking or growing" if summary.drifts else " that is stable"
        return f"Malaria persists, with no {level}{why}." + (f" This {ending}." if ending else "")
    though = f", though this {ending}" if ending and ending.is_far_from(held) else ""
    if ending and ending.fades:
        return f"{outcome(summary)} This {ending}: it starts below the tipping point, and fades."
    if not held:
        fate = (
            "Rc is exactly 1: malaria fades, but very slowly"
            if at_one
            else "Malaria dies out in the long run"
        )
        return f"{fate}{though}."
    mean, over = (" mean", f" ({span(held)} over the year)") if isinstance(held, Cycle) else ("", "")
    level = f"{percent(held.prevalence)}{mean} prevalence{' in the long run' * bool(though)}{over}{though}"
    if summary.regime is Regime.BISTABLE:
        side = "exactly" if at_one else "below"
        return f"Rc is {side} 1, but that is not enough: established malaria holds, at {level}."
    return f"Malaria persists, at {level}."


def remedy(summary: Summary, enough: float | None) -> str:
    """What the lever can do, where `enough` is a value of it that ends malaria."""
    parameter, critical = summary.model.parameters[summary.lever], summary.critical
    name, current = f"“{parameter.label}”", summary.values[summary.lever]
    if critical is NOT_FOUND:
        return f"What {name} could do was not worked out. Try another lever, or a weaker season."
    if summary.regime is Regime.DIES_OUT:
        if critical.elimination is None:
            return f"No value of {name} would sustain it."
        side = "below" if (enough or current) > critical.elimination else "above"
        return f"It could hold with {name} {side} {with_unit(parameter, critical.elimination)}."
    if enough is None:
        if critical.lowest_reproduction_number > 1:
            return (
                f"{name} alone cannot end it: Rc gets no lower than"
                f" {rounded_near_one(critical.lowest_reproduction_number)}."
            )
        return f"{name} alone cannot end it, even where it holds Rc below 1."
    digits = next(digits for digits in range(3, 18) if significant(enough, digits) == enough)
    if _by_competition(summary, enough):
        return (
            f"{name} does not act on the established strain. At {with_unit(parameter, enough, digits)}, the"
            " other could very slowly displace it."
        )
    if parameter.action and current < enough and (enough <= 1 or "{percent}" not in parameter.action):
        return (
            parameter.action.format(value=rounded(enough, digits), percent=percent(enough, digits))
            + " would end it."
        )
    return (
        f"{'Raising' if enough > current else 'Lowering'} {name} to {with_unit(parameter, enough, digits)}"
        " would end it."
    )


def _by_competition(summary: Summary, enough: float) -> bool:
    """Whether the lever only strengthens a rival of the established strain, which is no advice to give."""
    strain = summary.established and summary.established.strain
    if not strain:
        return False
    now, then = (
        strain_numbers(summary.model, summary.values | change) for change in ({}, {summary.lever: enough})
    )
    return then[strain] == now[strain] and sum(then.values()) > sum(now.values())


def remarks(summary: Summary, scenario: Scenario) -> list[str]:
    said = [
        _seasons(summary),
        _two_values(summary),
        _winner(summary),
        _shrinking(summary),
        _shares(summary, scenario),
        *summary.caveats,
    ]
    return [text for text in [*said, summary.model.caveat] if text]


def _seasons(summary: Summary) -> str:
    mean = rounded_near_one(summary.at_mean.number)
    if mean == rounded_near_one(summary.number):
        return ""
    return f"This answer follows the seasons. With mosquitoes at their yearly mean, Rc would be {mean}."


def warnings(summary: Summary, scenario: Scenario, ending: Ending | None, outlook: Outlook) -> list[str]:
    """Why the run that is drawn may not look like the verdict."""
    said = [
        _overridden(summary, scenario),
        "The yearly cycle could not be found, so these figures leave out the seasons."
        * bool(season_in_use(scenario) and summary is summary.at_mean),
        _after_changes(scenario, ending, outlook),
        _absent(summary, scenario),
        _slow(summary, scenario, ending),
    ]
    return [text for text in said if text]


def _overridden(summary: Summary, scenario: Scenario) -> str:
    names = [
        f"“{summary.model.parameters[n].label}”"
        for n, value in scenario.parameters.items()
        if value != summary.values[n]
    ]
    return f"A change on day 0 overrides {' and '.join(names)}." if names else ""


def _absent(summary: Summary, scenario: Scenario) -> str:
    seeded = {
        c.strain for c in summary.model.compartments.values() if c.infected and scenario.initial[c.name] > 0
    }
    if not seeded:
        return "This run starts with no infection, so it stays free of malaria until some is brought in."
    missing = [strain for strain in summary.model.strains if strain not in seeded]
    return f"This run starts without the {missing[0]} strain, which the verdict counts." if missing else ""


def _slow(summary: Summary, scenario: Scenario, ending: Ending | None) -> str:
    if (
        summary.regime is not Regime.DIES_OUT
        or later_changes(scenario)
        or not ending
        or ending.prevalence <= 0.01
    ):
        return ""
    edge, current = summary.critical.elimination, summary.values[summary.lever]
    just_past = edge is not None and abs(current - edge) <= _JUST_PAST * edge
    return (
        "Dying out takes longer than this run."
        + " Just past the elimination value it can take centuries." * just_past
    )


def _two_values(summary: Summary) -> str:
    critical, parameter = summary.critical, summary.model.parameters[summary.lever]
    if (
        critical.threshold is None
        or critical.elimination is None
        or critical.threshold == critical.elimination
    ):
        return "A few imported infections would fade." if summary.regime is Regime.BISTABLE else ""
    digits = next(
        (
            d
            for d in range(3, 9)
            if significant(critical.threshold, d) != significant(critical.elimination, d)
        ),
        9,
    )
    return (
        "Rc below 1 only keeps a few imported infections from spreading. Rc reaches 1 at"
        f" {with_unit(parameter, critical.threshold, digits)}, but established malaria holds until"
        f" {with_unit(parameter, critical.elimination, digits)}."
    )


def _winner(summary: Summary) -> str:
    winners = {e.strain for e in summary.equilibria if e.endemic and e.stable and e.strain}
    if len(winners) == 1:
        return f"Where both strains circulate, the {winners.pop()} strain wins."
    return "Neither strain can displace the other, so the start decides." if winners else ""


def _shrinking(summary: Summary) -> str:
    if not (summary.established and summary.model.counts_heads):
        return ""
    free, endemic = (
        sum(e.state[name] for name in summary.model.people)
        for e in (summary.equilibria[0], summary.established)
    )
    if endemic > SHRUNK * free:
        return ""
    return (
        f"At the endemic level, malaria deaths have shrunk the population from {rounded(free)} to"
        f" {rounded(endemic)}."
    )


def _after_changes(scenario: Scenario, ending: Ending | None, outlook: Outlook) -> str:
    if not (later := later_changes(scenario)):
        return ""
    fate = {
        Regime.DIES_OUT: "malaria dies out",
        Regime.BISTABLE: "established malaria still holds",
        Regime.ENDEMIC: "malaria persists",
    }[outlook.regime] + ", at the yearly mean" * outlook.leaves_out_season
    why = ": it is below the tipping point, and fades" if ending and ending.fades else ""
    return (
        f"The verdict is for the values of day 0. From day {exact(later[-1]['day'])}, Rc is"
        f" {rounded_near_one(outlook.number)} and {fate}."
    ) + (f" The {ending}{why}." if ending else "")


def _shares(summary: Summary, scenario: Scenario) -> str:
    for host, names in (("people", summary.model.people), ("mosquitoes", summary.model.mosquitoes)):
        total = sum(scenario.initial[name] for name in names)
        if not summary.model.counts_heads and abs(total - 1) > 1e-4:
            return f"The starting shares of {host} add up to {rounded_near_one(total)}, not 1."
    return ""
