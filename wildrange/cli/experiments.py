"""The commands that run experiments."""

import functools
import inspect
import itertools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import wildrange
from wildrange.cli.options import Jobs, Set, What, assignments
from wildrange.cli.output import print_line, print_table

if TYPE_CHECKING:
    from wildrange.experiments.results import Results

_MOST_ROWS = 40


def _shared_options(
    set_: Set = None,
    replicates: Annotated[int | None, typer.Option(help="Runs of each case.")] = None,
    seed: Annotated[
        int | None, typer.Option(help="Decides every number.  [default: drawn]")
    ] = None,
    quasi_extinction: Annotated[
        float | None,
        typer.Option(metavar="N", help="Also report the risk of fewer than N animals."),
    ] = None,
    jobs: Jobs = None,
    out: Annotated[
        Path | None, typer.Option(help="The results folder.  [default: a new one in results/]")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Finish the runs in --out.")] = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the results in --out.")
    ] = False,
) -> None:
    """Stands for the options of every experiment."""


def _experiment(function: Callable[..., "Results"]) -> Callable[..., None]:
    """Make a command of a function whose ``**options`` are the shared ones."""

    @functools.wraps(function)
    def command(set_: list[str] | None, **arguments: Any) -> None:
        if arguments["out"] is None and not arguments["resume"]:
            arguments["out"] = _new_folder(arguments.get("what", function.__name__))
        try:
            results = function(parameters=assignments(set_), progress=True, **arguments)
        except KeyboardInterrupt:
            again = f"--out {arguments['out']} --resume"
            print_line(f"\nStopped. To go on, give the same command with {again}", error=True)
            raise typer.Exit(130) from None
        print_results(results, arguments["out"])

    own = list(inspect.signature(function).parameters.values())[:-1]
    shared = inspect.signature(_shared_options).parameters.values()
    command.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in (*own, *shared)}
    return command


@_experiment
def run(what: What, **options: Any) -> "Results":
    """Run a model or a scenario, once or in replicates."""
    return wildrange.run(what, **options)


COMMANDS = (run,)


def print_results(results: "Results", folder: Path) -> None:
    """The short table, the answer and where the files are. Exits 1 if a run failed."""
    import pandas as pd

    manifest = results.manifest
    table = pd.DataFrame(manifest["table"]["data"], columns=manifest["table"]["columns"])
    if len(table):
        print_table(table.head(_MOST_ROWS))
    if len(table) > _MOST_ROWS:
        print_line(f"... and {len(table) - _MOST_ROWS:,} more rows; all are in summary.csv")
    print_line(f"\n{results.answer}")
    for note in results.notes:
        print_line(f"{'Warning' if note in manifest['warnings'] else 'Note'}: {note}")
    print_line(f"Seed {results.seed}. The results are in {folder}; open {folder / 'report.html'}")
    if failures := results.failures:
        print_line(
            f"Error: {len(failures):,} of {manifest['runs']:,} runs failed, and the answer leaves "
            f"them out; manifest.json lists them. Run {failures[0]['run']}: {failures[0]['error']}",
            error=True,
        )
        raise typer.Exit(1)


def _new_folder(what: str) -> Path:
    numbered = (Path("results", f"{Path(what).stem}-{number}") for number in itertools.count(1))
    return next(path for path in numbered if not path.exists())
