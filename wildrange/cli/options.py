"""Arguments that several commands share."""

from typing import Annotated, Any

import typer

from wildrange.errors import InputError

What = Annotated[
    str, typer.Argument(metavar="WHAT", help="A model, a bundled scenario or a scenario file.")
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter. May be repeated."),
]
Jobs = Annotated[int | None, typer.Option(help="Processes to use.  [default: all cores]")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
Outcomes = Annotated[
    list[str] | None,
    typer.Option(
        "--outcome", metavar="NAME", help="A column of runs.csv to show. May be repeated."
    ),
]


def vary_option(metavar: str, help: str) -> Any:
    return typer.Option("--vary", metavar=metavar, help=help)


def assignments(texts: list[str] | None, option: str = "--set") -> dict[str, str]:
    """The names and values of repeated ``NAME=VALUE`` options."""
    values: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise InputError(f'{option} takes NAME=VALUE, and "{text}" is not in that form.')
        if name in values:
            raise InputError(f"{option} gives {name} twice. Give it once.")
        values[name] = value
    return values
