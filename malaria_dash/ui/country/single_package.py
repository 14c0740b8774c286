"""The best single package in words: what it comes to in the districts, under their rules and ceilings."""

from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import COMPARED, MEASURES
from malaria_dash.planning import packages
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.packages import Package
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.planning.wording import measure_name, product_name

_LEVELS = {
    packages.NOW: N_("as now"),
    packages.CEILING: N_("at the ceiling"),
    packages.PART_WAY: N_("part way"),
}


def on_single_package(package: Package, country: Country) -> list[str]:
    ruled = [set(district.fixed) & set(MEASURES) for district in country.districts]
    everywhere = set.intersection(*ruled)
    said = _("The best single package is {}.").format(_described(package, country, everywhere))
    return [said, _("Rules override it where they apply.")] if set.union(*ruled) != everywhere else [said]


def _described(package: Package, country: Country, ruled: set[str]) -> str:
    """`ruled` are the measures that rules set in every district."""
    pairs = [(d.setting.in_place, country.packages(d).plan(package)) for d in country.districts]
    changed, by_rule, least, has_rest = [], [], [], False
    for (name, measure), level in zip(MEASURES.items(), package, strict=False):
        is_used, switched = any(getattr(plan, name) for _now, plan in pairs), _switched(name, pairs)
        called = switched or measure_name(Plan(), name)
        if name in ruled:
            by_rule.append(called)
        elif country.limits.leaves_alone(measure):
            has_rest = True
        elif level == packages.OFF or not is_used:
            least.append(called)
        elif level != packages.NOW or switched:
            changed.append(f"{called} {_(_LEVELS[level])}")
        else:
            has_rest = True
    if not (changed or by_rule or least):
        return _("to carry on as now")
    parts = [
        ", ".join(changed),
        _("{} as the rules say").format(", ".join(by_rule)) if by_rule else "",
        _("the least allowed of {}").format(", ".join(least)) if least else "",
        _("the rest as now") if has_rest else "",
    ]
    return "; ".join(filter(None, parts))


def _switched(name: str, pairs: list[tuple[Plan, Plan]]) -> str:
    """The measure by the name of its new product, if any district gets one in place of today's."""
    measure = MEASURES[name]
    if measure.product_choice in COMPARED:
        for now, plan in pairs:
            product = measure.product_for(plan.options)
            if getattr(plan, name) and product != measure.product_for(now.options):
                return product_name(measure, product)
    return ""
