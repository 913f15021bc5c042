"""A table of counts, checked for fitting."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from aggregate_models.fitting.bounds import Array
from aggregate_models.logistic.equations import FORMS, Form
from wildrange import InputError
from wildrange.limits import MAX_YEARS
from wildrange.tables import Table
from wildrange.wording import counted, number

# Wide enough for any unit, and narrow enough that squares of the numbers stay within a float.
_LARGEST_COUNT_RANGE = (1e-9, 1e15)


def counts_needed(form: Form) -> int:
    """Two more than the form's parameters, so that something is left to judge it by."""
    return len(form.parameters) + 2


@dataclass(frozen=True, eq=False)
class Census:
    """One population's counts.

    Attributes:
        years, counts: The years that have a count, rising, and those counts.
        removals: For every year from the first count's to the last count's.
        notes: How the table was read, and what was left out of it.
    """

    name: str
    years: NDArray[np.int64]
    counts: Array
    removals: Array
    notes: tuple[str, ...] = ()

    @classmethod
    def from_table(cls, table: Table) -> Self:
        """The census in a table from ``read_census``, if anything can be fitted to it."""
        frame = table.frame
        surveys = frame[frame["count"].notna()]
        _check(table, surveys)
        years, notes = surveys["year"].to_numpy(np.int64), list(table.notes)
        removals = np.zeros(years[-1] - years[0] + 1)
        if "removals" in frame:
            inside = frame["year"].between(years[0], years[-1])
            removals[frame["year"][inside].to_numpy(int) - years[0]] = frame["removals"][inside]
            if len(unused := frame["year"][~inside]):
                notes.append(
                    f"The removals of {', '.join(map(str, unused))} are not used: they come before "
                    "the first count, or after the year of the last."
                )
        return cls(table.name, years, surveys["count"].to_numpy(float), removals, tuple(notes))

    @property
    def offsets(self) -> NDArray[np.int64]:
        """Each count's years since the first."""
        return self.years - self.years[0]

    @property
    def next_year(self) -> int:
        return int(self.years[-1]) + 1

    @property
    def has_removals(self) -> bool:
        return bool(self.removals.any())

    def removals_for(self, form: Form) -> Array:
        """The removals as a form sees them."""
        return self.removals if form.takes_removals else np.zeros_like(self.removals)


def _check(table: Table, surveys: Any) -> None:
    counts, years = surveys["count"], surveys["year"]
    rows = sorted(table.row_numbers[label] for label in surveys.index)
    if len(counts) < (needed := counts_needed(FORMS["exponential"])):
        where = f"row{'s' if len(rows) > 1 else ''} {', '.join(map(str, rows))}"
        raise InputError(
            f"{table.name}, {where}: too few counts. With {counted(len(counts), 'count')}, no form "
            f"can be fitted and judged: the simplest needs {needed}, and all five need "
            f"{counts_needed(FORMS['fowler'])}. Add more years."
        )
    if counts.min() == counts.max():
        raise InputError(
            f"{table.name}, rows {rows[0]} to {rows[-1]}: every count is {number(counts.max())}. "
            "A constant series fits any growth rate equally well, so it says nothing about growth "
            f'or removals. Check that "{table.headings["count"][0]}" is the column of counts.'
        )
    if years.max() - years.min() > MAX_YEARS:
        after_gap = years.diff().idxmax()
        before_gap = surveys.index[surveys.index.get_loc(after_gap) - 1]
        stray = before_gap if years[after_gap] <= years.median() else after_gap
        raise InputError(
            f"{table.place(stray)}: the year {years[stray]} makes the counts span "
            f"{years.max() - years.min():,} years, and the limit is {MAX_YEARS:,}. Check that year."
        )
    if not _LARGEST_COUNT_RANGE[0] <= counts.max() <= _LARGEST_COUNT_RANGE[1]:
        raise InputError(
            f"{table.place(counts.idxmax())}: the largest count, {counts.max():g}, is not a "
            "possible number of animals. Check it and its unit."
        )
