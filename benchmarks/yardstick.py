"""The unit of the speed targets: the CPU time of a fixed loop, taken beside each measurement."""

import statistics
import time
from collections.abc import Callable


def cpu_seconds(work: Callable[[], object]) -> float:
    """The CPU time that this process spends on some work."""
    before = time.process_time()
    work()
    return time.process_time() - before


def yardstick_seconds() -> float:
    """One yardstick on this machine, now: the median of five timings."""
    return statistics.median(
        cpu_seconds(lambda: sum(i * i % 7 for i in range(5_000_000))) for _ in range(5)
    )


def report(measure: str, value: float, unit: str, target: float, *, at_least: bool = False) -> bool:
    """Print a measurement beside its target, and return whether it meets it."""
    met = value >= target if at_least else value <= target
    bound = "at least" if at_least else "at most"
    print(f"{measure}: {value:.3g} {unit} ({bound} {target:g}: {'met' if met else 'MISSED'})")
    return met
