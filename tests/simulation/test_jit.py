"""The disk cache, on a small package whose compiled function is spread over several files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

FILES = {
    "library.py": "import numpy as np\nTABLE = np.array([0.0, 1.0])\n",
    "toy/constants.py": "BY_NAME = 10\nBY_MODULE = 100\n",
    "toy/helper.py": """
from library import TABLE
from malaria_dash.simulation.jit import inlined
from toy import constants

@inlined
def helper():
    return TABLE[1] + constants.BY_MODULE + 1000
""",
    "toy/entry.py": """
from malaria_dash.simulation.jit import compiled
from toy.constants import BY_NAME
from toy.helper import helper

@compiled
def total():
    return helper() + BY_NAME
""",
}
PROBE = "from toy.entry import total; print(int(total()), len(total.stats.cache_hits))"


def run_in(folder):
    """The function's result in a new process, and whether its code came from the cache."""
    paths = dict(PYTHONPATH=str(Path(__file__).parents[2]), NUMBA_CACHE_DIR=str(folder / "cache"))
    output = subprocess.check_output([sys.executable, "-B", "-c", PROBE], cwd=folder, env=os.environ | paths)
    result, hits = map(int, output.split())
    return result, bool(hits)


@pytest.fixture
def package(tmp_path):
    (tmp_path / "toy").mkdir()
    for name, source in FILES.items():
        (tmp_path / name).write_text(source)
    assert run_in(tmp_path) == (1111, False)
    return tmp_path


def test_unchanged_code_is_not_compiled_again(package):
    assert run_in(package) == (1111, True)


@pytest.mark.slow
def test_a_change_in_any_other_file_is_noticed(package):
    for name, old, new, expected in [
        ("library.py", "1.0", "2.0", 1112),
        ("toy/constants.py", "BY_NAME = 10", "BY_NAME = 20", 1122),
        ("toy/constants.py", "BY_MODULE = 100", "BY_MODULE = 200", 1222),
        ("toy/helper.py", "1000", "2000", 2222),
    ]:
        (package / name).write_text((package / name).read_text().replace(old, new))
        assert run_in(package) == (expected, False), new
