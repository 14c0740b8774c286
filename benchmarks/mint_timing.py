"""Times MINT's emulator on one thread. `benchmarks.burden` runs this in the environment that has `minte`.

For each line that it reads, it runs a warm batch and prints the milliseconds a plan, as a line of JSON.
"""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
import torch
from minte import emulator

FORTNIGHTS = 156  # the networks' fixed span: three years before a plan, and three of it
PREDICTORS = ("prevalence", "cases")


def _tasks(plans: int) -> dict[str, Callable[[], object]]:
    random = np.random.default_rng(1)
    setting = dict(
        eir=20, dn0_use=0.3, Q0=0.87, phi_bednets=0.82, seasonal=1, routine=0, itn_use=0.5, irs_use=0
    )
    varied = dict(dn0_future=(0.25, 0.5), itn_future=(0, 0.8), irs_future=(0, 0.8), lsm=(0, 0.4))
    scenarios = emulator.create_scenarios(
        **{name: [value] * plans for name, value in setting.items()},
        **{name: random.uniform(*span, plans).tolist() for name, span in varied.items()},
    )
    tasks = {}
    for name in PREDICTORS:
        models = emulator.load_emulator_models(predictor=name, device="cpu")
        inputs = np.zeros((plans, FORTNIGHTS, models.lstm_schema.expected_in), np.float32)
        tasks[name] = lambda name=name: emulator.run_malaria_emulator(scenarios, predictor=name, device="cpu")
        tasks[f"{name} network"] = lambda name=name, models=models, inputs=inputs: (
            emulator.batch_predict_scenarios(models.lstm_model, inputs, models.device, name)
        )
    return tasks


def _milliseconds(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return 1000 * (time.perf_counter() - began)


if __name__ == "__main__":
    answers, sys.stdout = sys.stdout, sys.stderr  # whatever minte prints stays out of the answers
    torch.set_num_threads(1)
    count = int(sys.argv[1])
    timed = _tasks(count)
    for _line in sys.stdin:
        times = {name: _milliseconds(task) / count for name, task in timed.items()}
        print(json.dumps(times), file=answers, flush=True)
