import numpy as np
import pytest
from scipy.stats import truncnorm

from rhino_ibm.life_history import Conditions, LifeHistory
from rhino_ibm.parameters import RhinoParameters

BULL = ("male", 10, 1)
CLOCKWORK = {"first_conception_sd_months": 0, "conception_interval_sd_months": 0}


def months_of_births(series):
    return np.repeat(series["step"], series["births"])


def months_to_conception(model, months):
    cows, waits = list(model.herd.females), {}
    for month in range(1, months + 1):
        model.step()
        waits |= {cow: month for cow in cows if cow.is_pregnant and cow not in waits}
    return np.array(list(waits.values()))


def conditions(**values):
    return Conditions.from_parameters(RhinoParameters.checked(values))


def test_female_calves_at_95_months_and_every_43_after(world, run):
    model = world(("female", 0, 1), BULL, female_share=0, **CLOCKWORK)
    cow = next(iter(model.herd.females))
    assert months_of_births(run(model, 200)).tolist() == [80 + 15, 95 + 43, 95 + 86]
    assert (cow.calves_born, model.clock - cow.last_calved) == (3, 200 - 181)


def test_age_at_first_conception_follows_the_papers_truncated_curve(world):
    model = world(("female", 4, 1500), BULL)
    ages = 48 + months_to_conception(model, 52)
    assert (len(ages), ages.min(), ages.max()) == (1500, 60, 100)
    assert ages.mean() == pytest.approx(80, abs=0.8)
    assert ages.std() == pytest.approx(truncnorm.std(-2, 2, scale=10), abs=0.6)


def test_wait_after_calving_follows_the_papers_truncated_curve(world):
    model = world(("female", 10, 1500, None, 0), BULL)
    months = months_to_conception(model, 44)
    assert (len(months), months.min(), months.max()) == (1500, 12, 44)
    assert months.mean() == pytest.approx(28, abs=0.7)
    assert months.std() == pytest.approx(truncnorm.std(-16 / 8.5, 16 / 8.5, scale=8.5), abs=0.5)


def test_calves_are_of_either_sex_by_chance(world, run):
    series = run(world(("female", 10, 1000, 14)), 1)
    assert series["births"][1] == 1000
    assert series["female_calves"][1] == pytest.approx(500, abs=50)


@pytest.mark.parametrize(("age", "factor"), [(20, 1), (25, 1), (32.5, 0.5), (40, 0)])
def test_fertility_falls_from_25_to_nothing_at_40(age, factor):
    life = LifeHistory.from_parameters(RhinoParameters())
    assert life.fertility[int(12 * age)] == pytest.approx(factor)


@pytest.mark.parametrize(
    ("age", "parameters", "share"),
    [
        (10, {}, 1),
        (32.5, {}, 0.5),
        (10, {"landscape": "homogeneous:10x10:cell_m=3162.278"}, 0.5),  # one male to 1,000 km²
        (10, {"rain_mm": 450, "start_month": 10}, 0.5),
        (10, {"rain_mm": 450, "start_month": 11}, 1),
        (10, {"fertility_curve": [{"age": 0, "factor": 0}, {"age": 40, "factor": 1}]}, 0.25),
    ],
)
def test_share_of_ready_females_that_conceive_in_a_month(world, run, age, parameters, share):
    series = run(world(("female", age, 1000, None, 50), BULL, **parameters), 1)
    assert series["pregnant_females"][1] == pytest.approx(1000 * share, abs=50)


def test_females_conceive_evenly_all_year_after_good_rains():
    assert {conditions().rain_factor(650, month) for month in range(1, 13)} == {1}


def test_drought_bites_harder_as_the_dry_season_goes_on():
    factors = [conditions().rain_factor(300, month) for month in range(1, 13)]
    assert factors == pytest.approx([1, 1, 1, 1, 5 / 6, 4 / 6, 3 / 6, 2 / 6, 1 / 6, 0, 1, 1])


def test_own_rain_curve_holds_in_the_dry_season_or_in_the_months_it_names():
    points = [{"rain_mm": 200, "factor": 0}, {"rain_mm": 600, "factor": 1}]
    seasonal = conditions(rain_curve=points)
    assert [seasonal.rain_factor(300, month) for month in (4, 5, 10)] == [1, 0.25, 0.25]
    in_march = conditions(rain_curve=[point | {"month": 3} for point in points])
    assert [in_march.rain_factor(300, month) for month in (3, 5)] == [0.25, 1]


def test_own_male_density_curve_is_followed_but_no_male_means_no_calf():
    own = conditions(male_density_curve=[{"males": 0, "factor": 0.2}, {"males": 4, "factor": 1}])
    assert [own.male_factor(density) for density in (0, 2, 9)] == pytest.approx([0, 0.6, 1])


def test_young_male_sires_nothing_until_he_is_adult(world, run):
    series = run(world(("female", 10, 1, None, 50), ("male", 7, 1)), 30)
    assert months_of_births(series).tolist() == [12 + 15]


def test_females_alone_are_not_extinct_while_one_is_pregnant(world, run):
    model = world(("female", 10, 1, 9), female_share=1)
    assert model.extinction_year is None
    run(model, 12)
    assert model.extinction_year == 1989.5


def test_son_born_after_the_last_bull_keeps_the_population_going(world, run):
    model = world(("female", 10, 1, 9), female_share=0)
    assert sum(run(model, 132)["births"]) == 2
    assert model.extinction_year is None


def test_males_alone_are_extinct_at_once_but_still_counted(world, run):
    model = world(("male", 10, 3))
    assert (run(model)["population"][-1], model.extinction_year) == (3, 1989)
