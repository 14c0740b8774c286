"""A progress bar on standard error, for Python and the command line."""

from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from malaria_dash.planning.search import Progress

_LOOKS = "Running the model {percentage:3.0f}% {bar} {remaining}"


@contextmanager
def progress_bar(shown: bool | None = None) -> Iterator[Progress]:
    """With None, it is shown only on a terminal."""
    with tqdm(total=1.0, bar_format=_LOOKS, leave=False, disable=None if shown is None else not shown) as bar:
        yield lambda share: bar.update(share - bar.n)
