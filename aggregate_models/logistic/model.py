"""The five forms as a model that runs forward from given parameters."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from aggregate_models import records
from aggregate_models.logistic import equations
from aggregate_models.logistic.charts import charts_of
from aggregate_models.logistic.parameters import LogisticParameters
from aggregate_models.shortfall import Shortfall
from wildrange import Model
from wildrange.charts import AnyChart

if TYPE_CHECKING:
    from wildrange import Check, Validation

_REMOVED = "removals removal translocated translocation harvest offtake catch culled poached"
_REMOVAL_COLUMNS = (
    records.animals_column("removed", *_REMOVED.split(), summed=True),
    records.animals_column("introduced", "introductions", "released", "releases", "added"),
)
# Far past any real population, and far short of what a float can hold.
_CEILING = 1e100


class LogisticModel(Model):
    """One number of animals, which grows by one of five equations.

    Attributes:
        population: The animals now.
        removed, introduced: In the year that has just ended.
    """

    title = "Growth and removals"
    summary = "Exponential, logistic and Fowler growth: how many black rhinos can a park spare?"
    parameter_class = LogisticParameters
    headline_outcomes: ClassVar[Mapping[str, str]] = {
        "n_max": "Population that grows fastest",
        "max_surplus": "Yearly surplus there",
        "total_removed": "Removed in all",
    }
    parameters: LogisticParameters

    def set_up(self) -> None:
        self.population = float(self.parameters.n0)
        self.removed = self.introduced = 0.0
        self.shortfall = Shortfall()
        self.removals, removal_notes = records.read_ledger(
            self.parameters.removals, _REMOVAL_COLUMNS
        )
        self.counts, count_notes = records.read_counts(self.parameters.counts)
        self.notes += removal_notes + count_notes
        self._table_years = range(min(self.removals, default=0), max(self.removals, default=-1) + 1)
        self._note_the_settings()

    def step(self) -> None:
        year = int(self.year) - 1
        wanted, self.introduced = self.removals_in(year)
        with np.errstate(over="ignore"):
            grown = equations.next_population(np.float64(self.population), *self.growth)
        available = min(float(grown), _CEILING) + self.introduced
        self.removed = min(wanted, available)
        self.population = available - self.removed
        self.shortfall.record(self, year, wanted, self.removed)
        if self.population < 1:
            self.population = 0.0

    @property
    def form(self) -> equations.Form:
        return equations.FORMS[self.parameters.form]

    @property
    def growth(self) -> tuple[float, float, float]:
        """r, K and n, as the form uses them."""
        return self.parameters.r, *self.form.k_and_n(self.parameters.k, self.parameters.n)

    def removals_in(self, year: int) -> tuple[float, ...]:
        """The animals to be removed and to be introduced in a year."""
        if not self.form.takes_removals:
            return 0.0, 0.0
        if year in self._table_years:
            return self.removals.get(year, (0.0, 0.0))
        parameters = self.parameters
        return parameters.yearly_removals + parameters.removal_share * self.population, 0.0

    def observe(self) -> dict[str, float]:
        return {
            "population": self.population,
            "removed": self.removed,
            "introduced": self.introduced,
        }

    def outcomes(self) -> dict[str, float]:
        r, k, n = self.growth
        has_ceiling = math.isfinite(k)
        return {
            "n_max": equations.n_max(k, n) if has_ceiling else math.nan,
            "max_surplus": equations.max_surplus(r, k, n) if has_ceiling else math.nan,
            "total_removed": math.fsum(self.series["removed"]),
            **self.shortfall.outcomes(),
        }

    def charts(self) -> list[AnyChart]:
        return charts_of(self.series, self.year_range, self.counts, *self.growth)

    @classmethod
    def published_figures(cls, validation: "Validation") -> Iterable["Check"]:
        from aggregate_models.logistic.published import checks

        return checks(validation)

    def _note_the_settings(self) -> None:
        parameters, (r, k, n), (first, last) = self.parameters, self.growth, self.year_range
        if parameters.counts is None:
            self.notes.append(
                "The paper prints neither its counts, its yearly removals nor N(0). In the "
                "defaults and the bundled scenarios, n0 and Hluhluwe's removals are assumed."
            )
        removes = self.removals or parameters.yearly_removals or parameters.removal_share
        if removes and not self.form.takes_removals:
            self.warn(
                f"The {parameters.form} form takes no removals, so none is made. Set "
                "form=logistic-translocation or form=fowler-translocation."
            )
        elif self.removals and not any(first <= year < last for year in self.removals):
            self.warn(
                f"The table of removals covers {min(self.removals)} to {max(self.removals)}, "
                f"outside this run ({first} to {last}). Check start_year and years."
            )
        if math.isfinite(k) and r * n > 2:
            self.notes.append(
                "With r × n above 2, the equation overshoots K and swings from year to year by "
                "itself, unless removals hold the population well below K."
            )
