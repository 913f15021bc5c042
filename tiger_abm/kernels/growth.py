"""A month's growth of a female's territory (section 2.7.5, R1 to R9)."""

import numpy as np

from tiger_abm.kernels.compiling import inner, kernel
from tiger_abm.kernels.lots import lot
from tiger_abm.kernels.shapes import SIDES, owner_at, totals


@kernel
def grow(
    cells: np.ndarray,
    owner: np.ndarray,
    prey: np.ndarray,
    habitat: np.ndarray,
    female: int,
    subordinates: np.ndarray,
    attempts: int,
    cropped_share: float,
    minimum_kg: float,
    maximum_kg: float,
    takeover_chance: float,
    key: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Add up to ``attempts`` cells in ``owner``. Return her cells, and the former owner of each
    cell that she took from one of the sorted ``subordinates``.
    """
    size = len(cells)
    territory = np.empty((size + attempts, 2), cells.dtype)
    # The cells that she could add next, and those of her own that may have one own neighbour.
    frontier, frontier_size = np.empty((4 * (size + attempts), 2), cells.dtype), 0
    tips, tip_count = np.empty((size + 9 * attempts, 2), cells.dtype), 0
    losers, loser_count = np.empty(attempts, np.int64), 0
    prey_kg = totals(cells, prey)[0]

    for index in range(size):
        row, column = cells[index, 0], cells[index, 1]
        _put(territory, index, row, column)
        own_sides = _own_sides(owner, female, row, column)
        if own_sides == 1:
            tip_count = _put(tips, tip_count, row, column)
        if own_sides < 4:
            for down, across in SIDES:
                next_row, next_column = row + down, column + across
                if _is_claimable(owner, habitat, subordinates, female, next_row, next_column):
                    frontier_size = _put(frontier, frontier_size, next_row, next_column)

    for turn in range(attempts):
        food_kg = cropped_share * prey_kg
        if food_kg >= maximum_kg or frontier_size == 0:  # R8
            break
        chosen = _choose(frontier, frontier_size, owner, prey, takeover_chance, key, turn)
        row, column = frontier[chosen, 0], frontier[chosen, 1]
        tip_row, tip_column = -1, -1
        if food_kg > minimum_kg:
            tip_row, tip_column, tip_count = _poorest_tip(
                tips, tip_count, owner, prey, female, key, turn
            )

        if owner[row, column] != 0:
            losers[loser_count] = owner[row, column]
            loser_count += 1
        owner[row, column] = female
        prey_kg += prey[row, column]
        size = _put(territory, size, row, column)
        frontier_size = _drop(frontier, frontier_size, row, column)
        tip_count = _put(tips, tip_count, row, column)
        for down, across in SIDES:
            next_row, next_column = row + down, column + across
            if owner_at(owner, next_row, next_column) == female:
                tip_count = _put(tips, tip_count, next_row, next_column)
            elif _is_claimable(owner, habitat, subordinates, female, next_row, next_column):
                frontier_size = _put(frontier, frontier_size, next_row, next_column)

        touches_tip = abs(row - tip_row) + abs(column - tip_column) == 1
        if tip_row >= 0 and prey[row, column] > prey[tip_row, tip_column] and not touches_tip:  # R9
            owner[tip_row, tip_column] = 0
            prey_kg -= prey[tip_row, tip_column]
            size = _drop(territory, size, tip_row, tip_column)
            for down, across in SIDES:
                next_row, next_column = tip_row + down, tip_column + across
                if owner_at(owner, next_row, next_column) == female:
                    tip_count = _put(tips, tip_count, next_row, next_column)
                elif _own_sides(owner, female, next_row, next_column) == 0:
                    frontier_size = _drop(frontier, frontier_size, next_row, next_column)
            frontier_size = _put(frontier, frontier_size, tip_row, tip_column)
    return territory[:size], losers[:loser_count]


@inner
def _choose(
    frontier: np.ndarray,
    count: int,
    owner: np.ndarray,
    prey: np.ndarray,
    takeover_chance: float,
    key: int,
    turn: int,
) -> int:
    """The place in the frontier of the cell to add."""
    vacant, vacant_prey, vacant_lot = -1, -1.0, 0.0
    held, held_prey, held_lot = -1, -1.0, 0.0
    for index in range(count):
        row, column = frontier[index, 0], frontier[index, 1]
        here = prey[row, column]
        if owner[row, column] == 0:
            if here >= vacant_prey:
                draw = lot(key, 3 * turn, row, column)
                if here > vacant_prey or draw > vacant_lot:
                    vacant, vacant_prey, vacant_lot = index, here, draw
        elif here >= held_prey:
            draw = lot(key, 3 * turn, row, column)
            if here > held_prey or draw > held_lot:
                held, held_prey, held_lot = index, here, draw
    if vacant < 0:  # R7
        return held
    if held_prey > vacant_prey and lot(key, 3 * turn + 1, 0, 0) < takeover_chance:  # R5
        return held
    return vacant  # R3, R4, R6


@inner
def _poorest_tip(
    tips: np.ndarray,
    count: int,
    owner: np.ndarray,
    prey: np.ndarray,
    female: int,
    key: int,
    turn: int,
) -> tuple[int, int, int]:
    """The poorest tip's row and column, or -1; and the count, less what are tips no longer."""
    best_row, best_column, best_prey, best_lot = -1, -1, np.inf, 0.0
    kept = 0
    for index in range(count):
        row, column = tips[index, 0], tips[index, 1]
        if owner[row, column] == female and _own_sides(owner, female, row, column) == 1:
            kept = _put(tips, kept, row, column)
            here, draw = prey[row, column], lot(key, 3 * turn + 2, row, column)
            if here < best_prey or (here == best_prey and draw > best_lot):
                best_row, best_column, best_prey, best_lot = row, column, here, draw
    return best_row, best_column, kept


@inner
def _own_sides(owner: np.ndarray, female: int, row: int, column: int) -> int:
    count = 0
    for down, across in SIDES:
        count += owner_at(owner, row + down, column + across) == female
    return count


@inner
def _is_claimable(
    owner: np.ndarray,
    habitat: np.ndarray,
    subordinates: np.ndarray,
    female: int,
    row: int,
    column: int,
) -> bool:
    """Whether a cell is habitat, and vacant or a subordinate's (R1, R2)."""
    other = owner_at(owner, row, column)
    if other < 0 or other == female or not habitat[row, column]:
        return False
    low, high = 0, len(subordinates)
    while low < high:
        middle = (low + high) // 2
        if subordinates[middle] == other:
            return True
        low, high = (middle + 1, high) if subordinates[middle] < other else (low, middle)
    return other == 0


@inner
def _put(cells: np.ndarray, count: int, row: int, column: int) -> int:
    cells[count, 0], cells[count, 1] = row, column
    return count + 1


@inner
def _drop(cells: np.ndarray, count: int, row: int, column: int) -> int:
    """Take every copy of a cell out of a list, and return the new count."""
    for index in range(count - 1, -1, -1):
        if cells[index, 0] == row and cells[index, 1] == column:
            count -= 1
            cells[index, 0], cells[index, 1] = cells[count, 0], cells[count, 1]
    return count
