"""Prints the seconds that `allocate` takes over a CSV file of districts, in an unpacked commit.

It is run as a script, with that commit's folder first on the path, so it imports nothing from benchmarks/.
"""

import sys
import time
from pathlib import Path

import pandas as pd

import malaria_dash

DOLLARS_A_PERSON = 15  # over three years


def _allocate(table: pd.DataFrame) -> float:
    began = time.perf_counter()
    malaria_dash.allocate(table, DOLLARS_A_PERSON * table.population.sum())
    return time.perf_counter() - began


if __name__ == "__main__":
    if not Path(malaria_dash.__file__).is_relative_to(Path.cwd()):
        sys.exit(f"This would time {malaria_dash.__file__}, which is not the unpacked commit.")
    districts = pd.read_csv(sys.argv[1])
    _allocate(districts[-1:])  # compiles
    print(_allocate(districts))
