"""What the paper reports for each curve of its Figs. 1 to 3. Each curve is a bundled scenario."""

import functools
from dataclasses import dataclass
from typing import Any

from aggregate_models.economics.parameters import BioeconomicParameters
from wildrange import load_scenario


@dataclass(frozen=True)
class Curve:
    """The level that a curve settles at and its yearly kills, or the year by which it ends."""

    name: str
    tigers: float | None = None
    poached: float | None = None
    extinct_within: float | None = None

    @property
    def scenario(self) -> str:
        return f"damania-{self.name.lower()}"


CURVES = {
    curve.name: curve
    for curve in (
        Curve("1A", 87),
        Curve("1B", 53, 6),
        Curve("1C", 27, 4),
        Curve("1D", 19, 3),
        Curve("1E", extinct_within=50),
        Curve("2A", 86),
        Curve("2B", extinct_within=60),
        Curve("2C", extinct_within=80),
        Curve("2D"),
        Curve("3A", 53, 6),
        Curve("3B", extinct_within=45),
        Curve("3C", 37),
        Curve("3D", 53, 5),
    )
}


def curve_of(parameters: BioeconomicParameters) -> Curve | None:
    """The published curve that has these parameters, if there is one."""
    if parameters.events is not None:
        return None
    return _curves_by_settings().get(_settings(parameters))


@functools.cache
def _curves_by_settings() -> dict[tuple[Any, ...], Curve]:
    return {
        _settings(BioeconomicParameters.checked(load_scenario(curve.scenario).parameters)): curve
        for curve in CURVES.values()
    }


def _settings(parameters: BioeconomicParameters) -> tuple[Any, ...]:
    return tuple(value for name, value in parameters if name not in ("chance", "years"))
