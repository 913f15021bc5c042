"""The time to fit five forms to 35 years of counts and removals. Exits 1 if it is too long."""

import statistics
import sys
from functools import partial

import numpy as np
from yardstick import cpu_seconds, report, yardstick_seconds

from aggregate_models import fit_census
from aggregate_models.logistic.equations import path

YEARS = 35
CENSUSES = 5
TARGET_YARDSTICKS = 2


def census(seed: int) -> dict[str, list[float]]:
    """Hluhluwe's best fit, with removals so that the five forms differ, counted with 8% error."""
    generator = np.random.default_rng(seed)
    removals = generator.integers(0, 15, YEARS)
    counts = path(150, 0.1, 423, 28, removals[:-1]) * generator.normal(1, 0.08, YEARS)
    return {
        "year": list(range(1990, 1990 + YEARS)),
        "count": counts.round().tolist(),
        "removals": removals.tolist(),
    }


def main() -> bool:
    fit_census(census(0), bootstrap=0)  # loads the modules
    yardstick = yardstick_seconds()
    without, with_bootstrap = (
        [cpu_seconds(partial(fit_census, census(seed), **options)) for seed in range(CENSUSES)]
        for options in ({"bootstrap": 0}, {})
    )
    print(f"One yardstick: {yardstick:.2f} s")
    print(f"With the bootstrap: {statistics.median(with_bootstrap) / yardstick:.3g} yardsticks")
    measure = f"Five forms on {YEARS} years, slowest of {CENSUSES} censuses"
    return report(measure, max(without) / yardstick, "yardsticks", TARGET_YARDSTICKS)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
