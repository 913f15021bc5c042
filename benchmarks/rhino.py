"""The speed targets of the Zambezi rhino model. Run: python benchmarks/rhino.py"""

import gc
import statistics
import sys
from typing import Any

from yardstick import cpu_seconds, report, yardstick_seconds

from rhino_ibm import RhinoModel

REPEATS = 7


def timed_run(seed: int, **parameters: Any) -> tuple[float, float]:
    """The CPU seconds of an 11-year run with its set-up, and the animal-months that it lived."""
    populations = []

    def run() -> None:
        model = RhinoModel(seed=seed, **parameters)
        model.run_model()
        populations.extend(model.series["population"][:-1])

    gc.collect()
    return cpu_seconds(run), sum(populations)


def main() -> bool:
    RhinoModel(seed=0, years=1, hunting="local").run_model()  # imports, and the bundled tables
    yardstick = yardstick_seconds()
    met = True
    for hunting in ("valley", "local"):
        seconds, ratios = [], []
        for seed in range(REPEATS):
            small, small_months = timed_run(seed, initial_population=1_000, hunting=hunting)
            large, large_months = timed_run(seed, initial_population=10_000, hunting=hunting)
            seconds.append(small)
            ratios.append(large / large_months / (small / small_months))
        cost = statistics.median(seconds) / yardstick
        met &= report(f"1,000 rhinos for 11 years, {hunting} hunting", cost, "yardsticks", 1)
        measure = f"An animal-month at 10,000 against one at 1,000, {hunting} hunting"
        met &= report(measure, statistics.median(ratios), "times", 1.2)
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
