"""A country's scenarios, ready to be run: which districts still need the model, and the runs themselves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import in_every_language
from malaria_dash.planning.assumptions import EFFECTS, Assumptions
from malaria_dash.planning.burden_model import BURDEN, impact_of
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.impacts import RESULTS, Impacts, joined, key_of
from malaria_dash.planning.country.runs import Spread
from malaria_dash.planning.country.schedule import Schedule, programme_in
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Progress
from malaria_dash.simulation.threads import on_all_cores, one_by_one

DISTRICTS_A_SHARE = 32
# From the benchmark, with a district's scenarios. Imported cases take longer, as they call for two EIRs.
_CORE_SECONDS_A_START, _WITH_IMPORTS = 0.012, 4
_CARRYING_ON = Plan()


@dataclass(frozen=True, eq=False)
class Study:
    districts: Sequence[District]
    calendar: Calendar
    assumptions: Assumptions
    names: Sequence[str]  # carrying on comes first
    schedules: Sequence[Schedule]

    @cached_property
    def _changes(self) -> list[list[dict[str, Any]]]:
        return [schedule.changes() for schedule in self.schedules]

    def plan(self, scenario: int, district: int) -> Plan:
        """As `estimate_burden` takes it."""
        return _CARRYING_ON.with_(self._changes[scenario][district])

    def situation(self, district: int) -> Situation:
        return Situation(BURDEN, self.districts[district].setting, self.calendar.years, self.assumptions)

    @cached_property
    def keys(self) -> list[list[int]]:
        """For each district, the key of its results in each scenario."""
        shared = key_of(self.calendar.years, {name: self.assumptions[name] for name in EFFECTS})
        found = []
        for number, district in enumerate(self.districts):
            own = key_of(shared, district.malaria_free, district.setting)
            found.append([key_of(own, each[number]) if each[number] else own for each in self._changes])
        return found

    def results_in(self, known: Impacts) -> Impacts:
        """Those that it uses."""
        used = known.only(key for keys in self.keys for key in keys)
        shape = self.calendar.years, len(RESULTS)
        return Impacts(
            {key: rows for key, rows in used.results.items() if rows.shape == shape}, used.refusals
        )

    def still_to_run(self, known: Impacts) -> list[int]:
        """The positions of the districts that lack any result."""
        known = self.results_in(known)
        return [number for number, keys in enumerate(self.keys) if not all(key in known for key in keys)]

    def core_seconds(self, numbers: Sequence[int]) -> float:
        """Roughly how long these districts would take on one core."""
        starts = sum(_WITH_IMPORTS if self.districts[number].setting.imported else 1 for number in numbers)
        return starts * _CORE_SECONDS_A_START

    def run(
        self, known: Impacts, spread: Spread = one_by_one, progress: Progress = lambda _: None
    ) -> Impacts:
        """The results that `known` lacks."""
        known, numbers = self.results_in(known), self.still_to_run(known)

        def run_share(share: int) -> str:
            some = numbers[share * DISTRICTS_A_SHARE :][:DISTRICTS_A_SHARE]
            done: list[Impacts] = []
            on_all_cores(lambda one: done.append(self._run_district(some[one.start], known)), len(some), 1)
            return joined(done).to_json("<f8")

        shares = -(-len(numbers) // DISTRICTS_A_SHARE)
        return joined(map(Impacts.from_json, spread(shares, run_share, progress) if shares else []))

    def _run_district(self, number: int, known: Impacts) -> Impacts:
        every = zip(self.keys[number], self.schedules, strict=True)
        wanted = {key: schedule for key, schedule in every if key not in known}
        if self.districts[number].malaria_free:
            return Impacts(dict.fromkeys(wanted, np.zeros((self.calendar.years, len(RESULTS)))))
        try:
            yearly = impact_of(self.situation(number), programme_in(number, list(wanted.values())))
        except InputError:
            return Impacts({}, dict.fromkeys(wanted, in_every_language(partial(self._refusal, number))))
        return Impacts(dict(zip(wanted, np.stack([yearly[name] for name in RESULTS], axis=-1), strict=True)))

    def _refusal(self, number: int) -> str:
        """An error holds one language. A district is refused before any plan is run, so ask again."""
        try:
            self.situation(number).run([_CARRYING_ON])
        except InputError as error:
            return str(error)
        return ""
