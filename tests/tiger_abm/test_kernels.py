import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tiger_abm import plain_kernels as plain
from tiger_abm.kernels import growth, shapes, sites
from tiger_abm.territories import as_cells

keys = st.integers(0, 2**62 - 1)


@st.composite
def worlds(draw):
    """Prey in a few levels, so that cells tie, under patches of three females' cells."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    shape = draw(st.integers(1, 12)), draw(st.integers(1, 12))
    prey = rng.integers(0, draw(st.sampled_from([1, 3, 40])) + 1, shape) / 4
    habitat = rng.random(shape) < draw(st.sampled_from([0.7, 1]))
    owned = habitat & (rng.random(shape) < draw(st.sampled_from([0.02, 0.1, 0.5, 1])))
    return prey, habitat, (rng.integers(1, 4, shape) * owned).astype(np.int32)


def by_cell(array):
    return {cell: value.item() for cell, value in np.ndenumerate(array)}


def cells_of(owner, female):
    return as_cells(np.argwhere(owner == female))


def listed(cells):
    return sorted(map(tuple, cells.tolist()))


@settings(max_examples=400)
@given(
    worlds(),
    st.sampled_from([(), (2,), (3,), (2, 3)]),
    st.integers(0, 60),
    st.sampled_from([0.0, 0.5, 2.0]),
    st.sampled_from([3.0, 1000.0]),
    st.sampled_from([0.0, 0.25, 1.0]),
    keys,
)
def test_compiled_growth_equals_the_plain_rules(
    world, subordinates, attempts, least, most, chance, key
):
    prey, habitat, owner = world
    rules = (attempts, 0.1, least, most, chance, key)
    expected = by_cell(owner)
    expected_losers = plain.grow(expected, by_cell(prey), by_cell(habitat), 1, subordinates, *rules)

    ranked = np.array(subordinates, np.int64)
    cells, losers = growth.grow(cells_of(owner, 1), owner, prey, habitat, 1, ranked, *rules)

    assert by_cell(owner) == expected
    assert listed(cells) == sorted(plain.cells_of(expected, 1))
    assert losers.tolist() == expected_losers


@settings(max_examples=150)
@given(worlds(), keys)
def test_compiled_fragments_equal_the_plain_rule(world, key):
    owner = world[2]
    before = by_cell(owner)
    kept = plain.largest_piece(plain.cells_of(before, 1), key)

    assert listed(shapes.keep_largest_piece(cells_of(owner, 1), owner, 1, key)) == sorted(kept)
    assert by_cell(owner) == {c: 0 if f == 1 and c not in kept else f for c, f in before.items()}


@given(worlds())
def test_compiled_borders_equal_the_plain_rule(world):
    owner = by_cell(world[2])
    touching = {owner.get(c, 0) for cell in plain.cells_of(owner, 1) for c in plain.beside(cell)}
    found = shapes.bordering_owners(cells_of(world[2], 1), world[2], 1)
    assert sorted(found) == sorted(touching - {0, 1})


@settings(max_examples=200)
@given(
    worlds(), st.sampled_from([0, 3, 5, 99]), st.sampled_from([0, 1, 1.5, 2, 5]), keys, st.data()
)
def test_compiled_site_search_equals_the_plain_rule(world, reach, radius, key, data):
    prey, habitat, owner = world
    cells = st.sampled_from(list(np.ndindex(prey.shape)))
    natal, occupied = data.draw(cells), data.draw(st.lists(cells, max_size=30))
    reach, radius = reach + 1e-9, radius + 1e-9

    means = sites.neighbourhood_means(prey, radius)
    site = sites.best_site(owner, habitat, means, *natal, reach, radius, as_cells(occupied), key)

    layers = map(by_cell, (owner, prey, habitat))
    assert site == plain.best_site(*layers, natal, reach, radius, occupied, key)


def test_each_of_equal_cells_is_as_likely_to_be_added():
    added = np.zeros((3, 3))
    for key in range(4000):
        owner = np.zeros((3, 3), np.int32)
        owner[1, 1] = 1
        world = (owner, np.ones((3, 3)), np.ones((3, 3), bool), 1, np.empty(0, np.int64))
        growth.grow(cells_of(owner, 1), *world, 1, 0.1, 76.0, 167.3, 0.25, key)
        added += owner
    # 1,000 each is expected, with a standard deviation of 27.
    assert np.abs(added[[0, 1, 1, 2], [1, 0, 2, 1]] - 1000).max() < 100
