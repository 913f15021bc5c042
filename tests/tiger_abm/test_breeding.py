import pytest

from tests.tiger_abm.worlds import disperser, fed_female, litter, months, resident, total, world
from tiger_abm import Cause, Stage

TRIPLETS = (0, 0, 1)


def couple(**parameters):
    model = world(**{"gestation_months": (4,), "litter_size_odds": TRIPLETS} | parameters)
    her = fed_female(model, 10, fertile=True)
    return model, her, resident(model, her, age=125)


def birth_months(model):
    return [month for month, births in enumerate(model.series["births"]) if births]


def take_over(model, her):
    disperser(model, her.place).challenge(her.male)


def test_litters_come_after_gestation_and_two_years_of_parenting():
    model, _, _ = couple()
    months(model, 34)
    assert birth_months(model) == [1 + 4, 1 + 4 + 24 + 4]


def test_by_default_a_birth_comes_4_or_5_months_after_mating():
    _, her, _ = couple(gestation_months=world().parameters.gestation_months)
    waits = set()
    for _ in range(30):
        her.become_fertile()
        her.mate()
        waits.add(her.months_to_birth)
    assert waits == {4, 5}


def test_litters_follow_table_2():
    model = world()
    her = fed_female(model, 10)
    sizes = []
    for _ in range(2000):
        her.give_birth()
        sizes.append(len(her.young))
    shares = [sizes.count(size) / 2000 for size in range(1, 6)]
    assert shares == pytest.approx([0, 0.23, 0.58, 0.17, 0.02], abs=0.035)
    daughters = sum(cub.sex == "female" for cub in model.agents if cub.stage is Stage.CUB)
    assert daughters / sum(sizes) == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(("age", "chance"), [(47, 0.9 ** (1 / 12)), (48, 1)])
def test_the_monthly_chance_of_mating_is_the_twelfth_root_of_the_yearly(age, chance):
    _, her, _ = couple()
    her.age_months, refusals = age, 0
    for _ in range(20_000):
        her.become_fertile()
        her.mate()
        refusals += her.is_fertile
    assert refusals == pytest.approx(20_000 * (1 - chance), rel=0.25)


def test_she_does_not_mate_without_a_male_or_before_she_has_fed():
    _, her, him = couple()
    her.months_fed = 0
    her.mate()
    her.months_fed = 1
    him.give_up(her)
    her.mate()
    assert her.months_to_birth is None


def test_with_reproduction_off_no_cub_is_born():
    model, _, _ = couple(reproduction=False)
    months(model, 12)
    assert total(model, "births") == 0


def test_she_is_fertile_at_once_when_the_last_of_her_litter_dies():
    her = fed_female(world(), 10)
    first, last = litter(her, 3, 3)
    first.die(Cause.NATURAL)
    assert not her.is_fertile
    last.die(Cause.NATURAL)
    assert her.is_fertile


@pytest.mark.parametrize(
    ("restores", "infanticide", "fertile"), [(True, 0, True), (False, 0, False), (False, 1, True)]
)
def test_a_takeover_restores_fertility_as_the_parameter_says(restores, infanticide, fertile):
    model, her, _ = couple(takeover_restores_fertility=restores, cub_infanticide=infanticide)
    months(model, 6)
    take_over(model, her)
    assert her.is_fertile == fertile


def test_mating_after_a_takeover_restarts_a_pregnancy():
    model, her, _ = couple()
    months(model, 2)
    take_over(model, her)
    months(model, 6)
    assert birth_months(model) == [3 + 4]


def test_a_female_due_in_the_month_of_a_takeover_gives_birth_and_mates_again():
    model, her, _ = couple()
    months(model, 4)
    take_over(model, her)
    months(model, 5)
    assert birth_months(model) == [5, 5 + 4]


def test_young_of_an_earlier_litter_no_longer_die_with_their_mother_or_by_infanticide():
    model, her, _ = couple(cub_infanticide=1)
    (older,) = litter(her, 5)
    her.give_birth()
    take_over(model, her)
    her.die(Cause.NATURAL)
    assert older.alive


def test_a_dead_residents_cubs_are_counted_born_and_reared():
    model, her, _ = couple()
    months(model, 34)
    her.die(Cause.NATURAL)
    outcomes = model.outcomes()
    assert (outcomes["lifetime_cubs"], outcomes["lifetime_cubs_to_independence"]) == (6, 3)
