"""The component on real MPI ranks. `make test` starts these under mpiexec, on 4 ranks."""

import copy
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from mpi4py import MPI
from water import ocean, same_bits, step

from frazil_coupler import FrazilComponent, FrazilError, Grid, InvalidCells

pytestmark = pytest.mark.mpi(min_size=4)

SHAPE = (5, 13, 9)
HALO = [(0, 0), (2, 2), (2, 2)]
# Each rank's (first row, last row, first column, last column); some tiles are empty.
TILES = {
    1: [(0, 13, 0, 9)],
    2: [(0, 2, 0, 9), (2, 13, 0, 9)],
    3: [(0, 13, 0, 5), (0, 13, 5, 5), (0, 13, 5, 9)],
    4: [(0, 1, 0, 9), (1, 13, 0, 3), (13, 13, 0, 0), (1, 13, 3, 9)],
}


@pytest.fixture(params=[1, 2, 3, 4])
def group(request):
    """The world in groups of that many ranks; the last group takes what is left."""
    comm = MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank // request.param)
    yield comm
    comm.Free()


def own(comm):
    j0, j1, i0, i1 = TILES[comm.size][comm.rank]
    return np.s_[:, j0:j1, i0:i1]


@pytest.mark.parametrize("rubbish", [np.nan, 1e20])
@pytest.mark.parametrize(("order", "top"), [("C", "first"), ("F", "first"), ("C", "last"), ("F", "last")])
def test_fields_and_totals_are_the_same_bits_on_any_tiles(order, top, rubbish, group, engine):
    f = ocean(SHAPE)
    f["mask"][2], f["h_pot_bulk"][2] = True, -3e4  # ice along every edge of every tile
    serial, expected = step(f)
    icy = expected.w_Ih[own(group)] > 0
    assert not icy.size or all(edge.any() for edge in (icy[:, 0], icy[:, -1], icy[..., 0], icy[..., -1]))

    def tile(a, outside):
        a = np.pad(a[own(group)], HALO, constant_values=outside)
        return np.array(a if top == "first" else a[::-1], order=order)

    local = {name: tile(np.where(f["mask"], a, rubbish), rubbish) for name, a in f.items()}
    local["mask"] = tile(f["mask"], True)
    frazil, state = step(local, comm=group, halo=(0, 2, 2), vertical_axis=0, top=top)
    assert same_bits(state, [tile(a, 0.0) for a in expected])
    assert frazil.totals() == serial.totals()
    frazil.step(local["SA_bulk"], local["h_pot_bulk"], state.w_Ih, dt=600.0, out=state)
    assert same_bits(state, [tile(a, 0.0) for a in expected])
    assert frazil.totals()[:5] == (*serial.totals()[:3], 0, 0)


@pytest.mark.parametrize("call", ["grow", "grow_and_rise"])
def test_growth_has_the_same_bits_and_totals_on_any_ranks(call, group, engine):
    f, config = (
        ocean((4, 12, 5)),
        {"rise": {"classes": [{"radius": r} for r in (1e-4, 3e-4, 1e-3)]}, "growth": {"seed_radius": 2e-4}},
    )

    def grown(rows, comm):
        own = {name: values[:, rows].copy() for name, values in f.items()}
        grid = Grid(own["p"], own["mask"], own["cell_mass"], own["area"], vertical_axis=0)
        frazil = FrazilComponent(grid, config, comm)
        w = np.array([own["w_Ih"] / 3] * 3)
        for dt in (0.0, 30.0, 30.0):
            getattr(frazil, call)(own["SA_bulk"], own["h_pot_bulk"], w, dt)
            own["h_pot_bulk"] -= 10.0
        return w, frazil.totals()

    rows = np.array_split(np.arange(12), group.size)[group.rank]
    (whole, expected), (part, totals) = grown(slice(None), None), grown(rows, group)
    assert expected.frozen > 0
    assert totals == expected
    assert same_bits(part, whole[:, :, rows])


def ice_cells_after_steps(frazil, cells, steps=1):
    fields = [np.resize(field, cells) for field in cold_column()]
    return {(frazil.step(*fields), frazil.totals().ice_cells)[1] for _ in range(steps)}


@pytest.mark.parametrize("threads", [1, 3])
def test_threads_may_call_components_that_were_given_one_communicator(threads):
    shared = MPI.COMM_WORLD.Dup()
    tiles = [FrazilComponent(Grid(0.0), comm=shared) for _ in range(3)]
    with ThreadPoolExecutor(threads) as pool:
        found = list(pool.map(ice_cells_after_steps, tiles, [1, 2, 3], [20] * 3))
    assert found == [{cells * shared.size} for cells in (1, 2, 3)]
    assert copy.deepcopy(tiles[2]).totals().ice_cells == 3
    shared.Free()


def test_components_come_and_go_on_few_communicators_though_one_rank_keeps_some_longer():
    kept, handles = [], set()
    for _ in range(20):
        frazil = FrazilComponent(Grid(0.0), comm=MPI.COMM_WORLD)
        kept = [*kept[-1:], frazil] if MPI.COMM_WORLD.rank == 1 else []
        handles.add(frazil._ranks.comm.py2f())
        assert ice_cells_after_steps(frazil, 2) == {2 * MPI.COMM_WORLD.size}
    assert len(handles) == 3


def cold_column():
    return [np.full(3, 34.5), np.full(3, -9000.0), np.full(3, 1e-3)]


@pytest.mark.parametrize("operation", ["step", "rise"])
@pytest.mark.parametrize("fault", ["bad cell", "wrong shape"])
def test_a_fault_on_one_rank_raises_on_all_and_the_next_step_works(fault, operation, group, engine):
    frazil = FrazilComponent(Grid(0.0, cell_mass=1e3), comm=group)
    fields, culprit = cold_column(), group.size - 1
    if group.rank == culprit:
        fields[1] = np.array([-9000, np.nan, -9000]) if fault == "bad cell" else np.zeros(2)
    cause = rf"rank {culprit}: 1 invalid cell, at index \(1,\)" if fault == "bad cell" else "one shape"
    with pytest.raises(FrazilError, match=cause):
        getattr(frazil, operation)(*fields, dt=1.0)
    frazil.step(*cold_column(), dt=1.0)
    assert frazil.totals().ice_cells == 3 * group.size


@pytest.mark.parametrize("wrong_shape", [False, True])
def test_every_rank_raises_the_worst_fault_and_keeps_its_own_report(wrong_shape):
    world = MPI.COMM_WORLD
    frazil, fields = FrazilComponent(Grid(0.0), comm=world), cold_column()
    if world.rank == 0:
        fields[0][2] = np.nan
    if world.rank == 1 and wrong_shape:
        fields[1] = np.zeros(2)
    with pytest.raises(
        FrazilError, match="rank 1: .*one shape" if wrong_shape else "rank 0: 1 invalid"
    ) as error:
        frazil.step(*fields)
    assert isinstance(error.value, InvalidCells) != wrong_shape
    assert wrong_shape or error.value.report.first_invalid == (2,)
    assert frazil.report.invalid_cells == (world.rank == 0)


def test_flagging_communicates_nothing():
    world = MPI.COMM_WORLD
    frazil = FrazilComponent(Grid(0.0), {"on_invalid": "flag"}, world)
    fields = cold_column()
    fields[0][0] = np.nan if world.rank == 2 else 34.5
    for _ in range(world.rank + 1):  # would hang if a step waited for the others
        frazil.step(*fields, dt=1.0)
    totals = frazil.totals()
    assert (totals.ice_cells, totals.invalid_cells) == (3 * world.size - 1, 1)
    assert frazil.report.invalid_cells == (world.rank == 2)


@pytest.mark.parametrize(
    ("config", "cause"),
    [("missing.yaml", "rank 1: .*missing.yaml"), ({"on_invalid": "flag"}, "configs differ")],
)
def test_a_wrong_config_on_one_rank_raises_on_all(config, cause):
    with pytest.raises(FrazilError, match=cause):
        FrazilComponent(Grid(0.0), config if MPI.COMM_WORLD.rank == 1 else None, MPI.COMM_WORLD)
