"""A country of 800 districts against one of 80, each as the page's job, in a process of its own."""

import base64
import json
import subprocess
import sys
import time
from collections.abc import Iterator

from benchmarks.timing import Result, peak_megabytes
from malaria_dash.ui.long_work import SECONDS_ALLOWED, run_job
from malaria_dash.ui.respond import respond
from tests.planning.countries import made_up_table

FEW, MANY = 80, 800
BUDGETS = (10, 15, 25)  # dollars a person, over three years


def _request(count: int) -> dict:
    content = base64.b64encode(made_up_table(count).to_csv(index=False).encode()).decode()
    reply = respond({"tab": "country", "action": {"name": "table", "value": content}})
    return {
        "tab": "country",
        "texts": reply["texts"] | {"view": "allocation"},
        "attachments": reply["attachments"],
    }


def _run(count: int) -> dict[str, float]:
    """A new budget is timed as a whole redraw, and the slowest counts."""
    run_job(_request(1), lambda _share: None)  # compiles
    request, began = _request(count), time.perf_counter()
    request["attachments"] |= run_job(request, lambda _share: None)["attachments"]
    seconds, redraws = time.perf_counter() - began, []
    for budget in BUDGETS:
        request["texts"]["budget"] = str(budget * made_up_table(count).population.sum())
        began = time.perf_counter()
        assert "The best use of" in str(respond(request)["updates"])
        redraws.append(time.perf_counter() - began)
    return {"seconds": seconds, "redraw": max(redraws), "megabytes": peak_megabytes()}


def measure() -> Iterator[Result]:
    few, many = (
        json.loads(subprocess.check_output([sys.executable, "-m", __name__, str(count)]))
        for count in (FEW, MANY)
    )
    yield Result("800 districts against the job limit", many["seconds"], SECONDS_ALLOWED, 1, "s")
    yield Result("800 districts against 80", many["seconds"], few["seconds"], 12, "s")
    yield Result("800 districts, peak memory", many["megabytes"], 1024, 1, "MB")
    yield Result("800 districts, a new budget against the run", many["redraw"], many["seconds"], 0.1, "s")


if __name__ == "__main__":
    print(json.dumps(_run(int(sys.argv[1]))))
