"""SciPy's `milp`, without the debugging line that HiGHS now and then prints to standard output."""

import os
import sys
import tempfile
import threading
from typing import Any

from scipy.optimize import OptimizeResult, milp

_STANDARD_OUTPUT = 1
_one_at_a_time = threading.Lock()  # threads share standard output


def quiet_milp(*arguments: Any, **options: Any) -> OptimizeResult:
    """What other threads print meanwhile is held back, and then passed on."""
    if sys.__stdout__ is None:
        return milp(*arguments, **options)
    with _one_at_a_time, tempfile.TemporaryFile() as held:
        usual = os.dup(_STANDARD_OUTPUT)
        os.dup2(held.fileno(), _STANDARD_OUTPUT)
        try:
            return milp(*arguments, **options)
        finally:
            os.dup2(usual, _STANDARD_OUTPUT)
            os.close(usual)
            held.seek(0)
            if others := b"".join(line for line in held if not line.startswith(b"HighsMipSolverData::")):
                os.write(_STANDARD_OUTPUT, others)
