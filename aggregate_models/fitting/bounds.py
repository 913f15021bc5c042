"""The limits within which a fit is the best, and the coordinates in which it is sought."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aggregate_models.logistic.parameters import HIGHEST_N

Array = NDArray[np.float64]

#: N(0) and K, as multiples of the largest count.
N0_RANGE = (1e-6, 3.0)
K_RANGE = (1e-3, 100.0)
N_RANGE = (1.0, float(HIGHEST_N))
#: r where there is no ceiling.
EXPONENTIAL_R_RANGE = (-0.9, 2.0)
LOWEST_RN = 1e-3
#: Above r × n = 2 a path swings about K by itself, and so can follow the noise in the counts.
HIGHEST_RN = 2.0
#: Removals hold a population below K, where it is steadier. The paper's best fit has 2.8.
HIGHEST_RN_WITH_REMOVALS = 3.0


@dataclass(frozen=True)
class Space:
    """The parameters of the exponential (``size`` 2), the logistic (3) or Fowler's form (4).

    A point's coordinates are the logarithms of N(0), r × n, K and n, as far as the form has them.
    The limits then make a box, and the long valleys of the sum of squares are nearly straight.
    For the exponential, 1 + r stands in for r × n.
    """

    size: int
    largest_count: float
    highest_rn: float

    @property
    def box(self) -> tuple[Array, Array]:
        """The lowest and the highest coordinates."""
        growth = np.add(1, EXPONENTIAL_R_RANGE) if self.size == 2 else (LOWEST_RN, self.highest_rn)
        n0, k = np.multiply(self.largest_count, (N0_RANGE, K_RANGE))
        low, high = np.log(np.array([n0, growth, k, N_RANGE])[: self.size]).T
        return low, high

    def parameters(self, points: Array) -> tuple[Any, Any, Any, Any]:
        """N(0), r, K and n of points whose last axis holds the coordinates."""
        values = np.exp(np.ascontiguousarray(np.moveaxis(points, -1, 0)))
        if self.size == 2:
            return values[0], values[1] - 1, math.inf, 1
        n = values[3] if self.size == 4 else 1
        return values[0], values[1] / n, values[2], n

    def points(self, n0: Any, r: Any, k: Any, n: Any) -> Array:
        """The points of the box that are nearest to these parameters."""
        growth = 1 + r if self.size == 2 else r * n
        values = np.stack(np.broadcast_arrays(n0, growth, k, n)[: self.size], axis=-1)
        return np.clip(np.log(np.maximum(values, 1e-300)), *self.box)
