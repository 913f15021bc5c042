"""Estimates across replicates, each with its 95% interval."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special


class Estimate(NamedTuple):
    """A value and its interval. NaN marks what the runs cannot tell."""

    value: float
    low: float
    high: float

    @property
    def differs_from_zero(self) -> bool:
        return self.low > 0 or self.high < 0


def mean_of(values: Any) -> Estimate:
    """The mean of the values that are not missing, with Student's interval."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    if len(known) < 2:
        return Estimate(float(known[0]) if len(known) else math.nan, math.nan, math.nan)
    if known.min() == known.max():
        return Estimate(*[float(known[0])] * 3)
    mean = float(known.mean())
    margin = special.stdtrit(len(known) - 1, 0.975) * known.std(ddof=1) / math.sqrt(len(known))
    return Estimate(mean, mean - float(margin), mean + float(margin))


def probability_of(successes: float, trials: int) -> Estimate:
    """A share with Wilson's interval, which stays honest at none and at all."""
    if not trials:
        return Estimate(math.nan, math.nan, math.nan)
    z = float(special.ndtri(0.975))
    middle = (successes + z**2 / 2) / (trials + z**2)
    margin = z * math.sqrt(successes * (1 - successes / trials) + z**2 / 4) / (trials + z**2)
    low = 0.0 if successes == 0 else middle - margin
    high = 1.0 if successes == trials else middle + margin
    return Estimate(successes / trials, low, high)
