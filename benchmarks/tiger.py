"""The cost of a 440-month Chitwan replicate, and memory over many.

    python benchmarks/tiger.py [LANDSCAPE]

LANDSCAPE is by default the authors' Chitwan, as ``wildrange validate`` finds it.
"""

import gc
import resource
import statistics
import sys

import psutil
from yardstick import cpu_seconds, report, yardstick_seconds

from tiger_abm import TigerModel
from tiger_abm.published.chitwan import authors_landscape

REPLICATES = 100


def megabytes() -> float:
    gc.collect()
    return psutil.Process().memory_info().rss / 1e6


def main() -> bool:
    landscape = sys.argv[1] if len(sys.argv) > 1 else authors_landscape() or "chitwan"

    def replicate(number: int) -> float:
        return cpu_seconds(
            lambda: TigerModel(seed=1, replicate=number, landscape=landscape).run_model()
        )

    print(f"Landscape: {TigerModel(landscape=landscape).landscape.name}")
    print(f"First replicate, which loads or compiles the kernels: {replicate(0):.2f} s")
    yardsticks, seconds, memory = [], [], []
    for first in range(0, REPLICATES, 10):
        yardsticks.append(yardstick_seconds())
        seconds += [replicate(number) for number in range(first, first + 10)]
        memory.append(megabytes())
    mean, yardstick = statistics.mean(seconds), statistics.mean(yardsticks)
    print(f"Yardstick {yardstick:.3f} s; mean of {REPLICATES} replicates {mean:.3f} s")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e6 / 1024
    )
    results = [
        report("One replicate", mean / yardstick, "yardsticks", 2.6),
        report("Peak memory", peak, "MB", 500),
        report("Memory gained from replicate 20 to 100", memory[-1] - memory[1], "MB", 10),
    ]
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
