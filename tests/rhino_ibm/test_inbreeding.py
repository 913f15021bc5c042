import math

import pytest

from rhino_ibm import Rhino, RhinoModel
from wildrange import InputError

READY_COW, BULL = ("female", 10, 1, None, 50), ("male", 10, 1)


def calves_of_father_and_daughter(model, count):
    """Newborn sons, whose inbreeding is a quarter."""
    (cow,), (bull,) = model.herd.females, model.herd.males
    cow.conceive()
    daughter = Rhino(model, "female", 12, cow.cell, mother=cow)
    daughter.conceive()
    return [Rhino(model, "male", 0, bull.cell, mother=daughter) for _ in range(count)]


def test_genetic_series_and_outcomes_come_only_with_a_pedigree(world, run):
    off, on = world(READY_COW, BULL), world(READY_COW, BULL, track_pedigree=True)
    assert on.series.keys() - off.series.keys() == {"inbreeding", "gene_diversity"}
    assert on.outcomes().keys() - off.outcomes().keys() == {
        "final_inbreeding",
        "final_gene_diversity",
    }
    # Three self-kinships of 1/2, and the calf's 1/4 with each parent, both ways.
    assert run(on, 16)["gene_diversity"][::16] == pytest.approx([0.75, 1 - 2.5 / 9])
    assert on.outcomes()["final_gene_diversity"] == pytest.approx(1 - 2.5 / 9)


def test_fathers_are_drawn_evenly_among_adult_males(world, run):
    groups = ("female", 10, 200, None, 50), ("male", 10, 2), ("male", 5, 2)
    model = world(*groups, export_pedigree=True)
    bulls = [bull.unique_id for bull in model.adult_males()]
    run(model, 16)
    calves = model.pedigree.table()["father"].value_counts()
    assert calves.to_dict() == pytest.approx(dict.fromkeys(bulls, 100), abs=22)


def test_bull_who_is_gone_before_the_birth_is_still_the_father(world, run):
    model = world(("female", 10, 1, 12), BULL, export_pedigree=True)
    (cow,), (bull,) = model.herd.females, model.herd.males
    model.add_event({"remove": {"males": 1}})
    run(model, 3)
    calf = model.pedigree.table().iloc[-1]
    assert (calf["mother"], calf["father"]) == (cow.unique_id, bull.unique_id)
    assert calf["birth_year"] == 1989.25


def test_released_rhinos_are_unrelated(world, run):
    model = world(BULL, track_pedigree=True, events=[{"year": 1989, "release": {"males": 4}}])
    assert run(model, 1)["gene_diversity"] == pytest.approx([1 - 1 / 2, 1 - 1 / 10])


def test_inbreeding_multiplies_survival_of_the_first_year_only(world, run):
    model = world(READY_COW, BULL, lethal_equivalents=8, gestation_months=36)
    (calf, *_) = calves_of_father_and_daughter(model, 500)
    assert model.pedigree.inbreeding_of(calf.unique_id) == 0.25
    deaths = run(model, 15)["inbreeding_deaths"]
    assert sum(deaths) == pytest.approx(500 * (1 - math.exp(-8 / 2 * 0.25)), abs=33)
    assert deaths[12] > 0 == sum(deaths[13:])


def test_herd_too_large_for_a_pedigree_is_refused():
    with pytest.raises(InputError, match="pedigree would hold 20,000 living animals"):
        RhinoModel(initial_population=20_000, track_pedigree=True)
