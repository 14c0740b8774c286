"""Limits count the work done, and not the time spent waiting for a busy machine."""

import threading
import time
from itertools import count

import pytest
import sympy

from malaria_dash import Scenario, simulate
from malaria_dash.errors import SolverError
from malaria_dash.models.derived import algebra_limit
from malaria_dash.simulation import threads
from malaria_dash.simulation.lsoda import out_of_time, time_limit


@pytest.fixture(autouse=True)
def hours_pass_on_the_wall(monkeypatch):
    monkeypatch.setattr(time, "monotonic", count(time.monotonic(), 3600).__next__)


@pytest.fixture
def work(monkeypatch):
    """Adds seconds to the CPU time of the thread that calls it."""
    clock = threading.local()
    monkeypatch.setattr(time, "thread_time", lambda: getattr(clock, "seconds", 0.0))
    return lambda seconds: setattr(clock, "seconds", time.thread_time() + seconds)


def algebra():
    return sympy.expand((sympy.Dummy() + 1) ** 3)


def test_waiting_does_not_count(work):
    with time_limit(5), algebra_limit(5):
        assert len(simulate(Scenario("immunity", days=30))) and algebra() and not out_of_time()


def test_work_counts(work):
    with pytest.raises(SolverError, match="too involved"), algebra_limit(5):
        work(6)
        algebra()
    with pytest.raises(SolverError, match="ran out of time"), time_limit(5):
        work(6)
        simulate(Scenario("immunity", days=30))


def test_work_handed_to_other_threads_counts_as_it_would_on_an_idle_machine(work, monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 2)
    together, late = threading.Barrier(2), []

    def share(_):
        together.wait()
        work(2)
        late.append(out_of_time())

    with time_limit(5):
        work(2)
        threads.on_all_cores(share, 2, 1)
        assert not out_of_time()
        threads.on_all_cores(share, 2, 1)
        assert out_of_time() and late == [False, False, True, True]
