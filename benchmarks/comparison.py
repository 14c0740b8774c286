"""Four scenarios in 800 districts, against 80, and against an earlier commit's allocation over the same 800.

Each is timed in a process of its own, on all cores, once its kernels are compiled.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

import pandas as pd

from benchmarks.timing import Result, peak_megabytes
from malaria_dash.simulation.threads import cores
from tests.planning.countries import made_up_table
from tests.planning.made_up_plans import FIRST_YEAR, made_up_plans

OLD_COMMIT = "f57a759"  # then, the only answer for a whole country was to allocate
FEW, MANY, SCENARIOS = 80, 800, 4
EDITS = ("91", "92", "93")  # per cent of cases treated, in one district and year


def _plans(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {f"Plan {seed + 1}": made_up_plans(table, seed) for seed in range(SCENARIOS)}


def _in_python(count: int) -> dict[str, float]:
    from malaria_dash import compare_plans

    def seconds(table: pd.DataFrame) -> float:
        plans, began = _plans(table), time.perf_counter()
        compared = compare_plans(table, plans, progress=False)
        assert compared.yearly.district.nunique() == compared.ledger.district.nunique() == len(table)
        return time.perf_counter() - began

    seconds(made_up_table(1, seed=1))  # compiles
    return {"seconds": seconds(made_up_table(count))}


def _on_the_page(count: int) -> dict[str, float]:
    """The page is imported only here, so that it adds nothing to the memory of the other."""
    from malaria_dash.ui.country import comparing
    from malaria_dash.ui.long_work import run_job
    from tests.ui.pages import Page

    # The made-up country, which the page opens on, compiles the kernels.
    page, table = Page("country", **{"first-year": str(FIRST_YEAR)}), made_up_table(count)
    page.draw("table", table.to_csv(index=False).encode())
    for plans in _plans(table).values():
        page.draw("plans", plans.to_csv(index=False).encode())
    page.texts["view"], began = "comparison", time.perf_counter()
    with patch.object(comparing, "_AT_ONCE_SECONDS", 0):  # or a small country would need no job
        page.attachments |= run_job(page.request(), lambda _share: None)["attachments"]
    seconds, redraws = time.perf_counter() - began, []
    for coverage in EDITS:
        page.draw("edit-district", "0").draw(**{f"scenario-box-treatment-{FIRST_YEAR}": coverage})
        held, began = dict(page.attachments), time.perf_counter()
        page.draw(view="comparison")
        redraws.append(time.perf_counter() - began)
        assert "Deaths averted" in page.shown and page.attachments != held
    return {"seconds": seconds, "redraw": max(redraws)}


WAYS = {"compare_plans": _in_python, "the page's job": _on_the_page}


def _old_allocation(count: int) -> float:
    here = Path(__file__).parent
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        archive = subprocess.check_output(["git", "archive", OLD_COMMIT, "malaria_dash"], cwd=here.parent)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        made_up_table(count).to_csv(folder / "districts.csv", index=False)
        command = [sys.executable, "-P", str(here / "old_allocation.py"), "districts.csv"]
        environment = os.environ | {"PYTHONPATH": str(folder), "NUMBA_CACHE_DIR": str(folder / "cache")}
        return float(subprocess.check_output(command, cwd=folder, env=environment))


def _timed(way: str, count: int) -> dict[str, float]:
    return json.loads(subprocess.check_output([sys.executable, "-m", __name__, way, str(count)]))


def measure(few: int = FEW, many: int = MANY) -> Iterator[Result]:
    old, note = _old_allocation(many), f"{cores()} cores each"
    for way in WAYS:
        small, large = _timed(way, few), _timed(way, many)
        yield Result(f"{way}, against {OLD_COMMIT}'s allocate", large["seconds"], old, 0.1, "s", note)
        yield Result(f"{way}, {many} districts against {few}", large["seconds"], small["seconds"], 12, "s")
        yield Result(f"{way}, peak memory", large["megabytes"], 1024, 1, "MB")
        if "redraw" in large:
            yield Result(
                "a redraw after one edit, against the job", large["redraw"], large["seconds"], None, "s"
            )


if __name__ == "__main__":
    print(json.dumps(WAYS[sys.argv[1]](int(sys.argv[2])) | {"megabytes": peak_megabytes()}))
