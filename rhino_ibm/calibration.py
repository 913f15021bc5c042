"""The starting population and performance factors that reproduce a record (Martin, section 4.4)."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import tomli_w

from rhino_ibm.history import History, Solution
from rhino_ibm.model import RhinoModel
from rhino_ibm.parameters import RhinoParameters
from rhino_ibm.records import Records
from rhino_ibm.trials import mean_series
from wildrange.errors import InputError, quiet_warnings
from wildrange.events.reading import read_events
from wildrange.limits import MAX_ANIMALS, MAX_RUNS, MAX_YEARS, check_limit
from wildrange.registry import model_class
from wildrange.scenarios import Scenario, What, load_scenario
from wildrange.streams import checked_seed, whole_number

# Under local hunting the gangs' success must be learnt too, and it shifts with the factors.
_ROUNDS = {"valley": 2, "local": 4}
_STAFFING = ("scouts", "patrol_days", "performance")


@dataclass(frozen=True, eq=False)
class Calibration:
    """What the solver found.

    Attributes:
        years: A row for each year: the staffing and its performance factor, recorded kills and
            captures, and the means of fresh runs that took no part in the fitting.
        scenario: The solved scenario, which runs through the record and on into a forecast.
        notes: What a reader must know. ``warnings`` are those that say the fit falls short.
    """

    initial_population: int
    years: pd.DataFrame = field(repr=False)
    scenario: Scenario = field(repr=False)
    seed: int
    notes: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...] = field(repr=False)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write the scenario as a TOML file, with copies of its tables in a folder beside it."""
        path = checked_target(Path(path), overwrite)
        copies = path.with_name(f"{path.stem}-inputs")
        parameters = {}
        for name, value in self.scenario.parameters.items():
            file = RhinoParameters.declaration(name).file
            if file and not _lies_in(copies, value):
                value = file.copied(value, copies / name, path.parent)
            parameters[name] = "none" if value is None else value
        head = {"model": self.scenario.model, "description": self.scenario.description}
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(tomli_w.dumps(head | {"parameters": parameters}), encoding="utf-8")
        return path


def checked_target(path: Path, overwrite: bool) -> Path:
    """The path of a scenario file that may be written."""
    if path.suffix != ".toml" or path.is_dir():
        raise InputError(f"{path} cannot hold a scenario. Give a file name that ends in .toml.")
    if path.exists() and not overwrite:
        raise InputError(f"{path} exists. Give another name, or --overwrite.")
    return path.absolute()


def calibrate(
    final_population: int,
    what: What = "zambezi-rhino",
    parameters: Mapping[str, Any] | None = None,
    *,
    replicates: int = 50,
    seed: int | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Calibration:
    """Solve for the starting population and each year's performance factor.

    Args:
        final_population: The number of rhinos at the end of the record of kills.
        what: The model, or a scenario of it. Unless it sets ``start_year``, the run starts in the
            first year of the record of kills.
        parameters: Values over its own, such as the tables ``kills``, ``captures``,
            ``incursions`` and ``patrols``.
        replicates: Runs in each round of fitting, and in the check that follows.
    """
    final_population = whole_number("final_population", final_population, 1, MAX_ANIMALS)
    replicates = whole_number("replicates", replicates, 1, MAX_RUNS)
    jobs = None if jobs is None else whole_number("jobs", jobs, 1, 1024)
    given = load_scenario(what, parameters).located(Path.cwd())
    seed = checked_seed(given.seed if seed is None else seed)
    base = _over_the_record(given, final_population)
    uneventful = base.changed({"events": None})
    with quiet_warnings():
        history = History(RhinoModel(seed=seed, **uneventful.parameters), final_population)

    def trial(solution: Solution, number: int, label: str) -> pd.DataFrame:
        scenario = _solved(uneventful, history, solution).changed({"years": _span(history)})
        runs = range(number * replicates, (number + 1) * replicates)
        return mean_series([scenario], seed, runs, jobs=jobs, label=label * progress)[0]

    rounds = _ROUNDS[history.model.parameters.hunting]
    for number in range(1, rounds + 1):
        history.learn(trial(history.solve(), number, f"Fitting, round {number} of {rounds}"))
    solution = history.solve()
    years = _by_year(history, solution, trial(solution, 0, "Checking"))

    scenario = _with_forecast(_solved(base, history, solution), given, history, solution)
    with quiet_warnings():
        model = scenario.build(seed)
    warnings = (*model.warnings, *_shortfalls(history, solution, years), *_unfitted(model, history))
    forecast = _forecast_note(scenario, history, solution)
    notes = tuple(dict.fromkeys([*model.notes, *history.model.records.notes, forecast, *warnings]))
    return Calibration(solution.initial_population, years, scenario, seed, notes, warnings)


def _over_the_record(given: Scenario, final_population: int) -> Scenario:
    if not issubclass(model_class(given.model), RhinoModel):
        raise InputError(f"calibrate serves the model zambezi-rhino, and not {given.model}.")
    parameters = RhinoParameters.checked(given.parameters)
    if not (kills := Records.read(parameters).kills):
        raise InputError("There are no kills to fit. Give kills, a table of year and kills.")
    start_year = given.parameters.get("start_year", min(kills).year)
    if (start_year, parameters.start_month) > max(kills):
        raise InputError(
            f"The run starts in {start_year}, after the record of kills has ended. "
            f"Set start_year to {min(kills).year} or earlier."
        )
    check_limit(max(kills).year - start_year + 1, MAX_YEARS, "That is {} years", "Start later.")
    values = {
        "start_year": start_year,
        "initial_population": final_population,
        "reference_population": parameters.reference_population or final_population,
        "replay_kills": False,
    }
    if parameters.starting_animals is not None:
        values["resize_starting_animals"] = True
    return given.changed(values)


def _span(history: History) -> int:
    return math.ceil(len(history.dates) / 12)


def _solved(base: Scenario, history: History, solution: Solution) -> Scenario:
    what = "These records need {} rhinos at the start"
    check_limit(solution.initial_population, MAX_ANIMALS, what, "Check the kills and captures.")
    first = min([history.kills.index[0], *filter(history.has_gangs, solution.staffing)])
    patrols = [
        {"year": year, **{name: getattr(staffing, name) for name in _STAFFING}}
        for year, staffing in solution.staffing.items()
        if year >= first
    ]
    return base.changed({"initial_population": solution.initial_population, "patrols": patrols})


def _with_forecast(
    solved: Scenario, given: Scenario, history: History, solution: Solution
) -> Scenario:
    """Go on as at the end of the record, in whatever the user has not set."""
    latest = solution.staffing[max(solution.staffing)]
    values = {
        "scouts": round(latest.scouts),
        "patrol_days": latest.patrol_days,
        "years": min(MAX_YEARS, _span(history) + RhinoParameters.declaration("years").default),
    }
    if factors := _telling_factors(history, solution):
        values["performance"] = factors[max(factors)]
    scenario = solved.changed({k: v for k, v in values.items() if k not in given.parameters})
    description = (
        f"Calibrated to the recorded kills and captures, and to {history.final_population:,} "
        f"rhinos at the end of {history.dates[-1].year}."
    )
    return replace(scenario, description=description)


def _telling_factors(history: History, solution: Solution) -> dict[int, float]:
    """The factors of years with kills. One without any would forecast patrols that never fail."""
    return {year: solution.staffing[year].performance for year, n in history.kills.items() if n}


def _forecast_note(scenario: Scenario, history: History, solution: Solution) -> str:
    parameters = RhinoParameters.checked(scenario.parameters)
    note = (
        f"The forecast has {parameters.scouts:,} scouts, {parameters.patrol_days:g} patrol days "
        f"and a performance of {parameters.performance:.3g}."
    )
    if len(factors := _telling_factors(history, solution).values()) > 1:
        note += f" Years with kills had {min(factors):.3g} to {max(factors):.3g}: try other values."
    return note


def _by_year(history: History, solution: Solution, series: pd.DataFrame) -> pd.DataFrame:
    months = history.months_of(series).groupby(history.years)
    staffing = pd.DataFrame(map(vars, solution.staffing.values()), index=list(solution.staffing))
    table = staffing.loc[: history.dates[-1].year, list(_STAFFING)].assign(
        detection_days=months["detection_days"].mean(),
        gangs=months["gangs"].sum(),
        recorded_kills=history.kills,
        simulated_kills=months["poached"].sum(),
        captures=months["translocated"].sum(),
        population=months["population"].last(),
    )
    table.loc[table["gangs"] == 0, ["performance", "detection_days"]] = math.nan
    return table.rename_axis("year").reset_index()


def _shortfalls(history: History, solution: Solution, years: pd.DataFrame) -> Iterator[str]:
    if solution.out_of_reach:
        yield (
            f"No performance factor gives the kills of {', '.join(map(str, solution.out_of_reach))}"
            ": either no scout patrolled, or gangs that were never found would still kill too "
            "few. Check patrols, incursions and kill_rate."
        )
    recorded = history.model.records.incursions.by_year()
    if not all(year in recorded for year in history.kills.index):
        yield (
            "Some years with kills have no recorded incursions, so their performance factors also "
            "stand for the unknown number of gangs. Give incursions to tell the two apart."
        )
    reached, wanted = years["population"].iloc[-1], history.final_population
    if (reference := history.model.reference_population) != wanted:
        yield (
            f"kill_rate is taken to hold at reference_population, which is set to {reference:,}. "
            f"For it to hold at the final {wanted:,}, as in the paper, set that to none."
        )
    if abs(reached - wanted) > 0.1 * wanted:
        yield (
            f"The check runs end on a mean of {reached:,.1f} rhinos, and not {wanted:,}. "
            "Chance rules so few animals or runs: give more replicates."
        )


def _unfitted(model: RhinoModel, history: History) -> Iterator[str]:
    events = read_events(model.parameters.events, RhinoParameters)
    if any(model.year <= event.year < model.year_at(len(history.dates)) for event in events):
        yield (
            "The fit leaves events out, and some fall within the record, so the solved scenario "
            "will not reproduce it. Give past removals as captures."
        )


def _lies_in(folder: Path, value: Any) -> bool:
    """Whether a table is a copy that an earlier save made, and so needs no other."""
    path = value.get("path") if isinstance(value, Mapping) else value
    return isinstance(path, str) and Path(path).is_relative_to(folder)
