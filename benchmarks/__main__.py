import argparse
import importlib
import sys

PARTS = [
    "solvers",
    "starts",
    "batches",
    "chance",
    "burden",
    "elimination",
    "country",
    "comparison",
    "typed",
    "reading",
    "repaint",
    "load",
]

parser = argparse.ArgumentParser(
    prog="python -m benchmarks", description="Exits with 1 if a target is missed."
)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
results = []
for part in parser.parse_args().parts or PARTS:
    if part not in PARTS:
        parser.error(f"there is no part {part}")
    for result in importlib.import_module(f"benchmarks.{part}").measure():
        print(result, flush=True)
        results.append(result)
sys.exit(not all(result.met for result in results))
