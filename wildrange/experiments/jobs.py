"""One run, as a worker does it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic_core import to_json

from wildrange.errors import InputError, quiet_warnings
from wildrange.experiments.viability import viability
from wildrange.scenarios import Scenario

if TYPE_CHECKING:
    from wildrange.maps import MapView
    from wildrange.model import Model


@dataclass(frozen=True)
class Job:
    """A run to do. The scenario's paths are relative to the folder that holds ``inputs``."""

    run: int
    scenario: Scenario
    seed: int
    replicate: int
    quasi_extinction: float | None = None
    wants_map: bool = False

    def build(self, folder: Path) -> "Model":
        """The model at step 0. Its warnings stay in its notes, to be shown once for all runs."""
        with quiet_warnings():
            return self.scenario.located(folder).build(self.seed, self.replicate)


@dataclass(frozen=True)
class Record:
    """What a run gave: its outcomes and its rows of ``series.csv``, or else an error."""

    run: int
    outcomes: dict[str, Any] = field(default_factory=dict)
    columns: Sequence[str] = ()
    series_csv: str = ""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    error: str = ""
    map_view: "MapView | None" = None


def perform(jobs: Sequence[Job], folder: Path) -> list[Record]:
    """Do each job. One that raises gives a record of its error, and the others go on."""
    records = []
    for job in jobs:
        try:
            model = job.build(folder)
            with quiet_warnings():
                model.run_model()
            record = record_of(model, job.run, job.quasi_extinction)
            records.append(replace(record, map_view=model.map_view()) if job.wants_map else record)
        except Exception as error:
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            records.append(Record(job.run, error=kind + str(error).replace(f"{folder}", ".")))
    return records


def record_of(model: "Model", run: int, quasi_extinction: float | None = None) -> Record:
    """The record of a model that has finished."""
    series = model.series
    rows = list(zip([run] * len(series["step"]), *series.values(), strict=True))
    # JSON's writer gives the shortest exact digits, several times faster than csv's.
    text = to_json(rows, inf_nan_mode="null", fallback=_plain).decode()
    outcomes = viability(model, quasi_extinction) | model.outcomes()
    return Record(
        run,
        {name: _plain(value) for name, value in outcomes.items()},
        ("run", *series),
        text[2:-2].replace("],[", "\n").replace("null", "") + "\n",
        tuple(model.notes),
        tuple(model.warnings),
    )


def _plain(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
