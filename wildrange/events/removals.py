"""Choosing the individuals that a removal takes."""

from collections.abc import Sequence
from random import Random
from typing import Any, TypeVar

from wildrange.events.actions import Removal

Animal = TypeVar("Animal", bound=Any)

TOO_FEW = "it asks to remove more animals than there are of that sex, age and area, so takes all."


def chosen_for(
    removal: Removal, fitting: Sequence[Animal], random: Random
) -> tuple[list[Animal], str]:
    """Those to take among animals that have a ``sex``, and a warning if there were too few."""
    taken: list[Animal] = []
    left: list[Animal] = []
    is_short = False
    for sex, count in (("female", removal.females), ("male", removal.males)):
        pool = [animal for animal in fitting if animal.sex == sex]
        random.shuffle(pool)
        wanted = count + int(removal.share * len(pool) + 0.5)
        is_short |= wanted > len(pool)
        taken += pool[:wanted]
        left += pool[wanted:]
    taken += random.sample(left, min(removal.animals, len(left)))
    return taken, TOO_FEW if is_short or removal.animals > len(left) else ""
