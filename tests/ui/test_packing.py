import gzip
import json

import numpy as np

from malaria_dash.numerals import rounded
from malaria_dash.ui.page.screen import Screen


def test_the_figures_of_774_districts_take_under_half_of_the_50_kb_that_a_redraw_may():
    values = np.random.default_rng(1).lognormal(10, 1, (774, 6)).tolist()
    screen = Screen()
    screen.table("districts", [*"abcdef"], [[{"text": rounded(v), "sort": v} for v in row] for row in values])
    assert len(gzip.compress(json.dumps(screen.updates({})).encode(), 6)) < 25_000
