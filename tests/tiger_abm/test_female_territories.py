import math

import numpy as np
import pytest

from landscapes import generate_landscape
from tests.tiger_abm.worlds import RICH, cells, disperser, female, months, total, world
from tiger_abm import Female, TigerModel


def young_female(model, place):
    her = Female(model, place, 36)
    her.mother_id = -1
    return her


def test_a_young_female_settles_where_mean_prey_within_2_km_is_highest():
    prey = np.ones((1, 100))
    prey[0, 10] = 50  # the richest cell, in a poor neighbourhood
    prey[0, 60:77] = 9  # 17 cells: exactly 2 km to either side of column 68
    model = world(prey)
    her = young_female(model, (0, 8))
    model.step()
    assert her.story[0].place == (0, 68)
    assert model.outcomes()["female_dispersal_km"] == 15


def test_she_goes_no_farther_than_33_km():
    her = young_female(world([np.arange(200) + 1]), (0, 0))
    her.select_location()
    assert her.place == (0, 132)


@pytest.mark.parametrize(("columns", "site"), [(30, 9), (9, 5)])
def test_she_keeps_2_km_from_a_territory_and_failing_that_1_km(columns, site):
    model = world([100 - np.arange(columns)])
    female(model, (0, 0))
    her = young_female(model, (0, 0))
    her.select_location()
    assert cells(her) == {(0, site)}


def test_with_no_site_she_dies():
    model = world(np.full((1, 5), RICH))
    female(model, (0, 0), (0, 1))
    young_female(model, (0, 0))
    model.step()
    assert total(model, "no_site_deaths") == 1


def test_she_avoids_the_cell_of_a_transient_female():
    model = world([np.arange(30) + 1])
    Female(model, (0, 29), 30)
    her = young_female(model, (0, 0))
    her.select_location()
    assert her.place == (0, 28)


def test_males_cannot_reach_her_in_the_month_that_she_settles():
    model = world()
    young_female(model, (1, 5))
    him = disperser(model, (1, 5))
    model.settle_new_adults()
    assert not him.alive


@pytest.mark.parametrize(("cell_m", "first_month"), [(125, 193), (250, 49), (500, 13)])
def test_a_territory_grows_3_km2_a_month_until_it_yields_167_kg(cell_m, first_month):
    side = 10_000 // cell_m
    landscape = generate_landscape("homogeneous", side, side, cell_m=cell_m)
    model = TigerModel(seed=1, landscape=landscape, initial_females=1, initial_males=0)
    (her,) = model.adult_females.values()
    model.step()
    assert len(her.territory) == first_month
    months(model, 11)
    assert len(her.territory) == math.ceil(1673 / (5 * (cell_m / 250) ** 2))


def test_she_adds_the_richest_cell_that_shares_a_side():
    model = world([[90, 1, 90], [2, 5, 3], [90, 1, 90]], territory_growth_km2=0.0625)
    her = female(model, (1, 1))
    model.step()
    assert cells(her) == {(1, 1), (1, 2)}


def test_she_crosses_a_river_but_never_leaves_the_habitat():
    model = world([[9, 5, 0, 5]], habitat=[[False, True, True, True]])
    her = female(model, (0, 1))
    model.step()
    assert cells(her) == {(0, 1), (0, 2), (0, 3)}


def test_a_fed_female_changes_nothing():
    model = world([[900, 900, 5000]])
    her = female(model, (0, 0), (0, 1))
    months(model, 3)
    assert cells(her) == {(0, 0), (0, 1)}


@pytest.mark.parametrize(
    ("age", "neighbour_age", "takes"),
    [
        *[(60, 59, True), (119, 120, True), (60, 36, True), (119, 60, False)],
        *[(59, 36, False), (59, 130, False), (120, 40, False), (40, 80, False)],
    ],
)
def test_only_a_female_in_her_prime_takes_cells_and_only_from_the_young_or_old(
    age, neighbour_age, takes
):
    model = world([[400, 400, RICH, RICH, RICH]])
    her = female(model, (0, 0), (0, 1), age=age)
    neighbour = female(model, (0, 2), (0, 3), (0, 4), age=neighbour_age)
    model.update_female_territories()
    assert ((0, 2) in cells(her), (0, 2) in cells(neighbour)) == (takes, not takes)


@pytest.mark.parametrize(("held_prey", "share"), [(1000, 0.25), (900, 0)])
def test_she_prefers_a_subordinates_cell_one_time_in_four_if_it_is_richer(held_prey, share):
    taken = 0
    for seed in range(300):
        model = world([[900, 800, held_prey, RICH, RICH]], seed=seed)
        her = female(model, (0, 1), age=70)
        female(model, (0, 2), (0, 3), (0, 4))
        model.update_female_territories()
        taken += (0, 2) in cells(her)
    assert taken / 300 == pytest.approx(share, abs=0.3 * share)


@pytest.mark.parametrize(
    ("row", "after"),
    [
        ([100, 400, 400, 200], [1, 2, 3]),  # a richer cell releases the poorest tip
        ([200, 400, 400, 200], [0, 1, 2, 3]),  # an equal one does not
        ([100, 300, 300, 200], [0, 1, 2, 3]),  # nor any, while she is below the minimum
        ([400, 400, 100, 200], [0, 1, 2, 3]),  # nor one that touches the tip
    ],
)
def test_a_growing_territory_shifts_towards_richer_cells(row, after):
    model = world([row], territory_growth_km2=0.0625)
    her = female(model, (0, 0), (0, 1), (0, 2))
    model.update_female_territories()
    assert cells(her) == {(0, column) for column in after}


def test_a_territory_cut_in_two_keeps_its_larger_piece():
    habitat = np.array([[True] * 6, [False, False, True, False, False, False]])
    model = world(np.full((2, 6), RICH), habitat=habitat)
    loser = female(model, *[(0, column) for column in range(6)])
    female(model, (1, 2), age=70)
    model.step()
    assert cells(loser) == {(0, 3), (0, 4), (0, 5)}
    assert model.territories.owner[0, :2].tolist() == [0, 0]


def test_a_territory_left_with_one_cell_kills_its_owner():
    model = world([[RICH] * 3])
    loser = female(model, (0, 1), (0, 2))
    female(model, (0, 0), age=70)
    model.step()
    assert not loser.alive
    assert total(model, "territory_loss_deaths") == 1


def test_a_hungry_female_lives_while_her_food_rises_and_starves_when_it_stops():
    model = world(np.ones((1, 97)))
    female(model, (0, 0))
    months(model, 3)
    assert model.series["starvation_deaths"] == [0, 0, 0, 1]


def test_no_female_starves_in_the_settling_months():
    model = world(np.ones((1, 3)), settling_months=4)
    female(model, (0, 0))
    months(model, 5)
    assert model.series["population"][1:] == [1, 1, 1, 1, 0]


def test_she_lives_at_the_mean_of_her_cells():
    her = female(world(), (0, 0), (0, 1), (0, 2), (0, 3), (1, 3), (2, 3))
    assert her.centroid == her.cell.coordinate == (1, 2)


def test_a_female_does_not_starve_while_a_cell_takes_over_a_month_to_add():
    model = world(np.ones((1, 50)), territory_growth_km2=0.02, least_territory_km2=0)
    her = female(model, (0, 0))
    months(model, 30)
    assert her.alive
    assert 3 < len(her.territory) < 20
