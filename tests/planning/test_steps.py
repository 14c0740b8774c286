"""The order of steps, against every possible choice in a small country."""

from itertools import accumulate, product

import numpy as np
import pytest

from malaria_dash.planning.country.steps import Point, all_the_way, along_hulls, bought_with, dropped_for

DISTRICTS = range(4)


def small_country(seed, options):
    """Few values, so that there are ties, and options that are no different from the start."""
    random = np.random.default_rng(seed)

    def point(*option):
        return Point(*random.integers(1, 9, 3).astype(float).tolist(), *option)

    return {n: point() for n in DISTRICTS}, {n: [*map(point, range(options))] for n in DISTRICTS}


def totals(points):
    return sum(point.cost for point in points), sum(point.deaths for point in points)


def after_each(starts, steps):
    held = dict(starts)
    for step in steps:
        assert held[step.district] == step.before  # a district's steps are in their own order
        held[step.district] = step.after
        yield totals(held.values())


def every_choice(starts, menu, is_cut):
    """More money lets no district do worse, and a cut lets none cost more."""
    kept = "cost" if is_cut else "deaths"
    allowed = [[s, *(p for p in menu[n] if getattr(p, kept) <= getattr(s, kept))] for n, s in starts.items()]
    return [*map(totals, product(*allowed))]


@pytest.mark.parametrize("is_cut", [False, True])
@pytest.mark.parametrize("options", [1, 5])
def test_no_choice_beats_the_list_wherever_it_stops(options, is_cut):
    checked = 0
    for seed in range(40):
        starts, menu = small_country(seed, options)
        if options == 1:
            steps = all_the_way(starts, {n: points[0] for n, points in menu.items()}, is_cut)
            steps = dropped_for(steps, np.inf) if is_cut else bought_with(steps, np.inf)
        else:
            steps = along_hulls(starts, [menu], is_cut)
        choices, free = every_choice(starts, menu, is_cut), sum(step.is_free for step in steps)
        assert all(step.is_free for step in steps[:free])
        useful = [step for step in steps if step.is_free or step.price]
        reached = [totals(starts.values()), *after_each(starts, useful)][free:]
        for cost, deaths in reached:
            assert deaths == min(d for c, d in choices if c <= cost)
            assert cost == min(c for c, d in choices if d <= deaths)
        end = 0 if is_cut else 1
        assert reached[-1][end] == min(choice[end] for choice in choices)
        checked += len(reached)
    assert checked > 60


@pytest.mark.parametrize("is_cut", [False, True])
def test_going_all_the_way_ends_on_the_other_plans_totals_though_some_steps_do_harm(is_cut):
    for seed in range(20):
        starts, menu = small_country(seed, 1)
        ends = {n: points[0] for n, points in menu.items()}
        assert [*after_each(starts, all_the_way(starts, ends, is_cut))][-1] == totals(ends.values())


def steps_of(*changes, is_cut=False):
    starts = {n: Point(100, 100, 0) for n in range(len(changes))}
    ends = {n: Point(100 + cost, 100 - averted, 0, 0) for n, (cost, averted) in enumerate(changes)}
    return all_the_way(starts, ends, is_cut)


def districts(steps):
    return [step.district for step in steps]


def test_money_buys_in_order_spends_what_is_saved_and_adds_no_deaths():
    steps = steps_of((30, 3), (-10, 1), (20, 10), (-50, -5), (5, 0), (0, 0))
    assert districts(steps) == [1, 2, 0, 4, 3]
    bought = {money: districts(bought_with(steps, money)) for money in (0, 10, 39, 40, 1000)}
    assert bought == {0: [1], 10: [1, 2], 39: [1, 2], 40: [1, 2, 0], 1000: [1, 2, 0, 4]}


def test_a_cut_stops_once_it_has_saved_enough_and_never_spends():
    steps = steps_of((-30, -3), (10, 1), (-20, -10), (-5, 0), is_cut=True)
    dropped = {saving: districts(dropped_for(steps, saving)) for saving in (0, 5, 6, 35, 36, 1000)}
    assert dropped == {0: [], 5: [3], 6: [3, 0], 35: [3, 0], 36: [3, 0, 2], 1000: [3, 0, 2]}
    assert [*accumulate(step.undone().cost for step in dropped_for(steps, 36))] == [5, 35, 55]


def test_a_cut_ends_on_small_steps_where_they_add_fewer_deaths_than_the_next_large_one():
    steps = steps_of((-30, -3), (-80, -10), (-4, -1), (-5, -2), (-9, -9), is_cut=True)
    assert districts(steps) == [0, 1, 2, 3, 4]
    dropped = {saving: districts(dropped_for(steps, saving)) for saving in (33, 38, 45, 112)}
    assert dropped == {33: [0, 2], 38: [0, 2, 3], 45: [0, 1], 112: [0, 1, 2]}


def test_a_cut_is_enough_keeps_each_districts_order_and_never_does_worse_than_the_first_steps():
    bettered = 0
    for seed, saving in product(range(40), (1, 3, 6)):
        starts, menu = small_country(seed, 5)
        steps = along_hulls(starts, [menu], is_cut=True)
        most = totals(starts.values())[0] - saving
        if enough := [deaths for cost, deaths in after_each(starts, steps) if cost <= most]:
            *_, (cost, deaths) = after_each(starts, dropped_for(steps, saving))
            assert cost <= most and deaths <= enough[0]
            bettered += deaths < enough[0]
    assert bettered


def test_a_later_menu_waits_even_if_it_is_better_value():
    starts = {0: Point(100, 10, 0), 1: Point(100, 10, 0)}
    steps = along_hulls(starts, [{0: [Point(90, 20, 0, 0)]}, {1: [Point(10, 11, 0, 1)]}], is_cut=True)
    assert districts(steps) == [0, 1] and districts(dropped_for(steps, 5)) == [0]


def test_the_same_plan_held_to_fewer_digits_is_no_step():
    start, same = Point(1e6, 123.4567, 0), Point(1e6 - 0.01, 123.45669, 0, 0)
    assert not along_hulls({0: start}, [{0: [same]}], is_cut=False)
