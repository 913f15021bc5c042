"""Random numbers for the kernels."""

import numpy as np

from tiger_abm.kernels.compiling import inner


@inner
def lot(key: int, turn: int, row: int, column: int) -> float:
    """A cell's draw from [0, 1) in one turn. Among equal cells, the highest draw wins.

    A draw depends on the cell and not on when it is looked at, so a kernel may keep its cells in
    any order and still equal the plain version. The mixing is SplitMix64's.
    """
    bits = np.uint64(key) + np.uint64(turn) * np.uint64(0xD1B54A32D192ED03)
    bits += ((np.uint64(row) << np.uint64(32)) + np.uint64(column)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53
