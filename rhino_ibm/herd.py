"""The living rhinos."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain

from rhino_ibm.rhino import Rhino


class Herd:
    """The living rhinos by sex, in the order in which they joined.

    Mesa's agent sets hold weak references, which take several times as long to go through.
    """

    def __init__(self) -> None:
        self.females: dict[Rhino, None] = {}
        self.males: dict[Rhino, None] = {}

    def __len__(self) -> int:
        return len(self.females) + len(self.males)

    def __iter__(self) -> Iterator[Rhino]:
        return chain(self.females, self.males)

    def add(self, rhino: Rhino) -> None:
        (self.females if rhino.sex == "female" else self.males)[rhino] = None

    def discard(self, rhino: Rhino) -> None:
        self.females.pop(rhino, None)
        self.males.pop(rhino, None)

    def classes(self, subadult_born_by: int, adult_born_by: int) -> dict[str, int]:
        """The number in each class of age and sex."""
        counts = {}
        for sex, animals in (("female", self.females), ("male", self.males)):
            births = sorted([rhino.born for rhino in animals])
            adults = bisect_right(births, adult_born_by)
            weaned = bisect_right(births, subadult_born_by)
            counts[f"{sex}_calves"] = len(births) - weaned
            counts[f"subadult_{sex}s"] = weaned - adults
            counts[f"adult_{sex}s"] = adults
        counts["pregnant_females"] = len([1 for rhino in self.females if rhino.due is not None])
        return counts
