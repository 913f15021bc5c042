"""``wildrange validate``."""

import json
from typing import Annotated, Any

import typer

import wildrange
from wildrange.cli.options import Jobs, Set, assignments
from wildrange.cli.output import print_line, print_table
from wildrange.wording import number


def validate(
    model: Annotated[str | None, typer.Argument(help="A model.  [default: all]")] = None,
    set_: Set = None,
    seed: Annotated[int, typer.Option(help="The seed of every experiment.")] = 1,
    jobs: Jobs = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Run the published experiments, and judge each figure. Exits 1 if one is missed."""
    from wildrange.validation import MISSED

    table = wildrange.validate(model, assignments(set_), seed=seed, jobs=jobs, progress=True)
    if as_json:
        checks = json.loads(table.to_json(orient="records"))
        print(json.dumps({"seed": seed, "notes": table.attrs["notes"], "checks": checks}, indent=2))
    else:
        for name, notes in table.attrs["notes"].items():
            print_line(f"\n{name}, seed {seed}")
            _print_checks(table[table["model"] == name], notes)
    if (table["verdict"] == MISSED).any():
        raise typer.Exit(1)


def readable_checks(checks: Any) -> tuple[Any, list[str]]:
    """One model's checks as text, and the footnotes that their verdicts point to."""
    footnotes = list(dict.fromkeys(filter(None, checks["note"])))
    shown = checks.assign(
        paper=checks["paper"].map(number),
        ours=checks["ours"].map(number),
        allowed=[_allowed(number(each.low), number(each.high)) for each in checks.itertuples()],
        verdict=[
            each.verdict + (f" [{footnotes.index(each.note) + 1}]" if each.note else "")
            for each in checks.itertuples()
        ],
    )
    columns = ["source", "measure", "paper", "ours", "allowed", "verdict"]
    return shown[columns], [f"[{index}] {text}" for index, text in enumerate(footnotes, 1)]


def _print_checks(checks: Any, notes: list[str]) -> None:
    for note in notes:
        print_line(f"Note: {note}")
    if checks.empty:
        print_line("This model lists no published figures.")
        return
    shown, footnotes = readable_checks(checks)
    print_line()
    print_table(shown)
    print_line("\n".join(["", *footnotes]))
    print_line(
        ", ".join(f"{n} {verdict}" for verdict, n in checks["verdict"].value_counts().items())
    )


def _allowed(low: str, high: str) -> str:
    if low and high:
        return f"{low} to {high}"
    return f"at least {low}" if low else f"at most {high}" if high else ""
