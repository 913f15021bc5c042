"""The paper's pseudocode. Each flow comes from the stocks at the start of the year."""

from typing import NamedTuple

from numpy.random import Generator

from aggregate_models.stage_classes.parameters import StageClassParameters
from aggregate_models.whole_animals import apportioned


class Stages(NamedTuple):
    """A number of rhinos in each stage."""

    calves: float
    subadults: float
    adults: float

    @property
    def total(self) -> float:
        return self.calves + self.subadults + self.adults


class Flows(NamedTuple):
    """A year's natural gains and losses."""

    births: float
    maturing_calves: float
    maturing_subadults: float
    deaths: Stages


NO_RHINOS = Stages(0, 0, 0)


def initial_stages(parameters: StageClassParameters) -> Stages:
    calves = parameters.initial_population * parameters.initial_calf_share
    subadults = parameters.initial_population * parameters.initial_subadult_share
    stages = Stages(calves, subadults, max(0, parameters.initial_population - calves - subadults))
    return stages if parameters.chance == "none" else Stages(*apportioned(stages))


def first_ages(parameters: StageClassParameters) -> tuple[float, float, float]:
    """The age in years at which each stage begins."""
    # Rounded, so that a sum such as 4.1 + 2.2 is the age that a user would write.
    return 0, parameters.calf_years, round(parameters.calf_years + parameters.subadult_years, 9)


def births(rhinos: Stages, parameters: StageClassParameters) -> float:
    """b f A (1 − T/K), and none above the carrying capacity."""
    room = max(0, 1 - rhinos.total / parameters.carrying_capacity)
    return parameters.birth_rate * parameters.female_share * rhinos.adults * room


def maturing_share(stage_years: float, mortality: float) -> float:
    """The share of a stage that moves up in a year, which cannot exceed the share that lives."""
    return min(1 / stage_years, 1 - mortality)


def expected_flows(
    rhinos: Stages, parameters: StageClassParameters, breeding_factor: float = 1
) -> Flows:
    """The flows as the paper has them, in fractions of animals."""
    return Flows(
        births(rhinos, parameters) * breeding_factor,
        rhinos.calves * maturing_share(parameters.calf_years, parameters.calf_mortality),
        rhinos.subadults * maturing_share(parameters.subadult_years, parameters.subadult_mortality),
        Stages(
            rhinos.calves * parameters.calf_mortality,
            rhinos.subadults * parameters.subadult_mortality,
            rhinos.adults * parameters.adult_mortality,
        ),
    )


def drawn_flows(
    rhinos: Stages, expected: Flows, breeding: Generator, mortality: Generator, ageing: Generator
) -> Flows:
    """Flows of whole animals whose means are the expected ones."""

    def some(generator: Generator, animals: float, mean: float, out_of: float) -> int:
        return int(generator.binomial(int(animals), min(1, mean / out_of))) if out_of > 0 else 0

    deaths = Stages(
        *(some(mortality, n, mean, n) for n, mean in zip(rhinos, expected.deaths, strict=True))
    )
    maturing_calves, maturing_subadults = (
        some(ageing, rhinos[stage] - deaths[stage], mean, rhinos[stage] - expected.deaths[stage])
        for stage, mean in enumerate((expected.maturing_calves, expected.maturing_subadults))
    )
    return Flows(
        int(breeding.poisson(expected.births)), maturing_calves, maturing_subadults, deaths
    )


def after_flows(rhinos: Stages, flows: Flows) -> Stages:
    """The stages a year on, before any removals."""
    calves = rhinos.calves + flows.births - flows.maturing_calves - flows.deaths.calves
    subadults = (
        rhinos.subadults + flows.maturing_calves - flows.maturing_subadults - flows.deaths.subadults
    )
    adults = rhinos.adults + flows.maturing_subadults - flows.deaths.adults
    return Stages(max(0, calves), max(0, subadults), max(0, adults))


def after_removing(rhinos: Stages, wanted: Stages) -> tuple[Stages, float]:
    """What is left, and how many were taken. No stage gives more than it holds."""
    taken = [min(held, asked) for held, asked in zip(rhinos, wanted, strict=True)]
    return Stages(*(held - gone for held, gone in zip(rhinos, taken, strict=True))), sum(taken)
