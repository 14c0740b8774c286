"""A worker's memory, as it is sent one new model after another."""

from collections.abc import Iterator

from benchmarks.timing import Result
from malaria_dash.ui.own.editor import example
from tests.client import redraw
from tests.serving import serving, web_workers

SETTLING, MODELS = 100, 500


def _model(number: int) -> str:
    """Each has names and an equation of its own."""
    text = example().replace("ω", f"w{number}").replace("Sm", f"M{number}")
    return text.replace("a*b*Im/N", f"a*b*Im/(N + {number + 1})")


def measure() -> Iterator[Result]:
    with serving(WEB_CONCURRENCY="1") as (address, server):

        def megabytes_after(numbers: range) -> float:
            for number in numbers:
                reply = redraw(address, tab="own", texts={"model-text": _model(number)})
                assert (reply["problem"], reply["errors"]) == ("", {})
            return web_workers(server)[0].memory_info().rss / 2**20

        before, after = megabytes_after(range(SETTLING)), megabytes_after(range(SETTLING, MODELS))
        yield Result("A worker's memory after 500 models, against 100", after, before, 1.05, "MB")
