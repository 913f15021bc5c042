"""The rules of the compiled kernels, written with sets and no regard for speed.

``owner`` is a dictionary from (row, column) to a female's id, for every cell of the map.
"""

import math

WORD = 2**64


def lot(key, turn, cell):
    bits = (
        key + turn * 0xD1B54A32D192ED03 + (cell[0] * 2**32 + cell[1]) * 0x9E3779B97F4A7C15
    ) % WORD
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % WORD
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % WORD
    return ((bits ^ bits >> 31) >> 11) / 2**53


def beside(cell):
    row, column = cell
    return {(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)}


def cells_of(owner, female):
    return {cell for cell, holder in owner.items() if holder == female}


def richest(cells, prey, key, turn):
    return max(cells, key=lambda cell: (prey[cell], lot(key, 3 * turn, cell)), default=None)


def grow(
    owner, prey, habitat, female, subordinates, attempts, share, minimum, maximum, chance, key
):
    """Returns the former owner of each cell that she took."""
    losers = []
    territory = cells_of(owner, female)
    for turn in range(attempts):
        food = share * sum(prey[cell] for cell in territory)
        if food >= maximum:
            break
        around = {
            c for cell in territory for c in beside(cell) - territory if c in owner and habitat[c]
        }
        vacant = richest([cell for cell in around if owner[cell] == 0], prey, key, turn)
        held = richest([cell for cell in around if owner[cell] in subordinates], prey, key, turn)
        if vacant and held and prey[held] > prey[vacant]:
            added = held if lot(key, 3 * turn + 1, (0, 0)) < chance else vacant
        elif not (added := vacant or held):
            break
        tips = [cell for cell in territory if len(beside(cell) & territory) == 1]
        if owner[added]:
            losers.append(owner[added])
        owner[added] = female
        territory.add(added)
        if food > minimum and tips:
            tip = min(tips, key=lambda cell: (prey[cell], -lot(key, 3 * turn + 2, cell)))
            if prey[added] > prey[tip] and tip not in beside(added):
                owner[tip] = 0
                territory.remove(tip)
    return losers


def pieces(cells):
    left, found = set(cells), []
    while left:
        piece = fresh = {left.pop()}
        while fresh := {c for cell in fresh for c in beside(cell)} & left:
            left -= fresh
            piece = piece | fresh
        found.append(piece)
    return found


def largest_piece(cells, key):
    def rank(piece):
        return len(piece), max(lot(key, 0, cell) for cell in piece)

    return max(pieces(cells), key=rank, default=set())


def best_site(owner, prey, habitat, natal, reach, radius, occupied, key):
    def around(cell):
        return [other for other in owner if math.dist(cell, other) <= radius]

    def rank(cell):
        return sum(prey[other] for other in around(cell)) / len(around(cell)), lot(key, 0, cell)

    sites = [
        cell
        for cell in owner
        if habitat[cell]
        and math.dist(cell, natal) <= reach
        and cell not in occupied
        and not any(owner[other] for other in around(cell))
    ]
    return max(sites, key=rank, default=(-1, -1))
